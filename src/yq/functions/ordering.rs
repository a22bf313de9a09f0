//! The operators that order, group or thin out the members of a collection.

use std::cmp::Ordering;
use std::hash::{BuildHasher, RandomState};

use hashbrown::HashMap;

use super::collections::items;
use crate::text::Result;
use crate::yq::expression::FunctionBody::{Change, Many, One};
use crate::yq::expression::{Call, YqFunction};
use crate::yq::node::{Shape, YqNode};
use crate::yq::operators::compare::{YqSortKey, order};
use crate::yq::output::NodeJsonWriter;

pub const FUNCTIONS: &[YqFunction] = &[
    YqFunction::new(&["sort"], 0..=0, One(sort)),
    YqFunction::new(&["sort_by"], 1..=1, One(sort)),
    YqFunction::new(&["sort_keys"], 1..=1, Change(sort_keys)),
    YqFunction::new(
        &["reverse"],
        0..=0,
        One(|call, node| Ok(node.refilled(items(call, node)?.iter().rev().map(YqNode::copy)))),
    ),
    YqFunction::new(&["shuffle"], 0..=0, One(shuffle)),
    YqFunction::new(&["unique"], 0..=0, One(unique)),
    YqFunction::new(&["unique_by"], 1..=1, One(unique)),
    YqFunction::new(&["group_by"], 1..=1, One(group_by)),
    YqFunction::new(&["min"], 0..=0, Many(|call, node| extreme(call, node, Ordering::Less))),
    YqFunction::new(&["max"], 0..=0, Many(|call, node| extreme(call, node, Ordering::Greater))),
];

/// The results of the argument for a member, or the member itself if there is no argument.
fn keys_of(call: Call<'_>, member: &YqNode) -> Result<Vec<YqNode>> {
    if call.arguments.is_empty() { Ok(vec![member.clone()]) } else { call.read(0, member) }
}

fn sort(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    let size = match node.shape() {
        Shape::Sequence => 1,
        Shape::Mapping => 2,
        Shape::Scalar => return Err(call.needs("a sequence or a mapping", node)),
    };
    let children = node.followed().children();
    let keyed = children.chunks(size).map(|member| {
        let keys: Vec<_> =
            keys_of(call, &member[size - 1])?.iter().map(|key| YqSortKey::of(call.scope, key)).collect();
        Ok((keys, member))
    });
    let mut members = keyed.collect::<Result<Vec<_>>>()?;
    members.sort_by(|(left, _), (right, _)| {
        let mut orders = left.iter().zip(right).map(|(left, right)| left.compare(right));
        orders.find(|order| order.is_ne()).unwrap_or(left.len().cmp(&right.len()))
    });
    Ok(node.refilled(members.into_iter().flat_map(|(_, member)| member).map(YqNode::copy)))
}

fn sort_keys(call: Call<'_>, node: &YqNode) -> Result<()> {
    for mapping in call
        .read(0, node)?
        .iter()
        .filter(|target| target.shape() == Shape::Mapping && target.alias_target().is_none())
    {
        let mut entries = mapping.own_entries();
        entries.sort_by_cached_key(|(key, _)| key.text());
        mapping.set_children(entries.into_iter().flat_map(<[YqNode; 2]>::from));
    }
    Ok(())
}

fn shuffle(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    let (mut items, random) = (items(call, node)?, RandomState::new());
    items.sort_by_cached_key(|item| random.hash_one(item.address()));
    Ok(node.refilled(items.iter().map(YqNode::copy)))
}

/// The items with one key, in the order of their first. A scalar key goes by its text, as in yq.
fn groups(call: Call<'_>, node: &YqNode) -> Result<Vec<Vec<YqNode>>> {
    let (mut groups, mut places) = (Vec::<Vec<YqNode>>::new(), HashMap::new());
    for item in items(call, node)? {
        let name = match keys_of(call, &item)?.first() {
            Some(key) if key.shape() != Shape::Scalar => NodeJsonWriter::text_of(key, 0)?,
            key => key.map_or("null".to_owned(), YqNode::text),
        };
        let at = *places.entry(name).or_insert(groups.len());
        groups.resize_with(groups.len().max(at + 1), Vec::new);
        groups[at].push(item);
    }
    Ok(groups)
}

fn unique(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    Ok(node.refilled(groups(call, node)?.iter().map(|group| group[0].copy())))
}

fn group_by(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    Ok(YqNode::sequence(
        groups(call, node)?.iter().map(|group| YqNode::sequence(group.iter().map(YqNode::copy))),
    )
    .placed_like(node))
}

fn extreme(call: Call<'_>, node: &YqNode, wanted: Ordering) -> Result<Vec<YqNode>> {
    let mut members = node.values().into_iter();
    let better = |best: YqNode, member: YqNode| {
        Ok(if order(call.scope, &member, &best)? == Some(wanted) { member } else { best })
    };
    members.next().map(|first| members.try_fold(first, better)).into_iter().collect()
}
