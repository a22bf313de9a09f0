//! The one definition of the options. Help, man pages and completions are made from it.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgMatches, Args, Parser, ValueEnum, ValueHint, value_parser};

use super::lists::ListsParser;
use crate::join::Lists;

pub mod heading {
    pub const GENERAL: &str = "General";
    pub const READING: &str = "Reading";
    pub const WRITING: &str = "Writing";
    pub const TESTSUITE: &str = "Events";
    pub const FILTER: &str = "Filtering";
    pub const PATHS: &str = "Paths";
    pub const START: &str = "Starting point";
    pub const RESULTS: &str = "Results";
    pub const YPATH: &str = "Queries";
    pub const JOIN: &str = "Joining";
    pub const COMPOSE: &str = "Composing";
    pub const EDIT: &str = "Editing";
    pub const FILES: &str = "Changing files";
    pub const MODES: &str = "Modes";
    pub const SETUP: &str = "Setting up";
    pub const IGNORED: &str = "Accepted for libfyaml's sake, with no effect";
}

#[derive(Parser)]
#[command(
    args_override_self = true,
    disable_help_flag = true,
    disable_version_flag = true,
    max_term_width = 100
)]
pub struct Options {
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath, hide = true)]
    pub operands: Vec<OsString>,
    #[command(flatten, next_help_heading = heading::EDIT)]
    pub edits: EditOptions,
    #[command(flatten)]
    pub paths: PathOptions,
    #[command(flatten, next_help_heading = heading::FILES)]
    pub files: FileOptions,
    #[command(flatten, next_help_heading = heading::TESTSUITE)]
    pub events: EventOptions,
    #[command(flatten, next_help_heading = heading::WRITING)]
    pub writing: WritingOptions,
    #[command(flatten, next_help_heading = heading::READING)]
    pub reading: ReadingOptions,
    #[command(flatten, next_help_heading = heading::GENERAL)]
    pub general: GeneralOptions,
    #[command(flatten, next_help_heading = heading::SETUP)]
    pub setup: SetupOptions,
    #[command(flatten, next_help_heading = heading::IGNORED)]
    _ignored: IgnoredOptions,
}

#[derive(Args)]
pub struct GeneralOptions {
    /// Print no warnings
    #[arg(short, long)]
    pub quiet: bool,
    /// The least severe message to print, 0 to 4: 4 silences warnings
    #[arg(short, long, value_name = "LEVEL", default_value_t = 3, value_parser = value_parser!(u8).range(..=4))]
    pub debug_level: u8,
    /// After a bad file, go on to the next
    #[arg(long)]
    pub collect_errors: bool,
    /// Use at most N threads on large inputs [default: the cores available]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
    /// Print the YAML versions that are supported
    #[arg(long)]
    pub yaml_version: bool,
    /// Print the version
    #[arg(short, long)]
    pub version: bool,
    /// Print this help
    #[arg(short, long)]
    pub help: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum JsonInput {
    No,
    Force,
    Auto,
}

#[derive(Args)]
pub struct ReadingOptions {
    /// Look for files in DIR too
    #[arg(short = 'I', long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub include: Vec<OsString>,
    /// Read strict JSON; auto goes by .json, .jsonl and .ndjson
    #[arg(short, long, value_name = "WHEN", default_value = "auto")]
    pub json: JsonInput,
    /// Type scalars by YAML 1.1 where no directive says otherwise
    #[arg(long = "yaml-1.1", overrides_with_all = ["yaml_12", "yaml_13"])]
    pub yaml_11: bool,
    /// Type scalars by the YAML 1.2 core schema, as is the default
    #[arg(long = "yaml-1.2")]
    yaml_12: bool,
    /// Read YAML 1.3, whose draft rules are those of 1.2
    #[arg(long = "yaml-1.3")]
    yaml_13: bool,
    /// Accept any indentation inside brackets and quotes
    #[arg(long)]
    pub sloppy_flow_indentation: bool,
    /// Keep a key that a mapping has twice
    #[arg(long)]
    pub allow_duplicate_keys: bool,
    /// Accept nesting deeper than 1,024 levels
    #[arg(long)]
    pub disable_depth_limit: bool,
    /// The most nodes that a document's aliases may expand to, and 32 bytes for each in memory [default: 100000000]
    #[arg(long, value_name = "N")]
    pub alias_limit: Option<u64>,
    /// Read an alias that names no anchor as a ypath expression
    #[arg(long)]
    pub ypath_aliases: bool,
    /// Dump without building a tree, in constant memory; duplicate keys go unchecked
    #[arg(long)]
    pub streaming: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum OutputMode {
    /// Block or flow, as in the input
    Original,
    /// Block style throughout
    Block,
    /// Flow style, an entry a line
    Flow,
    /// Flow style, a document a line
    FlowOneline,
    /// JSON, an entry a line
    Json,
    /// The same as json
    JsonTp,
    /// JSON, a document a line
    JsonOneline,
    /// Block style, without needless double quotes
    Dejson,
    /// Block style, with literal blocks for several lines
    Pretty,
    /// The same as pretty
    Yamlfmt,
    /// The input's own bytes
    Preserve,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum When {
    On,
    Off,
    Auto,
}

#[derive(Args)]
pub struct WritingOptions {
    /// The layout of the output
    #[arg(short, long, value_name = "MODE", default_value = "original")]
    pub mode: OutputMode,
    /// Spaces for each level
    #[arg(short, long, value_name = "N", default_value_t = 2)]
    pub indent: u8,
    /// Fold long scalars at the first space past column N; 255 never folds
    #[arg(short, long, value_name = "N", default_value_t = 80)]
    pub width: u32,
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

#[derive(Args)]
pub struct EventOptions {
    /// Do not mark flow collections with {} and []
    #[arg(long)]
    pub disable_flow_markers: bool,
    /// Build each document first, so that -r and -s apply
    #[arg(long)]
    pub document_event_stream: bool,
}

#[derive(Args)]
pub struct PathOptions {
    /// Read FILE instead of standard input
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = heading::FILTER)]
    pub file: Option<OsString>,
    /// Join into PATH of the first document
    #[arg(short = 'T', long, value_name = "PATH", allow_hyphen_values = true, help_heading = heading::JOIN)]
    pub to: Option<String>,
    /// Print only PATH of the result
    #[arg(short, long, value_name = "PATH", allow_hyphen_values = true, help_heading = heading::JOIN)]
    pub trim: Option<String>,
    /// How two sequences join
    #[arg(long, value_name = "HOW", default_value = "append", value_parser = ListsParser, help_heading = heading::JOIN)]
    pub lists: Lists,
    /// Print the parsed expression before the results
    #[arg(long, help_heading = heading::YPATH)]
    pub dump_pathexpr: bool,
    /// Do not run the expression
    #[arg(long, visible_alias = "noexec", help_heading = heading::YPATH)]
    pub no_exec: bool,
    /// Print each event's path on standard error
    #[arg(long, help_heading = heading::COMPOSE)]
    pub dump_path: bool,
    /// Where a query starts, or the part of each later document to join
    #[arg(short = 'F', long, value_name = "PATH", allow_hyphen_values = true, help_heading = heading::START)]
    pub from: Option<String>,
    /// Follow a final alias, look into merge keys, and edit through aliases
    #[arg(short = 'l', long, help_heading = heading::PATHS)]
    pub follow: bool,
    /// Exit with 3 if a path matches nothing
    #[arg(long, help_heading = heading::PATHS)]
    pub exit_status: bool,
    /// Print each scalar as its text on a line, with no quotes or `---`
    #[arg(long, help_heading = heading::RESULTS)]
    pub raw: bool,
}

#[derive(Args)]
pub struct EditOptions {
    /// Give each match a new value; missing keys at the end of PATH are created
    #[arg(long, num_args = 2, value_names = ["PATH", "YAML"], allow_hyphen_values = true)]
    set: Vec<String>,
    /// Like --set, with TEXT taken as one string whatever it holds
    #[arg(long, num_args = 2, value_names = ["PATH", "TEXT"], allow_hyphen_values = true)]
    set_string: Vec<String>,
    /// Add an item to each matching sequence
    #[arg(long, num_args = 2, value_names = ["PATH", "YAML"], allow_hyphen_values = true)]
    append: Vec<String>,
    /// Remove each matching entry
    #[arg(long, value_name = "PATH", allow_hyphen_values = true)]
    delete: Vec<String>,
    /// Each edit's kind and its number among those of that kind.
    #[arg(skip)]
    pub order: Vec<(EditKind, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum EditKind {
    Set,
    SetString,
    Append,
    Delete,
}

impl EditOptions {
    /// clap groups the edits by kind, and they must run as they were given.
    pub fn order_in(matches: &ArgMatches) -> Vec<(EditKind, usize)> {
        let kinds = [
            (EditKind::Set, "set", 2),
            (EditKind::SetString, "set_string", 2),
            (EditKind::Append, "append", 2),
            (EditKind::Delete, "delete", 1),
        ];
        let mut placed = Vec::new();
        for (kind, id, arity) in kinds {
            let places = matches.indices_of(id).into_iter().flatten().step_by(arity);
            placed.extend(places.enumerate().map(|(number, place)| (place, kind, number)));
        }
        placed.sort_unstable();
        placed.into_iter().map(|(_, kind, number)| (kind, number)).collect()
    }

    /// Each edit with its path, and its value if it takes one.
    pub fn in_order(&self) -> impl Iterator<Item = (EditKind, &[String])> {
        self.order.iter().map(|&(kind, number)| match kind {
            EditKind::Set => (kind, &self.set[2 * number..][..2]),
            EditKind::SetString => (kind, &self.set_string[2 * number..][..2]),
            EditKind::Append => (kind, &self.append[2 * number..][..2]),
            EditKind::Delete => (kind, &self.delete[number..][..1]),
        })
    }
}

#[derive(Args)]
pub struct FileOptions {
    /// Replace each file with the result; a join replaces its first file
    #[arg(long)]
    pub in_place: bool,
    /// Write nothing; name each file that would change, and exit with 3 if there is one
    #[arg(long)]
    pub check: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Shell {
    Bash,
    Zsh,
    Fish,
}

#[derive(Args)]
pub struct SetupOptions {
    /// Make the fy-* links in DIR, by default beside this binary
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub install_links: Option<Option<PathBuf>>,
    /// Print the man page of the name or mode in use
    #[arg(long)]
    pub print_man: bool,
    /// Print completions for every name
    #[arg(long, value_name = "SHELL")]
    pub print_completions: Option<Shell>,
}

#[derive(Args)]
struct IgnoredOptions {
    #[arg(long)]
    disable_accel: bool,
    #[arg(long)]
    disable_buffering: bool,
    #[arg(long)]
    prefer_recursive: bool,
    #[arg(long, value_name = "X")]
    disable_diag: Option<String>,
    #[arg(long, value_name = "X")]
    enable_diag: Option<String>,
    #[arg(long, value_name = "X")]
    show_diag: Option<String>,
    #[arg(long, value_name = "X")]
    hide_diag: Option<String>,
}
