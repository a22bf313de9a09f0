//! Finds aliases without an anchor, and anchors that are repeated or unused.

use hashbrown::HashMap;

use crate::lint::file::{LintedFile, Neighbours};
use crate::lint::options::OptionKind::Flag;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::syntax::{Kind, Token};
use crate::text::{Diagnostic, Severity, quoted};

pub const RULE: Rule = Rule {
    id: "anchors",
    default_level: Some(Severity::Error),
    about: "It reports aliases without an anchor, and anchors that are repeated or unused.",
    about_fix: "There is no fix, since only the author knows which name was meant.",
    options: &[
        OptionSpec::new(
            "forbid-undeclared-aliases",
            Flag,
            "true",
            "An alias needs an anchor before it in its document.",
        ),
        OptionSpec::new(
            "forbid-duplicated-anchors",
            Flag,
            "false",
            "A document may declare a name only once.",
        ),
        OptionSpec::new("forbid-unused-anchors", Flag, "false", "An anchor needs an alias."),
    ],
    example: Example { options: "{}", wrong: "a: *port\n", right: "b: &port 80\na: *port\n" },
    check,
};

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    // The latest anchor of each name in the document, and whether an alias names it.
    let mut anchors = HashMap::<&str, (Token<'_>, bool)>::new();
    let problem = |token: Token<'_>, cause: &str| {
        Diagnostic::over(token.span(), format!("{} {cause}", quoted(token.raw())))
    };
    for Neighbours { token, next, .. } in file.tokens() {
        if token.kind() == Kind::Alias {
            match anchors.get_mut(&token.raw()[1..]) {
                Some((_, is_used)) => *is_used = true,
                None if options.is_on("forbid-undeclared-aliases") => {
                    problems.push(problem(token, "has no anchor before it"))
                }
                None => {}
            }
        } else if token.kind() == Kind::Anchor
            && anchors.insert(&token.raw()[1..], (token, false)).is_some()
            && options.is_on("forbid-duplicated-anchors")
        {
            problems.push(problem(token, "is declared already"));
        }
        let ends_document = next.map_or(file.syntax_error.is_none(), |next| {
            matches!(next.kind(), Kind::DocumentStart | Kind::DocumentEnd)
        });
        if ends_document {
            let unused = std::mem::take(&mut anchors)
                .into_values()
                .filter(|(_, is_used)| !is_used && options.is_on("forbid-unused-anchors"));
            problems.extend(unused.map(|(anchor, _)| problem(anchor, "has no alias")));
        }
    }
}
