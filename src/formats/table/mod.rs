//! Between CSV or TSV and a sequence of rows.

mod cell;
mod read;
mod separator;
mod write;

pub use read::{header_of, read};
pub use write::{omitted_column, write};
