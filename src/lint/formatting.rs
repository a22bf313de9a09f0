//! From the rules for a file to the formatter's, so that both have one idea of right spacing.

use super::directives::{DIRECTIVE_START, Directives, disables_file};
use super::file::LintedFile;
use super::linter::Linter;
use super::rule::Rule;
use super::rules::*;
use crate::format::{BlankLines, FormatRules, InsideBrackets, LineRanges, Sequences, Spaces};

/// The rules whose problems the formatter mends within a line or between lines.
const SPACING_RULES: [&Rule; 8] = [
    &braces::RULE,
    &brackets::RULE,
    &colons::RULE,
    &commas::RULE,
    &comments::RULE,
    &empty_lines::RULE,
    &hyphens::RULE,
    &trailing_spaces::RULE,
];

/// A wider step is taken for a slip, and the file's own is followed.
const WIDEST_STEP: usize = 255;
const ANY_BLANK_LINES: BlankLines = BlankLines { most: usize::MAX, at_start: usize::MAX, at_end: usize::MAX };

impl Linter<'_> {
    /// `text` is searched for `# yamllint` comments. `None` if one turns the whole file off.
    pub fn format_rules(&self, text: &str) -> Option<FormatRules> {
        let directives =
            text.contains(DIRECTIVE_START).then(|| Directives::of(&LintedFile::parse(text, self.dialect)));
        let lines_without = |rules: &[&Rule]| {
            directives.as_ref().map_or_else(LineRanges::default, |own| own.lines_without(rules))
        };
        let options = |rule: &Rule| self.rule(rule.id).map(|enabled| &enabled.options);
        let spaces = |rule: &Rule, read: fn(&_) -> Spaces| options(rule).map_or(Spaces::ANY, read);
        let inside = |rule: &Rule| {
            options(rule)
                .map_or(InsideBrackets { filled: Spaces::ANY, empty: Spaces::ANY }, brackets::allowed_inside)
        };
        let step = options(&indentation::RULE)
            .and_then(|options| options.number("spaces"))
            .filter(|step| (1..=WIDEST_STEP).contains(step));
        (!disables_file(text)).then(|| FormatRules {
            aligns_levels: false,
            keeps_indentation: options(&indentation::RULE).is_none(),
            step,
            assumed_step: step.unwrap_or(FormatRules::default().assumed_step),
            sequences: options(&indentation::RULE).map_or(Sequences::AsWritten, indentation::sequences),
            before_colon: spaces(&colons::RULE, colons::allowed_before),
            after_colon: spaces(&colons::RULE, colons::allowed_after),
            after_dash: spaces(&hyphens::RULE, hyphens::allowed_after),
            before_comma: spaces(&commas::RULE, commas::allowed_before),
            after_comma: spaces(&commas::RULE, commas::allowed_after),
            braces: inside(&braces::RULE),
            brackets: inside(&brackets::RULE),
            before_comment: options(&comments::RULE).map_or(0, comments::least_before),
            blank_lines: options(&empty_lines::RULE).map_or(ANY_BLANK_LINES, empty_lines::allowed),
            trims_lines: options(&trailing_spaces::RULE).is_some(),
            ends_last_line: options(&new_line_at_end_of_file::RULE).is_some(),
            exempt_from_indentation: lines_without(&[&indentation::RULE]),
            exempt_from_spacing: lines_without(&SPACING_RULES),
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::format::FormatRules;
    use crate::lint::{ConfigSource, LintConfig};

    #[test]
    fn the_formatter_has_the_defaults_of_the_linter() {
        let config = LintConfig::load(ConfigSource::Name("default")).unwrap();
        assert_eq!(config.linter(None).format_rules(""), Some(FormatRules::default()));
    }
}
