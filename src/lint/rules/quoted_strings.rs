//! Finds strings that lack quotes, have needless ones, or have the wrong kind.

use std::sync::LazyLock;

use fancy_regex::Regex;

use crate::lint::file::{LintedFile, SyntaxNode};
use crate::lint::options::OptionKind::{Flag, FlagOr, Patterns, Word};
use crate::lint::options::{OptionSpec, RuleOptions};
use crate::lint::rule::{Example, Rule};
use crate::syntax::scalar::{
    ScalarSchema, TypedScalar, double_quoted, is_bare_string, is_portable_in_flow, is_printable,
    is_safe_plain,
};
use crate::syntax::{Flags, Kind, Token};
use crate::text::{Diagnostic, TextEdits, quoted};

pub const RULE: Rule = Rule {
    id: "quoted-strings",
    default_level: None,
    about: "It reports strings that lack quotes, have needless ones, or have the wrong kind. Block scalars are not checked.",
    about_fix: "`--fix` changes the quotes of a string on one line, if YAML 1.1 and 1.2 then read the same string.",
    options: &[
        OptionSpec::new(
            "quote-type",
            Word(&["any", "single", "double", "consistent"]),
            "any",
            "The kind of quotes; `consistent` is that of the first in the file.",
        ),
        OptionSpec::new(
            "required",
            FlagOr(&["only-when-needed"]),
            "true",
            "Whether strings need quotes; `only-when-needed` also forbids needless ones.",
        ),
        OptionSpec::new("extra-required", Patterns, "[]", "A string that matches one of these needs quotes."),
        OptionSpec::new(
            "extra-allowed",
            Patterns,
            "[]",
            "Under `only-when-needed`, a string that matches one of these may have quotes.",
        ),
        OptionSpec::new(
            "allow-quoted-quotes",
            Flag,
            "false",
            "The other kind of quotes may stand around a string that holds the wanted kind.",
        ),
        OptionSpec::new("check-keys", Flag, "false", "Keys are checked too."),
    ],
    example: Example {
        options: "{quote-type: single}",
        wrong: "name: web\nzone: \"east\"\n",
        right: "name: 'web'\nzone: 'east'\n",
    },
    check,
};

/// The plain scalars that are no strings to yamllint: YAML 1.1's types as PyYAML has them, and `0o17`.
static OTHER_TYPES: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let words =
        "yes|Yes|YES|no|No|NO|true|True|TRUE|false|False|FALSE|on|On|ON|off|Off|OFF|~|null|Null|NULL||<<|=";
    let integer = "[-+]?(0b[01_]+|0o?[0-7_]+|0|0x[0-9a-fA-F_]+|[1-9][0-9_]*(:[0-5]?[0-9])*)";
    let float = r"([-+]?[0-9][0-9_]*\.[0-9_]*|\.[0-9][0-9_]*)([eE][-+][0-9]+)?|[-+]?[0-9][0-9_]*(:[0-5]?[0-9])+\.[0-9_]*";
    let non_finite = r"[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN)";
    let time = r"([Tt]|[ \t]+)[0-9]{1,2}:[0-9]{2}:[0-9]{2}(\.[0-9]*)?([ \t]*(Z|[-+][0-9]{1,2}(:[0-9]{2})?))?";
    let date = format!("[0-9]{{4}}-([0-9]{{2}}-[0-9]{{2}}|[0-9]{{1,2}}-[0-9]{{1,2}}{time})");
    Regex::new(&format!("^({words}|{integer}|{float}|{non_finite}|{date})$")).ok()
});

/// Why options contradict each other, if they do.
pub fn clash(options: &RuleOptions) -> Option<&'static str> {
    if options.word("required").is_none() && !options.patterns("extra-allowed").is_empty() {
        return Some("`extra-allowed` needs `required: only-when-needed`");
    }
    (options.is_on("required") && !options.patterns("extra-required").is_empty())
        .then_some("`extra-required` has no use under `required: true`")
}

fn check(file: &LintedFile<'_>, options: &RuleOptions, problems: &mut Vec<Diagnostic>) {
    let (is_required, forbids_needless) = (options.is_on("required"), options.word("required").is_some());
    let is_consistent = options.word("quote-type") == Some("consistent");
    let mut wanted = match options.word("quote-type") {
        Some("single") => Some(Kind::SingleQuoted),
        Some("double") => Some(Kind::DoubleQuoted),
        _ => None,
    };
    for node in file.nodes.iter().filter(|node| is_checked(file, node, options)) {
        let scalar = file.token_of(node);
        let (text, what) = (scalar.text(), if file.is_written_key(node) { "key" } else { "string" });
        let mut report = |cause: &str, style: Kind| {
            problems.push(with_style(scalar, style, format!("this {what} {cause}")))
        };
        let is_string = || OTHER_TYPES.as_ref().is_some_and(|types| !types.is_match(&*text).unwrap_or(false));
        if scalar.kind() == Kind::Plain {
            if is_string() && (is_required || options.matches("extra-required", &text)) {
                report("needs quotes", wanted.unwrap_or(Kind::DoubleQuoted));
            }
        } else if forbids_needless && is_string() && !needs_quotes(scalar, &text) {
            if !options.matches("extra-required", &text) && !options.matches("extra-allowed", &text) {
                report("needs no quotes", Kind::Plain);
            }
        } else if let Some(style) =
            if is_consistent { Some(*wanted.get_or_insert(scalar.kind())) } else { wanted }
        {
            let (quote, name) = if style == Kind::SingleQuoted { ('\'', "single") } else { ('"', "double") };
            if scalar.kind() != style && !(options.is_on("allow-quoted-quotes") && text.contains(quote)) {
                report(&format!("needs {name} quotes"), style);
            }
        }
    }
}

/// yamllint passes over a lone scalar, one right after an anchor, and one with a `!!` tag.
fn is_checked(file: &LintedFile<'_>, node: &SyntaxNode, options: &RuleOptions) -> bool {
    let kind = node.event.kind;
    if !kind.is_scalar() || kind.is_block_scalar() || node.event.start == node.event.end {
        return false;
    }
    if !node.has_properties() && file.is_written_key(node) {
        return options.is_on("check-keys");
    }
    file.token_before(node.event.start).is_some_and(|previous| match previous.kind() {
        Kind::Tag => !previous.raw().starts_with("!!"),
        kind => kind == Kind::Indicator && previous.raw() != "{",
    })
}

fn needs_quotes(scalar: Token<'_>, text: &str) -> bool {
    let has_escaped_break = scalar.kind() == Kind::DoubleQuoted
        && (scalar.raw().contains("\\\n") || scalar.raw().contains("\\\r"));
    // `:a` and `?a` are plain scalars, though our writers quote them.
    let word = text
        .strip_prefix([':', '?'])
        .filter(|rest| !rest.is_empty() && !rest.starts_with(' '))
        .map(|rest| format!("a{rest}"));
    let word = word.or_else(|| {
        text.strip_prefix(['-', '.'])
            .filter(|rest| !rest.is_empty() && !rest.starts_with(' '))
            .map(|rest| format!("a{rest}"))
    });
    has_escaped_break
        || (scalar.has(Flags::FLOW) && text.contains([',', '[', ']', '{', '}']))
        || !is_safe_plain(word.as_deref().unwrap_or(text))
}

/// A problem, with the fix that writes the scalar in `style` if every reader then gets the same string.
fn with_style(scalar: Token<'_>, style: Kind, message: String) -> Diagnostic {
    let (problem, text) = (Diagnostic::over(scalar.span(), message), scalar.text());
    let is_bare = is_bare_string(&text) && (!scalar.has(Flags::FLOW) || is_portable_in_flow(&text));
    let is_string = scalar.kind() != Kind::Plain
        || ScalarSchema::Core.read_plain(&text) == TypedScalar::Text
            && ScalarSchema::Yaml11.read_plain(&text) == TypedScalar::Text;
    let written = match style {
        _ if !is_string || scalar.raw().contains(['\n', '\r']) => None,
        Kind::Plain => is_bare.then(|| text.to_string()),
        Kind::SingleQuoted => {
            (is_printable(&text) && !text.contains('\n')).then(|| format!("'{}'", text.replace('\'', "''")))
        }
        _ => Some(double_quoted(&text)),
    };
    match written {
        Some(written) => problem
            .with_fix(format!("Write {}", quoted(&written)), TextEdits::single(scalar.span(), &written)),
        None => problem,
    }
}
