//! The jq language on documents.
//!
//! jaq parses, compiles and runs a program. This folder gives it a [`Value`] that is a handle on a
//! document's tree until the program changes it, and jq 1.8's meaning wherever jaq's differs. So a
//! lookup costs a parse and no more, and an update knows which parts are still the document's.

mod amended;
mod arithmetic;
mod builtins;
mod fault;
mod indexing;
mod json;
mod number;
mod program;
mod rewrite;
mod source;
mod syntax;
mod traits;
mod value;

pub use json::{JsonStyle, write_json};
pub use program::{Ending, Host, Program, Variable};
pub use source::Source;
pub use value::{Value, View};
