//! The operators that go by the keys of a collection.

use hashbrown::{HashMap, HashSet};

use super::collections::items;
use super::encodings::parsed;
use crate::text::{Code, Error, Result, quoted};
use crate::yq::evaluate::flat_map;
use crate::yq::expression::FunctionBody::{Many, One};
use crate::yq::expression::{Call, YqFunction};
use crate::yq::node::{Shape, YqNode};
use crate::yq::operators::compare::is_same_data;
use crate::yq::scalar::Scalar;

pub const FUNCTIONS: &[YqFunction] = &[
    YqFunction::new(
        &["keys"],
        0..=0,
        One(|call, node| Ok(YqNode::sequence(keyed_members(call, node)?.iter().map(|(key, _)| key.copy())))),
    ),
    YqFunction::new(
        &["to_entries"],
        0..=0,
        Many(|call, node| {
            unless_null(node, || Ok(YqNode::sequence(to_entries(call, node)?).placed_like(node)))
        }),
    ),
    YqFunction::new(&["from_entries"], 0..=0, One(from_entries)),
    YqFunction::new(
        &["with_entries"],
        1..=1,
        Many(|call, node| unless_null(node, || with_entries(call, node))),
    ),
    YqFunction::new(&["pick"], 1..=1, One(pick)),
    YqFunction::new(&["omit"], 1..=1, One(omit)),
    YqFunction::new(&["array_to_map"], 0..=0, One(array_to_map)),
    YqFunction::new(&["pivot"], 0..=0, One(pivot)),
];

/// The entries of a mapping, or each item of a sequence with its index.
fn keyed_members(call: Call<'_>, node: &YqNode) -> Result<Vec<(YqNode, YqNode)>> {
    match node.shape() {
        Shape::Mapping => Ok(node.entries()),
        Shape::Sequence => Ok(node
            .values()
            .into_iter()
            .enumerate()
            .map(|(at, item)| (Scalar::from(at).into(), item))
            .collect()),
        Shape::Scalar => Err(call.needs("a mapping or a sequence", node)),
    }
}

fn unless_null(node: &YqNode, result: impl FnOnce() -> Result<YqNode>) -> Result<Vec<YqNode>> {
    (!node.is_null()).then(result).into_iter().collect()
}

fn entry((key, value): &(YqNode, YqNode)) -> YqNode {
    YqNode::mapping(
        [("key", key), ("value", value)].map(|(name, node)| (Scalar::string(name).into(), node.copy())),
    )
}

fn to_entries(call: Call<'_>, node: &YqNode) -> Result<Vec<YqNode>> {
    Ok(keyed_members(call, node)?.iter().map(entry).collect())
}

/// Adds entries that each have a `key` and a `value`. yq keeps both of two with one key, so neither may be dropped.
fn fill(call: Call<'_>, mapping: YqNode, entries: &[YqNode]) -> Result<YqNode> {
    for entry in entries {
        let part =
            |name: &str| (entry.shape() == Shape::Mapping).then(|| entry.followed().value(name)).flatten();
        let (key, value) = part("key")
            .zip(part("value"))
            .ok_or_else(|| call.needs("entries with a `key` and a `value`", entry))?;
        match key.scalar().and_then(|name| mapping.own_value(&name.text)) {
            Some(earlier) if is_same_data(&earlier, &value) => {}
            Some(_) if !call.scope.settings.load.allows_duplicates => {
                let message = format!("{} gives the key {} twice", quoted(call.name), quoted(&key.text()));
                return Err(Error::new(message).with_code(Code::DUPLICATE_KEY));
            }
            _ => [key, value].iter().for_each(|node| mapping.push(&node.copy())),
        }
    }
    Ok(mapping)
}

/// Entries that were taken from a mapping go back into its text.
fn from_entries(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    let (original, entries) = (node.original(), items(call, node)?);
    let is_from_it = |entry: &YqNode| {
        entry
            .followed()
            .value("value")
            .and_then(|value| value.origin())
            .zip(original.layout())
            .is_some_and(|(own, layout)| own.is_child_of(&layout))
    };
    if original.shape() == Shape::Mapping && entries.iter().any(is_from_it) {
        return Ok(with_merge_keys(&original, fill(call, original.refilled([]), &entries)?));
    }
    fill(call, YqNode::mapping([]).placed_like(node), &entries)
}

fn with_entries(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    let results = flat_map(to_entries(call, node)?, |entry| call.run(0, &entry))?;
    let mapping = fill(
        call,
        if node.shape() == Shape::Mapping {
            node.refilled([])
        } else {
            YqNode::mapping([]).placed_like(node)
        },
        &results,
    )?;
    Ok(with_merge_keys(node, mapping))
}

/// `new`, with the `<<` of `old` in place of the entries that it brings, if those are all there unchanged.
fn with_merge_keys(old: &YqNode, new: YqNode) -> YqNode {
    let own = if old.shape() == Shape::Mapping { old.own_entries() } else { Vec::new() };
    let Some(merge) = own.iter().position(|(key, _)| key.is_merge_key()) else { return new };
    let is_inherited = |key: &YqNode| old.followed().own_value(&key.text()).is_none();
    let inherited: Vec<_> = old.entries().into_iter().filter(|(key, _)| is_inherited(key)).collect();
    let is_kept = |(key, value): &(YqNode, YqNode)| {
        new.own_value(&key.text()).is_some_and(|own| is_same_data(&own, value))
    };
    let keeps_overrides =
        own.iter().all(|(key, _)| key.is_merge_key() || new.own_value(&key.text()).is_some());
    if inherited.iter().all(is_kept) && keeps_overrides {
        let names: HashSet<_> = inherited.iter().map(|(key, _)| key.text()).collect();
        let mut entries: Vec<_> =
            new.own_entries().into_iter().filter(|(key, _)| !names.contains(&key.text())).collect();
        entries.insert(merge.min(entries.len()), (own[merge].0.copy(), own[merge].1.copy()));
        new.set_children(entries.into_iter().flat_map(<[YqNode; 2]>::from));
    }
    new
}

/// `node` with only these of its members.
fn with_members(node: &YqNode, members: impl Iterator<Item = (YqNode, YqNode)>) -> YqNode {
    let children = members
        .flat_map(|(key, value)| (node.shape() == Shape::Mapping).then_some(key).into_iter().chain([value]));
    with_merge_keys(node, node.refilled(children.map(|child| child.copy())))
}

fn pick(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    let members: hashbrown::HashMap<_, _> =
        keyed_members(call, node)?.into_iter().map(|member| (member.0.text(), member)).collect();
    let (keys, mut seen) = (items(call, &call.first(0, node)?)?, HashSet::new());
    let names = keys
        .iter()
        .map(YqNode::text)
        .filter(|name| node.shape() == Shape::Sequence || seen.insert(name.clone()));
    Ok(with_members(node, names.filter_map(|name| members.get(&name).cloned())))
}

fn omit(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    if node.shape() == Shape::Scalar {
        return Ok(node.clone());
    }
    let omitted: HashSet<_> = call.first(0, node)?.values().iter().map(YqNode::text).collect();
    Ok(with_members(
        node,
        keyed_members(call, node)?.into_iter().filter(|(key, _)| !omitted.contains(&key.text())),
    ))
}

fn array_to_map(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    let members = keyed_members(call, node)?.into_iter().filter(|(_, value)| !value.is_null());
    Ok(YqNode::mapping(members.map(|(key, value)| (key.copy(), value.copy()))))
}

/// Turns rows, which are all sequences or all mappings, into columns.
fn pivot(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    let rows = items(call, node)?;
    let shape = rows.first().map_or(Shape::Sequence, YqNode::shape);
    if let Some(odd) = rows.iter().find(|row| row.shape() != shape || shape == Shape::Scalar) {
        return Err(call.needs("items that are all sequences or all mappings", odd));
    }
    let (mut columns, mut places) = (Vec::<(YqNode, Vec<Option<YqNode>>)>::new(), HashMap::new());
    for (number, row) in rows.iter().enumerate() {
        for (key, value) in keyed_members(call, row)? {
            let at = *places.entry(key.text()).or_insert(columns.len());
            columns.extend((at == columns.len()).then(|| (key.copy(), vec![None; rows.len()])));
            columns[at].1[number] = Some(value.copy());
        }
    }
    let empty = parsed(call, "pivot", "---\n".to_owned())?;
    let columns = columns.into_iter().map(|(key, cells)| {
        (key, YqNode::sequence(cells.into_iter().map(|cell| cell.unwrap_or_else(|| empty.copy()))))
    });
    Ok(if shape == Shape::Mapping {
        YqNode::mapping(columns)
    } else {
        YqNode::sequence(columns.map(|(_, column)| column))
    })
}
