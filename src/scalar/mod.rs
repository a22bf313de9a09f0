//! Scalars: decoding a span, typing the text by a schema, and choosing how to write it.

mod decode;
mod escape;
mod number;
mod quoting;
mod schema;

pub use escape::{BadEscape, escaped_width, needs_escape, read_escape, write_escape};
pub use number::{Number, json_number_length, spell_float};
pub use quoting::{
    double_quoted, is_bare_string, is_printable, is_safe_in_flow, is_safe_plain, starts_with_marker,
    suits_literal,
};
pub use schema::{CORE_TAG_PREFIX, Schema, Value, is_custom_tag};
