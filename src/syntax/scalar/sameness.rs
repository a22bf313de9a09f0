//! When two scalars are the same: only if every reader says so.
//!
//! | the same | not the same |
//! | --- | --- |
//! | `0x10` and `16` | `0644` and `644`, since YAML 1.1 reads the first as octal |
//! | `a` and `'a'` | `no` and `"no"`, or `2024-01-02` and `"2024-01-02"` |
//! | `+1.5` and `1.5` | `3.1` and `3.10`, or `1` and `1.0`, since versions are written as floats |

use std::borrow::Cow;

use super::quoting::is_typed_by_some_reader;
use super::{CORE_TAG_PREFIX, ScalarSchema, TypedScalar, is_custom_tag, spell_float};

/// What a scalar means to readers of YAML 1.1 and of 1.2. JSON is read as the YAML that it is, so
/// that a file and a pipe agree: its `1e3` is `1e3`, and not `1.0e+3`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ScalarValue<'a> {
    custom_tag: Option<Cow<'a, str>>,
    reading: ScalarReading<'a>,
    /// That of YAML 1.1, if it is another.
    older_reading: Option<ScalarReading<'a>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum ScalarReading<'a> {
    Null,
    Bool(bool),
    /// In decimal.
    Integer(Cow<'a, str>),
    /// With the digits that it was written with.
    Float(Cow<'a, str>),
    Text(Cow<'a, str>),
    /// Of a type that only some readers have, such as a date.
    Foreign,
}

impl<'a> ScalarValue<'a> {
    /// `tag` is the tag's full name. A scalar that does not fit its tag counts as text.
    pub fn new(text: Cow<'a, str>, is_plain: bool, tag: Option<Cow<'a, str>>) -> Self {
        Self::under(ScalarSchema::Core, text, is_plain, tag)
    }

    /// [`ScalarValue::new`] in a document of `schema`. One that is declared to be YAML 1.1 has no other reading.
    pub fn under(
        schema: ScalarSchema,
        text: Cow<'a, str>,
        is_plain: bool,
        tag: Option<Cow<'a, str>>,
    ) -> Self {
        if !is_plain && tag.is_none() {
            return Self { custom_tag: None, reading: ScalarReading::Text(text), older_reading: None };
        }
        let read = |schema: ScalarSchema| ScalarReading::of(schema, &text, is_plain, tag.as_deref());
        let reading = read(schema);
        let older_reading = match read(ScalarSchema::Yaml11) {
            ScalarReading::Text(_) if tag.is_none() && is_typed_by_some_reader(&text) => {
                Some(ScalarReading::Foreign)
            }
            older => Some(older).filter(|older| *older != reading),
        };
        Self { custom_tag: tag.filter(|tag| is_custom_tag(tag)), reading, older_reading }
    }
}

impl<'a> ScalarReading<'a> {
    fn of(schema: ScalarSchema, text: &Cow<'a, str>, is_plain: bool, tag: Option<&str>) -> Self {
        let is_tagged_float = || tag.and_then(|tag| tag.strip_prefix(CORE_TAG_PREFIX)) == Some("float");
        let kept = |form: Cow<'_, str>| if form == *text { text.clone() } else { form.into_owned().into() };
        match schema.read(is_plain, text, tag) {
            Ok(TypedScalar::Null) => Self::Null,
            Ok(TypedScalar::Bool(truth)) => Self::Bool(truth),
            Ok(TypedScalar::Number(number)) if number.is_integer() && !is_tagged_float() => {
                Self::Integer(kept(number.to_canonical()))
            }
            Ok(TypedScalar::Number(number)) => Self::Float(kept(number.digits())),
            Ok(TypedScalar::NonFinite(float)) => Self::Float(spell_float(float).into()),
            Ok(TypedScalar::Text) | Err(_) => Self::Text(text.clone()),
        }
    }
}
