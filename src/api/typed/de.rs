//! Reading any serde type from a node of a tree. Aliases and merge keys are seen through, strings are
//! borrowed from the input where they can be, and an error gets the path and the place of its node.

use std::borrow::Cow;
use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use serde::de::value::SeqDeserializer;
use serde::de::{self, Deserialize, Error as _, Unexpected, Visitor};

use super::access::{EntriesAccess, Items, Tagged, Variant};
use super::buffered::{PROBE, TagUse, TagUses, is_buffer};
use super::deserializer::{DeserializedDocument, Deserializer, Limits};
use crate::document::{Expansion, MergeOrder, NodeId, Tree};
use crate::path::path_to;
use crate::syntax::scalar::{CORE_TAG_PREFIX, Number, TypedScalar};
use crate::syntax::{Flags, Kind, Token, too_deep};
use crate::text::{Error, Result, quoted};

/// serde recurses for each level, so every so many levels the stack is grown if it is short.
const LEVELS_BETWEEN_CHECKS: usize = 16;
const STACK_FOR_THOSE: usize = 512 << 10;

/// Reads the node `id`. `text` is the tree's text, with the lifetime that the value may borrow for.
pub fn deserialize<'de, T: Deserialize<'de>>(
    tree: Tree<'_>,
    text: &'de str,
    id: NodeId,
    limits: Limits,
) -> Result<T> {
    Expansion::new(tree, limits.aliases).admit(id)?;
    let source = DeserializedDocument { tree, text, depth_limit: limits.depth, tag_uses: TagUses::default() };
    let node =
        Deserializer { source: &source, id: tree.follow(id), depth: 0, ignores_tag: false, is_key: false };
    source.tag_uses.settle(|| T::deserialize(node)).map_err(|error| node.locate(error))
}

impl<'de> Deserializer<'_, 'de> {
    #[inline]
    pub fn child(self, id: NodeId, is_key: bool) -> Self {
        Self { id: self.source.tree.follow(id), depth: self.depth + 1, ignores_tag: false, is_key, ..self }
    }

    /// Gives an error this node's path and place, unless a deeper node has given it its own.
    #[cold]
    pub fn locate(self, error: Error) -> Error {
        if error.offset().is_some() {
            return error;
        }
        let message = format!("{}: {}", path_to(self.source.tree, self.id), error.message());
        error.reworded(message).or_at(self.source.tree.offset(self.id))
    }

    #[inline]
    fn token(self) -> Token<'de> {
        Token { source: self.source.text, event: self.source.tree.token(self.id).event }
    }

    /// A scalar's value. Where a type `is_expected`, a custom tag or a key's quotes do not make it text.
    #[inline]
    fn value(self, text: &str, is_expected: bool) -> Result<TypedScalar<'_>> {
        let tree = self.source.tree;
        let kind = if self.is_key && is_expected { Kind::Plain } else { tree.kind(self.id) };
        let tag = if tree.has(self.id, Flags::PROPS) && !self.ignores_tag { tree.tag(self.id) } else { None };
        tree.header().schema.read(
            kind == Kind::Plain,
            text,
            tag.as_deref().filter(|tag| !is_expected || tag.starts_with(CORE_TAG_PREFIX)),
        )
    }

    #[inline]
    fn is_null(self) -> bool {
        let token = self.token();
        let may_be_null = token.has(Flags::PROPS) || (token.kind() == Kind::Plain && token.raw().len() <= 4);
        may_be_null
            && token.kind().is_scalar()
            && matches!(self.value(&token.text(), false), Ok(TypedScalar::Null))
    }

    #[inline]
    pub fn visit<V: Visitor<'de>>(self, visitor: V, is_expected: bool) -> Result<V::Value> {
        let token = self.token();
        if token.kind().is_collection() {
            return self.nested(|| self.visit_collection(token.kind(), visitor));
        }
        let text = token.text();
        match self.value(&text, is_expected)? {
            TypedScalar::Null => visitor.visit_unit(),
            TypedScalar::Bool(truth) => visitor.visit_bool(truth),
            // A short hash such as `123e456` is no number that any type could hold.
            TypedScalar::Number(number) if !is_expected && self.is_untyped() && !fits_a_type(number) => {
                visit_text(text, visitor)
            }
            TypedScalar::Number(number) if number.is_integer() => visit_integer(number, visitor),
            TypedScalar::Number(number) => visitor.visit_f64(parse_float(number)?),
            TypedScalar::NonFinite(float) => visitor.visit_f64(float),
            TypedScalar::Text => visit_text(text, visitor),
        }
    }

    /// Whether only the looks of a scalar make it a number.
    fn is_untyped(self) -> bool {
        !self.source.tree.header().is_json && self.source.tree.tag(self.id).is_none()
    }

    /// Reads a value whose type is not known yet.
    #[inline]
    fn visit_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.token().has(Flags::PROPS) && !self.ignores_tag && is_buffer::<V::Value>() {
            let tag = self.source.tree.tag(self.id);
            if let Some(name) =
                tag.as_deref().and_then(|tag| tag.strip_prefix('!')).filter(|name| !name.is_empty())
            {
                return match self.source.tag_uses.of(name)? {
                    TagUse::Probe => visitor.visit_str(PROBE),
                    TagUse::Variant => visitor
                        .visit_map(Tagged { name: Some(name), content: Self { ignores_tag: true, ..self } }),
                    TagUse::Dropped => self.visit(visitor, false),
                };
            }
        }
        self.visit(visitor, false)
    }

    /// The bytes of a `!!binary` scalar.
    #[inline]
    fn binary(self) -> Option<Result<Vec<u8>>> {
        let tag = self.source.tree.tag(self.id).filter(|_| self.token().kind().is_scalar())?;
        (tag.strip_prefix(CORE_TAG_PREFIX) == Some("binary")).then(|| {
            let digits: String = self.token().text().split_ascii_whitespace().collect();
            STANDARD_PAD_INDIFFERENT
                .decode(digits)
                .map_err(|_| Error::new("this !!binary is not valid base64"))
        })
    }

    fn visit_sequence<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.binary() {
            Some(bytes) => {
                de::Deserializer::deserialize_any(SeqDeserializer::new(bytes?.into_iter()), visitor)
            }
            None => self.visit_expected(Kind::Sequence, visitor),
        }
    }

    #[inline]
    pub fn nested<T>(self, read: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.depth >= self.source.depth_limit {
            return Err(too_deep(self.source.tree.offset(self.id), self.source.depth_limit));
        }
        if (self.depth + 1).is_multiple_of(LEVELS_BETWEEN_CHECKS) {
            stacker::maybe_grow(STACK_FOR_THOSE, 8 * STACK_FOR_THOSE, read)
        } else {
            read()
        }
    }

    #[inline]
    fn visit_collection<V: Visitor<'de>>(self, kind: Kind, visitor: V) -> Result<V::Value> {
        let tree = self.source.tree;
        if kind == Kind::Sequence {
            let mut items = Items { parent: self, items: tree.children(self.id) };
            let value = visitor.visit_seq(&mut items)?;
            return match items.items.count() {
                0 => Ok(value),
                _ => Err(Error::invalid_length(tree.children(self.id).count(), &"fewer items")),
            };
        }
        if tree.has(self.id, Flags::MERGES) {
            visitor.visit_map(EntriesAccess::new(
                self,
                tree.merged_pairs(self.id, MergeOrder::Reversed)?.into_iter(),
            ))
        } else {
            visitor.visit_map(EntriesAccess::new(self, tree.pairs(self.id)))
        }
    }

    /// A key with nothing after it is an empty collection where one is expected.
    fn visit_expected<V: Visitor<'de>>(self, kind: Kind, visitor: V) -> Result<V::Value> {
        if self.token().is_absent() {
            self.visit_collection(kind, visitor)
        } else {
            self.visit(visitor, true)
        }
    }

    fn visit_float<F: FromStr + Into<f64> + Copy, V: Visitor<'de>>(
        self,
        visitor: V,
        visit: fn(V, F) -> Result<V::Value>,
    ) -> Result<V::Value> {
        let token = self.token();
        if token.kind().is_scalar()
            && let TypedScalar::Number(number) = self.value(&token.text(), true)?
        {
            return visit(visitor, parse_float(number)?);
        }
        self.visit(visitor, true)
    }
}

#[inline]
fn visit_text<'de, V: Visitor<'de>>(text: Cow<'de, str>, visitor: V) -> Result<V::Value> {
    match text {
        Cow::Borrowed(text) => visitor.visit_borrowed_str(text),
        Cow::Owned(text) => visitor.visit_string(text),
    }
}

fn visit_integer<'de, V: Visitor<'de>>(number: Number<'_>, visitor: V) -> Result<V::Value> {
    let decimal = number.to_decimal();
    if let Ok(integer) = decimal.parse() {
        visitor.visit_u64(integer)
    } else if let Ok(integer) = decimal.parse() {
        visitor.visit_i64(integer)
    } else if let Ok(integer) = decimal.parse() {
        visitor.visit_u128(integer)
    } else {
        visitor.visit_i128(decimal.parse().map_err(|_| out_of_range(&decimal))?)
    }
}

fn parse_float<F: FromStr + Into<f64> + Copy>(number: Number<'_>) -> Result<F> {
    let decimal = number.to_decimal();
    decimal.parse().ok().filter(|float: &F| (*float).into().is_finite()).ok_or_else(|| out_of_range(&decimal))
}

fn fits_a_type(number: Number<'_>) -> bool {
    let decimal = number.to_decimal();
    if number.is_integer() {
        decimal.len() < 39 || decimal.parse::<u128>().is_ok() || decimal.parse::<i128>().is_ok()
    } else {
        parse_float::<f64>(number).is_ok()
    }
}

fn out_of_range(decimal: &str) -> Error {
    Error::new(format!("the number {} is out of range", quoted(decimal)))
}

/// Defines methods that all run `$body`.
macro_rules! methods {
    ($($name:ident)* => |$node:ident, $visitor:ident| $body:expr) => {$(
        #[inline]
        fn $name<V: Visitor<'de>>(self, $visitor: V) -> Result<V::Value> {
            let $node = self;
            $body
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Deserializer<'_, 'de> {
    type Error = Error;

    methods!(deserialize_any => |node, visitor| node.visit_any(visitor));
    methods!(deserialize_bytes deserialize_byte_buf => |node, visitor| match node.binary() {
        Some(bytes) => visitor.visit_byte_buf(bytes?),
        None => node.visit(visitor, false),
    });
    methods!(deserialize_bool deserialize_unit
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128 => |node, visitor| node.visit(visitor, true));
    methods!(deserialize_f32 => |node, visitor| node.visit_float(visitor, V::visit_f32));
    methods!(deserialize_f64 => |node, visitor| node.visit_float(visitor, V::visit_f64));
    methods!(deserialize_seq => |node, visitor| node.visit_sequence(visitor));
    methods!(deserialize_map => |node, visitor| node.visit_expected(Kind::Mapping, visitor));
    methods!(deserialize_option => |node, visitor| if node.is_null() { visitor.visit_none() } else { visitor.visit_some(node) });
    methods!(deserialize_ignored_any => |_node, visitor| visitor.visit_unit());
    // Where a string is wanted, `1.10` and `NO` are their text.
    methods!(deserialize_str deserialize_string deserialize_char deserialize_identifier => |node, visitor| match node.token() {
        token if token.kind().is_collection() => node.visit(visitor, false),
        _ if !node.is_key && node.is_null() => Err(Error::invalid_type(Unexpected::Other("null"), &visitor)),
        token => visit_text(token.text(), visitor),
    });

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let variant = Variant::of(self)?;
        if self.token().kind().is_collection() {
            self.nested(|| visitor.visit_enum(variant))
        } else {
            visitor.visit_enum(variant)
        }
    }
}
