//! The text of scalars: its escapes, its type under a schema, and the styles that can hold it.
//! Nothing here knows of the parsers, which use it.

mod escape;
mod number;
mod quoting;
mod sameness;
mod schema;
mod version;

pub use escape::{BadEscape, escaped_width, needs_escape, read_escape, write_escape};
pub use number::{Number, decimal_length, json_number_length, spell_float};
#[cfg(feature = "cli")]
pub use quoting::is_timestamp;
pub use quoting::{
    double_quoted, is_bare_string, is_plainly_bare, is_portable_in_flow, is_printable, is_safe_in_flow,
    is_safe_plain, is_special_at_margin, least_quoted, starts_bare, starts_with_marker,
    starts_with_marker_or_bom, suits_literal,
};
pub use sameness::ScalarValue;
pub use schema::{CORE_TAG_PREFIX, TypedScalar, is_custom_tag};
pub use version::ScalarSchema;
