//! YAML and JSON.

#[cfg(feature = "cli")]
mod cli;
mod document;
mod edit;
mod emit;
mod error;
mod input;
mod parallel;
mod parse;
mod path;
mod scalar;
mod scan;
#[cfg(test)]
mod testing;

/// The binary's entry point. It is no part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use emit::Mode;
pub use error::{Error, Location};
