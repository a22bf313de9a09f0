//! Building a tree from a parser's events. Each mapping is checked for duplicate keys as it closes.

use super::keys::DuplicateFinder;
use super::tree::{Alias, Label, Node, NodeId, Shape};
use crate::error::{Error, Result};
use crate::input::Growable;
use crate::parse::{Event, Flags, Kind, Sink};

/// Past this many nodes a document counts as large, and its room is set aside in one piece.
const MANY_NODES: usize = 1 << 11;
const LARGE_TEXT: usize = 1 << 20;
const BYTES_PER_NODE: usize = 6;

#[derive(Default)]
pub struct Builder {
    pub shape: Shape,
    pub allows_duplicates: bool,
    /// How much text may follow, as far as is known.
    pub text_ahead: usize,
    open: Vec<NodeId>,
    duplicates: DuplicateFinder,
}

impl Builder {
    /// Empties the tree and keeps its buffers.
    pub fn reset(&mut self, origin: usize) {
        let shape = &mut self.shape;
        shape.nodes.clear();
        shape.labels.clear();
        shape.aliases.clear();
        shape.irregular_mappings.clear();
        shape.text_fingerprints.take();
        shape.looks_like_json.take();
        shape.origin = origin;
        self.open.clear();
    }

    /// Moves all spans on, from a piece of the text to the whole.
    pub fn shift(&mut self, by: usize) {
        for node in &mut self.shape.nodes {
            (node.start, node.end) = (node.start + by as u32, node.end + by as u32);
        }
        for label in &mut self.shape.labels {
            for span in [&mut label.anchor, &mut label.tag].into_iter().filter(|span| span.start < span.end) {
                *span = span.start + by..span.end + by;
            }
        }
    }

    /// Takes the nodes that `ahead` got for the text that follows, and its open collections.
    pub fn continue_from(&mut self, ahead: &Self) {
        let base = self.shape.nodes.len();
        while self.shape.nodes.capacity() - base < ahead.shape.nodes.len() {
            self.grow();
        }
        let (shape, more) = (&mut self.shape, &ahead.shape);
        shape.nodes.extend_from_slice(&more.nodes);
        shape
            .labels
            .extend(more.labels.iter().map(|label| Label { node: base + label.node, ..label.clone() }));
        shape
            .aliases
            .extend(more.aliases.iter().map(|alias| Alias { node: base + alias.node, target: None }));
        shape.irregular_mappings.extend(more.irregular_mappings.iter().map(|id| base + id));
        self.open.extend(ahead.open.iter().map(|id| base + id));
    }

    #[inline(always)]
    fn push(&mut self, event: Event) {
        if self.shape.nodes.len() == self.shape.nodes.capacity() {
            self.grow();
        }
        // Offsets past 4 GiB wrap here. Such a tree is refused before anything reads it.
        let Event { kind, flags, indent, start, end } = event;
        self.shape.nodes.push(Node { start: start as u32, end: end as u32, extent: indent, kind, flags });
    }

    #[cold]
    fn grow(&mut self) {
        let nodes = &mut self.shape.nodes;
        let more = nodes.capacity() - nodes.len() + 64;
        if nodes.len() >= MANY_NODES && self.text_ahead >= LARGE_TEXT {
            nodes.try_set_aside(more + self.text_ahead.min(u32::MAX as usize) / BYTES_PER_NODE);
        }
        nodes.make_room(more);
    }

    #[inline(always)]
    fn close(&mut self, text: &[u8], end: usize) -> Result<()> {
        let Ok(end) = u32::try_from(end) else { return Err(self.too_large()) };
        let id = self.open.pop().unwrap_or_default();
        let size = self.shape.nodes.len() - id;
        let node = &mut self.shape.nodes[id];
        (node.end, node.extent) = (end, size as u32);
        if node.kind == Kind::Mapping {
            self.duplicates.check(&mut self.shape, text, id, self.allows_duplicates)?;
        }
        Ok(())
    }

    fn label(&mut self, event: Event) {
        let (node, labels) = (self.shape.nodes.len(), &mut self.shape.labels);
        if labels.last().is_none_or(|label| label.node != node) {
            labels.push(Label { node, ..Label::default() });
        }
        if let Some(label) = labels.last_mut() {
            *(if event.kind == Kind::Anchor { &mut label.anchor } else { &mut label.tag }) =
                event.start..event.end;
        }
    }

    fn end_document(&mut self, event: Event) -> Result<()> {
        if u32::try_from(event.end.max(self.shape.nodes.len())).is_err() {
            return Err(self.too_large());
        }
        self.shape.has_end_marker = event.flags.contains(Flags::EXPLICIT);
        for label in &self.shape.labels {
            self.shape.nodes[label.node].flags |= Flags::PROPS;
        }
        Ok(())
    }

    pub fn too_large(&self) -> Error {
        Error::at(
            self.shape.origin,
            "this document is larger than 4 GiB; --streaming reads it without a tree",
        )
    }
}

impl Sink for Builder {
    #[inline(always)]
    fn event(&mut self, text: &[u8], event: Event) -> Result<()> {
        match event.kind {
            Kind::Plain | Kind::SingleQuoted | Kind::DoubleQuoted | Kind::Literal | Kind::Folded => {
                self.push(event)
            }
            Kind::Sequence | Kind::Mapping => {
                self.open.push(self.shape.nodes.len());
                self.push(event);
            }
            Kind::End => return self.close(text, event.end),
            Kind::Alias => {
                self.shape.aliases.push(Alias { node: self.shape.nodes.len(), target: None });
                self.push(event);
            }
            Kind::Anchor | Kind::Tag => self.label(event),
            Kind::DocumentStart => {}
            Kind::DocumentEnd => return self.end_document(event),
        }
        Ok(())
    }
}
