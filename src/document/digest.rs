//! A hash of the data that a writer is shown, to hold against that of its output read back.

use std::hash::{BuildHasher, Hasher};

use foldhash::quality::FixedState;

use super::{Content, Props, Visitor};
use crate::error::Result;
use crate::parse::{Header, Kind, Token};
use crate::scalar::Value;

/// What the output leaves out on purpose.
#[derive(Clone, Copy, Default)]
pub struct Omissions {
    pub anchors: bool,
    pub tags: bool,
    /// JSON has no labels, but tags still type its scalars, and it spells `.inf` as a string.
    pub is_json: bool,
}

/// Equal for streams of the same nodes in the same order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digest(u64);

impl Digest {
    pub fn add_document(
        &mut self,
        header: &Header,
        omissions: Omissions,
        content: impl Content,
    ) -> Result<()> {
        let mut hasher = Hashing { state: self.0, header, omissions, open: Vec::new() };
        content.visit(&mut hasher)?;
        self.0 = hasher.state;
        Ok(())
    }
}

struct Hashing<'a> {
    state: u64,
    header: &'a Header,
    omissions: Omissions,
    /// For each open collection that is a mapping, whether a key is next.
    open: Vec<Option<bool>>,
}

impl Hashing<'_> {
    fn add(&mut self, class: u8, text: &str) {
        let mut hasher = FixedState::with_seed(self.state).build_hasher();
        hasher.write_u64(self.state);
        hasher.write_u8(class);
        hasher.write(text.as_bytes());
        self.state = hasher.finish();
    }
}

impl Visitor for Hashing<'_> {
    fn node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let Omissions { anchors, tags, is_json } = self.omissions;
        let is_key =
            self.open.last_mut().and_then(Option::as_mut).is_some_and(|next| std::mem::replace(next, !*next));
        let tag = props.tag.filter(|_| is_json || !tags).map(|tag| self.header.resolve(tag));
        if !is_json {
            props.anchor.filter(|_| !anchors).into_iter().for_each(|name| self.add(b'&', name));
            tag.iter().for_each(|tag| self.add(b'!', tag));
        }
        match token.kind() {
            Kind::Alias => self.add(b'*', token.raw()),
            kind if kind.is_collection() => {
                self.open.push((kind == Kind::Mapping).then_some(true));
                self.add(if kind == Kind::Mapping { b'{' } else { b'[' }, "");
            }
            kind => {
                let text = token.text();
                let is_plain = kind == Kind::Plain;
                match self
                    .header
                    .schema
                    .read(is_plain, &text, tag.as_deref())
                    .ok()
                    .filter(|_| !(is_key && is_json))
                {
                    Some(Value::Null) => self.add(b'~', ""),
                    Some(Value::Bool(truth)) => self.add(u8::from(truth), ""),
                    Some(Value::Number(number)) => self.add(b'0', &number.to_canonical()),
                    Some(Value::NonFinite(_)) if !is_json => self.add(b'0', &text),
                    _ => self.add(b'"', &text),
                }
            }
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        self.open.pop();
        self.add(b']', "");
        Ok(())
    }
}
