//! The options of `fy-diff`, as clap parses them.

use clap::{Args, ValueEnum};

use crate::cli::options::When;

#[derive(Args, Default)]
#[group(id = "diff options")]
pub struct DiffOptions {
    /// Leave out what the ypath expression PATH matches in either file
    #[arg(long, value_name = "PATH")]
    pub ignore: Vec<String>,
    /// Take no notice of the order of items and documents
    #[arg(long)]
    pub ignore_order: bool,
    /// Write for people, a line of JSON for each change, or an RFC 6902 patch
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    pub report: Report,
    /// Exit with 3 if there is a difference, or with 1 under git
    #[arg(long)]
    pub exit_status: bool,
    /// Colour the report; auto means on a terminal or in git's pager, unless NO_COLOR is set
    #[arg(short = 'C', long, value_name = "WHEN", default_value = "auto")]
    pub color: When,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Report {
    #[default]
    Text,
    Json,
    Patch,
}
