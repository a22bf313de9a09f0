//! From several documents to one text and one array of nodes, so that a join can mix their nodes.
//!
//! The result has the first document's directives. Scalars and tags of the others that would mean
//! something else there are respelt as they are added.

use std::ops::Range;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use crate::document::comments::is_header_line;
use crate::document::tree::records::{Alias, NodeRecord, PropertySpans};
use crate::document::{NodeId, NodeTable, ROOT, Tree};
use crate::runtime::pages::Growable;
use crate::syntax::scalar::{TypedScalar, double_quoted, spell_float};
use crate::syntax::{Flags, Kind};
use crate::text::{Error, Position, Result, SourceFile, SourceMap};

#[derive(Default)]
pub struct Forest {
    text: String,
    table: NodeTable,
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
    map: Option<Arc<SourceMap>>,
}

impl Forest {
    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    pub fn tree(&self) -> Tree<'_> {
        Tree { text: &self.text, table: &self.table }
    }

    /// Adds a document that starts at `origin` of `file`. Returns what is added to its node ids.
    pub fn add_document(&mut self, tree: Tree<'_>, file: &str, origin: Position) -> Result<NodeId> {
        let (shift, base) = (self.text.len(), self.table.nodes.len());
        if self.is_empty() {
            (self.table.header, self.table.has_end_marker) =
                (tree.header().clone(), tree.table.has_end_marker);
            self.table.comments.prologue += tree.prologue();
        }
        let is_first = self.is_empty();
        self.table.caches.take();
        self.table.may_have_duplicates |= tree.may_have_duplicates();
        self.text.make_room(tree.text.len());
        self.table.nodes.make_room(tree.table.nodes.len());
        self.text.push_str(tree.text);
        self.parts.push(Part { file: file.to_owned(), origin, text: shift..self.text.len(), map: None });

        let moved = |offset: u32| offset.wrapping_add(shift as u32);
        self.table.nodes.extend(tree.table.nodes.iter().map(|node| NodeRecord {
            start: moved(node.start),
            end: moved(node.end),
            ..*node
        }));
        self.table.irregular_mappings.extend(tree.table.irregular_mappings.iter().map(|id| base + id));
        self.table.comments.append(&self.text, &tree.table.comments, shift, |id| base + id);
        if !is_first {
            self.add_prologue(tree, base);
        }
        self.add_aliases(tree, base);
        self.add_properties(tree, base, shift);
        if tree.header().schema != self.table.header.schema {
            self.respell_scalars(tree, base);
        } else if self.table.header.version.is_none() {
            self.table.header.version.clone_from(&tree.header().version);
        }
        if u32::try_from(self.text.len()).is_err() {
            return Err(Error::new("the documents to join are larger than 4 GiB together"));
        }
        Ok(base)
    }

    /// Keeps the comments of a file that has no document, or that follow its last one.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn add_loose_comments(&mut self, lines: &str) {
        if self.is_empty() { self.table.comments.prologue += lines } else { self.epilogue += lines }
    }

    /// The comments before a later document go above its content, but for lines that must head the file.
    fn add_prologue(&mut self, tree: Tree<'_>, base: NodeId) {
        let header_length = |lines: &str| {
            lines.split_inclusive('\n').take_while(|line| is_header_line(line)).map(str::len).sum()
        };
        let (headers, rest) = tree.prologue().split_at(header_length(tree.prologue()));
        let comments = &mut self.table.comments;
        let is_fresh = |line: &&str| comments.prologue.split_inclusive('\n').all(|known| known != *line);
        let fresh: String = headers.split_inclusive('\n').filter(is_fresh).collect();
        comments.prologue.insert_str(header_length(&comments.prologue), &fresh);
        if !rest.is_empty() && !comments.prologue.ends_with(rest) {
            let mut own = tree.comments(ROOT).unwrap_or_default().tidied();
            own.above.insert_str(0, rest);
            comments.insert(base, own);
        }
    }

    /// Completes a tree that is made of this forest's nodes. An anchor whose name an earlier
    /// document has there too is renamed, since PyYAML and others refuse a name that comes twice.
    pub fn adopt(&mut self, mut table: NodeTable) -> NodeTable {
        if !self.epilogue.is_empty() {
            let mut comments = table.comments.of(&self.text, ROOT).unwrap_or_default().tidied();
            let is_collection = table.nodes[ROOT].kind.is_collection();
            (if is_collection { &mut comments.foot } else { &mut comments.below })
                .push_str(&std::mem::take(&mut self.epilogue));
            table.comments.insert(ROOT, comments);
        }
        let part_of = |span: &Range<usize>| self.parts.partition_point(|part| part.text.start <= span.start);
        let mut anchors: Vec<_> = table
            .properties
            .iter_mut()
            .map(|property| &mut property.anchor)
            .filter(|span| span.start < span.end)
            .map(|span| (part_of(span), span))
            .collect();
        anchors.sort_by_key(|(part, _)| *part);
        let mut taken: HashSet<String> = self.anchors.keys().map(|name| format!("&{name}")).collect();
        taken.extend(table.aliases.iter().map(|alias| {
            self.text[table.nodes[alias.node].start as usize..table.nodes[alias.node].end as usize]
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
        table
    }

    fn add_aliases(&mut self, tree: Tree<'_>, base: NodeId) {
        for alias in tree.aliases_in(ROOT) {
            let earlier = || self.anchors.get(&*tree.token(alias.node).text()).copied();
            self.table.aliases.push(Alias {
                node: base + alias.node,
                target: alias.target.map(|target| base + target).or_else(earlier),
            });
        }
        self.anchors.extend(tree.anchors().map(|(node, name)| (name.to_owned(), base + node)));
    }

    fn add_properties(&mut self, tree: Tree<'_>, base: NodeId, shift: usize) {
        for (handle, prefix) in tree.header().tag_directives() {
            if self.table.header.prefix(handle).is_none() {
                self.table.header.declare(handle, prefix);
            }
        }
        for property in &tree.table.properties {
            let [anchor, mut tag] =
                [&property.anchor, &property.tag].map(|span| span.start + shift..span.end + shift);
            let written = &tree.text[property.tag.clone()];
            let meant = tree.header().expand(written);
            if !written.is_empty() && self.table.header.expand(written) != meant {
                tag = self.append(&format!("!<{meant}>"));
            }
            self.table.properties.push(PropertySpans { node: base + property.node, anchor, tag });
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
                self.table.header.schema.read(tree.kind(id) == Kind::Plain, &text, tree.tag(id).as_deref());
            let (kind, spelling) = match meant {
                _ if read.is_ok_and(|read| read == meant) => continue,
                _ if meant != TypedScalar::Text && keys.contains(&id) => continue,
                TypedScalar::Null => continue,
                TypedScalar::NonFinite(float) => (Kind::Plain, spell_float(float)),
                TypedScalar::Bool(truth) => (Kind::Plain, truth.to_string()),
                TypedScalar::Number(number) => (Kind::Plain, number.to_portable()),
                TypedScalar::Text => (Kind::DoubleQuoted, double_quoted(&text)),
            };
            let span = self.append(&spelling);
            let node = &mut self.table.nodes[base + id];
            (node.start, node.end, node.kind) = (span.start as u32, span.end as u32, kind);
            node.flags.set(Flags::ENCODED, kind != Kind::Plain);
        }
    }

    fn append(&mut self, text: &str) -> Range<usize> {
        self.text.push_str(text);
        self.text.len() - text.len()..self.text.len()
    }

    /// Says that the last document was converted from its file.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn map_last_document(&mut self, map: Option<Arc<SourceMap>>) {
        if let Some(part) = self.parts.last_mut() {
            part.map = map;
        }
    }

    /// Locates an error in the document that its offset falls in.
    pub fn locate(&self, error: Error) -> Error {
        let after =
            error.offset().map_or(0, |offset| self.parts.partition_point(|part| part.text.start <= offset));
        let Some(part) = self.parts[..after].last() else { return error };
        let error = error.with_offsets(|offset| offset.wrapping_sub(part.text.start));
        SourceFile::starting_at(part.origin, &part.file, &self.text[part.text.clone()])
            .mapped(part.map.clone())
            .locate(error)
    }
}
