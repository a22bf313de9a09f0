//! From the options that a configuration gives a rule to checked values, with the rule's defaults for the rest.

use fancy_regex::Regex;

use super::settings::{error_at, with_nearest};
use crate::document::{Data, OwnedTree, ROOT};
use crate::syntax::Kind;
use crate::syntax::scalar::{ScalarSchema, TypedScalar};
use crate::text::{Error, Result, quoted};

pub struct OptionSpec {
    pub name: &'static str,
    pub kind: OptionKind,
    /// As YAML.
    pub default: &'static str,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub about: &'static str,
}

#[derive(Clone, Copy)]
pub enum OptionKind {
    Flag,
    Number,
    FlagOr(&'static [&'static str]),
    NumberOr(&'static [&'static str]),
    Word(&'static [&'static str]),
    Words(&'static [&'static str]),
    Patterns,
}

#[derive(Clone)]
pub enum OptionValue {
    Flag(bool),
    Number(i64),
    Word(&'static str),
    Words(Vec<&'static str>),
    Patterns(Vec<Regex>),
}

/// A value for each option of one rule. Asking for an option of another kind gives `false`, `None` or nothing.
#[derive(Clone)]
pub struct RuleOptions {
    values: Vec<(&'static str, OptionValue)>,
    /// The configuration's `locale` asks for the order of a dictionary.
    pub has_locale: bool,
}

impl OptionSpec {
    pub const fn new(
        name: &'static str,
        kind: OptionKind,
        default: &'static str,
        about: &'static str,
    ) -> Self {
        Self { name, kind, default, about }
    }

    pub fn read(&self, value: Data<'_>) -> Result<OptionValue> {
        use OptionKind::*;
        let wrong = || error_at(value, format!("{} takes {}", quoted(self.name), self.kind.describe()));
        let word = |value: Data<'_>, words: &'static [&'static str]| {
            let text = value.string().ok_or_else(wrong)?;
            let known = words.iter().copied().find(|word| *word == text);
            known.ok_or_else(|| with_nearest(wrong(), value, words.iter().copied()))
        };
        let is_list = value.kind() == Kind::Sequence;
        match (
            self.kind,
            flag_of(value),
            value.string().is_none().then(|| value.text().parse().ok()).flatten(),
        ) {
            (Flag | FlagOr(_), Some(flag), _) => Ok(OptionValue::Flag(flag)),
            (Number | NumberOr(_), _, Some(number)) => Ok(OptionValue::Number(number)),
            (FlagOr(words) | NumberOr(words) | Word(words), ..) => word(value, words).map(OptionValue::Word),
            (Words(words), ..) if is_list => {
                value.items().map(|item| word(item, words)).collect::<Result<_>>().map(OptionValue::Words)
            }
            (Patterns, ..) if is_list => {
                value.items().map(pattern).collect::<Result<_>>().map(OptionValue::Patterns)
            }
            _ => Err(wrong()),
        }
    }
}

/// yamllint reads its configuration as YAML 1.1, so `yes` and `off` count.
pub fn flag_of(value: Data<'_>) -> Option<bool> {
    match (value.kind(), ScalarSchema::Yaml11.read_plain(&value.text())) {
        (Kind::Plain, TypedScalar::Bool(flag)) => Some(flag),
        _ => None,
    }
}

fn pattern(value: Data<'_>) -> Result<Regex> {
    let error = |cause: String| error_at(value, format!("this is no regular expression: {cause}"));
    Regex::new(&value.string().ok_or_else(|| error("it is no string".to_owned()))?)
        .map_err(|cause| error(cause.to_string()))
}

impl OptionKind {
    pub fn describe(self) -> String {
        let list = |words: &[&str]| words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(", ");
        match self {
            Self::Flag => "`true` or `false`".to_owned(),
            Self::Number => "a whole number".to_owned(),
            Self::FlagOr(words) => format!("one of `true`, `false`, {}", list(words)),
            Self::NumberOr(words) => format!("a whole number, or {}", list(words)),
            Self::Word(words) => format!("one of {}", list(words)),
            Self::Words(words) => format!("a list of strings among {}", list(words)),
            Self::Patterns => "a list of regular expressions".to_owned(),
        }
    }
}

impl RuleOptions {
    pub fn defaults(specs: &'static [OptionSpec]) -> Result<Self, Error> {
        let default = |spec: &'static OptionSpec| {
            Ok((spec.name, spec.read(OwnedTree::value("", spec.default)?.tree().data(ROOT))?))
        };
        Ok(Self { values: specs.iter().map(default).collect::<Result<_>>()?, has_locale: false })
    }

    pub fn set(&mut self, name: &str, value: OptionValue) {
        self.values.iter_mut().filter(|(own, _)| *own == name).for_each(|(_, own)| *own = value.clone());
    }

    fn get(&self, name: &str) -> Option<&OptionValue> {
        let value = self.values.iter().find(|(own, _)| *own == name);
        debug_assert!(value.is_some(), "the rule has no option {name}");
        value.map(|(_, value)| value)
    }

    pub fn is_on(&self, name: &str) -> bool {
        matches!(self.get(name), Some(OptionValue::Flag(true)))
    }

    /// `None` for a negative one, which turns a limit off.
    pub fn number(&self, name: &str) -> Option<usize> {
        if let Some(&OptionValue::Number(number)) = self.get(name) {
            usize::try_from(number).ok()
        } else {
            None
        }
    }

    pub fn word(&self, name: &str) -> Option<&'static str> {
        if let Some(OptionValue::Word(word)) = self.get(name) { Some(word) } else { None }
    }

    pub fn words(&self, name: &str) -> &[&'static str] {
        if let Some(OptionValue::Words(words)) = self.get(name) { words } else { &[] }
    }

    pub fn patterns(&self, name: &str) -> &[Regex] {
        if let Some(OptionValue::Patterns(patterns)) = self.get(name) { patterns } else { &[] }
    }

    pub fn matches(&self, name: &str, text: &str) -> bool {
        self.patterns(name).iter().any(|pattern| pattern.is_match(text).unwrap_or(false))
    }
}
