//! Finds forms of floating-point numbers that some readers take for text.

use crate::lint::file::LintedFile;
use crate::lint::options::OptionKind::Flag;
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::syntax::scalar::{ScalarSchema, TypedScalar};
use crate::text::{Diagnostic, quoted};

pub const RULE: Rule = Rule {
    id: "float-values",
    default_level: None,
    about: "It reports forms of floating-point numbers that some readers take for text.",
    about_fix: "There is no fix, since the digits or the type would change.",
    options: &[
        OptionSpec::new(
            "require-numeral-before-decimal",
            Flag,
            "false",
            "A digit must stand before the `.`.",
        ),
        OptionSpec::new("forbid-scientific-notation", Flag, "false", "An exponent is not allowed."),
        OptionSpec::new("forbid-nan", Flag, "false", "`.nan` is not allowed."),
        OptionSpec::new("forbid-inf", Flag, "false", "`.inf` is not allowed."),
    ],
    example: Example {
        options: "{require-numeral-before-decimal: true}",
        wrong: "ratio: .5\n",
        right: "ratio: 0.5\n",
    },
    check,
};

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    for (_, scalar) in file.untagged_plain_scalars() {
        let written = scalar.raw();
        let unsigned = written.strip_prefix(['-', '+']).unwrap_or(written);
        let is_decimal = unsigned.bytes().all(|byte| byte.is_ascii_digit() || b".eE+-".contains(&byte))
            && matches!(ScalarSchema::Core.read_plain(written), TypedScalar::Number(_));
        let forms = [
            (
                matches!(written, ".nan" | ".NaN" | ".NAN"),
                "forbid-nan",
                "is not a number, which is not allowed",
            ),
            (matches!(unsigned, ".inf" | ".Inf" | ".INF"), "forbid-inf", "is infinite, which is not allowed"),
            (
                is_decimal && written.contains(['e', 'E']),
                "forbid-scientific-notation",
                "has an exponent, which is not allowed",
            ),
            (
                is_decimal && unsigned.starts_with('.'),
                "require-numeral-before-decimal",
                "needs a `0` before its `.`",
            ),
        ];
        let forbidden = forms.into_iter().filter(|&(has_form, option, _)| has_form && options.is_on(option));
        problems.extend(
            forbidden
                .map(|(.., cause)| Diagnostic::over(scalar.span(), format!("{} {cause}", quoted(written)))),
        );
    }
}
