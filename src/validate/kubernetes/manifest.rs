//! From a document to its resources, and to the JSON that kubectl sends for each.
//!
//! kubectl's reader, go-yaml 2, has the booleans and octal numbers of YAML 1.1. Unlike that, it has no
//! base 60, and takes `1e3` and `0o17` as numbers. It types keys too, and then makes strings of them.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::Value;

use super::kind::TypeMeta;
use crate::document::{Data, NodeId, ROOT, Tree};
use crate::runtime::stack::deeper;
use crate::syntax::scalar::{self, CORE_TAG_PREFIX, Number, ScalarSchema};
use crate::syntax::{DEFAULT_DEPTH_LIMIT, Kind};
use crate::text::{Result, quoted};

pub struct Resource {
    pub id: NodeId,
    /// As `fy-ypath` takes it.
    pub path: String,
    pub(super) type_meta: TypeMeta,
}

/// The items of a `List`, or of a typed list such as `PodList`, or else the document itself.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub fn resources_of(tree: Tree<'_>) -> Vec<Resource> {
    let root = Resource { id: ROOT, path: String::new(), type_meta: type_meta_of(tree.data(ROOT)) };
    let (mut resources, mut pending) = (Vec::new(), vec![root]);
    while let Some(list) = pending.pop() {
        // A list that holds an alias to itself would never end.
        let is_written_inside = |items: &Data<'_>| items.kind() == Kind::Sequence && items.id > list.id;
        let items = tree.data(list.id).get("items").filter(is_written_inside);
        let Some((items, kind)) = items.zip(list.type_meta.kind.strip_suffix("List")) else {
            resources.push(list);
            continue;
        };
        let first = pending.len();
        for (at, id) in tree.children(items.id).enumerate() {
            let mut type_meta = type_meta_of(tree.data(id));
            if type_meta == TypeMeta::default() {
                type_meta = TypeMeta { kind: kind.to_owned(), ..list.type_meta.clone() };
            }
            pending.push(Resource { id, path: format!("{}/items/{at}", list.path), type_meta });
        }
        pending[first..].reverse();
    }
    resources
}

fn type_meta_of(resource: Data<'_>) -> TypeMeta {
    let text_under = |key| resource.get(key).and_then(Data::string).unwrap_or_default().into_owned();
    TypeMeta { api_version: text_under("apiVersion"), kind: text_under("kind") }
}

/// The tree must have passed [`Tree::check_data_and_alias_limit`].
pub fn to_json(data: Data<'_>) -> Result<Value> {
    copy(data, 0)
}

fn copy(data: Data<'_>, depth: usize) -> Result<Value> {
    if depth > DEFAULT_DEPTH_LIMIT {
        return Err(data
            .tree
            .error(data.id, "with aliases expanded, this is nested too deeply to be validated"));
    }
    let inner = |value| deeper(|| copy(value, depth + 1));
    let name = |key: Data<'_>| {
        key_name(key).map(Cow::into_owned).ok_or_else(|| {
            key.tree.error(key.id, format!("Kubernetes cannot take {} as a key", quoted(&key.key_text())))
        })
    };
    match data.kind() {
        Kind::Mapping => data.entries().map(|(key, value)| Ok((name(key)?, inner(value)?))).collect(),
        Kind::Sequence => data.items().map(inner).collect(),
        _ => {
            let text = data.text();
            if data.tree.tag(data.id).is_some_and(|tag| tag.strip_prefix(CORE_TAG_PREFIX) == Some("binary"))
                && let Ok(bytes) = STANDARD.decode(text.split_whitespace().collect::<String>())
            {
                return Ok(String::from_utf8_lossy(&bytes).into());
            }
            match typed(data, &text) {
                Typed::Text => Ok(text.into()),
                Typed::Other(value) => Ok(value),
                Typed::NonFinite => Err(data
                    .tree
                    .error(data.id, format!("Kubernetes has no number {}; quote it", quoted(&text)))),
            }
        }
    }
}

/// The name that a key has in JSON, such as `true` for `on`. Null and collections have none.
pub fn key_name(key: Data<'_>) -> Option<Cow<'_, str>> {
    let text = key.kind().is_scalar().then(|| key.text())?;
    match typed(key, &text) {
        Typed::Other(Value::Null) => None,
        Typed::Other(value) => Some(value.to_string().into()),
        Typed::Text | Typed::NonFinite => Some(text),
    }
}

enum Typed {
    Text,
    NonFinite,
    Other(Value),
}

fn typed(data: Data<'_>, text: &str) -> Typed {
    let is_typed = match data.tree.tag(data.id) {
        Some(tag) => matches!(tag.strip_prefix(CORE_TAG_PREFIX), Some("null" | "bool" | "int" | "float")),
        None => data.kind() == Kind::Plain,
    };
    if !is_typed {
        return Typed::Text;
    }
    match ScalarSchema::Yaml11.read_plain(text) {
        scalar::TypedScalar::Null => Typed::Other(Value::Null),
        scalar::TypedScalar::Bool(truth) => Typed::Other(truth.into()),
        scalar::TypedScalar::NonFinite(_) => Typed::NonFinite,
        scalar::TypedScalar::Number(_) | scalar::TypedScalar::Text => {
            number(text).map_or(Typed::Text, Typed::Other)
        }
    }
}

fn number(text: &str) -> Option<Value> {
    if !text.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) || text.starts_with("._") {
        return None;
    }
    let text = text.replace('_', "").to_ascii_lowercase();
    let (sign, magnitude) = text.split_at(usize::from(text.starts_with(['+', '-'])));
    let prefixed = [("0x", 16), ("0o", 8), ("0b", 2), ("0", 8), ("", 10)];
    let (digits, radix) =
        prefixed.into_iter().find_map(|(prefix, radix)| Some((magnitude.strip_prefix(prefix)?, radix)))?;
    let integer = i128::from_str_radix(&format!("{sign}{digits}"), radix).ok();
    let exact = integer.filter(|_| !digits.starts_with(['+', '-'])).and_then(serde_json::Number::from_i128);
    let float = || {
        Number::parse(&text, ScalarSchema::Core)?;
        let float: f64 = text.parse().ok()?;
        // Go writes a whole float without a point, and the server then reads an integer.
        let is_whole = float.fract() == 0.0 && float.abs() < i64::MAX as f64;
        if is_whole { Some((float as i64).into()) } else { serde_json::Number::from_f64(float) }
    };
    exact.or_else(float).map(Value::Number)
}
