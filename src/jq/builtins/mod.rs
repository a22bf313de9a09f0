//! The builtins, by name and arity.
//!
//! A builtin is written in Rust where that is needed for its speed or its effect, and otherwise in
//! `definitions.jq`. Names that start with `_` are helpers of the definitions.

mod calendar;
mod collections;
mod date_parsing;
mod date_printing;
mod dates;
mod formats;
mod host;
mod math;
mod paths;
mod regex;
mod strings;

use std::ops::Neg;

pub use host::environment;
pub use math::float_of;

use super::error::JqError;
use super::term::{Builtin, Constructor, Native, Term};
use super::value::JqValue;

pub const DEFINITIONS: &str = include_str!("definitions.jq");

pub const ERROR: Native = Native::Plain(|error| Err(JqError::Thrown(error)));
pub const NEGATE: Native = Native::Plain(JqValue::neg);
pub const TO_STRING: Native = Native::Plain(|value| Ok(value.into_string()));

fn boxed<const N: usize>(arguments: Vec<Term>) -> Box<[Term; N]> {
    let mut arguments = arguments.into_iter();
    Box::new(std::array::from_fn(|_| arguments.next().unwrap_or_default()))
}

const CONTROL: &[Builtin] = &[
    ("empty", Native::Form(0, |_| Term::Empty)),
    ("recurse", Native::Form(0, |_| Term::Recurse)),
    ("select", Native::Form(1, |mut test| Term::If([test.remove(0), Term::Identity, Term::Empty].into()))),
    ("path", Native::Form(1, |mut paths| Term::Construct(Constructor::Path(paths.remove(0).into())))),
    ("getpath", Native::Form(1, |mut path| Term::GetPath(path.remove(0).into()))),
    ("range", Native::Form(2, |bounds| Term::Construct(Constructor::Range(boxed(bounds))))),
    ("_limit", Native::Form(2, |arguments| Term::Limit(boxed(arguments)))),
    ("error", ERROR),
    ("tostring", TO_STRING),
    ("not", Native::Plain(|value| Ok((!value.is_true()).into()))),
    ("builtins", Native::Plain(|_| Ok(names()))),
];

fn natives() -> impl Iterator<Item = &'static Builtin> {
    let tables = [
        CONTROL,
        collections::BUILTINS,
        strings::BUILTINS,
        paths::BUILTINS,
        formats::BUILTINS,
        regex::BUILTINS,
        host::BUILTINS,
        dates::BUILTINS,
        math::BUILTINS,
    ];
    tables.into_iter().flatten()
}

pub fn native(name: &str, arity: usize) -> Option<&'static Native> {
    natives().find(|(own, native)| *own == name && native.arity() == arity).map(|(_, native)| native)
}

/// The name, the arity and the offset of each definition that starts a line.
fn definitions() -> impl Iterator<Item = (&'static str, usize, usize)> {
    memchr::memmem::find_iter(DEFINITIONS.as_bytes(), "\ndef ").filter_map(|start| {
        let (head, _) = DEFINITIONS[start + "\ndef ".len()..].split_once(':')?;
        let (name, arity) =
            head.split_once('(').map_or((head, 0), |(name, list)| (name, list.split(';').count()));
        Some((name, arity, start))
    })
}

/// Where a builtin starts in [`DEFINITIONS`].
pub fn definition(name: &str, arity: usize) -> Option<usize> {
    definitions().find(|&(own, count, _)| own == name && count == arity).map(|(.., start)| start)
}

fn names() -> JqValue {
    let natives = natives().map(|(name, native)| (*name, native.arity()));
    let all = natives.chain(definitions().map(|(name, arity, _)| (name, arity)));
    all.filter(|(name, _)| !name.starts_with('_'))
        .map(|(name, arity)| format!("{name}/{arity}").into())
        .collect()
}

/// Whether a builtin's result or effect depends on the order in which documents are run.
pub fn needs_order(name: &str) -> bool {
    const NAMES: &str = "input inputs debug stderr halt halt_error line document_index input_line_number";
    NAMES.split(' ').any(|ordered| ordered == name)
}

/// Whether a builtin's results are computed from the scalar that it is given, and so remember its node.
pub fn is_computing(name: &str) -> bool {
    const NAMES: &str = "sub gsub ascii_downcase ascii_upcase ltrimstr rtrimstr trimstr trim ltrim rtrim split splits \
        scan capture tonumber toboolean fromjson not floor ceil round trunc abs fabs sqrt pow log exp todate \
        fromdate todateiso8601 fromdateiso8601 strftime";
    NAMES.split(' ').any(|computing| computing == name)
}

#[cfg(test)]
mod tests {
    use crate::jq::Library;
    use crate::jq::compile::compile;

    #[test]
    fn every_definition_compiles() {
        for (name, arity, _) in super::definitions() {
            let call =
                if arity == 0 { name.to_owned() } else { format!("{name}({})", vec!["."; arity].join(";")) };
            assert_eq!(
                compile(&call, &[], Vec::new(), &Library::default()).err().map(|error| error.to_string()),
                None
            );
        }
    }
}
