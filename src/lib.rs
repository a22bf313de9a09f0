//! Read, query, edit and write YAML 1.2 and JSON, on the core of the `fy-tool` command.
//!
//! - [`from_str`] and [`to_string`] convert between text and any serde type.
//! - [`Document`] answers paths, and takes edits that keep comments and layout.
//! - [`Parser`] gives events one at a time, in constant memory.
//!
//! ```
//! use fy_tool::Document;
//!
//! let mut values = Document::parse("replicas: 2  # per zone\nports: [80]\n")?;
//! let replicas: u32 = values.get("/replicas")?;
//! values.set("/replicas", &(replicas + 1))?;
//! values.append("/ports", &443)?;
//! assert_eq!(values.to_string(), "replicas: 3  # per zone\nports: [80, 443]\n");
//! # Ok::<(), fy_tool::Error>(())
//! ```
//!
//! Turn off the default feature `cli` to leave out the command line and its dependencies. It turns on two
//! features: `jq` adds `Document::jq` and `Document::update`, and `validate` adds `Schema`.

// Parts of the core serve only the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// The fuzz harness shares test code that names this crate.
#[cfg(test)]
extern crate self as fy_tool;

/// Runs the example of that page as a test.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;

mod api;
#[cfg(feature = "cli")]
mod cli;
mod diff;
mod document;
mod edit;
mod emit;
mod error;
#[cfg(any(feature = "cli", fuzzing))]
mod format;
#[cfg(fuzzing)]
pub mod fuzzing;
mod input;
mod join;
#[cfg(feature = "jq")]
mod jq;
#[cfg(any(feature = "cli", fuzzing))]
mod merge;
mod parallel;
mod parse;
mod path;
mod room;
mod scalar;
mod scan;
mod stack;
#[cfg(test)]
mod testing;
mod typed;
#[cfg(feature = "validate")]
mod validate;

#[cfg(feature = "validate")]
pub use api::Schema;
pub use api::{
    Document, EmitOptions, Event, EventKind, Node, NodeKind, NodeStyle, Parser, ReadOptions, from_reader,
    from_str, to_string, to_writer,
};
/// The binary's entry point. It is no part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use emit::Mode;
pub use error::{Error, Location};
pub use join::Lists;
