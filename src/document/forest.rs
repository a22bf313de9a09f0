//! Several documents in one text and one array of nodes, so that a join can mix their nodes.
//!
//! The result has the first document's directives. Scalars and tags of the others that would mean
//! something else there are respelt as they are added.

use std::ops::Range;

use hashbrown::{HashMap, HashSet};

use super::comments::is_header_line;
use super::tree::{Alias, Label, Node};
use super::{NodeId, ROOT, Shape, Tree};
use crate::error::{Error, Result};
use crate::input::{Growable, Position, locate_in};
use crate::parse::{Flags, Kind};
use crate::scalar::{Value, double_quoted, spell_float};

#[derive(Default)]
pub struct Forest {
    text: String,
    shape: Shape,
    /// Comments that belong to no document, and follow the result.
    epilogue: String,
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
            self.shape.comments.prologue += tree.prologue();
        }
        let is_first = self.is_empty();
        self.shape.may_have_duplicates |= tree.may_have_duplicates();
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
        self.shape.comments.append(&self.text, &tree.shape.comments, shift, |id| base + id);
        if !is_first {
            self.plant_prologue(tree, base);
        }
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

    /// Keeps the comments of a file that has no document, or that follow its last one.
    pub fn add_loose_comments(&mut self, lines: &str) {
        if self.is_empty() { self.shape.comments.prologue += lines } else { self.epilogue += lines }
    }

    /// The comments before a later document go above its content, but for lines that must head the file.
    fn plant_prologue(&mut self, tree: Tree<'_>, base: NodeId) {
        let header_length = |lines: &str| {
            lines.split_inclusive('\n').take_while(|line| is_header_line(line)).map(str::len).sum()
        };
        let (headers, rest) = tree.prologue().split_at(header_length(tree.prologue()));
        let comments = &mut self.shape.comments;
        let is_fresh = |line: &&str| comments.prologue.split_inclusive('\n').all(|known| known != *line);
        let fresh: String = headers.split_inclusive('\n').filter(is_fresh).collect();
        comments.prologue.insert_str(header_length(&comments.prologue), &fresh);
        if !rest.is_empty() && !comments.prologue.ends_with(rest) {
            let mut notes = tree.notes(ROOT).unwrap_or_default().tidied();
            notes.above.insert_str(0, rest);
            comments.insert(base, notes);
        }
    }

    /// Completes a tree that is made of this forest's nodes. An anchor whose name an earlier
    /// document has there too is renamed, since PyYAML and others refuse a name that comes twice.
    pub fn adopt(&mut self, mut shape: Shape) -> Shape {
        if !self.epilogue.is_empty() {
            let mut notes = shape.comments.of(&self.text, ROOT).unwrap_or_default().tidied();
            let is_collection = shape.nodes[ROOT].kind.is_collection();
            (if is_collection { &mut notes.foot } else { &mut notes.below })
                .push_str(&std::mem::take(&mut self.epilogue));
            shape.comments.insert(ROOT, notes);
        }
        let part_of = |span: &Range<usize>| self.parts.partition_point(|part| part.text.start <= span.start);
        let mut anchors: Vec<_> = shape
            .labels
            .iter_mut()
            .map(|label| &mut label.anchor)
            .filter(|span| span.start < span.end)
            .map(|span| (part_of(span), span))
            .collect();
        anchors.sort_by_key(|(part, _)| *part);
        let mut taken: HashSet<String> = self.anchors.keys().map(|name| format!("&{name}")).collect();
        taken.extend(shape.aliases.iter().map(|alias| {
            self.text[shape.nodes[alias.node].start as usize..shape.nodes[alias.node].end as usize]
                .replacen('*', "&", 1)
        }));
        // From each name to the document that keeps it, and the last suffix tried.
        let mut owners = HashMap::<String, (usize, u64)>::new();
        for (part, span) in anchors {
            let name = self.text[span.clone()].to_owned();
            let (owner, suffix) = owners.entry_ref(&name).or_insert((part, 1));
            if *owner == part {
                continue;
            }
            let renamed = loop {
                *suffix += 1;
                let candidate = format!("{name}_{suffix}");
                if taken.insert(candidate.clone()) {
                    break candidate;
                }
            };
            *span = self.append(&renamed);
        }
        shape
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

    /// Rewrites the scalars that the first document's schema would read otherwise. A key is its
    /// text, so it can only gain quotes.
    fn respell_scalars(&mut self, tree: Tree<'_>, base: NodeId) {
        let mappings = tree.subtree(ROOT).filter(|&id| tree.kind(id) == Kind::Mapping);
        let keys: HashSet<NodeId> = mappings.flat_map(|id| tree.pairs(id).map(|(key, _)| key)).collect();
        for id in tree.subtree(ROOT).filter(|&id| tree.kind(id).is_scalar()) {
            let text = tree.token(id).text();
            let Ok(meant) = tree.value(id, &text) else { continue };
            let read =
                self.shape.header.schema.read(tree.kind(id) == Kind::Plain, &text, tree.tag(id).as_deref());
            let (kind, spelling) = match meant {
                _ if read.is_ok_and(|read| read == meant) => continue,
                _ if meant != Value::Text && keys.contains(&id) => continue,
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
                flags: if kind == Kind::Plain {
                    node.flags - Flags::ENCODED
                } else {
                    node.flags | Flags::ENCODED
                },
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
