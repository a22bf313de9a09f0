//! YAML and JSON to events.
//!
//! A parser works on a [`Window`] of the input. When a decision depends on what lies past the
//! window, it stops before that token with [`ParseProgress::NeedsInput`], and resumes there later.

mod decode;
mod event;
mod guess;
mod header;
mod hints;
mod json;
mod language;
mod reader;
pub mod scalar;
mod tokens;
mod yaml;

pub use decode::BlockLines;
pub use event::{Flags, Kind, RawEvent, Sink, Token};
pub use guess::{Form, Guess, GuessVerdict, Guessed};
pub use header::Header;
pub use hints::explain;
pub use language::Syntax;
#[cfg(feature = "cli")]
pub use language::other_format_of;
pub use reader::{Idle, Reader};
use scalar::ScalarSchema;
pub use tokens::Lexer;
#[cfg(test)]
pub use yaml::parse_yaml;

#[cfg(feature = "cli")]
pub use self::reader::is_asdf;
use crate::text::{Code, Error};

/// OpenCV starts a file with `%YAML:1.0`. That is no directive, and is treated as a comment.
pub const OPENCV_HEADER: &str = "%YAML:";
/// Unity marks the placeholder of a prefab's object: `--- !u!4 &6 stripped`. The word is no data.
pub const UNITY_STRIPPED: &str = "stripped";
/// The specification's limit for a key without `?`, in characters. libyaml holds to it.
pub const LONGEST_KEY: usize = 1024;

pub const DEFAULT_DEPTH_LIMIT: usize = 1024;
/// A parse from a guess does not know how deep it starts, and nests no further than this.
const GUESSED_DEPTH: usize = 128;

/// How far a flow collection or a quoted scalar may reach to the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlowIndentation {
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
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
    pub schema: ScalarSchema,
    pub depth_limit: usize,
    /// `*name: value` has no alias as its key, and Unity's `stripped` is an error, as the specification says.
    pub is_pedantic: bool,
}

impl Default for Dialect {
    fn default() -> Self {
        Self {
            syntax: Syntax::YamlOrJsonLines,
            flow_indentation: FlowIndentation::ClosingUnderParent,
            schema: ScalarSchema::Core,
            depth_limit: DEFAULT_DEPTH_LIMIT,
            is_pedantic: false,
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
pub enum ParseProgress {
    NeedsInput,
    DocumentEnded,
    StreamEnded,
}

pub fn too_deep(offset: usize, limit: usize) -> Error {
    Error::at(offset, format!("nesting is deeper than {limit} levels")).with_code(Code::DEPTH_LIMIT)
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
