//! From the `# yamllint` comments of a file to the lines on which each rule is off.

use super::file::LintedFile;
use super::rule::Rule;
use super::rules::RULES;
use crate::format::LineRanges;
use crate::text::Lines;

/// A text without this has no directive.
pub const DIRECTIVE_START: &str = "yamllint disable";

/// For each rule's id, the ranges of whole lines on which it is off.
pub struct Directives(Vec<(&'static str, LineRanges)>);

/// Whether the first line says `# yamllint disable-file`.
pub fn disables_file(text: &str) -> bool {
    let first_line = &text[text.line_start(text.line_end(0))..text.line_end(0)];
    first_line.strip_prefix('#').is_some_and(|comment| comment.trim() == "yamllint disable-file")
}

impl Directives {
    pub fn of(file: &LintedFile<'_>) -> Self {
        let text = file.text;
        let directives: Vec<_> = file
            .comments
            .iter()
            .filter_map(|comment| Some((comment.start, parse(&text[comment.clone()])?)))
            .collect();
        let ranges_of = |id: &str| {
            let (mut ranges, mut disabled_from) = (Vec::new(), None);
            for (at, (verb, _)) in
                directives.iter().filter(|(_, (_, ids))| ids.is_empty() || ids.contains(&id))
            {
                let line = text.line_start(*at);
                match *verb {
                    "disable" => _ = disabled_from.get_or_insert(line),
                    "enable" => ranges.extend(disabled_from.take().map(|start| start..line)),
                    _ => {
                        let start = if text.starts_line(*at) { text.next_line_start(line) } else { line };
                        ranges.extend(disabled_from.is_none().then(|| start..text.line_end(start) + 1));
                    }
                }
            }
            ranges.extend(disabled_from.map(|start| start..usize::MAX));
            ranges.into_iter().collect()
        };
        Self(
            RULES
                .iter()
                .filter(|_| !directives.is_empty())
                .map(|rule| (rule.id, ranges_of(rule.id)))
                .collect(),
        )
    }

    /// The lines on which any of these rules is off.
    pub fn lines_without(&self, rules: &[&Rule]) -> LineRanges {
        let ranges = self.0.iter().filter(|(id, _)| rules.iter().any(|rule| rule.id == *id));
        ranges.flat_map(|(_, lines)| lines.iter()).collect()
    }
}

/// The verb of a directive, and the rules that it names. None stands for all.
fn parse(comment: &str) -> Option<(&str, Vec<&str>)> {
    let mut words = comment.strip_prefix("# yamllint ")?.split(' ');
    let verb = words.next().filter(|verb| matches!(*verb, "disable" | "enable" | "disable-line"))?;
    Some((verb, words.map(|word| word.strip_prefix("rule:")).collect::<Option<_>>()?))
}
