//! From a reformatted text and the documents that were printed into it to an error, unless it reads back as those.

use super::{ExpectedProperties, ExpectedSide, Guard};
use crate::change::ChangedContent;
use crate::document::{LoadOptions, Loader, NodeId, Props, ROOT, Tree, Visitor, Walk};
use crate::emit::Printed;
use crate::syntax::scalar::{Number, ScalarSchema, ScalarValue, TypedScalar};
use crate::syntax::{Flags, Header, Kind, Token};
use crate::text::{Code, Error, Input, Result, quoted};

/// Fails unless `text`, read with `options`, is the printed documents and no others.
pub fn check_reformatted(printed: &[Printed], text: &[u8], options: LoadOptions) -> Result<()> {
    let mut loader = Loader::new(Input::from_bytes("", text), options.allowing_no_document());
    for document in printed {
        if !loader.advance(&mut || Ok(()))? {
            return Err(Error::new("its documents would run together"));
        }
        let (old, new) = (document.source.tree(), loader.tree());
        if let Some(alias) = new.aliases_in(ROOT).iter().find(|alias| alias.target.is_none()) {
            let name = quoted(new.token(alias.node).raw());
            return Err(
                Error::new(format!("the alias {name} would have no anchor")).with_code(Code::ORPHANED_ALIAS)
            );
        }
        let mut check = ReformattingCheck {
            guard: Guard::new(new),
            document,
            header: old.header(),
            comments: Vec::new(),
            is_key: Vec::new(),
        };
        Walk::new(old, document.view).visit(document.root, &mut check)?;
        check.comments_in(new, old)?;
    }
    match loader.advance(&mut || Ok(()))? {
        true => Err(Error::new("it would have a document too many")),
        false => Ok(()),
    }
}

struct ReformattingCheck<'a, 'n> {
    guard: Guard<'n>,
    document: &'a Printed,
    header: &'a Header,
    /// The comments that each node of the new tree is to have.
    comments: Vec<(NodeId, String)>,
    /// For each open collection that is a mapping, whether a key is next.
    is_key: Vec<Option<bool>>,
}

impl ReformattingCheck<'_, '_> {
    fn comments_in(&self, new: Tree<'_>, old: Tree<'_>) -> Result<()> {
        if self.document.keeps_comments && self.document.root == ROOT {
            self.guard.comments(new.subtree(ROOT), old.prologue(), ExpectedSide::Either)?;
        }
        self.comments
            .iter()
            .try_for_each(|(id, lines)| self.guard.comments(new.subtree(*id), lines, ExpectedSide::Either))
    }

    /// Whether a scalar of the new tree has the value of `token`, as far as its format can.
    fn has_value(&self, found: ScalarValue<'_>, token: Token<'_>, tag: Option<&str>) -> bool {
        let (text, is_plain, schema) = (token.text(), token.kind() == Kind::Plain, self.header.schema);
        if !self.document.is_json {
            // A JSON number is respelt so that YAML 1.1 reads a number too.
            let respelt =
                || Number::parse(&text, ScalarSchema::Core).filter(|_| is_plain && text.contains(['e', 'E']));
            let is_respelt = || {
                respelt()
                    .is_some_and(|number| found == ScalarValue::new(number.to_portable().into(), true, None))
            };
            return found == ScalarValue::under(schema, text.clone(), is_plain, tag.map(Into::into))
                || is_respelt();
        }
        // JSON has the value that the schema gives, and spells `.inf` as a string.
        let value = schema
            .read(is_plain, &text, tag)
            .ok()
            .filter(|value| !matches!(value, TypedScalar::NonFinite(_)));
        match value.and_then(ChangedContent::plain) {
            Some(ChangedContent::Plain(spelling)) => found == ScalarValue::new(spelling, true, None),
            _ => found == ScalarValue::new(text.clone(), false, None),
        }
    }
}

impl Visitor for ReformattingCheck<'_, '_> {
    const TAKES_COMMENTS: bool = true;

    fn node(&mut self, token: Token<'_>, props: &Props<'_>) -> Result<()> {
        let (document, tree, id) = (self.document, self.guard.tree, self.guard.next);
        let is_key = self
            .is_key
            .last_mut()
            .and_then(Option::as_mut)
            .is_some_and(|next| std::mem::replace(next, !*next));
        let tag = props
            .tag
            .filter(|_| document.is_json || !document.strips_tags)
            .map(|tag| self.header.resolve(tag));
        let has_value = id < self.guard.end()
            && match token.kind() {
                kind if kind.is_collection() => true,
                Kind::Alias => token.raw() == tree.token(id).raw(),
                _ if is_key && document.is_json => token.text() == tree.token(id).text(),
                _ => self.has_value(tree.data(id).scalar_value(), token, tag.as_deref()),
            };
        let anchor = props.anchor.filter(|_| !document.strips_anchors && !document.is_json);
        self.guard.node(
            token.kind(),
            ExpectedProperties { anchor, tag: tag.filter(|_| !document.is_json) },
            |_| has_value,
        )?;
        if token.has(Flags::STRIPPED) && !tree.has(id, Flags::STRIPPED) {
            return Err(Error::new("Unity's `stripped` would be lost"));
        }
        if token.kind().is_collection() {
            self.is_key.push((token.kind() == Kind::Mapping).then_some(true));
        }
        if let Some(notes) = props.comments.filter(|_| document.keeps_comments) {
            self.comments
                .push((id, [notes.above, notes.beside, notes.foot, notes.after, notes.below].join("\n")));
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        self.is_key.pop();
        self.guard.close()
    }
}
