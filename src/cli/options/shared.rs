//! The option groups that several modes have.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint, value_parser};

#[derive(Args, Default)]
pub struct GeneralOptions {
    /// Print no warnings
    #[arg(short, long)]
    pub quiet: bool,
    /// Use at most N threads on large or many inputs [default: the cores available]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
    /// Print the version
    #[arg(short, long)]
    pub version: bool,
    /// Print this help
    #[arg(short, long)]
    pub help: bool,
}

#[derive(Args, Default)]
pub struct LibfyamlGeneralOptions {
    /// The least severe message to print, 0 to 4: 4 silences warnings
    #[arg(short, long, value_name = "LEVEL", default_value_t = 3, value_parser = value_parser!(u8).range(..=4))]
    pub debug_level: u8,
    /// After a bad file, go on to the next
    #[arg(long)]
    pub collect_errors: bool,
    /// Print the YAML versions that are supported
    #[arg(long, visible_alias = "yaml-version-dump")]
    pub yaml_version: bool,
    /// Check the options, and read and print nothing
    #[arg(long)]
    pub dry_run: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum JsonInput {
    No,
    Force,
    Comments,
    #[default]
    Auto,
}

#[derive(Args, Default)]
pub struct ReadingOptions {
    /// Read strict JSON, or JSON with comments; auto goes by the file's name
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub json: JsonInput,
    /// Read only the YAML between two `---` lines at the top, as is done for Markdown files
    #[arg(long)]
    pub front_matter: bool,
    /// The character between the cells of a table; `\t` is a tab [default: ,]
    #[arg(long, value_name = "CHAR", value_parser = separator)]
    pub csv_separator: Option<char>,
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
}

fn separator(written: &str) -> Result<char, &'static str> {
    if written == "\\t" { Ok('\t') } else { written.parse().map_err(|_| "it must be one character") }
}

#[derive(Args, Default)]
pub struct LibfyamlReadingOptions {
    /// Look for files in DIR too
    #[arg(short = 'I', long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub include: Vec<OsString>,
    /// Read an alias that names no anchor as a ypath expression
    #[arg(long)]
    pub ypath_aliases: bool,
    /// Dump without building a tree, in constant memory; duplicate keys go unchecked
    #[arg(long)]
    pub streaming: bool,
    /// Build a tree, as is the default
    #[arg(long, overrides_with = "streaming")]
    no_streaming: bool,
}

#[derive(Args, Default)]
pub struct StartOptions {
    /// Where a query starts, or the part of each later document to join
    #[arg(short = 'F', long, value_name = "PATH", allow_hyphen_values = true)]
    pub from: Option<String>,
}

#[derive(Args, Default)]
pub struct PathOptions {
    /// Follow a final alias, look into merge keys, and edit through aliases
    #[arg(short = 'l', long)]
    pub follow: bool,
    /// Exit with 3 if a path matches nothing
    #[arg(long)]
    pub exit_status: bool,
}

#[derive(Args, Default)]
pub struct ResultOptions {
    /// Print each scalar as its text on a line, with no quotes or `---`
    #[arg(long)]
    pub raw: bool,
}

#[derive(Args, Default)]
pub struct FileOptions {
    /// Replace each file with the result; a join replaces its first file
    #[arg(long)]
    pub in_place: bool,
    /// Write nothing; name each file that would change, and exit with 3 if there is one
    #[arg(long)]
    pub check: bool,
    /// With --check, print what would change as a unified diff
    #[arg(long, requires = "check")]
    pub show_diff: bool,
}

#[derive(Args, Default)]
pub struct FolderOptions {
    /// In a folder, take the files that match PATTERN [default: *.yaml and *.yml]
    #[arg(long, value_name = "PATTERN")]
    pub glob: Vec<String>,
    /// In a folder, leave out the files and folders that match PATTERN
    #[arg(long, value_name = "PATTERN")]
    pub exclude: Vec<String>,
}

#[derive(Args, Default)]
pub struct LabelOptions {
    /// Start each line of a result with the name of its file
    #[arg(long)]
    pub with_filename: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Shell {
    Bash,
    Zsh,
    Fish,
}

#[derive(Args, Default)]
pub struct SetupOptions {
    /// Make the fy-* links in DIR, by default beside this binary
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub install_links: Option<Option<PathBuf>>,
    /// With --install-links, also make a link with the name of this tool, which it then hides
    #[arg(long, value_name = "NAME", requires = "install_links")]
    pub stand_in_for: Vec<String>,
    /// Print the man page of the name or mode in use
    #[arg(long)]
    pub print_man: bool,
    /// Print completions for every name
    #[arg(long, value_name = "SHELL")]
    pub print_completions: Option<Shell>,
}
