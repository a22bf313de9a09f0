//! Between CSV or TSV and a sequence of rows.

mod cell;
mod read;
mod replacement;
mod separator;
mod write;

pub use read::read;
pub use replacement::replacement;
pub use write::{omitted_column, write};
