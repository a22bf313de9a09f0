//! What libfyaml's command line has, and clap's does not.

pub mod getopt;
mod ignored;

pub use ignored::IGNORED;
