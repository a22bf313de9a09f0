//! The table of rules. To add one, write its file and list it here.

pub mod anchors;
pub mod braces;
pub mod brackets;
pub mod colons;
pub mod commas;
pub mod comments;
pub mod comments_indentation;
pub mod document_end;
pub mod document_start;
pub mod empty_lines;
pub mod empty_values;
pub mod float_values;
pub mod hyphens;
pub mod indentation;
pub mod key_duplicates;
pub mod key_ordering;
pub mod line_length;
pub mod new_line_at_end_of_file;
pub mod new_lines;
pub mod octal_values;
pub mod quoted_strings;
pub mod trailing_spaces;
pub mod truthy;

use super::rule::Rule;

pub const RULES: &[&Rule] = &[
    &anchors::RULE,
    &braces::RULE,
    &brackets::RULE,
    &colons::RULE,
    &commas::RULE,
    &comments::RULE,
    &comments_indentation::RULE,
    &document_end::RULE,
    &document_start::RULE,
    &empty_lines::RULE,
    &empty_values::RULE,
    &float_values::RULE,
    &hyphens::RULE,
    &indentation::RULE,
    &key_duplicates::RULE,
    &key_ordering::RULE,
    &line_length::RULE,
    &new_line_at_end_of_file::RULE,
    &new_lines::RULE,
    &octal_values::RULE,
    &quoted_strings::RULE,
    &trailing_spaces::RULE,
    &truthy::RULE,
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lint::{ConfigSource, LintConfig};

    #[test]
    fn each_example_of_the_manual_is_true() {
        for Rule { id, example, about_fix, .. } in RULES {
            let text = format!("rules: {{{id}: {}}}", example.options);
            let config = LintConfig::load(ConfigSource::Text { name: "", text: &text }).unwrap();
            let linter = config.linter(None);
            let codes = |text| linter.check(text).iter().map(|problem| problem.code()).collect::<Vec<_>>();
            assert_eq!((codes(example.wrong).first(), codes(example.right)), (Some(&Some(*id)), vec![]));
            let has_fix = about_fix.starts_with("`--fix`");
            assert_eq!(
                linter.fix(example.wrong),
                if has_fix { example.right } else { example.wrong },
                "{id}"
            );
        }
    }
}
