//! From a text that is being typed to all its errors, and to documents that hold what can be read around them.
//!
//! The parser knows nothing of this. Each error is overwritten with text of the same length, mostly blanks, and the
//! whole is parsed again. So every offset of the trees is right for the original too.

use std::borrow::Cow;
use std::ops::Range;

use super::repairs::{Repair, indented_block, repairs};
use crate::document::{AliasLimit, LoadOptions, Loader, NodeTable, Tree};
use crate::text::{Code, Error, Input, Lines};

/// After it has parsed this many bytes or this often, it gives up the rest of a document at each error.
const MOST_BYTES: usize = 24 << 20;
const MOST_PARSES: usize = 500;
/// The parses that are left for that.
const LAST_PARSES: usize = 8;

pub struct Recovered {
    text: String,
    /// Each with the offset at which its document ends.
    tables: Vec<(NodeTable, usize)>,
    /// In the order of the text.
    pub errors: Vec<Error>,
    /// The lines that were overwritten.
    repaired: Vec<Range<usize>>,
}

/// The documents before the first error.
struct Attempt {
    tables: Vec<(NodeTable, usize)>,
    error: Option<Error>,
    /// The error is not of the syntax, and so may lie before one that was found earlier.
    is_of_data: bool,
}

impl Attempt {
    fn new(text: &str, options: LoadOptions, limit: AliasLimit) -> Self {
        let (mut loader, mut tables) =
            (Loader::new(Input::from_text("", text), options.allowing_no_document()), Vec::new());
        let (error, is_of_data) = loop {
            match loader
                .advance(&mut || Ok(()))
                .map(|has_more| has_more.then(|| loader.tree().check_data_and_alias_limit(limit)))
            {
                Ok(Some(Ok(()))) => tables.push((loader.take_table(), loader.offset())),
                Ok(Some(Err(error))) => break (Some(error), true),
                Ok(None) => break (None, false),
                Err(error) => {
                    let is_duplicate = error.is(Code::DUPLICATE_KEY);
                    break (Some(error), is_duplicate);
                }
            }
        };
        Self { tables, error, is_of_data }
    }

    /// Whether this has got past an error at `at`, without a new one that only follows from the repair.
    fn has_passed(&self, text: &str, at: usize, repair: &Repair) -> bool {
        let reach = if repair.is_guess { text.line_end(at) } else { indented_block(text, at).end };
        let next = self.error.as_ref().and_then(Error::offset);
        next.is_none_or(|next| {
            next > reach || (self.is_of_data && !(text.line_start(at)..=text.line_end(at)).contains(&next))
        })
    }
}

impl Recovered {
    pub fn parse(original: &str, options: LoadOptions, limit: AliasLimit) -> Self {
        let (mut text, mut errors, mut repaired) =
            (Cow::from(original), Vec::<Error>::new(), Vec::<Range<usize>>::new());
        let mut parses_left =
            (MOST_BYTES / original.len().max(1)).clamp(LAST_PARSES, MOST_PARSES) + LAST_PARSES;
        let mut attempt = Attempt::new(original, options, limit);
        while let Some(error) = attempt.error.take() {
            let at = text.floor_char_boundary(error.offset().unwrap_or(0));
            let mut candidates = repairs(&text, at, &error, !options.dialect.syntax.is_yaml());
            candidates.drain(..if parses_left > LAST_PARSES { 0 } else { candidates.len() - 1 });
            if !repaired.iter().any(|lines| lines.contains(&at))
                && errors.iter().all(|known| known.offset() != error.offset())
            {
                errors.push(error);
            }
            let mut candidates = candidates.into_iter().peekable();
            while let Some(repair) = candidates.next().filter(|_| parses_left > 0) {
                let new = repair.applied(&text);
                (attempt, parses_left) = (Attempt::new(&new, options, limit), parses_left - 1);
                if candidates.peek().is_none() || parses_left == 0 || attempt.has_passed(&text, at, &repair) {
                    repaired.push(text.line_start(repair.range.start)..text.line_end(repair.range.end) + 1);
                    text = new.into();
                    break;
                }
            }
        }
        errors.sort_by_key(Error::offset);
        Self { text: text.into_owned(), tables: attempt.tables, errors, repaired }
    }

    pub fn trees(&self) -> impl DoubleEndedIterator<Item = Tree<'_>> {
        self.tables.iter().map(|(table, end)| Tree { text: &self.text[table.origin..*end], table })
    }

    pub fn tree_at(&self, offset: usize) -> Option<Tree<'_>> {
        self.trees().rfind(|tree| tree.table.origin <= offset)
    }

    /// Whether the trees have something else at an offset than the author wrote.
    pub fn is_repaired(&self, offset: usize) -> bool {
        self.repaired.iter().any(|lines| lines.contains(&offset))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::ROOT;
    use crate::text::SourceFile;

    #[test]
    fn each_error_is_found_once_and_the_rest_is_read() {
        for (text, lines) in [
            ("a: [1\nb: \"x\nc: @\nz: 1\n", &[1, 2, 3][..]),
            ("a: 1\npol\nb:\n\tx: 1\nz: 1\n", &[2, 4]),
            ("spec\n  a: 1\n  b: @\nz: 1\n", &[2, 3]),
            ("a:\n  b: 1\n c: 2\n   d: 3\nz: 1\n", &[3]),
            ("a: [\n  {b: 1},\n  {c: 2},\nz: 1\n", &[1]),
            ("a: 1\na:\n  b: 2\nc: *none\nd: é: é\nz: 1\n", &[2, 4, 5]),
            ("- a: &x [\n  b: *x\n---\n]\n---\nz: 1\n", &[1, 4]),
        ] {
            let recovered = Recovered::parse(text, LoadOptions::default(), AliasLimit::default());
            let line = |error: &Error| SourceFile::new("", text).location(error.offset().unwrap()).line;
            assert_eq!(recovered.errors.iter().map(line).collect::<Vec<_>>(), lines, "{text}");
            assert!(recovered.trees().next_back().unwrap().data(ROOT).get("z").is_some(), "{text}");
        }
    }
}
