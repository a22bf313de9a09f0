//! Builtins that change a value by paths, or take it apart into them.

use crate::jq::indexing::steps_of;
use crate::jq::term::Builtin;
use crate::jq::term::Native::{One, Plain, Two};
use crate::jq::value::JqValue;

pub const BUILTINS: &[Builtin] = &[
    ("setpath", Two(|mut value, path, new| value.set_at(&steps_of(&path)?.members, new).map(|()| value))),
    ("delpaths", One(|mut value, paths| value.delete_paths(&steps_of(&paths)?.members).map(|()| value))),
    ("_events", Plain(|value| Ok(JqValue::array(value.to_events())))),
    (
        "_explode",
        Plain(|mut value| {
            explode(&mut value);
            Ok(value)
        }),
    ),
];

/// Marks all that comes from a document to be written without anchors and aliases.
fn explode(value: &mut JqValue) {
    let value = value.untraced_mut();
    if !matches!(value, JqValue::Node(_)) {
        value.edit_members(explode);
    }
    let node = match value {
        JqValue::Node(node) => Some(node),
        JqValue::Array(array) => std::rc::Rc::make_mut(array).origin.as_mut(),
        JqValue::Object(object) => std::rc::Rc::make_mut(object).origin.as_mut(),
        _ => None,
    };
    node.into_iter().for_each(|node| node.is_exploded = true);
}
