//! Read, query, edit and write YAML 1.2 and JSON, on the core of the `fy-tool` command.
//!
//! - [`from_str`] and [`to_string`] convert between text and any serde type.
//! - [`Document`] answers paths, and takes edits that keep comments and layout.
//! - [`format()`] tidies a text, and [`merge()`] merges two versions of one.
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
//! Turn off the default feature `cli` to leave out the command line and its dependencies. It turns on three
//! features: `jq` adds `Document::jq` and `Document::update`, `lint` adds `LintRules`, and `validate` adds `Schema`.

// The generators that tests/properties shares name this crate.
#[cfg(test)]
extern crate self as fy_tool;

/// Runs the example of that page as a test.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;

mod api;
mod change;
#[cfg(feature = "cli")]
mod cli;
mod document;
mod edit;
mod emit;
mod format;
#[cfg(feature = "cli")]
mod formats;
#[cfg(fuzzing)]
pub mod fuzzing;
#[cfg(feature = "validate")]
mod go;
mod join;
#[cfg(feature = "jq")]
mod jq;
#[cfg(feature = "lint")]
mod lint;
#[cfg(feature = "cli")]
mod lsp;
mod merge;
mod path;
mod runtime;
mod syntax;
#[cfg(test)]
mod testing;
mod text;
#[cfg(feature = "validate")]
mod validate;
#[cfg(feature = "cli")]
mod yq;

#[cfg(feature = "lint")]
pub use api::LintRules;
#[cfg(feature = "validate")]
pub use api::Schema;
pub use api::{
    Document, EmitOptions, Event, EventKind, FormatOptions, MergeResult, Node, NodeKind, NodeStyle, Parser,
    ReadOptions, format, from_reader, from_str, merge, to_string, to_writer,
};
/// The binary's entry point. It is no part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use emit::Mode;
pub use join::Lists;
pub use text::{Diagnostic, EditorPosition, Error, Fix, Location, Severity, SourceFile, TextEdits};
