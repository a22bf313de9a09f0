//! From a place on an anchor or an alias to the anchor, to its aliases, and to the edits that rename them.

use std::ops::Range;

use crate::document::{NodeId, ROOT, Recovered, Tree};
use crate::text::{Error, Result, TextEdits, quoted};

/// An anchored node.
#[derive(Clone, Copy)]
pub struct AnchoredNode<'a> {
    tree: Tree<'a>,
    id: NodeId,
}

impl<'a> AnchoredNode<'a> {
    /// The anchor that stands at an offset of the file, or that the alias there names.
    pub fn at(documents: &'a Recovered, offset: usize) -> Option<Self> {
        let tree = documents.tree_at(offset)?;
        let touches = |name: Range<usize>| (name.start - 1..=name.end).contains(&offset);
        let own = tree.anchors().map(|(id, _)| id).find(|&id| touches(Self { tree, id }.name()));
        let named = || {
            tree.aliases_in(ROOT).iter().find(|alias| touches(name_in(tree, tree.span(alias.node))))?.target
        };
        own.or_else(named).map(|id| Self { tree, id })
    }

    /// Where its name is in the file, without the `&`.
    pub fn name(self) -> Range<usize> {
        let [anchor, _] = self.tree.property_spans(self.id);
        name_in(self.tree, anchor)
    }

    /// The same for each of its aliases.
    pub fn aliases(self) -> impl Iterator<Item = Range<usize>> {
        let own = self.tree.aliases_in(ROOT).iter().filter(move |alias| alias.target == Some(self.id));
        own.map(move |alias| name_in(self.tree, self.tree.span(alias.node)))
    }

    pub fn renamed(self, name: &str) -> Result<TextEdits> {
        let name = name.trim_start_matches(['&', '*']);
        if name.is_empty()
            || name.contains(|c: char| c.is_whitespace() || c.is_control() || ",[]{}:\u{feff}".contains(c))
        {
            return Err(Error::new(format!("an anchor cannot be named {}", quoted(name))));
        }
        if self.tree.anchors().any(|(id, other)| id != self.id && other == name) {
            return Err(Error::new(format!("this document has an anchor {} already", quoted(name))));
        }
        let (mut places, mut edits) =
            (self.aliases().chain([self.name()]).collect::<Vec<_>>(), TextEdits::default());
        places.sort_by_key(|place| place.start);
        places.into_iter().for_each(|place| edits.push(place, name));
        Ok(edits)
    }
}

fn name_in(tree: Tree<'_>, token: Range<usize>) -> Range<usize> {
    tree.table.origin + token.start + 1..tree.table.origin + token.end
}
