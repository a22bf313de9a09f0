//! Plain data with tags, and naive operations on it. It shares no code with the product's view of
//! the data, so the two can be held against each other. The fuzz harness includes this file too.

use std::collections::BTreeMap;

use fy_tool::{Document, Lists, Node, NodeKind, NodeStyle};
use serde_json::Value;

#[derive(Clone, Debug, PartialEq)]
pub struct Plain {
    pub tag: Option<String>,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    Scalar(Value),
    Sequence(Vec<Plain>),
    Mapping(BTreeMap<String, Plain>),
}

impl From<Content> for Plain {
    fn from(content: Content) -> Self {
        Self { tag: None, content }
    }
}

impl Plain {
    pub fn parse(text: &str) -> Self {
        let document = Document::parse(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        Self::read(document.root(), &mut 100_000).unwrap_or_else(|| panic!("no plain data in\n{text}"))
    }

    /// `None` if the node has no plain data, or more than `budget` nodes of it.
    pub fn read(node: Node<'_>, budget: &mut usize) -> Option<Self> {
        *budget = budget.checked_sub(1)?;
        let node = node.target();
        let content = match node.kind() {
            NodeKind::Alias => return None,
            NodeKind::Scalar => Content::Scalar(node.get("").ok()?),
            NodeKind::Sequence => {
                Content::Sequence(node.items().map(|item| Self::read(item, budget)).collect::<Option<_>>()?)
            }
            NodeKind::Mapping => Content::Mapping(Self::read_entries(node, budget)?),
        };
        let tag = node.tag().filter(|tag| !tag.starts_with("tag:yaml.org") && tag != "!");
        Some(Self { tag: tag.map(String::from), content })
    }

    fn read_entries(mapping: Node<'_>, budget: &mut usize) -> Option<BTreeMap<String, Self>> {
        let (mut inherited, mut own) = (BTreeMap::new(), BTreeMap::new());
        for (key, value) in mapping.entries() {
            let (name, value) = (key.target().text()?, Self::read(value, budget)?);
            if name != "<<" || key.style() != Some(NodeStyle::Plain) {
                own.insert(name.into_owned(), value);
                continue;
            }
            let sources = if let Content::Sequence(items) = value.content { items } else { vec![value] };
            for source in sources.into_iter().rev() {
                let Content::Mapping(entries) = source.content else { return None };
                inherited.extend(entries);
            }
        }
        inherited.extend(own);
        Some(inherited)
    }

    pub fn to_json(&self) -> Value {
        match &self.content {
            Content::Scalar(value) => value.clone(),
            Content::Sequence(items) => items.iter().map(Self::to_json).collect(),
            Content::Mapping(entries) => {
                entries.iter().map(|(key, value)| (key.clone(), value.to_json())).collect()
            }
        }
    }

    pub fn child_mut(&mut self, step: &str) -> Option<&mut Self> {
        match &mut self.content {
            Content::Scalar(_) => None,
            Content::Sequence(items) => items.get_mut(step.parse::<usize>().ok()?),
            Content::Mapping(entries) => entries.get_mut(step),
        }
    }

    pub fn join(&mut self, new: Self, lists: &Lists) {
        let has_no_tags = self.tag.is_none() && new.tag.is_none();
        match (&mut self.content, new.content) {
            (Content::Mapping(old), Content::Mapping(entries))
                if new.tag.is_none() || new.tag == self.tag =>
            {
                for (key, value) in entries {
                    match old.get_mut(&key) {
                        Some(old) => old.join(value, lists),
                        None => _ = old.insert(key, value),
                    }
                }
            }
            (Content::Sequence(old), Content::Sequence(items)) if has_no_tags && *lists != Lists::Replace => {
                items.into_iter().for_each(|item| Self::join_item(old, item, lists));
            }
            (_, content) => *self = Self { tag: new.tag, content },
        }
    }

    fn join_item(old: &mut Vec<Self>, item: Self, lists: &Lists) {
        let name = |item: &Self| match (&item.content, lists) {
            (Content::Mapping(entries), Lists::ByKey(key)) => entries.get(key).cloned(),
            _ => None,
        };
        if let Some(same) = old.iter_mut().find(|old| name(&item).is_some() && name(old) == name(&item)) {
            same.join(item, lists);
        } else if *lists == Lists::Append || !old.contains(&item) {
            old.push(item);
        }
    }
}
