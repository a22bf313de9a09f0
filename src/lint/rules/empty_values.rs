//! Finds a value or an item that is left out, and so is null.

use crate::lint::file::{LintedFile, NodeRole, is_indicator};
use crate::lint::options::OptionKind::Flag;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::syntax::Flags;
use crate::text::Diagnostic;

pub const RULE: Rule = Rule {
    id: "empty-values",
    default_level: None,
    about: "It reports a value or an item that is left out, and so is null.",
    about_fix: "There is no fix, since a value may have been forgotten.",
    options: &[
        OptionSpec::new("forbid-in-block-mappings", Flag, "true", "A key in a block needs a value."),
        OptionSpec::new("forbid-in-flow-mappings", Flag, "true", "A key with a `:` in braces needs one."),
        OptionSpec::new("forbid-in-block-sequences", Flag, "true", "A `-` needs one."),
    ],
    example: Example { options: "{}", wrong: "image:\n", right: "image: null\n" },
    check,
};

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    for node in file.nodes.iter().filter(|node| node.is_empty()) {
        let (at, is_in_flow) = (node.event.start, node.event.flags.contains(Flags::FLOW));
        let (indicator, option) = match node.role {
            NodeRole::Item => (b'-', "forbid-in-block-sequences"),
            NodeRole::Value if !is_in_flow => (b':', "forbid-in-block-mappings"),
            NodeRole::Value if !file.token_from(at).is_some_and(|next| is_indicator(next, b']')) => {
                (b':', "forbid-in-flow-mappings")
            }
            _ => continue,
        };
        if let Some(token) =
            file.token_before(at).filter(|&token| is_indicator(token, indicator) && options.is_on(option))
        {
            problems.push(Diagnostic::at(
                token.event.end,
                "the value is left out; write `null` if that is meant",
            ));
        }
    }
}
