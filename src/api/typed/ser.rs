//! Building a tree from any serde type. Strings are quoted where YAML 1.1 or 1.2 would misread them.

use serde::ser::{self, Serialize};

use crate::document::{Assembler, OwnedTree};
use crate::syntax::Kind;
use crate::syntax::scalar::{double_quoted, is_bare_string, spell_float};
use crate::text::{Error, Result};

pub fn serialize<T: Serialize + ?Sized>(value: &T) -> Result<OwnedTree> {
    let mut serializer = Serializer(Assembler::default());
    value.serialize(&mut serializer)?;
    serializer.0.finish()
}

struct Serializer(Assembler);

/// An open collection, inside the mapping of its variant if it has one.
struct Compound<'a> {
    serializer: &'a mut Serializer,
    levels: usize,
}

impl Serializer {
    fn open(&mut self, variant: Option<&str>, kind: Kind) -> Result<Compound<'_>> {
        if let Some(name) = variant {
            self.0.open(Kind::Mapping)?;
            name.serialize(&mut *self)?;
        }
        self.0.open(kind)?;
        Ok(Compound { serializer: self, levels: 1 + usize::from(variant.is_some()) })
    }
}

macro_rules! plain {
    ($($name:ident: $type:ty)* => $spell:expr) => {$(
        fn $name(self, value: $type) -> Result<()> {
            self.0.scalar(Kind::Plain, &$spell(value))
        }
    )*};
}

impl<'a> ser::Serializer for &'a mut Serializer {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Compound<'a>;
    type SerializeTuple = Compound<'a>;
    type SerializeTupleStruct = Compound<'a>;
    type SerializeTupleVariant = Compound<'a>;
    type SerializeMap = Compound<'a>;
    type SerializeStruct = Compound<'a>;
    type SerializeStructVariant = Compound<'a>;

    plain!(serialize_bool: bool
        serialize_i8: i8 serialize_i16: i16 serialize_i32: i32 serialize_i64: i64 serialize_i128: i128
        serialize_u8: u8 serialize_u16: u16 serialize_u32: u32 serialize_u64: u64 serialize_u128: u128 => |value| format!("{value}"));
    plain!(serialize_f32: f32 serialize_f64: f64 => spell_float);

    fn serialize_str(self, text: &str) -> Result<()> {
        if is_bare_string(text) {
            self.0.scalar(Kind::Plain, text)
        } else {
            self.0.scalar(Kind::DoubleQuoted, &double_quoted(text))
        }
    }

    fn serialize_char(self, c: char) -> Result<()> {
        self.serialize_str(c.encode_utf8(&mut [0; 4]))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<()> {
        self.collect_seq(bytes)
    }

    fn serialize_unit(self) -> Result<()> {
        self.0.scalar(Kind::Plain, "null")
    }

    fn serialize_none(self) -> Result<()> {
        self.serialize_unit()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<()> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<()> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<()> {
        self.collect_map([(variant, value)])
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<'a>> {
        self.open(None, Kind::Sequence)
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<'a>> {
        self.open(None, Kind::Sequence)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Compound<'a>> {
        self.open(None, Kind::Sequence)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound<'a>> {
        self.open(Some(variant), Kind::Sequence)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Compound<'a>> {
        self.open(None, Kind::Mapping)
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Compound<'a>> {
        self.open(None, Kind::Mapping)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound<'a>> {
        self.open(Some(variant), Kind::Mapping)
    }
}

/// Implements one of serde's traits for the parts of a collection. Each method adds its arguments.
macro_rules! compound {
    ($($trait:ident { $($method:ident($($key:ident)?)),+ })*) => {$(
        impl ser::$trait for Compound<'_> {
            type Ok = ();
            type Error = Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Result<()> {
                $($key.serialize(&mut *self.serializer)?;)?
                value.serialize(&mut *self.serializer)
            })+

            fn end(self) -> Result<()> {
                (0..self.levels).try_for_each(|_| self.serializer.0.close())
            }
        }
    )*};
}

compound! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key(), serialize_value() }
    SerializeStruct { serialize_field(key) }
    SerializeStructVariant { serialize_field(key) }
}
