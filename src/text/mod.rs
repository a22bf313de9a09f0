//! From bytes to checked text, and back: encodings, lines and columns, edits, and the diagnostics that point into
//! a text. Nothing here knows YAML's grammar.

pub mod diagnostic;
mod edits;
mod encoding;
mod file_style;
pub mod front_matter;
mod input;
mod lines;
mod position;
pub mod scan;
mod source_file;

#[cfg(any(feature = "lint", feature = "validate"))]
pub use diagnostic::nearest;
pub use diagnostic::{Code, Diagnostic, Error, Fix, Location, Result, Severity, quoted};
#[cfg(feature = "validate")]
pub use diagnostic::{is_slip, printable};
pub use edits::TextEdits;
pub use encoding::{Encoding, decoded};
pub use file_style::FileStyle;
pub use input::Input;
pub use lines::{BOM, Lines, after_break, line_break_of};
pub use position::{Position, is_continuation};
pub use source_file::{EditorPosition, SourceFile, SourceMap};

#[cfg(feature = "cli")]
pub use self::{
    diagnostic::{Highlights, inert, is_workflow_command, printable_name, without_passwords},
    input::{AnyReader, Feed},
};
