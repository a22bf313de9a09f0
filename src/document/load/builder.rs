//! From a parser's events to a node table. Each mapping is checked for duplicate keys soon after it closes.

use std::ops::Range;

use super::duplicates::DuplicateFinder;
use crate::document::tree::nodes::NodeTable;
use crate::document::tree::records::{Alias, NodeId, NodeRecord, PropertySpans};
use crate::runtime::pages::Growable;
use crate::runtime::room::PushInRoom;
use crate::syntax::{Flags, Kind, RawEvent, Sink};
use crate::text::{Code, Error, Result};

/// Past this many nodes, room for the rest of a large text is reserved at once.
const MANY_NODES: usize = 1 << 11;
const LARGE_TEXT: usize = 1 << 20;
const BYTES_PER_NODE: usize = 6;
/// The nodes and the text of this many mappings are still in the cache when they are checked.
const MOST_UNCHECKED: usize = 120;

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
    pub table: NodeTable,
    pub allows_duplicates: bool,
    /// How much text may follow, as far as is known.
    pub text_ahead: usize,
    /// A link to the innermost open collection: its id plus one, or zero for none. Until it closes, its
    /// extent links to the next outer one.
    innermost: u32,
    unchecked: Unchecked,
    duplicates: DuplicateFinder,
}

impl Builder {
    /// Empties the tree and keeps its buffers.
    pub fn reset(&mut self, origin: usize) {
        let table = &mut self.table;
        table.nodes.clear();
        table.properties.clear();
        table.aliases.clear();
        table.irregular_mappings.clear();
        table.caches.take();
        table.looks_like_json.take();
        table.origin = origin;
        self.innermost = 0;
    }

    /// Takes the nodes and the open collections that `ahead` got for the text that follows. Its spans count from `offset`.
    pub fn continue_from(&mut self, ahead: &Self, offset: usize) {
        let base = self.table.nodes.len();
        while self.table.nodes.capacity() - base < ahead.table.nodes.len() {
            self.grow();
        }
        let (table, more) = (&mut self.table, &ahead.table);
        let by = offset as u32;
        table.nodes.extend(more.nodes.iter().map(|node| NodeRecord {
            start: node.start + by,
            end: node.end + by,
            ..*node
        }));
        // An empty span stays at zero, which is sure to lie between two characters.
        let shifted =
            |span: &Range<usize>| if span.is_empty() { 0..0 } else { span.start + offset..span.end + offset };
        table.properties.extend(more.properties.iter().map(|property| PropertySpans {
            node: base + property.node,
            anchor: shifted(&property.anchor),
            tag: shifted(&property.tag),
        }));
        table
            .aliases
            .extend(more.aliases.iter().map(|alias| Alias { node: base + alias.node, target: None }));
        table.irregular_mappings.extend(more.irregular_mappings.iter().map(|id| base + id));
        let around = self.innermost;
        let rebased = |link: u32| if link == 0 { around } else { link.wrapping_add(base as u32) };
        self.innermost = rebased(ahead.innermost);
        for id in ahead.open_collections() {
            table.nodes[base + id].extent = rebased(more.nodes[id].extent);
        }
    }

    /// From the innermost outwards.
    fn open_collections(&self) -> impl Iterator<Item = NodeId> {
        let linked = |link: u32| (link as usize).checked_sub(1);
        std::iter::successors(linked(self.innermost), move |&id| linked(self.table.nodes[id].extent))
    }

    #[inline(always)]
    fn push(&mut self, event: RawEvent) -> Option<()> {
        // Offsets past 4 GiB wrap here. Such a tree is refused before anything reads it.
        let RawEvent { kind, flags, indent, start, end } = event;
        self.table.nodes.push_in_room(NodeRecord {
            start: start as u32,
            end: end as u32,
            extent: indent,
            kind,
            flags,
        })
    }

    #[cold]
    fn grow(&mut self) {
        let nodes = &mut self.table.nodes;
        let more = nodes.capacity() - nodes.len() + 64;
        if nodes.len() >= MANY_NODES && self.text_ahead >= LARGE_TEXT {
            nodes.try_set_aside(more + self.text_ahead.min(u32::MAX as usize) / BYTES_PER_NODE);
        }
        nodes.make_room(more);
    }

    /// Whether the start of a collection fits, and the scalar that [`Sink::offer`] promises after it.
    #[inline(always)]
    fn has_room_to_open(&self) -> bool {
        self.table.nodes.capacity() - self.table.nodes.len() >= 2
    }

    #[inline(always)]
    fn open(&mut self, event: RawEvent) -> Option<()> {
        if !self.has_room_to_open() {
            return None;
        }
        self.push(RawEvent { indent: self.innermost, ..event })?;
        self.innermost = self.table.nodes.len() as u32;
        Some(())
    }

    #[inline(always)]
    fn close(&mut self, end: usize) -> Option<()> {
        let (end, id) = (u32::try_from(end).ok()?, (self.innermost as usize).wrapping_sub(1));
        let size = self.table.nodes.len().wrapping_sub(id);
        let (node, Unchecked { mappings, count }) = (self.table.nodes.get_mut(id)?, &mut self.unchecked);
        // A sequence is stored too and then overwritten, which spares a branch.
        *mappings.get_mut(*count)? = id as u32;
        *count += usize::from(node.kind == Kind::Mapping);
        (self.innermost, node.end, node.extent) = (node.extent, end, size as u32);
        Some(())
    }

    /// Takes a node or an end for which [`Sink::offer`] had no room.
    #[cold]
    fn take_with_room(&mut self, event: RawEvent) -> Result<()> {
        if !self.has_room_to_open() {
            self.grow();
        }
        self.offer(event).ok_or_else(|| self.too_large())
    }

    fn check_keys(&mut self, text: &[u8]) -> Result<()> {
        let mappings = &self.unchecked.mappings[..std::mem::take(&mut self.unchecked.count)];
        self.duplicates.check(&mut self.table, text, mappings, self.allows_duplicates)
    }

    fn add_property(&mut self, event: RawEvent) {
        let (node, properties) = (self.table.nodes.len(), &mut self.table.properties);
        if properties.last().is_none_or(|property| property.node != node) {
            properties.push(PropertySpans { node, ..PropertySpans::default() });
        }
        if let Some(property) = properties.last_mut() {
            *(if event.kind == Kind::Anchor { &mut property.anchor } else { &mut property.tag }) =
                event.start..event.end;
        }
    }

    fn end_document(&mut self, event: RawEvent) -> Result<()> {
        if u32::try_from(event.end.max(self.table.nodes.len())).is_err() {
            return Err(self.too_large());
        }
        self.table.has_end_marker = event.flags.contains(Flags::EXPLICIT);
        for property in &self.table.properties {
            self.table.nodes[property.node].flags |= Flags::PROPS;
        }
        Ok(())
    }

    pub fn too_large(&self) -> Error {
        Error::at(self.table.origin, "this document is larger than 4 GiB").with_code(Code::SIZE_LIMIT)
    }
}

impl Sink for Builder {
    fn event(&mut self, text: &[u8], event: RawEvent) -> Result<()> {
        self.settle(text)?;
        match event.kind {
            Kind::Anchor | Kind::Tag => self.add_property(event),
            Kind::DocumentStart => {}
            Kind::DocumentEnd => self.end_document(event)?,
            kind => {
                if kind == Kind::Alias {
                    self.table.aliases.push(Alias { node: self.table.nodes.len(), target: None });
                }
                if self.offer(event).is_none() {
                    self.take_with_room(event)?;
                }
            }
        }
        self.settle(text)
    }

    #[inline(always)]
    fn offer(&mut self, event: RawEvent) -> Option<()> {
        match event.kind {
            Kind::Sequence | Kind::Mapping => self.open(event),
            Kind::End => self.close(event.end),
            Kind::Anchor | Kind::Tag | Kind::DocumentStart | Kind::DocumentEnd => None,
            _ => self.push(event),
        }
    }

    #[inline(always)]
    fn offer_tagged(&mut self, tag: Range<usize>, scalar: RawEvent) -> Option<()> {
        let node = self.table.properties.has_room().then_some(self.table.nodes.len())?;
        self.push(scalar)?;
        self.table.properties.push_in_room(PropertySpans { node, anchor: 0..0, tag })
    }

    #[inline(always)]
    fn settle(&mut self, text: &[u8]) -> Result<()> {
        if self.unchecked.count == 0 { Ok(()) } else { self.check_keys(text) }
    }
}
