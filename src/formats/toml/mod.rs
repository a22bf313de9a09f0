//! Between TOML and a tree, and from a changed tree to edits of the TOML text.

mod brackets;
mod edit;
mod lines;
mod pairing;
mod read;
mod write;

pub use edit::edit_toml;
pub use read::read;
pub use write::write;
