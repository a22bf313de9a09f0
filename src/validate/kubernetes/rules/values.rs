//! From JSON to the values that a rule sees. The schema decides their types, and the names of their fields.

use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use cel::ExecutionError;
use cel::common::traits::{Adder, Container, Indexer, Iterable, Sizer, Zeroer};
use cel::common::types::{CelBytes, CelList, CelMap, CelMapKey, CelNull, CelString, Type};
use cel::common::value::{BuiltinRef, CowVal, Val};
use serde_json::{Map, Value};

use super::declare::{IntoVal, wrong_type};
use super::time::{Duration, Instant};
use crate::go;
use crate::runtime::stack::deeper;
use crate::validate::kubernetes::dialect::INT_OR_STRING;
use crate::validate::kubernetes::pruning::Schemas;

const RESERVED_WORDS: &str = "as break const continue else false for function if import in let loop namespace null package return true var void while";
const ESCAPES: [(&str, &str); 4] =
    [("__", "__underscores__"), (".", "__dot__"), ("-", "__dash__"), ("/", "__slash__")];

pub struct CelConverter<'a> {
    schemas: Schemas<'a>,
    /// Some value might have had another type, so an error of types may be the resource's fault.
    pub has_met_dynamic_type: bool,
}

impl<'a> CelConverter<'a> {
    pub fn new(schemas: Schemas<'a>) -> Self {
        Self { schemas, has_met_dynamic_type: false }
    }

    pub fn convert(&mut self, schema: &'a Value, value: &Value) -> Box<dyn Val> {
        self.has_met_dynamic_type |=
            value.is_null() || schema[INT_OR_STRING] == true || schema["type"].is_null();
        match value {
            Value::Null => Box::new(CelNull),
            Value::Bool(truth) => truth.into_val(),
            Value::Number(number) => {
                let is_double = schema["type"] == "number" || schema["type"][0] == "number";
                let integer = number.as_i64().filter(|_| !is_double);
                integer.map_or_else(|| number.as_f64().unwrap_or_default().into_val(), i64::into_val)
            }
            Value::String(text) => formatted(schema, text).unwrap_or_else(|| text.clone().into_val()),
            Value::Array(items) => deeper(|| self.list(schema, items)),
            Value::Object(fields) => deeper(|| self.map(schema, fields)),
        }
    }

    fn list(&mut self, schema: &'a Value, items: &[Value]) -> Box<dyn Val> {
        let item_schema = self.schemas.item(schema);
        let items =
            CelList::from(items.iter().map(|item| self.convert(item_schema, item)).collect::<Vec<_>>());
        let keys =
            schema["x-kubernetes-list-map-keys"].as_array().into_iter().flatten().filter_map(Value::as_str);
        match schema["x-kubernetes-list-type"].as_str() {
            Some("set" | "map") => Box::new(UnorderedList { items, keys: keys.map(escaped).collect() }),
            _ => Box::new(items),
        }
    }

    fn map(&mut self, schema: &'a Value, fields: &Map<String, Value>) -> Box<dyn Val> {
        let mut entries: HashMap<CelMapKey<'static>, Box<dyn Val>> = HashMap::new();
        for (name, value) in fields {
            let is_property = schema["properties"].get(name).is_some();
            if is_property && value.is_null() {
                continue;
            }
            let value = self.convert(self.schemas.field(schema, name).unwrap_or(&Value::Null), value);
            if is_property && is_reserved(name) {
                entries.insert(name.clone().into(), value.clone());
            }
            entries.insert(if is_property { escaped(name) } else { name.clone() }.into(), value);
        }
        Box::new(CelMap::from(entries))
    }
}

fn is_reserved(name: &str) -> bool {
    RESERVED_WORDS.split(' ').any(|word| word == name)
}

fn escaped(name: &str) -> String {
    if is_reserved(name) {
        return format!("__{name}__");
    }
    ESCAPES.iter().fold(name.to_owned(), |name, (plain, escape)| name.replace(plain, escape))
}

fn formatted(schema: &Value, text: &str) -> Option<Box<dyn Val>> {
    Some(match schema["format"].as_str()? {
        "byte" => Box::new(CelBytes::from(STANDARD.decode(text).ok()?)),
        "duration" => Box::new(Duration(go::time::loose_duration(text)?)),
        "date" | "date-time" => Box::new(Instant(go::time::instant(text)?)),
        _ => return None,
    })
}

/// A list of the type `set` or `map`. Its order does not count for `==`, and `+` merges.
#[derive(Clone, Debug)]
struct UnorderedList<'v> {
    items: CelList<'v>,
    /// Empty for a set.
    keys: Vec<String>,
}

impl UnorderedList<'_> {
    fn is_same_item(&self, a: &dyn Val, b: &dyn Val) -> bool {
        let Some((a, b)) = a.as_indexer().zip(b.as_indexer()).filter(|_| !self.keys.is_empty()) else {
            return a.equals(b);
        };
        self.keys
            .iter()
            .map(|key| CelString::from(key.as_str()))
            .all(|key| a.get(&key).ok() == b.get(&key).ok())
    }
}

macro_rules! as_the_list {
    ($($method:ident: $role:ident),*) => {$(
        fn $method(&self) -> Option<&dyn $role> {
            self.items.$method()
        }
    )*};
}

impl Val for UnorderedList<'_> {
    as_the_list!(as_container: Container, as_sizer: Sizer, as_zeroer: Zeroer);

    fn get_type(&self) -> &Type {
        Self::cel_type()
    }

    fn cel_type() -> &'static Type {
        CelList::cel_type()
    }

    fn equals(&self, other: &dyn Val) -> bool {
        other.downcast_ref::<CelList>().is_some_and(|other| {
            // Equal scalars print alike, which finds them without a search.
            let is_permutation = || {
                let own = || self.items.inner().iter();
                let printed: HashMap<_, _> = own().map(|item| (format!("{item:?}"), item)).collect();
                other.inner().iter().all(|item| {
                    let likeliest = printed.get(&format!("{item:?}")).copied();
                    likeliest.into_iter().chain(own()).any(|own| own.equals(item.as_ref()))
                })
            };
            other.len() == self.items.len() && (self.items.equals(other) || is_permutation())
        })
    }

    fn as_adder<'b, 'w>(&'b self) -> Option<&'b (dyn Adder + 'w)>
    where
        Self: 'w,
    {
        Some(self)
    }

    fn as_indexer<'b, 'w>(&'b self) -> Option<&'b (dyn Indexer + 'w)>
    where
        Self: 'w,
    {
        Some(&self.items)
    }

    fn into_indexer<'w>(self: Box<Self>) -> Option<Box<dyn Indexer + 'w>>
    where
        Self: 'w,
    {
        Some(Box::new(self.items))
    }

    fn as_iterable<'b, 'w>(&'b self) -> Option<&'b (dyn Iterable + 'w)>
    where
        Self: 'w,
    {
        Some(&self.items)
    }

    fn as_builtin<'b, 'w>(&'b self) -> BuiltinRef<'b, 'w>
    where
        Self: 'w,
    {
        self.items.as_builtin()
    }

    fn clone_as_boxed<'w>(&self) -> Box<dyn Val + 'w>
    where
        Self: 'w,
    {
        Box::new(self.clone())
    }
}

impl Adder for UnorderedList<'_> {
    fn add<'b, 'w>(&'b self, other: &(dyn Val + 'w)) -> Result<CowVal<'b, 'w>, ExecutionError>
    where
        Self: 'w,
    {
        let mut items: Vec<Box<dyn Val + 'w>> =
            self.items.inner().iter().map(|item| item.clone_as_boxed()).collect();
        for item in other.downcast_ref::<CelList>().ok_or_else(|| wrong_type(other))?.inner() {
            match items.iter_mut().find(|own| self.is_same_item(own.as_ref(), item.as_ref())) {
                Some(own) => *own = item.clone(),
                None => items.push(item.clone()),
            }
        }
        Ok(CowVal::owned(UnorderedList { items: items.into(), keys: self.keys.clone() }))
    }
}
