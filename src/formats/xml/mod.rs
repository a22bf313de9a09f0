//! Between XML and a tree of strings. Attributes, text and processing instructions get keys with a prefix.

mod element;
mod read;
mod text;
mod write;

pub use read::read;
pub use write::write;
