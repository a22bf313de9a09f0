//! Finding the inputs, reading them safely, and writing results back to them.

pub mod folders;
pub mod labels;
pub mod many;
pub mod read_back;
pub mod replace;
pub mod rewrite;
pub mod source;
pub mod split;
pub mod streams;
pub mod unified_diff;
pub mod verbatim;
