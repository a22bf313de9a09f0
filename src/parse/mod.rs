//! YAML and JSON to events.
//!
//! A parser works on a [`Window`] of the input. When a decision depends on what lies past the
//! window, it stops before that token with [`Progress::NeedsInput`], and resumes there later.

mod decode;
mod event;
mod guess;
mod header;
mod hints;
mod json;
mod reader;
mod yaml;

pub use decode::BlockLines;
pub use event::{Event, Flags, Kind, Sink, Token};
pub use guess::{Form, Guess, Guessed, Verdict};
pub use header::Header;
pub use hints::explain;
pub use reader::{Idle, Reader, is_asdf};
#[cfg(test)]
pub use yaml::parse_yaml;

use crate::error::Error;
use crate::scalar::Schema;

/// OpenCV starts a file with `%YAML:1.0`. That is no directive, and is treated as a comment.
pub const OPENCV_HEADER: &str = "%YAML:";
/// The specification's limit for a key without `?`, in characters. libyaml holds to it.
pub const LONGEST_KEY: usize = 1024;

pub const DEFAULT_DEPTH_LIMIT: usize = 1024;
/// A parse from a guess does not know how deep it starts, and nests no further than this.
const GUESSED_DEPTH: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Yaml,
    /// YAML in which a `{…}` or `[…]` on a new line starts a new document.
    YamlOrJsonLines,
    /// Exactly one value.
    SingleJson,
    /// At least one value.
    Json,
    /// Any number of values.
    JsonLines,
    /// Like `JsonLines`, with `//` and `/* */` comments and trailing commas.
    JsonWithComments,
}

/// How far a flow collection or a quoted scalar may reach to the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlowIndentation {
    Strict,
    /// A closing bracket may stand in the column of its parent.
    ClosingUnderParent,
    Sloppy,
}

impl FlowIndentation {
    pub fn lenient(is_sloppy: bool) -> Self {
        if is_sloppy { Self::Sloppy } else { Self::ClosingUnderParent }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    pub syntax: Syntax,
    pub flow_indentation: FlowIndentation,
    /// For documents with no `%YAML` directive.
    pub schema: Schema,
    pub depth_limit: usize,
}

impl Default for Dialect {
    fn default() -> Self {
        Self {
            syntax: Syntax::YamlOrJsonLines,
            flow_indentation: FlowIndentation::ClosingUnderParent,
            schema: Schema::Core,
            depth_limit: DEFAULT_DEPTH_LIMIT,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Window<'a> {
    pub text: &'a [u8],
    /// The offset of `text` in the stream. Events count from `text`, errors from the stream.
    pub origin: usize,
    pub is_complete: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    NeedsInput,
    DocumentEnded,
    StreamEnded,
}

pub fn too_deep(offset: usize, limit: usize) -> Error {
    Error::at(offset, format!("nesting is deeper than {limit} levels; --disable-depth-limit lifts the limit"))
}

/// The character at `at`, as a message names it.
fn describe(text: &[u8], at: usize) -> String {
    let bytes = &text[at.min(text.len())..text.len().min(at + 4)];
    match String::from_utf8_lossy(bytes).chars().next() {
        None => "the end of the input".to_owned(),
        Some('\n' | '\r') => "the end of the line".to_owned(),
        Some(c) if c.is_whitespace() && c != ' ' => format!("U+{:04X}", u32::from(c)),
        Some(c) => format!("`{c}`"),
    }
}
