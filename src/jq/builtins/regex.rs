//! Regular expressions with look-around, back-references and named groups, under jq's flags.
//! `test`, `sub` and the others are defined on these two builtins in `definitions.jq`.

use std::cell::RefCell;
use std::rc::Rc;

use fancy_regex::{Match, Regex};
use hashbrown::HashMap;
use jaq_core::Cv;

use super::{Builtin, one};
use crate::jq::fault::{Fault, Outcome, complain};
use crate::jq::program::Jq;
use crate::jq::value::Value;

const MOST_CACHED: usize = 256;

pub const BUILTINS: &[Builtin] = &[
    ("_test", "$$", |call| one(search(call, |regex, text, _| regex.is_match(text).map(Value::from)))),
    ("_matches", "$$", |call| one(search(call, matches))),
];

fn search(
    mut call: Cv<'_, Jq>,
    run: impl FnOnce(&Regex, &str, &str) -> fancy_regex::Result<Value>,
) -> Outcome {
    let (flags, pattern) = (call.0.pop_var(), call.0.pop_var());
    let text =
        call.1.as_str().ok_or_else(|| complain(&call.1, "cannot be matched, as it is not a string"))?;
    let flags = if flags.is_null() { "" } else { super::strings::text_of(&flags)? };
    let regex = compiled(super::strings::text_of(&pattern)?, flags)?;
    run(&regex, text, flags).map_err(|error| complain(&call.1, &format!("cannot be matched: {error}")))
}

fn compiled(pattern: &str, flags: &str) -> Outcome<Rc<Regex>> {
    thread_local! {
        static CACHE: RefCell<HashMap<String, Rc<Regex>>> = RefCell::default();
    }
    let mut source = String::new();
    for flag in flags.chars() {
        source += match flag {
            'i' => "(?i)",
            'x' => "(?x)",
            'p' => "(?s)",
            'g' | 'n' | 's' | 'l' => "",
            _ => return Err(Fault::str(format!("{flags} is not a valid modifier string"))),
        };
    }
    source += pattern;
    CACHE.with_borrow_mut(|cache| {
        if let Some(regex) = cache.get(&source) {
            return Ok(Rc::clone(regex));
        }
        let regex = Rc::new(
            Regex::new(&source)
                .map_err(|error| Fault::str(format!("{pattern} is not a valid regex: {error}")))?,
        );
        if cache.len() == MOST_CACHED {
            cache.clear();
        }
        cache.insert(source, Rc::clone(&regex));
        Ok(regex)
    })
}

/// An array of jq's match objects.
fn matches(regex: &Regex, text: &str, flags: &str) -> fancy_regex::Result<Value> {
    // The last match's start, in bytes and in characters, keeps the counting linear.
    let (mut found, mut from, mut known) = (Vec::new(), 0, (0, 0));
    while from <= text.len()
        && let Some(groups) = regex.captures_from_pos(text, from)?
        && let Some(whole) = groups.get(0)
    {
        known =
            (whole.start(), known.1 + text.get(known.0..whole.start()).unwrap_or_default().chars().count());
        let offset = |at: usize| {
            text.get(known.0..at)
                .map_or_else(|| text[..at].chars().count(), |since| known.1 + since.chars().count())
        };
        let fields = |group: Option<Match<'_>>| {
            [
                ("offset", group.map_or(Value::Integer(-1), |group| offset(group.start()).into())),
                ("length", group.map_or(0, |group| group.as_str().chars().count()).into()),
                ("string", group.map_or(Value::Null, |group| group.as_str().into())),
            ]
        };
        let capture = |(group, name): (_, Option<&str>)| {
            Value::object(fields(group).into_iter().chain([("name", name.map_or(Value::Null, Value::from))]))
        };
        let is_empty = whole.as_str().is_empty();
        if !(is_empty && flags.contains('n')) {
            let captures = groups.iter().zip(regex.capture_names()).skip(1).map(capture).collect();
            found.push(Value::object(fields(Some(whole)).into_iter().chain([("captures", captures)])));
            if !flags.contains('g') {
                break;
            }
        }
        from = whole.end()
            + if is_empty { text[whole.end()..].chars().next().map_or(1, char::len_utf8) } else { 0 };
    }
    Ok(Value::array(found))
}
