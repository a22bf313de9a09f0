//! The options of `fy-lint`, as clap parses them: yamllint's, and ours.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::listing::ListingFormat;
use crate::cli::options::{FILES, FileOptions, Group};
use crate::cli::report::ReportFormat;

/// As in yamllint, a long option may be abbreviated.
pub const LINTING: Group =
    Group { heading: "Linting", add: |command| LintOptions::augment_args(command).infer_long_args(true) };
/// `--fix` is this mode's `--in-place`.
pub const FIXING: Group = Group {
    add: |command| {
        FileOptions::augment_args(command).mut_arg("in_place", |option| {
            option.long("fix").help("Mend in place what can be mended safely, and report the rest")
        })
    },
    ..FILES
};

#[derive(Args, Default)]
#[group(id = "lint options")]
pub struct LintOptions {
    /// Read the configuration from FILE [default: the nearest .yamllint]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with = "config_data")]
    pub config_file: Option<PathBuf>,
    /// The configuration itself, or the name of one to extend, such as relaxed
    #[arg(short = 'd', long, value_name = "YAML")]
    pub config_data: Option<String>,
    /// Print the files that would be checked
    #[arg(long)]
    pub list_files: bool,
    /// How problems are listed; auto goes by the terminal and GitHub's variables
    #[arg(short, long, value_name = "FORMAT", default_value = "auto")]
    pub format: ListingFormat,
    /// Give problems as fy-validate does, in place of --format
    #[arg(long, value_name = "FORMAT")]
    pub report: Option<ReportFormat>,
    /// Exit with 2 if there are warnings and no errors
    #[arg(short, long)]
    pub strict: bool,
    /// List only the errors
    #[arg(long)]
    pub no_warnings: bool,
    /// Check only the YAML between two `---` lines at the top, as is done for Markdown files
    #[arg(long)]
    pub front_matter: bool,
    /// Accept nesting deeper than 1,024 levels
    #[arg(long)]
    pub disable_depth_limit: bool,
    /// Print each rule with its options and an example
    #[arg(long)]
    pub print_rules: bool,
}
