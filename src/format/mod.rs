//! From a text to the edits that tidy its white space, by rules that yamllint has too.
//!
//! This is no emitter. `layout` goes through a document's tokens and says what belongs before each,
//! and `spacer` changes the white space there if it differs. The result is read back and compared.

mod layout;
mod rules;
mod scalars;
mod spacer;
mod step;
mod templates;

use rules::DEFAULT_STEP;
#[cfg(feature = "lint")]
pub use rules::{BlankLines, InsideBrackets, LineRanges, Spaces};
pub use rules::{FormatRules, Sequences};
use spacer::Spacer;
pub use templates::has_template_line;

#[cfg(feature = "cli")]
pub use self::templates::TEMPLATE_OPENING;
use crate::change::is_only_respaced;
use crate::document::{LoadOptions, Loader, OwnedTree, ROOT, Tree};
use crate::text::{Error, Input, Result, TextEdits, line_break_of};

/// Formats the documents of one file, in order.
pub struct Formatter<'r> {
    rules: &'r FormatRules,
    /// As the rules have it, or as the first sequence has settled it.
    sequences: Sequences,
    /// For reading a result back.
    options: LoadOptions,
    /// The indentation step that the file has.
    old_step: Option<usize>,
    line_break: &'static str,
    /// The blank lines after the last document, whose number depends on whether something follows.
    held_back: Vec<String>,
    has_begun: bool,
}

impl<'r> Formatter<'r> {
    pub fn new(rules: &'r FormatRules, options: LoadOptions) -> Self {
        Self {
            rules,
            sequences: rules.sequences,
            options,
            old_step: None,
            line_break: "\n",
            held_back: Vec::new(),
            has_begun: false,
        }
    }

    /// Fails if the tidied text would be other data. The document is then best left as it is.
    pub fn document(&mut self, tree: Tree<'_>) -> Result<TextEdits> {
        self.old_step = self.old_step.or_else(|| step::first_in(tree, self.sequences));
        let old_step = self.old_step.unwrap_or(self.rules.assumed_step);
        let steps = rules::Steps {
            old: old_step,
            new: self.rules.step.unwrap_or(old_step),
            aligns_levels: self.rules.aligns_levels,
        };
        let mut spacer = self.spacer(tree.text, tree.table.origin);
        layout::lay_out(tree, &mut spacer, steps, &mut self.sequences);
        let edits = self.finish(spacer);
        if edits.is_empty() {
            return Ok(edits);
        }
        let new =
            OwnedTree::parse_under(tree.header(), edits.applied(tree.text), self.options).ok().flatten();
        match new.filter(|new| is_only_respaced(tree, new.tree(), self.options.threads)) {
            Some(_) => Ok(edits),
            None => {
                self.held_back.clear();
                Err(unformattable(tree))
            }
        }
    }

    /// The edits for the comments after the last document.
    pub fn tail(&mut self, loader: &Loader<'_>) -> TextEdits {
        let text = loader.tail();
        let mut spacer = self.spacer(text, loader.offset() - text.len());
        spacer.markers_before(text.len());
        let mut edits = self.finish(spacer);
        self.held_back
            .iter()
            .take(self.rules.blank_lines.at_end)
            .for_each(|line| edits.push(text.len()..text.len(), line));
        edits
    }

    fn spacer<'a>(&mut self, text: &'a str, origin: usize) -> Spacer<'a>
    where
        'r: 'a,
    {
        self.line_break = line_break_of(text).unwrap_or(self.line_break);
        let held_back = std::mem::take(&mut self.held_back);
        let mut spacer =
            Spacer::new(text, origin, self.rules, held_back, std::mem::replace(&mut self.has_begun, true));
        spacer.is_json = self.options.dialect.syntax.has_json_comments();
        spacer
    }

    fn finish(&mut self, spacer: Spacer<'_>) -> TextEdits {
        let edits;
        (edits, self.held_back) = spacer.finish(self.line_break);
        edits
    }
}

/// The edits for a whole text. There are none if a template in it counts columns.
pub fn format_text(name: &str, text: &str, rules: &FormatRules, options: LoadOptions) -> Result<TextEdits> {
    let mut all = TextEdits::default();
    if options.dialect.syntax.is_yaml() && has_template_line(text, options.dialect) {
        return Ok(all);
    }
    let mut loader = Loader::new(Input::from_text(name, text), options.allowing_no_document());
    let mut formatter = Formatter::new(rules, options);
    while loader.advance(&mut || Ok(()))? {
        let edits = formatter.document(loader.tree()).map_err(|error| loader.locate(error))?;
        all.append(&edits, loader.tree().table.origin);
    }
    all.append(&formatter.tail(&loader), loader.offset() - loader.tail().len());
    Ok(all.without_no_ops(text))
}

fn unformattable(tree: Tree<'_>) -> Error {
    tree.error(ROOT, "this document is left as it is, since tidying it would change its data")
}
