//! From the rules to the manual's page about them.

use super::rule::Rule;
use super::rules::RULES;
use crate::text::Severity;

const HEAD: &str = "# Lint rules

These are the rules of [`fy-lint`](linting.md), with yamllint's names, options and defaults. A limit of -1 turns its check off.
Every rule also takes `level`, `ignore` and `ignore-from-file`. `fy-lint --print-rules` prints this page.
";

pub fn rules_page() -> String {
    RULES.iter().fold(HEAD.to_owned(), |page, rule| page + &section(rule))
}

fn section(Rule { id, default_level, about, about_fix, options, example, .. }: &Rule) -> String {
    let level = match default_level {
        Some(Severity::Error) => "an error",
        Some(_) => "a warning",
        None => "off",
    };
    let mut text = format!("\n## {id}\n\n{about} By default it is {level}. {about_fix}\n");
    if !options.is_empty() {
        text += "\n| option | default | meaning |\n| --- | --- | --- |\n";
        text.extend(
            options
                .iter()
                .map(|option| format!("| `{}` | `{}` | {} |\n", option.name, option.default, option.about)),
        );
    }
    let condition = if example.options == "{}" {
        "The rule".to_owned()
    } else {
        format!("With `{}`, the rule", example.options)
    };
    // Blanks and line breaks that are the point of an example must show.
    let shown = |text: &str| match text.contains(" \n") || text.contains('\r') || !text.ends_with('\n') {
        true => format!("```text\n{text:?}\n```\n"),
        false => format!("```yaml\n{text}```\n"),
    };
    text + &format!(
        "\n{condition} reports the first and accepts the second:\n\n{}\n{}",
        shown(example.wrong),
        shown(example.right)
    )
}
