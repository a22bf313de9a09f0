//! The text of scalars: its escapes, its type under a schema, and the styles that can hold it.
//! Nothing here knows of the parsers, which use it.

mod escape;
mod number;
mod quoting;
mod schema;

pub use escape::{BadEscape, escaped_width, needs_escape, read_escape, write_escape};
pub use number::{Number, decimal_length, json_number_length, spell_float};
pub use quoting::{
    double_quoted, is_bare_string, is_plainly_bare, is_printable, is_safe_in_flow, is_safe_plain,
    starts_bare, starts_with_marker, suits_literal,
};
pub use schema::{CORE_TAG_PREFIX, Schema, Value, is_custom_tag};
