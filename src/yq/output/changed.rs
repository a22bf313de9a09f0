//! From a node to a changed value that states its own style, tag, anchor and comments.
//!
//! An alias whose anchor would not come before it is replaced by its value, which takes the anchor along.

use std::borrow::Cow;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use typed_arena::Arena;

use crate::change::{
    Changed, ChangedContent, EntryComments, NodeRef, RequestedStyle, Restyling, WrittenEntry,
};
use crate::document::{NodeId, ROOT};
use crate::runtime::stack::deeper;
use crate::syntax::Kind;
use crate::yq::document::{Origin, YqDocument};
use crate::yq::node::{CommentSide, Looks, Shape, YqNode, YqStyle};
use crate::yq::scalar::{Scalar, Type};

/// The same for an anchored node and its copies.
type Lineage = (usize, NodeId);

pub struct Converter<'a> {
    documents: &'a Arena<Rc<YqDocument>>,
    texts: &'a Arena<String>,
    kept: HashMap<usize, &'a YqDocument>,
    /// The document whose text is edited, if one is.
    home: Option<&'a YqDocument>,
    /// The name under which each anchored node has been written, and the node that each name stands for now.
    names: HashMap<Lineage, Rc<str>>,
    anchors: HashMap<Rc<str>, Lineage>,
}

fn lineage(node: &YqNode) -> Lineage {
    node.origin().map_or((node.address(), NodeId::MAX), |origin| origin.identity())
}

impl<'a> Converter<'a> {
    pub fn new(
        documents: &'a Arena<Rc<YqDocument>>,
        texts: &'a Arena<String>,
        home: Option<&'a YqDocument>,
    ) -> Self {
        Self { documents, texts, kept: HashMap::new(), home, names: HashMap::new(), anchors: HashMap::new() }
    }

    pub fn root(&mut self, node: &YqNode) -> Changed<'a> {
        if node.set_comment_of(CommentSide::Head).is_some() {
            // The old comment may be that of the first entry, which must be opened to lose it.
            node.child_count();
        }
        let comments = self.comments(None, node, self.home.is_some());
        let comments = EntryComments {
            beside: comments
                .beside
                .filter(|_| node.shape() == Shape::Scalar || node.looks().style == YqStyle::Flow),
            ..comments
        };
        self.value(node, Restyling { comments, ..Restyling::default() })
    }

    fn node_ref(&mut self, origin: &Origin) -> NodeRef<'a> {
        let document = *self
            .kept
            .entry(origin.identity().0)
            .or_insert_with(|| self.documents.alloc(Rc::clone(&origin.document)));
        NodeRef { tree: document.tree(), id: origin.id }
    }

    fn is_json(&self) -> bool {
        self.home.is_some_and(|home| home.tree().header().is_json)
    }

    /// `restyling` has what the node's entry adds.
    fn value(&mut self, node: &YqNode, mut restyling: Restyling<'a>) -> Changed<'a> {
        let replaces = node.origin().map(|origin| self.node_ref(&origin));
        let shown = node.alias_target().filter(|_| !self.is_json());
        if let Some(name) = shown.and_then(|target| {
            self.names
                .get(&lineage(&target))
                .filter(|name| self.anchors.get(*name) == Some(&lineage(&target)))
        }) {
            let alias = Changed { replaces, ..ChangedContent::Alias(name.to_string().into()).into() };
            return alias.restyled(restyling);
        }
        let (is_alias, node) = (node.alias_target().is_some(), node.followed());
        let mut looks = if self.is_json() { Looks::default() } else { node.looks() };
        // In its own document, a tag keeps the handle that a `%TAG` has declared.
        let own = node
            .origin()
            .map(|origin| self.node_ref(&origin))
            .filter(|own| self.home.is_some_and(|home| own.is_in(home.tree())));
        if let Some(own) = own.filter(|&own| looks.tag.is_some() && looks.tag == Looks::of(own).tag) {
            looks.tag = own.tree.props(own.id).tag.map(Rc::from);
        }
        // A copy must not capture the aliases of its original.
        let is_repeated = self.home.is_some() && !is_alias && self.names.contains_key(&lineage(&node));
        let anchor = looks.anchor.take().filter(|_| !is_repeated);
        let (content, origin) = match node.written().filter(|source| self.can_copy(source, &looks)) {
            Some(source) => (ChangedContent::Node(self.node_ref(&source)), None),
            None => match node.scalar() {
                Some(scalar) => (self.scalar(scalar, &mut looks), None),
                None => deeper(|| self.collection(&node)),
            },
        };
        // This comes after the content, so no alias inside a node names that node.
        if let Some(name) = &anchor {
            self.names.insert(lineage(&node), Rc::clone(name));
            self.anchors.insert(Rc::clone(name), lineage(&node));
        }
        let (anchor, tag) = [anchor, looks.tag]
            .map(|text| Some(text.as_deref().unwrap_or_default().to_owned().into()))
            .into();
        (restyling.anchor, restyling.tag, restyling.style) =
            (anchor, tag, Some(requested(looks.style, node.shape())));
        let value = Changed::from(content);
        Changed { origin: origin.or(value.origin), replaces, ..value }.restyled(restyling)
    }

    fn can_copy(&self, source: &Origin, looks: &Looks) -> bool {
        let loses_type = looks.tag.is_none()
            && source.node().tree.tag(source.id).is_some()
            && source.node().kind().is_scalar();
        (self.is_json() || YqStyle::of(source.node()) == looks.style) && !loses_type
    }

    /// A value that its text does not show, such as the float `2`, gets the tag of its type.
    fn scalar(&self, Scalar { text, type_ }: Scalar, looks: &mut Looks) -> ChangedContent<'a> {
        let is_text = type_ == Type::String
            || looks.style != YqStyle::Plain
            || (self.is_json() && type_ == Type::Timestamp);
        if is_text {
            return ChangedContent::Text(text.to_string().into());
        }
        if self.is_json() {
            return ChangedContent::Plain(super::json::spelling(&Scalar { text, type_ }).into());
        }
        if Scalar::plain(&text).type_ != type_ {
            looks.tag.get_or_insert_with(|| type_.tag().into());
        }
        ChangedContent::Plain(if text.is_empty() { "null".into() } else { text.to_string().into() })
    }

    /// The content, and the collection whose text it keeps.
    fn collection(&mut self, node: &YqNode) -> (ChangedContent<'a>, Option<NodeRef<'a>>) {
        let members: Vec<(Option<YqNode>, YqNode)> = match node.shape() {
            Shape::Mapping if self.is_json() => {
                node.entries().into_iter().map(|(key, value)| (Some(key), value)).collect()
            }
            Shape::Mapping => node.own_entries().into_iter().map(|(key, value)| (Some(key), value)).collect(),
            _ => node.children().into_iter().map(|item| (None, item)).collect(),
        };
        // What was put together from the members of the node that it replaces keeps that one's text.
        let holds_member = |old: &Origin| {
            members.iter().any(|(_, value)| value.origin().is_some_and(|own| own.is_child_of(old)))
        };
        let is_alike = |old: &Origin| {
            old.node().kind() == if node.shape() == Shape::Mapping { Kind::Mapping } else { Kind::Sequence }
        };
        let layout = node
            .layout()
            .or_else(|| node.origin().filter(|old| is_alike(old) && holds_member(old)))
            .map(|layout| self.node_ref(&layout));
        let mut unclaimed: HashSet<_> =
            layout.into_iter().flat_map(WrittenEntry::all_in).map(WrittenEntry::node).collect();
        let mut header = self.header(node, layout, &members);
        let mut convert = |(key, value): &(Option<YqNode>, YqNode)| {
            let is_in_place = value.origin().is_some_and(|origin| unclaimed.remove(&self.node_ref(&origin)));
            let mut comments = self.comments(key.as_ref(), value, is_in_place);
            if let Some((old_first, lines)) = &mut header {
                let own = self.comments(key.as_ref(), value, false).above.unwrap_or_default();
                let is_old_first = value.origin().is_some_and(|origin| self.node_ref(&origin) == *old_first);
                comments.above = lines
                    .take()
                    .map(|lines| lines + own.clone())
                    .or(is_old_first.then_some(own))
                    .or(comments.above);
            }
            let key = key.as_ref().map(|key| self.key(key));
            match value.untouched().filter(|_| {
                comments.is_unspecified()
                    && !value.has_anchor()
                    && key.as_ref().is_none_or(|key| {
                        key.restyling.is_none()
                            && key.origin.is_some_and(|own| {
                                Some(own.tree.subtree_end(own.id)) == value.origin().map(|origin| origin.id)
                            })
                    })
                    && is_in_place
            }) {
                Some(origin) => Changed::from(self.node_ref(&origin)),
                None => self.value(value, Restyling { comments, key, ..Restyling::default() }),
            }
        };
        let content = match node.shape() {
            Shape::Mapping => {
                ChangedContent::mapping(members.iter().map(|member| (Cow::default(), convert(member))))
            }
            _ => ChangedContent::sequence(members.iter().map(convert)),
        };
        (content, layout)
    }

    /// The comments above a file's first entry stay at the top. If another member is to come first, this gives the old first one and those lines.
    fn header(
        &mut self,
        node: &YqNode,
        layout: Option<NodeRef<'a>>,
        members: &[(Option<YqNode>, YqNode)],
    ) -> Option<(NodeRef<'a>, Option<Cow<'a, str>>)> {
        let home = self.home.filter(|home| home.may_have_comments() && home.index == 0)?;
        let first =
            WrittenEntry::all_in(layout.filter(|layout| layout.id == ROOT && layout.is_in(home.tree()))?)
                .next()?;
        let at = members.iter().position(|(_, value)| {
            value.origin().is_some_and(|origin| self.node_ref(&origin) == first.node())
        })?;
        let is_replaced = node.set_comment_of(CommentSide::Head).is_some();
        (is_replaced || at > 0).then(|| (first.node(), first.comments().above.filter(|_| !is_replaced)))
    }

    fn key(&mut self, key: &YqNode) -> Changed<'a> {
        match key.untouched().filter(|_| !key.has_anchor()) {
            Some(origin) => self.node_ref(&origin).into(),
            None if key.is_merge_key()
                && key.key().and_then(|key| key.parent()).is_some()
                && key.written().is_none() =>
            {
                let names_mappings = key
                    .parent()
                    .and_then(|parent| parent.own_value("<<"))
                    .is_some_and(|value| value.shape() != Shape::Scalar);
                if names_mappings {
                    ChangedContent::Plain("<<".into()).into()
                } else {
                    self.value(key, Restyling::default())
                }
            }
            None => self.value(key, Restyling::default()),
        }
    }

    /// An entry that is still in its place states only the comments that were set.
    fn comments(&self, key: Option<&YqNode>, value: &YqNode, is_in_place: bool) -> EntryComments<'a> {
        let [above, beside, below] = CommentSide::ALL.map(|side| {
            let nodes = || key.into_iter().chain([value]);
            let is_stated =
                !self.is_json() && (!is_in_place || nodes().any(|node| node.set_comment_of(side).is_some()));
            let mut parts: Vec<_> = nodes()
                .filter(|_| is_stated)
                .map(|node| node.written_comment(side))
                .filter(|part| !part.is_empty())
                .collect();
            parts.dedup();
            let text = if side == CommentSide::Line {
                parts.last().map(ToString::to_string).unwrap_or_default()
            } else {
                parts.iter().map(|part| part.trim_end().to_owned() + "\n").collect()
            };
            is_stated.then(|| if text.is_empty() { "" } else { self.texts.alloc(text).as_str() })
        });
        EntryComments { above: above.map(Cow::from), beside, below }
    }
}

fn requested(style: YqStyle, shape: Shape) -> RequestedStyle {
    RequestedStyle::Scalar(match style {
        YqStyle::Flow if shape != Shape::Scalar => return RequestedStyle::Flow,
        _ if shape != Shape::Scalar => return RequestedStyle::Block,
        YqStyle::Single => Kind::SingleQuoted,
        YqStyle::Double => Kind::DoubleQuoted,
        YqStyle::Literal => Kind::Literal,
        YqStyle::Folded => Kind::Folded,
        YqStyle::Plain | YqStyle::Flow => Kind::Plain,
    })
}
