//! The operators that take one of Go's regular expressions.

use std::sync::{Arc, PoisonError};

use regex::{Captures, Match, Regex};

use super::strings::{revise, string};
use crate::go;
use crate::text::{Error, Result, quoted};
use crate::yq::expression::FunctionBody::{Fact, Many, One};
use crate::yq::expression::{Call, YqFunction};
use crate::yq::node::YqNode;
use crate::yq::scalar::Scalar;

/// Patterns may come from the documents, and so be without number.
const MOST_KEPT: usize = 256;

pub const FUNCTIONS: &[YqFunction] = &[
    YqFunction::new(&["test"], 1..=2, Fact(test)),
    YqFunction::new(&["match"], 1..=2, Many(|call, node| each_match(call, node, describe_match))),
    YqFunction::new(&["capture"], 1..=2, Many(|call, node| each_match(call, node, named_groups))),
    YqFunction::new(&["sub"], 2..=2, One(substitute)),
];

fn compiled(call: Call<'_>, node: &YqNode) -> Result<Arc<Regex>> {
    let (pattern, mut known) =
        (call.text(0, node)?, call.scope.settings.regexes.lock().unwrap_or_else(PoisonError::into_inner));
    if let Some(regex) = known.get(&pattern) {
        return Ok(Arc::clone(regex));
    }
    let cause =
        |error: regex::Error| error.to_string().lines().last().unwrap_or_default().replace("error: ", "");
    let regex = Regex::new(&go::pattern::translate(&pattern)).map_err(|error| {
        Error::new(format!("{} is no regular expression: {}", quoted(&pattern), cause(error)))
    })?;
    if known.len() == MOST_KEPT {
        known.clear();
    }
    Ok(Arc::clone(known.entry(pattern).or_insert(regex.into())))
}

/// Whether the flags ask for every match.
fn is_global(call: Call<'_>, node: &YqNode) -> Result<bool> {
    let flags = if call.arguments.len() > 1 { call.text(1, node)? } else { String::new() };
    if flags.contains(|flag| flag != 'g') {
        return Err(Error::new("the only flag is `g`; to ignore case, start the pattern with `(?i)`"));
    }
    Ok(!flags.is_empty())
}

fn test(call: Call<'_>, node: &YqNode) -> Result<Scalar> {
    is_global(call, node)?;
    Ok(compiled(call, node)?.is_match(&string(call, node)?).into())
}

fn each_match(
    call: Call<'_>,
    node: &YqNode,
    result: fn(&Regex, &Captures<'_>) -> YqNode,
) -> Result<Vec<YqNode>> {
    let (regex, text, count) =
        (compiled(call, node)?, string(call, node)?, if is_global(call, node)? { usize::MAX } else { 1 });
    Ok(regex
        .captures_iter(&text)
        .take(count)
        .map(|groups| result(&regex, &groups).placed_like(node))
        .collect())
}

fn record<'n>(entries: impl IntoIterator<Item = (&'n str, YqNode)>) -> YqNode {
    YqNode::mapping(entries.into_iter().map(|(name, value)| (Scalar::string(name).into(), value)))
}

fn text_of(group: Option<Match<'_>>) -> YqNode {
    group.map_or_else(Scalar::null, |group| Scalar::string(group.as_str())).into()
}

/// The offsets count bytes, as in Go.
fn describe_match(regex: &Regex, groups: &Captures<'_>) -> YqNode {
    let fields = |group: Option<Match<'_>>| {
        let (offset, length) = group.map_or((-1, 0), |group| (group.start() as i64, group.len()));
        [
            ("string", text_of(group)),
            ("offset", Scalar::from(offset).into()),
            ("length", Scalar::from(length).into()),
        ]
        .into_iter()
    };
    let captures = groups.iter().zip(regex.capture_names()).skip(1);
    let captures = captures.map(|(group, name)| {
        record(fields(group).chain(name.map(|name| ("name", Scalar::string(name).into()))))
    });
    record(fields(groups.get(0)).chain([("captures", YqNode::sequence(captures))]))
}

fn named_groups(regex: &Regex, groups: &Captures<'_>) -> YqNode {
    record(regex.capture_names().flatten().map(|name| (name, text_of(groups.name(name)))))
}

fn substitute(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    let (regex, replacement) = (compiled(call, node)?, call.text(1, node)?);
    revise(call, node, |text| regex.replace_all(text, &replacement).into_owned())
}
