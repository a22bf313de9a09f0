//! Building a tree from a parser's events. Each mapping is checked for duplicate keys soon after it closes.

use std::ops::Range;

use super::keys::DuplicateFinder;
use super::root_keys::RootKeys;
use super::tree::{Alias, Label, Node, NodeId, ROOT, Shape};
use crate::error::{Error, Result};
use crate::input::Growable;
use crate::parse::{Event, Flags, Kind, Sink};
use crate::room::PushInRoom;

/// Past this many nodes a document counts as large, and its room is set aside in one piece.
const MANY_NODES: usize = 1 << 11;
const LARGE_TEXT: usize = 1 << 20;
const BYTES_PER_NODE: usize = 6;
/// The nodes and the text of this many mappings are still in the cache when they are checked.
const MOST_UNCHECKED: usize = if cfg!(test) { 4 } else { 120 };

/// Mappings that have closed, and whose keys are yet to be checked.
struct Unchecked {
    mappings: [u32; MOST_UNCHECKED],
    count: usize,
}

impl Default for Unchecked {
    fn default() -> Self {
        Self { mappings: [0; MOST_UNCHECKED], count: 0 }
    }
}

#[derive(Default)]
pub struct Builder {
    pub shape: Shape,
    pub allows_duplicates: bool,
    /// How much text may follow, as far as is known.
    pub text_ahead: usize,
    /// A link to the innermost open collection: its id plus one, or zero for none. Until it closes, its
    /// extent links to the next outer one.
    innermost: u32,
    unchecked: Unchecked,
    duplicates: DuplicateFinder,
    root_keys: Option<RootKeys>,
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
        (self.innermost, self.root_keys) = (0, None);
    }

    /// Takes the nodes and the open collections that `ahead` got for the text that follows. Its spans count from `offset`.
    pub fn continue_from(&mut self, ahead: &Self, offset: usize) {
        let base = self.shape.nodes.len();
        while self.shape.nodes.capacity() - base < ahead.shape.nodes.len() {
            self.grow();
        }
        let (shape, more) = (&mut self.shape, &ahead.shape);
        let by = offset as u32;
        shape.nodes.extend(more.nodes.iter().map(|node| Node {
            start: node.start + by,
            end: node.end + by,
            ..*node
        }));
        // An empty span stays at zero, which is sure to lie between two characters.
        let shifted =
            |span: &Range<usize>| if span.is_empty() { 0..0 } else { span.start + offset..span.end + offset };
        shape.labels.extend(more.labels.iter().map(|label| Label {
            node: base + label.node,
            anchor: shifted(&label.anchor),
            tag: shifted(&label.tag),
        }));
        shape
            .aliases
            .extend(more.aliases.iter().map(|alias| Alias { node: base + alias.node, target: None }));
        shape.irregular_mappings.extend(more.irregular_mappings.iter().map(|id| base + id));
        let around = self.innermost;
        let rebased = |link: u32| if link == 0 { around } else { link.wrapping_add(base as u32) };
        self.innermost = rebased(ahead.innermost);
        for id in ahead.open_collections() {
            shape.nodes[base + id].extent = rebased(more.nodes[id].extent);
        }
    }

    /// Looks at the keys that a large root has gained, while they are in the cache.
    pub fn follow_root(&mut self, text: &[u8]) {
        /// Finding the root must stay cheap beside the text that came.
        const DEEPEST: usize = 256;
        let nodes = &self.shape.nodes;
        let inner = [nodes.len()].into_iter().chain(self.open_collections());
        let root = self.open_collections().zip(inner).take(DEEPEST).find(|&(id, _)| id == ROOT);
        if let Some((_, first_open)) = root.filter(|_| nodes[ROOT].kind == Kind::Mapping) {
            self.root_keys.get_or_insert_default().take(&nodes[..first_open], text);
        }
    }

    /// From the innermost outwards.
    fn open_collections(&self) -> impl Iterator<Item = NodeId> {
        let linked = |link: u32| (link as usize).checked_sub(1);
        std::iter::successors(linked(self.innermost), move |&id| linked(self.shape.nodes[id].extent))
    }

    #[inline(always)]
    fn push(&mut self, event: Event) -> Option<()> {
        // Offsets past 4 GiB wrap here. Such a tree is refused before anything reads it.
        let Event { kind, flags, indent, start, end } = event;
        self.shape.nodes.push_in_room(Node {
            start: start as u32,
            end: end as u32,
            extent: indent,
            kind,
            flags,
        })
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

    /// Whether the start of a collection fits, and the scalar that [`Sink::offer`] promises after it.
    #[inline(always)]
    fn has_room_to_open(&self) -> bool {
        self.shape.nodes.capacity() - self.shape.nodes.len() >= 2
    }

    #[inline(always)]
    fn open(&mut self, event: Event) -> Option<()> {
        if !self.has_room_to_open() {
            return None;
        }
        self.push(Event { indent: self.innermost, ..event })?;
        self.innermost = self.shape.nodes.len() as u32;
        Some(())
    }

    #[inline(always)]
    fn close(&mut self, end: usize) -> Option<()> {
        let (end, id) = (u32::try_from(end).ok()?, (self.innermost as usize).wrapping_sub(1));
        let size = self.shape.nodes.len().wrapping_sub(id);
        let (node, Unchecked { mappings, count }) = (self.shape.nodes.get_mut(id)?, &mut self.unchecked);
        // A sequence is stored too and then overwritten, which spares a branch.
        *mappings.get_mut(*count)? = id as u32;
        *count += usize::from(node.kind == Kind::Mapping);
        (self.innermost, node.end, node.extent) = (node.extent, end, size as u32);
        Some(())
    }

    /// Takes a node or an end for which [`Sink::offer`] had no room.
    #[cold]
    fn take_with_room(&mut self, event: Event) -> Result<()> {
        if !self.has_room_to_open() {
            self.grow();
        }
        self.offer(event).ok_or_else(|| self.too_large())
    }

    #[inline(never)]
    fn check_keys(&mut self, text: &[u8]) -> Result<()> {
        let mut mappings = &self.unchecked.mappings[..std::mem::take(&mut self.unchecked.count)];
        if let Some((&last, others)) = mappings.split_last()
            && last as usize == ROOT
            && self.root_keys.as_mut().is_some_and(|keys| keys.take(&self.shape.nodes, text))
        {
            mappings = others;
        }
        self.duplicates.check(&mut self.shape, text, mappings, self.allows_duplicates)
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
    fn event(&mut self, text: &[u8], event: Event) -> Result<()> {
        self.settle(text)?;
        match event.kind {
            Kind::Anchor | Kind::Tag => self.label(event),
            Kind::DocumentStart => {}
            Kind::DocumentEnd => self.end_document(event)?,
            kind => {
                if kind == Kind::Alias {
                    self.shape.aliases.push(Alias { node: self.shape.nodes.len(), target: None });
                }
                if self.offer(event).is_none() {
                    self.take_with_room(event)?;
                }
            }
        }
        self.settle(text)
    }

    #[inline(always)]
    fn offer(&mut self, event: Event) -> Option<()> {
        match event.kind {
            Kind::Sequence | Kind::Mapping => self.open(event),
            Kind::End => self.close(event.end),
            Kind::Anchor | Kind::Tag | Kind::DocumentStart | Kind::DocumentEnd => None,
            _ => self.push(event),
        }
    }

    #[inline(always)]
    fn offer_empty(&mut self, collection: Event) -> Option<()> {
        self.push(Event { indent: 1, ..collection })
    }

    #[inline(always)]
    fn offer_tagged(&mut self, tag: Range<usize>, scalar: Event) -> Option<()> {
        let node = self.shape.labels.has_room().then_some(self.shape.nodes.len())?;
        self.push(scalar)?;
        self.shape.labels.push_in_room(Label { node, anchor: 0..0, tag })
    }

    #[inline(always)]
    fn settle(&mut self, text: &[u8]) -> Result<()> {
        if self.unchecked.count == 0 { Ok(()) } else { self.check_keys(text) }
    }
}
