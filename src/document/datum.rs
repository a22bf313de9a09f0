//! What a scalar of a tree means.

use super::{NodeId, Tree};
use crate::error::Result;
use crate::parse::{CORE_TAG_PREFIX, Header, Token};
use crate::scalar::Value;

impl Tree<'_> {
    /// The value of the scalar `id`, whose text is `text`.
    #[inline]
    pub fn value<'t>(self, id: NodeId, text: &'t str) -> Result<Value<'t>> {
        self.header()
            .schema
            .read(self.kind(id), text, self.tag(id).as_deref())
            .map_err(|error| error.or_at(self.offset(id)))
    }

    pub fn spell_datum(self, id: NodeId, form: &mut Vec<u8>) {
        spell_datum(self.header(), self.token(id), self.props(id).tag, form);
    }
}

/// Adds bytes that are equal for scalars of the same type and value, however those are written.
pub fn spell_datum(header: &Header, scalar: Token<'_>, tag: Option<&str>, form: &mut Vec<u8>) {
    let (text, tag) = (scalar.text(), tag.map(|tag| header.resolve(tag)));
    let (class, spelling) = match header.schema.read(scalar.kind(), &text, tag.as_deref()) {
        Ok(Value::Null) => (b'~', "".into()),
        Ok(Value::Bool(truth)) => (b'?', truth.to_string().into()),
        Ok(Value::Number(number)) => (b'0', number.to_decimal()),
        Ok(Value::NonFinite(float)) => (b'0', float.to_string().into()),
        Ok(Value::Text) | Err(_) => (b'"', (&*text).into()),
    };
    let is_implied = |tag: &&str| {
        *tag == "!"
            || matches!(tag.strip_prefix(CORE_TAG_PREFIX), Some("str" | "int" | "float" | "bool" | "null"))
    };
    form.extend(tag.as_deref().filter(|tag| !is_implied(tag)).unwrap_or_default().as_bytes());
    form.extend([0, class]);
    form.extend(spelling.as_bytes());
}
