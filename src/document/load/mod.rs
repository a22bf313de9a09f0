//! From an input to trees, one document at a time, and from parts of trees to a new one.

pub(super) mod assembler;
pub(super) mod builder;
pub(super) mod documents;
pub(super) mod duplicates;
pub(super) mod forest;
pub(super) mod graft;
pub(super) mod key_screen;
pub(super) mod loader;
pub(super) mod owned;
pub(super) mod parallel;
#[cfg(feature = "cli")]
pub(super) mod recovery;
#[cfg(feature = "cli")]
mod repairs;
