//! From a node to its properties: its anchor and its tag.

use std::borrow::Cow;
use std::ops::Range;

use super::comments::NodeComments;
use super::nodes::Tree;
use super::records::{NodeId, PropertySpans, ROOT};
use crate::syntax::Flags;

/// What a writer needs beside a node's content: its properties and its comments.
#[derive(Clone, Copy, Default)]
pub struct Props<'a> {
    /// Without the `&`.
    pub anchor: Option<&'a str>,
    /// As written.
    pub tag: Option<&'a str>,
    pub comments: Option<&'a NodeComments<&'a str>>,
}

impl Props<'_> {
    pub const NONE: Props<'static> = Props { anchor: None, tag: None, comments: None };

    #[inline]
    pub fn has_properties(&self) -> bool {
        self.anchor.is_some() || self.tag.is_some()
    }
}

impl<'a> Tree<'a> {
    #[inline]
    fn property_record(self, id: NodeId) -> Option<&'a PropertySpans> {
        let properties = &self.table.properties;
        self.has(id, Flags::PROPS).then(|| {
            properties.binary_search_by_key(&id, |property| property.node).ok().map(|at| &properties[at])
        })?
    }

    /// The spans of the node's anchor and tag, each empty if it has none.
    #[inline]
    pub fn property_spans(self, id: NodeId) -> [Range<usize>; 2] {
        self.property_record(id)
            .map_or([0..0, 0..0], |property| [property.anchor.clone(), property.tag.clone()])
    }

    /// Where the node starts, counting its anchor and tag.
    #[inline]
    pub fn outer_start(self, id: NodeId) -> usize {
        let Some(property) = self.property_record(id) else { return self.span(id).start };
        let properties = [&property.anchor, &property.tag].into_iter().filter(|span| span.start < span.end);
        properties.map(|span| span.start).fold(self.span(id).start, usize::min)
    }

    /// The node's anchor and tag, without its [`Tree::comments`].
    pub fn props(self, id: NodeId) -> Props<'a> {
        self.props_in_turn(id, &mut 0)
    }

    /// [`Tree::props`] for nodes that mostly come in order. `next_property` remembers where to look first.
    #[inline]
    pub fn props_in_turn(self, id: NodeId, next_property: &mut usize) -> Props<'a> {
        if self.has(id, Flags::PROPS) { self.written_props(id, next_property) } else { Props::NONE }
    }

    fn written_props(self, id: NodeId, next_property: &mut usize) -> Props<'a> {
        let properties = &self.table.properties;
        if properties.get(*next_property).is_none_or(|property| property.node != id) {
            *next_property = properties.partition_point(|property| property.node < id);
        }
        let Some(property) = properties.get(*next_property).filter(|property| property.node == id) else {
            return Props::NONE;
        };
        *next_property += 1;
        let [anchor, tag] = [&property.anchor, &property.tag]
            .map(|span| Some(&self.text[span.clone()]).filter(|text| !text.is_empty()));
        Props { anchor: anchor.map(|anchor| &anchor[1..]), tag, comments: None }
    }

    /// The full name of the node's tag.
    #[inline]
    pub fn tag(self, id: NodeId) -> Option<Cow<'a, str>> {
        let written = &self.text[self.property_record(id)?.tag.clone()];
        (!written.is_empty()).then(|| self.header().resolve(written))
    }

    /// The nodes that have an anchor, with its name.
    pub fn anchors(self) -> impl DoubleEndedIterator<Item = (NodeId, &'a str)> {
        self.anchors_in(ROOT)
    }

    pub fn anchors_in(self, id: NodeId) -> impl DoubleEndedIterator<Item = (NodeId, &'a str)> {
        let anchored = self.properties_in(id).iter().filter(|property| !property.anchor.is_empty());
        anchored
            .map(move |property| (property.node, &self.text[property.anchor.start + 1..property.anchor.end]))
    }

    pub fn properties_in(self, id: NodeId) -> &'a [PropertySpans] {
        let properties = &self.table.properties[..];
        let before = |end: NodeId| properties.partition_point(|property| property.node < end);
        &properties[before(id)..before(self.subtree_end(id))]
    }

    /// The first node in the subtree of `id` whose tag is `wanted`.
    pub fn find_tag(self, id: NodeId, wanted: impl Fn(&str) -> bool) -> Option<NodeId> {
        self.properties_in(id)
            .iter()
            .map(|property| property.node)
            .find(|&node| self.tag(node).is_some_and(|tag| wanted(&tag)))
    }
}
