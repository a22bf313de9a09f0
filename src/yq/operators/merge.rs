//! From two collections to their deep merge under `*`, and to their concatenation under `+`.

use crate::runtime::stack::deeper;
use crate::yq::node::{Shape, UpdateRules, YqNode, YqStyle};

#[derive(Clone, Copy, Default)]
pub struct MergeRules {
    pub appends: bool,
    pub merges_items: bool,
    pub only_existing: bool,
    pub only_new: bool,
    pub replaces_tags: bool,
}

impl MergeRules {
    pub fn of_flags(flags: &str) -> Self {
        let has = |flag: char| flags.contains(flag);
        Self {
            appends: has('+'),
            merges_items: has('d'),
            only_existing: has('?'),
            only_new: has('n'),
            replaces_tags: has('c'),
        }
    }
}

pub fn merged(left: &YqNode, right: &YqNode, rules: MergeRules) -> YqNode {
    let result = left.copy_of_value();
    if result.origin().is_none() && right.is_document() {
        // So that `{} * .` keeps the document's text.
        result.adopt_origin(right);
    }
    merge_into(&result, right, rules);
    result
}

fn merge_into(target: &YqNode, value: &YqNode, rules: MergeRules) {
    let update = UpdateRules { replaces_tag: rules.replaces_tags, brings_anchor: true };
    let is_descended = target.shape() == value.shape()
        && (value.shape() == Shape::Mapping || (value.shape() == Shape::Sequence && rules.merges_items));
    if !is_descended || value.alias_target().is_some() {
        let appends = rules.appends && target.shape() == Shape::Sequence && value.shape() == Shape::Sequence;
        if appends {
            target.update(&concatenated(target, value), update);
        } else if !rules.only_new || target.is_null() {
            target.update(value, update);
        }
        return;
    }
    // The other aliases of the anchor must not show the change.
    if target.alias_target().is_some() {
        target.update(&target.copy_of_value(), update);
    }
    let (old, new) = (target.looks(), value.looks());
    let takes_style = old.style == YqStyle::Plain && target.origin().is_none() || target.child_count() == 0;
    target.restyle(|looks| {
        looks.style = if takes_style { new.style } else { old.style };
        looks.tag = if rules.replaces_tags { new.tag } else { old.tag.or(new.tag) };
        looks.anchor = old.anchor.or(new.anchor);
    });
    target.take_comments(value);
    deeper(|| {
        if value.shape() == Shape::Mapping {
            merge_entries(target, value, rules)
        } else {
            merge_items(target, value, rules)
        }
    });
}

fn merge_entries(target: &YqNode, mapping: &YqNode, rules: MergeRules) {
    for (key, value) in mapping.own_entries() {
        let name = key.text();
        // What a `<<` brings is overridden as a whole, so the override starts as a copy of it.
        let inherited = target.own_value(&name).is_none().then(|| target.value(&name)).flatten();
        if let Some(inherited) =
            inherited.filter(|own| rules.only_new || own.shape() != Shape::Scalar || rules.only_existing)
        {
            if rules.only_new && inherited.shape() == Shape::Scalar {
                continue;
            }
            target.insert(&key, &inherited.copy_of_value());
        }
        match target.own_value(&name) {
            Some(own) => {
                own.key().inspect(|own_key| own_key.take_comments(&key));
                merge_into(&own, &value, rules);
            }
            None if rules.only_existing => {}
            None => target.insert(&key, &value),
        }
    }
}

fn merge_items(target: &YqNode, sequence: &YqNode, rules: MergeRules) {
    for (at, item) in sequence.values().iter().enumerate() {
        match target.child(at) {
            Some(own) => merge_into(&own, item, rules),
            None => target.push(&item.copy()),
        }
    }
}

pub fn concatenated(left: &YqNode, right: &YqNode) -> YqNode {
    let sum = left.copy_of_value();
    if sum.child_count() == 0 {
        sum.restyle(|looks| looks.style = YqStyle::Plain);
    }
    match (left.shape(), right.shape()) {
        (Shape::Mapping, _) => {
            for (key, value) in right.own_entries() {
                sum.insert(&key, &value);
            }
        }
        (_, Shape::Sequence) => right.values().iter().for_each(|item| sum.push(&item.copy())),
        _ if right.is_null() => {}
        _ => {
            // A new item looks like the first, unless quotes would make a string of it.
            let item = right.copy();
            if let Some(model) = sum
                .child(0)
                .filter(|model| model.type_tag() == item.type_tag() && item.alias_target().is_none())
            {
                item.restyle(|looks| looks.style = model.looks().style);
            }
            sum.push(&item);
        }
    }
    sum
}
