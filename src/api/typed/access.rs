//! What serde reads the parts of a sequence, a mapping and an enum through.

use serde::de::value::StrDeserializer;
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer as _, Error as _, Unexpected, Visitor};

use super::deserializer::Deserializer;
use crate::document::{MergeOrder, NodeId, Pair};
use crate::syntax::Kind;
use crate::text::{Error, Result};

#[inline]
fn read<'de, S: DeserializeSeed<'de>>(seed: S, node: Deserializer<'_, 'de>) -> Result<S::Value> {
    seed.deserialize(node).map_err(|error| node.locate(error))
}

pub struct Items<'t, 'de, I> {
    pub parent: Deserializer<'t, 'de>,
    pub items: I,
}

impl<'de, I: Iterator<Item = NodeId>> de::SeqAccess<'de> for Items<'_, 'de, I> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.items.next().map(|item| read(seed, self.parent.child(item, false))).transpose()
    }
}

pub struct EntriesAccess<'t, 'de, I> {
    parent: Deserializer<'t, 'de>,
    pairs: I,
    value: NodeId,
}

impl<'t, 'de, I> EntriesAccess<'t, 'de, I> {
    pub fn new(parent: Deserializer<'t, 'de>, pairs: I) -> Self {
        Self { parent, pairs, value: parent.id }
    }
}

impl<'de, I: Iterator<Item = Pair>> de::MapAccess<'de> for EntriesAccess<'_, 'de, I> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some((key, value)) = self.pairs.next() else { return Ok(None) };
        self.value = value;
        read(seed, self.parent.child(key, true)).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        read(seed, self.parent.child(self.value, false))
    }
}

/// An enum written as `Name`, as `Name: content` or as `!Name content`.
pub struct Variant<'t, 'de> {
    name: String,
    content: Option<Deserializer<'t, 'de>>,
}

impl<'t, 'de> Variant<'t, 'de> {
    pub fn of(mut node: Deserializer<'t, 'de>) -> Result<Self> {
        let (tree, id) = (node.source.tree, node.id);
        let tag = tree.tag(id).filter(|_| !node.ignores_tag);
        if let Some(name) =
            tag.as_deref().and_then(|tag| tag.strip_prefix('!')).filter(|name| !name.is_empty())
        {
            node.ignores_tag = true;
            return Ok(Self { name: name.to_owned(), content: Some(node) });
        }
        let pairs = if tree.kind(id) == Kind::Mapping {
            tree.merged_pairs(id, MergeOrder::AsWritten)?
        } else {
            Vec::new()
        };
        match pairs[..] {
            [(key, value)] => Ok(Self {
                name: String::deserialize(node.child(key, true))?,
                content: Some(node.child(value, false)),
            }),
            _ if tree.kind(id).is_scalar() => {
                Ok(Self { name: tree.token(id).text().into_owned(), content: None })
            }
            _ => Err(Error::new("expected the name of a variant, a mapping of one entry, or a tag")),
        }
    }

    fn with_content<T>(self, read: impl FnOnce(Deserializer<'t, 'de>) -> Result<T>) -> Result<T> {
        let content = self
            .content
            .ok_or_else(|| Error::invalid_type(Unexpected::UnitVariant, &"a variant with data"))?;
        read(content).map_err(|error| content.locate(error))
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_, 'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((seed.deserialize(StrDeserializer::<Error>::new(&self.name))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        if self.content.is_some() { self.with_content(<()>::deserialize) } else { Ok(()) }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.with_content(|content| seed.deserialize(content))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.with_content(|content| content.deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &'static [&'static str], visitor: V) -> Result<V::Value> {
        self.with_content(|content| content.deserialize_map(visitor))
    }
}

/// The mapping `{name: content}`.
pub struct Tagged<'a, 't, 'de> {
    pub name: Option<&'a str>,
    pub content: Deserializer<'t, 'de>,
}

impl<'de> de::MapAccess<'de> for Tagged<'_, '_, 'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.name.take().map(|name| seed.deserialize(StrDeserializer::new(name))).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        seed.deserialize(self.content)
    }
}
