//! From operands to the bytes of the inputs, and from results to files on disk.

pub mod folders;
pub mod lint_config;
pub mod other_formats;
pub mod project;
pub mod read_back;
pub mod replace;
pub mod source;
pub mod split;
pub mod unified_diff;
pub mod unterminated;
