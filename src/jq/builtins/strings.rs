//! Builtins that work on strings, or convert to and from them.

use crate::change::render;
use crate::document::OwnedTree;
use crate::jq::context::RunContext;
use crate::jq::error::{JqError, Outcome, describe, rethrow, value_error};
use crate::jq::json_events::JsonEvents;
use crate::jq::number::JqNumber;
use crate::jq::term::Builtin;
use crate::jq::term::Native::{Hosted, One, Plain};
use crate::jq::value::{JqValue, ValueView};
use crate::syntax::Syntax;
use crate::text::{Error, Input};

pub const BUILTINS: &[Builtin] = &[
    ("tojson", Plain(|value| Ok(to_json(&value)))),
    ("fromjson", Hosted(from_json)),
    ("from_yaml", Hosted(|context, text| parse(context, &text, Syntax::Yaml))),
    ("to_yaml", Hosted(to_yaml)),
    ("tonumber", Plain(to_number)),
    ("toboolean", Plain(to_boolean)),
    ("utf8bytelength", Plain(|text| Ok(text_of(&text)?.len().into()))),
    ("explode", Plain(|text| Ok(text_of(&text)?.chars().map(|c| JqValue::from(c as usize)).collect()))),
    ("implode", Plain(implode)),
    ("ascii_downcase", Plain(|text| Ok(text_of(&text)?.to_ascii_lowercase().into()))),
    ("ascii_upcase", Plain(|text| Ok(text_of(&text)?.to_ascii_uppercase().into()))),
    ("startswith", One(|text, start| Ok(text_of(&text)?.starts_with(text_of(&start)?).into()))),
    ("endswith", One(|text, end| Ok(text_of(&text)?.ends_with(text_of(&end)?).into()))),
    (
        "ltrimstr",
        One(|text, start| {
            Ok(text_of(&text)?.strip_prefix(text_of(&start)?).map(JqValue::from).unwrap_or(text))
        }),
    ),
    (
        "rtrimstr",
        One(|text, end| Ok(text_of(&text)?.strip_suffix(text_of(&end)?).map(JqValue::from).unwrap_or(text))),
    ),
    ("trim", Plain(|text| trim(text, str::trim))),
    ("ltrim", Plain(|text| trim(text, str::trim_start))),
    ("rtrim", Plain(|text| trim(text, str::trim_end))),
    (
        "split",
        One(|text, separator| {
            text_of(&text).and(text_of(&separator))?;
            text / separator
        }),
    ),
    ("join", One(join)),
    ("_string_indices", One(|text, part| Ok(indices(text_of(&text)?, text_of(&part)?)))),
];

pub fn text_of(value: &JqValue) -> Outcome<&str> {
    value.as_str().ok_or_else(|| value_error(value, "is not a string"))
}

pub fn to_json(value: &JqValue) -> JqValue {
    JqValue::from(value.to_string()).traced_to(value)
}

fn trim(value: JqValue, cut: fn(&str) -> &str) -> Outcome {
    let text = text_of(&value)?;
    Ok(if cut(text).len() < text.len() { cut(text).into() } else { value })
}

/// Text that is not quite JSON, such as `[nan]`, is read as jq reads it.
fn from_json(context: &RunContext<'_>, text: JqValue) -> Outcome {
    parse(context, &text, Syntax::SingleJson).or_else(|error| {
        let mut events = JsonEvents::new(text_of(&text)?.as_bytes(), false);
        match (events.next_value(), events.next_value()) {
            (Ok(Some(value)), Ok(None)) => Ok(value),
            _ => Err(error),
        }
    })
}

fn parse(context: &RunContext<'_>, text: &JqValue, syntax: Syntax) -> Outcome {
    let values =
        context.files.read(Input::from_text(crate::jq::InputDocument::STRING, text_of(text)?), syntax);
    let unparsable = |error: Error| {
        rethrow(&error, text.node(), format!("{} cannot be parsed: {}", describe(text), error.message()))
    };
    match &values.map_err(unparsable)?[..] {
        [] => Ok(JqValue::Null),
        [value] => Ok(value.clone()),
        _ => Err(value_error(text, "holds several documents")),
    }
}

fn to_yaml(context: &RunContext<'_>, value: JqValue) -> Outcome {
    let nothing = OwnedTree::value("", "").unwrap_or_default();
    let model = value.node().map_or(nothing.tree(), |node| node.document.tree());
    let text = value
        .check_depth()
        .and_then(|()| render(&value.to_changed(), model, None, context.files.alias_limit));
    text.map(JqValue::from).map_err(|error| rethrow(&error, None, error.message().to_owned()))
}

fn to_number(value: JqValue) -> Outcome {
    match value.view() {
        ValueView::Number(_) => Ok(value),
        ValueView::String(text) if let Some(number) = JqNumber::parse(text) => Ok(number.into()),
        _ => Err(value_error(&value, "cannot be parsed as a number")),
    }
}

fn to_boolean(value: JqValue) -> Outcome {
    match value.view() {
        ValueView::Bool(_) => Ok(value),
        ValueView::String(text @ ("true" | "false")) => Ok((text == "true").into()),
        _ => Err(value_error(&value, "cannot be parsed as a boolean")),
    }
}

fn implode(codes: JqValue) -> Outcome {
    if !matches!(codes.view(), ValueView::Array) {
        return Err(JqError::new("implode input must be an array"));
    }
    let character = |code: &JqValue| {
        let number = code.as_number().filter(|number| !number.to_float().is_nan());
        let number = number
            .ok_or_else(|| value_error(code, "can't be imploded, unicode codepoint needs to be numeric"))?;
        let character = u32::try_from(number.to_integer()).ok().and_then(char::from_u32);
        Ok(character.unwrap_or(char::REPLACEMENT_CHARACTER))
    };
    codes.items().members.iter().map(character).collect::<Outcome<String>>().map(JqValue::from)
}

fn join(items: JqValue, separator: JqValue) -> Outcome {
    let mut joined = JqValue::from("");
    for (number, item) in items.values()?.enumerate() {
        let is_spelt = matches!(item.view(), ValueView::Bool(_) | ValueView::Number(_));
        joined = if number == 0 { joined } else { (joined + separator.clone())? };
        joined = (joined + if is_spelt { item.into_string() } else { item })?;
    }
    Ok(joined)
}

/// The places of `part`, which may overlap, in characters.
fn indices(text: &str, part: &str) -> JqValue {
    let starts = text
        .char_indices()
        .enumerate()
        .filter(|(_, (at, _))| !part.is_empty() && text[*at..].starts_with(part));
    starts.map(|(number, _)| JqValue::from(number)).collect()
}
