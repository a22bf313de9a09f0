//! From a tree to the tokens of its text, and to the comments among them.

use std::ops::Range;

use super::nodes::Tree;
use super::records::{NodeId, ROOT};
use crate::syntax::{Lexer, Token};
use crate::text::Lines;

impl<'a> Tree<'a> {
    #[inline]
    pub fn lexer(self) -> Lexer<'a> {
        Lexer { text: self.text, is_json: self.header().is_json }
    }

    pub fn tokens(self) -> impl Iterator<Item = Token<'a>> {
        self.tokens_in(self.subtree(ROOT), 0..self.text.len())
    }

    /// The tokens of `span`, which holds the scalars of `nodes` and no others.
    pub fn tokens_in(self, nodes: Range<NodeId>, span: Range<usize>) -> impl Iterator<Item = Token<'a>> {
        let leaves = nodes.map(move |id| self.token(id)).filter(|token| !token.kind().is_collection());
        self.lexer().tokens(span, leaves)
    }

    /// Every comment of the text, whether or not comments have been given to their nodes.
    pub fn written_comments(self) -> impl Iterator<Item = Token<'a>> {
        self.tokens().filter_map(move |token| self.lexer().comment_in(token))
    }

    pub fn has_written_comments(self) -> bool {
        // Most texts have no byte that could start one.
        let other_sign = if self.header().is_json { b'/' } else { b'%' };
        memchr::memchr2(b'#', other_sign, self.text.as_bytes()).is_some()
            && self.written_comments().next().is_some()
    }

    /// The first offset from `at` on that is neither white space nor in a comment.
    #[inline]
    pub fn next_token(self, at: usize) -> usize {
        self.lexer().skip_comments(at)
    }

    /// Where the entry of `first` starts in the block collection `parent`: at its `-`, its `?` or
    /// its key. `previous_end` is where the entry before it ends.
    pub fn entry_start(self, parent: NodeId, first: NodeId, previous_end: usize) -> usize {
        if first == parent + 1 { self.span(parent).start } else { self.next_token(previous_end) }
    }

    /// Whether only blanks and comments follow `at` on its line.
    pub fn ends_line(self, mut at: usize) -> bool {
        let text = self.text;
        while let Some(end) =
            self.lexer().comment_end(text.after_blanks(at)).filter(|&end| !text[at..end].contains('\n'))
        {
            at = end;
        }
        matches!(text.as_bytes().get(text.after_blanks(at)), None | Some(b'\n' | b'\r'))
    }
}

#[cfg(test)]
mod tests {
    use crate::document::{LoadOptions, OwnedTree};
    use crate::syntax::Kind::*;

    #[test]
    fn each_token_has_its_kind_and_its_text() {
        let text = "\u{feff}%YAML 1.2 # d\r\n--- !<a,#b> &x#y\n? 'a#' # one  \n: [b, *x#y]\nc:\n- | # two\n  # text\n...\n";
        let document = OwnedTree::parse("", text.to_owned(), LoadOptions::default()).unwrap().unwrap();
        let tree = document.tree();
        let tokens: Vec<_> = tree.tokens().map(|token| (token.kind(), token.raw())).collect();
        #[rustfmt::skip]
        assert_eq!(tokens, [
            (Directive, "%YAML 1.2"), (Comment, "# d"), (DocumentStart, "---"), (Tag, "!<a,#b>"), (Anchor, "&x#y"),
            (Indicator, "?"), (SingleQuoted, "'a#'"), (Comment, "# one"),
            (Indicator, ":"), (Indicator, "["), (Plain, "b"), (Indicator, ","), (Alias, "*x#y"), (Indicator, "]"),
            (Plain, "c"), (Indicator, ":"), (Indicator, "-"), (Literal, "| # two\n  # text"), (DocumentEnd, "..."),
        ]);
        let comments: Vec<_> = tree.written_comments().map(|comment| comment.raw()).collect();
        assert_eq!(comments, ["# d", "# one", "# two"]);
    }
}
