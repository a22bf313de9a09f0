//! From a text to that text with every problem mended whose fix changes no reader's data.
//!
//! The formatter mends the indentation, and each rule its own problems. A fix can bring another problem to
//! light, so this goes in rounds. Each round's text passes the guard, or is not taken.

use super::linter::Linter;
use super::rules::{colons, hyphens, indentation};
use crate::change::is_only_restyled;
use crate::document::{Documents, LoadOptions};
use crate::format::{format_text, has_template_line};
use crate::text::{Diagnostic, TextEdits};

/// Real files settle in three. Options that contradict each other never would.
const MOST_ROUNDS: usize = 10;

/// The rules whose fix can move a whole block, which only the formatter does.
const MOVING_BLOCKS: [&str; 3] = [indentation::RULE.id, hyphens::RULE.id, colons::RULE.id];

impl Linter<'_> {
    /// A text that does not parse stays as it is, and so does one with a template that counts columns.
    pub fn fix(&self, text: &str) -> String {
        let Some(is_safe) = self.guard(text) else { return text.to_owned() };
        let mut text = text.to_owned();
        for _ in 0..MOST_ROUNDS {
            let problems = self.check(&text);
            let reindented =
                problems.iter().find(|problem| moves_block(problem)).and_then(|_| self.reindented(&text));
            // If the fixes cannot all be taken, those of each rule are tried apart.
            let each_rule = self
                .rules
                .iter()
                .map(|own| fixes(problems.iter().filter(|problem| problem.code() == Some(own.rule.id))));
            let attempts = reindented.into_iter().chain([fixes(problems.iter())]).chain(each_rule);
            match attempts
                .filter(|edits| !edits.is_empty())
                .map(|edits| edits.applied(&text))
                .find(|new| is_safe(new))
            {
                Some(new) => text = new,
                None => break,
            }
        }
        text
    }

    /// The fix for one of the problems of `text`, if it passes the guard.
    #[cfg(feature = "cli")]
    pub fn fix_for(&self, text: &str, problem: &Diagnostic) -> Option<crate::text::Fix> {
        let is_safe = self.guard(text)?;
        let passes = |fix: &crate::text::Fix| !fix.edits.is_empty() && is_safe(&fix.edits.applied(text));
        let whole =
            || Some(crate::text::Fix { title: "Format the file".to_owned(), edits: self.reindented(text)? });
        problem.fix().cloned().filter(passes).or_else(|| moves_block(problem).then(whole)?.filter(passes))
    }

    fn load_options(&self) -> LoadOptions {
        LoadOptions { dialect: self.dialect, allows_duplicates: true, ..LoadOptions::default() }
    }

    /// The test that a new text has the data of `text`. `None` if no fix is safe.
    fn guard(&self, text: &str) -> Option<impl Fn(&str) -> bool> {
        let options = self.load_options();
        let original =
            Documents::parse("", text, options).ok().filter(|_| !has_template_line(text, self.dialect))?;
        Some(move |new: &str| {
            Documents::parse("", new, options).is_ok_and(|new| is_only_restyled(&original, &new))
        })
    }

    fn reindented(&self, text: &str) -> Option<TextEdits> {
        format_text("", text, &self.format_rules(text)?, self.load_options()).ok()
    }
}

fn moves_block(problem: &Diagnostic) -> bool {
    MOVING_BLOCKS.iter().any(|&id| problem.code() == Some(id))
}

/// The edits of as many fixes as do not touch each other.
fn fixes<'p>(problems: impl Iterator<Item = &'p Diagnostic>) -> TextEdits {
    let mut fixes: Vec<_> = problems.filter_map(|problem| Some(&problem.fix()?.edits)).collect();
    fixes.sort_by_key(|edits| edits.reach().start);
    let mut all = TextEdits::default();
    for edits in fixes {
        if all.is_empty() || all.reach().end < edits.reach().start {
            all.append(edits, 0);
        }
    }
    all
}
