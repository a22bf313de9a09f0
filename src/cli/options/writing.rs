//! The options that shape the output of libfyaml's modes. An indent or a width of 0 means the default.

use std::num::ParseIntError;

use clap::{Args, ValueEnum};

use crate::emit::Style;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum OutputMode {
    /// Block or flow, as in the input
    #[default]
    Original,
    /// Block style throughout
    Block,
    /// Flow style, an entry a line
    Flow,
    /// Flow style, a document a line
    FlowOneline,
    /// Flow style, with as many entries a line as --width allows
    FlowCompact,
    /// JSON, an entry a line
    Json,
    /// The same as json
    JsonTp,
    /// JSON, a document a line
    JsonOneline,
    /// JSON, with as many entries a line as --width allows
    JsonCompact,
    /// Block style, without needless double quotes
    Dejson,
    /// Block style, with literal blocks for several lines
    Pretty,
    /// The same as pretty
    Yamlfmt,
    /// The input's own bytes
    Preserve,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum When {
    On,
    Off,
    #[default]
    Auto,
}

#[derive(Args, Default)]
pub struct WritingOptions {
    /// The layout of the output
    #[arg(short, long, value_name = "MODE", default_value = "original")]
    pub mode: OutputMode,
    /// Spaces for each level
    #[arg(short, long, value_name = "N", default_value_t = 2)]
    pub indent: u8,
    /// Fold long scalars at the first space past column N; inf or 255 never folds [default: 80]
    #[arg(short, long, value_name = "N", value_parser = parse_width)]
    pub width: Option<usize>,
    /// Expand aliases and merge keys
    #[arg(short, long)]
    pub resolve: bool,
    /// Sort the keys of each mapping
    #[arg(short, long)]
    pub sort: bool,
    /// Keep comments and blank lines; implies --preserve-flow-layout
    #[arg(short, long)]
    pub comment: bool,
    /// Keep a flow collection that was written on one line on one line
    #[arg(long)]
    pub preserve_flow_layout: bool,
    /// Indent a sequence under its key
    #[arg(long)]
    pub indented_seq_in_map: bool,
    /// Leave out anchors
    #[arg(long)]
    pub strip_labels: bool,
    /// Leave out tags
    #[arg(long)]
    pub strip_tags: bool,
    /// Leave out directives, `---` and `...`
    #[arg(long)]
    pub strip_doc: bool,
    /// Leave out entries whose value is empty
    #[arg(long)]
    pub strip_empty_kv: bool,
    /// Leave out the last line break, unless it belongs to a block scalar
    #[arg(long)]
    pub no_ending_newline: bool,
    /// Colour the output; auto means on a terminal, unless NO_COLOR is set
    #[arg(short = 'C', long, value_name = "WHEN", default_value = "auto")]
    pub color: When,
    /// Show spaces, indentation and line breaks
    #[arg(short = 'V', long)]
    pub visible: bool,
    /// Check the input and print nothing
    #[arg(long)]
    pub null_output: bool,
}

fn parse_width(written: &str) -> Result<usize, ParseIntError> {
    Ok(match written {
        "inf" | "255" => Style::UNLIMITED_WIDTH,
        number => number.parse::<u32>()? as usize,
    })
}
