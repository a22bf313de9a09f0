//! The plan: each node of the new document with its properties, its comments and the old text that it keeps.
//! `plan/` makes it, `write/` turns it into text, and `guard/` checks that text against it.

use std::borrow::Cow;

use super::NodeRef;
use super::entry::{EntryComments, WrittenEntry};
use crate::document::NodeId;
use crate::runtime::stack::Nested;
use crate::syntax::{Flags, Kind};

#[derive(Clone)]
pub struct Planned<'a> {
    /// Without its `&`.
    pub anchor: Option<Cow<'a, str>>,
    /// As it is written.
    pub tag: Option<Cow<'a, str>>,
    pub body: Body<'a>,
    /// New comments for the entry whose value this is.
    pub comments: Option<Box<EntryComments<'a>>>,
}

#[derive(Clone)]
pub enum Body<'a> {
    /// A node's own text, in which these of its values or items are replaced.
    Copy(NodeRef<'a>, Nested<(WrittenEntry<'a>, Planned<'a>)>),
    /// A scalar that is written bare, as it is.
    Plain(Cow<'a, str>),
    /// A string, with the style that it keeps if it can.
    Text(Cow<'a, str>, Kind),
    /// Without its `*`.
    Alias(Cow<'a, str>),
    Collection(Box<PlannedCollection<'a>>),
}

#[derive(Clone)]
pub struct PlannedCollection<'a> {
    pub kind: Kind,
    pub is_flow: bool,
    /// The collection whose entries these were, and whose layout they keep.
    pub source: Option<NodeRef<'a>>,
    pub members: Nested<PlannedMember<'a>>,
    pub comments_taken: CommentsTaken,
}

/// Which comment lines go with an entry of the source that is removed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CommentsTaken {
    None,
    Below,
    All,
    /// Those that belong to no entry go too.
    EvenLoose,
}

/// An entry or an item.
#[derive(Clone)]
pub enum PlannedMember<'a> {
    Kept(WrittenEntry<'a>),
    Changed(Box<ChangedMember<'a>>),
}

#[derive(Clone)]
pub struct ChangedMember<'a> {
    /// The entry of the source that this is, and whose comments it has.
    pub written: Option<WrittenEntry<'a>>,
    pub key: Option<Planned<'a>>,
    pub value: Planned<'a>,
}

/// A member as writing and checking see it, whether it is kept or changed.
pub struct MemberView<'p, 'a> {
    pub written: Option<WrittenEntry<'a>>,
    pub key: Option<Cow<'p, Planned<'a>>>,
    pub value: Cow<'p, Planned<'a>>,
}

impl<'a> From<Body<'a>> for Planned<'a> {
    fn from(body: Body<'a>) -> Self {
        Self { anchor: None, tag: None, body, comments: None }
    }
}

impl<'a> Planned<'a> {
    /// A node just as it is.
    #[inline]
    pub fn copy_of(node: NodeRef<'a>) -> Self {
        let props = node.tree.props(node.id);
        let (anchor, tag) = (props.anchor.map(Cow::from), props.tag.map(Cow::from));
        Self { anchor, tag, body: Body::Copy(node, Nested::default()), comments: None }
    }

    #[inline]
    pub fn has_properties_of(&self, node: NodeRef<'_>) -> bool {
        let props = node.tree.props(node.id);
        (self.anchor.as_deref(), self.tag.as_deref()) == (props.anchor, props.tag)
    }

    #[inline]
    pub fn is_copy_of(&self, node: NodeRef<'a>) -> bool {
        matches!(&self.body, Body::Copy(_, replacements) if replacements.0.is_empty())
            && self.keeps_surroundings_of(node)
    }

    /// Whether this is `node` with its own properties and comments, and at most some of its values replaced.
    #[inline]
    pub fn keeps_surroundings_of(&self, node: NodeRef<'a>) -> bool {
        matches!(self.body, Body::Copy(source, _) if source == node)
            && self.comments.is_none()
            && self.has_properties_of(node)
    }

    /// The node whose text this keeps.
    #[inline]
    pub fn source(&self) -> Option<NodeRef<'a>> {
        match &self.body {
            Body::Copy(source, _) => Some(*source),
            Body::Collection(collection) => collection.source,
            _ => None,
        }
    }

    #[inline]
    pub fn kind(&self) -> Kind {
        match &self.body {
            Body::Copy(source, _) => source.kind(),
            Body::Plain(_) => Kind::Plain,
            Body::Text(_, kind) => *kind,
            Body::Alias(_) => Kind::Alias,
            Body::Collection(collection) => collection.kind,
        }
    }

    /// The text of a scalar, or the name in an alias.
    pub fn text(&self) -> Cow<'a, str> {
        match &self.body {
            Body::Copy(source, _) => source.tree.token(source.id).text(),
            Body::Plain(text) | Body::Text(text, _) | Body::Alias(text) => text.clone(),
            Body::Collection(_) => Cow::default(),
        }
    }

    /// Whether this is a null that is written as nothing.
    pub fn is_absent(&self) -> bool {
        matches!(self.body, Body::Copy(source, _) if source.tree.token(source.id).is_absent())
    }

    /// Whether this is a collection with entries, and has no brackets.
    pub fn is_block(&self) -> bool {
        match &self.body {
            Body::Copy(source, _) => source.tree.is_block_collection(source.id),
            Body::Collection(collection) => !collection.is_flow && !collection.members.0.is_empty(),
            _ => false,
        }
    }

    pub fn drops_loose_comments(&self) -> bool {
        matches!(&self.body, Body::Collection(own) if own.comments_taken == CommentsTaken::EvenLoose)
    }

    /// Whether a member of this collection, at any depth, has a comment that must end a line.
    pub fn holds_comments(&self) -> bool {
        if let Some(source) = self.source().filter(|source| source.tree.has(source.id, Flags::FLOW))
            && self.is_copy_of(source)
        {
            return false;
        }
        let has_comments = |member: MemberView<'_, 'a>| {
            !member.comments().is_unspecified()
                || crate::runtime::stack::deeper(|| member.value.holds_comments())
        };
        self.kind().is_collection() && self.members().any(has_comments)
    }

    pub fn members(&self) -> Box<dyn Iterator<Item = MemberView<'_, 'a>> + '_> {
        match &self.body {
            Body::Copy(source, replacements) => {
                let mut replacements = replacements.0.iter().peekable();
                Box::new(WrittenEntry::all_in(*source).map(move |entry| {
                    match replacements.next_if(|(replaced, _)| replaced.value == entry.value) {
                        Some((_, value)) => MemberView { value: Cow::Borrowed(value), ..entry.into() },
                        None => entry.into(),
                    }
                }))
            }
            Body::Collection(collection) => Box::new(collection.members.0.iter().map(PlannedMember::view)),
            _ => Box::new(std::iter::empty()),
        }
    }
}

impl<'a> PlannedMember<'a> {
    pub fn view(&self) -> MemberView<'_, 'a> {
        match self {
            Self::Kept(entry) => (*entry).into(),
            Self::Changed(member) => member.view(),
        }
    }

    pub fn written(&self) -> Option<WrittenEntry<'a>> {
        match self {
            Self::Kept(entry) => Some(*entry),
            Self::Changed(member) => member.written,
        }
    }
}

impl<'a> ChangedMember<'a> {
    pub fn view(&self) -> MemberView<'_, 'a> {
        let (key, value) = (self.key.as_ref().map(Cow::Borrowed), Cow::Borrowed(&self.value));
        MemberView { written: self.written, key, value }
    }
}

impl<'a> From<WrittenEntry<'a>> for MemberView<'_, 'a> {
    fn from(entry: WrittenEntry<'a>) -> Self {
        let copy = |id: NodeId| Cow::Owned(Planned::copy_of(entry.node().at(id)));
        Self { written: Some(entry), key: entry.key.map(copy), value: copy(entry.value) }
    }
}

impl<'a> MemberView<'_, 'a> {
    /// The comments that the member is to have.
    pub fn comments(&self) -> EntryComments<'a> {
        let new = self.value.comments.as_deref().cloned().unwrap_or_default();
        let EntryComments { above, beside, below } =
            new.or(self.written.map(WrittenEntry::comments).unwrap_or_default());
        EntryComments { above, beside: beside.filter(|comment| !comment.is_empty()), below }
    }

    /// Whether it is its written entry, with no change.
    pub fn is_kept(&self) -> bool {
        self.written.is_some_and(|entry| self.value.is_copy_of(entry.node()) && self.keeps_key())
    }

    pub fn keeps_key(&self) -> bool {
        let old_key = self.written.and_then(|entry| Some(entry.node().at(entry.key?)));
        self.key.as_ref().is_none_or(|key| old_key.is_some_and(|old| key.is_copy_of(old)))
    }
}
