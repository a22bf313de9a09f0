//! Counts the nodes of a walk that a writer's fast loop does not take.

use crate::document::{LoadOptions, Offer, OwnedTree, Props, ROOT, Visitable, Visitor, Walk, WalkOptions};
use crate::emit::{DocumentOpening, Output, Printer, Style};
use crate::syntax::Token;
use crate::text::Result;

#[derive(Debug, Default)]
pub struct NodeCounts {
    /// The nodes that the walk showed one by one, outside any run.
    pub alone: usize,
    /// The nodes of runs that the fast loop left to the writer.
    pub declined: usize,
}

/// A writer, or the walk that is to be shown to one.
struct Counted<'a, T>(T, &'a mut NodeCounts);

impl Visitable for Counted<'_, Walk<'_>> {
    fn visit(self, writer: &mut impl Visitor) -> Result<bool> {
        self.0.visit(ROOT, &mut Counted(writer, self.1)).map(|()| false)
    }
}

impl<V: Visitor> Visitor for Counted<'_, &mut V> {
    const TAKES_COMMENTS: bool = V::TAKES_COMMENTS;

    fn node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        self.1.alone += 1;
        self.0.node(token, props)
    }

    fn declined_node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        self.1.declined += 1;
        self.0.declined_node(token, props)
    }

    fn has_fast_path(&self) -> bool {
        self.0.has_fast_path()
    }

    fn offer(&mut self, nodes: impl Offer) -> Result<bool> {
        self.0.offer(nodes)
    }

    fn close(&mut self) -> Result<()> {
        self.0.close()
    }
}

pub fn write_counting(text: &str, style: Style, view: WalkOptions) -> (String, NodeCounts) {
    let options = LoadOptions { keeps_comments: style.writes_comments, ..LoadOptions::default() };
    let document = OwnedTree::parse("input", text.to_owned(), options).unwrap().unwrap();
    let (tree, style, mut counts) = (document.tree(), style.completed(false), NodeCounts::default());
    let mut printer = Printer::new(Output::default(), &style);
    printer
        .document(DocumentOpening::of(tree.header()), Counted(Walk::new(tree, view), &mut counts))
        .unwrap();
    (printer.out.into_string(), counts)
}
