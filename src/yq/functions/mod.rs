//! The named operators. Each file has a table of them, by their names and the numbers of their arguments.

mod collections;
mod control;
mod dates;
mod encodings;
mod entries;
mod environment;
mod facts;
mod ordering;
mod regex;
mod strings;

use super::expression::YqFunction;

fn all() -> impl Iterator<Item = &'static YqFunction> {
    let tables = [
        collections::FUNCTIONS,
        control::FUNCTIONS,
        dates::FUNCTIONS,
        encodings::FUNCTIONS,
        entries::FUNCTIONS,
        environment::FUNCTIONS,
        facts::FUNCTIONS,
        ordering::FUNCTIONS,
        regex::FUNCTIONS,
        strings::FUNCTIONS,
    ];
    tables.into_iter().flatten()
}

/// yq takes `to_entries`, `toentries` and `toEntries` alike.
pub fn named(name: &str) -> Option<&'static YqFunction> {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_lowercase())
    }
    let is_spelling =
        |own: &&str| if own.contains('_') { letters(own).eq(letters(name)) } else { *own == name };
    all().find(|function| function.names.iter().any(is_spelling))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    all().flat_map(|function| function.names).copied()
}
