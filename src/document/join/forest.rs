//! Several documents in one text and one array, all readable under the first one's directives.

use std::ops::Range;

use hashbrown::HashMap;

use crate::document::tree::{Alias, Label, Node};
use crate::document::{NodeId, ROOT, Shape, Tree};
use crate::error::{Error, Result};
use crate::input::{Growable, Position, locate_in};
use crate::parse::{Flags, Kind};
use crate::scalar::{Value, double_quoted, spell_float};

#[derive(Default)]
pub struct Forest {
    text: String,
    shape: Shape,
    parts: Vec<Part>,
    /// The latest anchor of each name, for aliases that name one of an earlier document.
    anchors: HashMap<String, NodeId>,
}

/// Where a document's text came from.
struct Part {
    file: String,
    origin: Position,
    text: Range<usize>,
}

impl Forest {
    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    pub fn tree(&self) -> Tree<'_> {
        Tree { text: &self.text, shape: &self.shape }
    }

    /// Adds a document that starts at `origin` of `file`. Returns what is added to its node ids.
    pub fn plant(&mut self, tree: Tree<'_>, file: &str, origin: Position) -> Result<NodeId> {
        let (shift, base) = (self.text.len(), self.shape.nodes.len());
        if self.is_empty() {
            (self.shape.header, self.shape.has_end_marker) =
                (tree.header().clone(), tree.shape.has_end_marker);
            self.shape.comments.prologue = tree.prologue().to_vec();
        }
        self.text.make_room(tree.text.len());
        self.shape.nodes.make_room(tree.shape.nodes.len());
        self.text.push_str(tree.text);
        self.parts.push(Part { file: file.to_owned(), origin, text: shift..self.text.len() });

        let moved = |offset: u32| offset.wrapping_add(shift as u32);
        self.shape.nodes.extend(tree.shape.nodes.iter().map(|node| Node {
            start: moved(node.start),
            end: moved(node.end),
            ..*node
        }));
        self.shape.irregular_mappings.extend(tree.shape.irregular_mappings.iter().map(|id| base + id));
        tree.shape
            .comments
            .iter()
            .for_each(|(id, notes)| self.shape.comments.insert(base + id, notes.clone()));
        self.plant_aliases(tree, base);
        self.plant_labels(tree, base, shift);
        if tree.header().schema != self.shape.header.schema {
            self.respell_scalars(tree, base);
        } else if self.shape.header.version.is_none() {
            self.shape.header.version.clone_from(&tree.header().version);
        }
        if u32::try_from(self.text.len()).is_err() {
            return Err(Error::new("the documents to join are larger than 4 GiB together"));
        }
        Ok(base)
    }

    fn plant_aliases(&mut self, tree: Tree<'_>, base: NodeId) {
        for alias in tree.aliases_in(ROOT) {
            let earlier = || self.anchors.get(&*tree.token(alias.node).text()).copied();
            self.shape.aliases.push(Alias {
                node: base + alias.node,
                target: alias.target.map(|target| base + target).or_else(earlier),
            });
        }
        self.anchors.extend(tree.anchors().map(|(node, name)| (name.to_owned(), base + node)));
    }

    fn plant_labels(&mut self, tree: Tree<'_>, base: NodeId, shift: usize) {
        for (handle, prefix) in tree.header().tag_directives() {
            if self.shape.header.prefix(handle).is_none() {
                self.shape.header.declare(handle, prefix);
            }
        }
        for label in &tree.shape.labels {
            let [anchor, mut tag] =
                [&label.anchor, &label.tag].map(|span| span.start + shift..span.end + shift);
            let written = &tree.text[label.tag.clone()];
            let meant = tree.header().expand(written);
            if !written.is_empty() && self.shape.header.expand(written) != meant {
                tag = self.append(&format!("!<{meant}>"));
            }
            self.shape.labels.push(Label { node: base + label.node, anchor, tag });
        }
    }

    /// Rewrites the plain scalars that the first document's schema would read otherwise.
    fn respell_scalars(&mut self, tree: Tree<'_>, base: NodeId) {
        for id in tree.subtree(ROOT).filter(|&id| tree.kind(id) == Kind::Plain && tree.tag(id).is_none()) {
            let text = tree.token(id).text();
            let (kind, spelling) = match tree.header().schema.read_plain(&text) {
                meant if meant == self.shape.header.schema.read_plain(&text) => continue,
                Value::Null => continue,
                Value::NonFinite(float) => (Kind::Plain, spell_float(float)),
                Value::Bool(truth) => (Kind::Plain, truth.to_string()),
                Value::Number(number) => (Kind::Plain, number.to_portable()),
                Value::Text => (Kind::DoubleQuoted, double_quoted(&text)),
            };
            let span = self.append(&spelling);
            let node = &mut self.shape.nodes[base + id];
            *node = Node {
                start: span.start as u32,
                end: span.end as u32,
                kind,
                flags: node.flags - Flags::ENCODED,
                ..*node
            };
        }
    }

    fn append(&mut self, text: &str) -> Range<usize> {
        self.text.push_str(text);
        self.text.len() - text.len()..self.text.len()
    }

    /// Locates an error in the document that its offset falls in.
    pub fn locate(&self, error: Error) -> Error {
        let after =
            error.offset().map_or(0, |offset| self.parts.partition_point(|part| part.text.start <= offset));
        let Some(part) = self.parts[..after].last() else { return error };
        let error = error.with_offsets(|offset| offset.wrapping_sub(part.text.start));
        locate_in(error, &part.file, part.origin, &self.text[part.text.clone()])
    }
}
