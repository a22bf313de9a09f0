//! From the documents of two texts to whether they differ only in style: white space, markers and quotes.

use crate::document::{Documents, NodeId, ROOT, Tree};
use crate::syntax::{Kind, Lexer, Token};

pub fn is_only_restyled(old: &Documents<'_>, new: &Documents<'_>) -> bool {
    let is_same_tree = |(old, new): (Tree<'_>, Tree<'_>)| {
        old.subtree(ROOT) == new.subtree(ROOT) && old.subtree(ROOT).all(|id| is_same_node(old, new, id))
    };
    old.trees().count() == new.trees().count()
        && old.trees().zip(new.trees()).all(is_same_tree)
        && comment_words(old).eq(comment_words(new))
}

fn is_same_node(old: Tree<'_>, new: Tree<'_>, id: NodeId) -> bool {
    let (before, after) = (old.token(id), new.token(id));
    let is_same_content = match before.kind() {
        kind if kind.is_collection() => kind == after.kind() && old.subtree_end(id) == new.subtree_end(id),
        kind if kind == after.kind() => before.text() == after.text(),
        Kind::Alias => false,
        _ => {
            after.kind().is_scalar()
                && old.is_merge_key(id) == new.is_merge_key(id)
                && old.data(id).scalar_value() == new.data(id).scalar_value()
        }
    };
    is_same_content && old.props(id).anchor == new.props(id).anchor && old.tag(id) == new.tag(id)
}

/// The bytes of all comments, but for their white space.
fn comment_words<'d>(documents: &'d Documents<'_>) -> impl Iterator<Item = u8> + 'd {
    let text = documents.text;
    let tail = Lexer { text, is_json: false }.tokens_between(documents.end()..text.len());
    let comments = documents
        .trees()
        .flat_map(Tree::written_comments)
        .chain(tail.filter(|token| token.kind() == Kind::Comment));
    comments.flat_map(|comment| Token::raw(comment).bytes()).filter(|byte| !byte.is_ascii_whitespace())
}
