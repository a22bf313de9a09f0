//! The options that tune libfyaml's internals. They are parsed, so that scripts still run, and nothing reads them.

use clap::Args;

use crate::cli::options::Group;

pub const IGNORED: Group = Group::of::<IgnoredOptions>("Accepted for libfyaml's sake, with no effect");

#[derive(Args)]
struct IgnoredOptions {
    #[arg(long)]
    disable_accel: bool,
    #[arg(long)]
    disable_buffering: bool,
    #[arg(long)]
    disable_mmap: bool,
    #[arg(long)]
    prefer_recursive: bool,
    #[arg(long)]
    recreating: bool,
    #[arg(long, value_name = "X")]
    disable_diag: Option<String>,
    #[arg(long, value_name = "X")]
    enable_diag: Option<String>,
    #[arg(long, value_name = "X")]
    show_diag: Option<String>,
    #[arg(long, value_name = "X")]
    hide_diag: Option<String>,
}
