//! The library's public types: thin, opaque wrappers of the core.

mod convert;
mod document;
mod events;
mod jobs;
#[cfg(feature = "jq")]
mod jq;
#[cfg(feature = "lint")]
mod lint;
mod node;
mod options;
#[cfg(feature = "validate")]
mod schema;
mod typed;

pub use convert::{from_reader, from_str, to_string, to_writer};
pub use document::Document;
pub use events::{Event, EventKind, Parser};
pub use jobs::{FormatOptions, MergeResult, format, merge};
#[cfg(feature = "lint")]
pub use lint::LintRules;
pub use node::{Node, NodeKind, NodeStyle};
pub use options::{EmitOptions, ReadOptions};
#[cfg(feature = "validate")]
pub use schema::Schema;
