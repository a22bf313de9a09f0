//! The jq language: a program and a document in, and values out.
//!
//! A program is compiled to terms, and run with jq 1.8's meaning on a [`JqValue`] that is a handle on a
//! document's tree until the program changes it. So a lookup costs a parse and no more, and an update
//! knows which parts are still the document's.

mod amended;
mod arithmetic;
mod builtins;
mod compile;
mod context;
mod error;
mod evaluate;
mod indexing;
mod input;
mod json;
mod json_events;
mod library;
mod members;
mod number;
mod origin;
mod program;
mod term;
mod traits;
mod value;

pub use context::Host;
pub use program::{Invocation, Program};
pub use value::{InputDocument, JqValue};

#[cfg(feature = "cli")]
pub use self::{
    json::{Colours, JsonStyle, write_json},
    json_events::{JsonEvents, RECORD_SEPARATOR, StreamError},
    library::Library,
    program::ProgramEnd,
    term::Variable,
    value::ValueView,
};
