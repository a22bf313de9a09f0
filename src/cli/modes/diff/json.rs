//! From a change to its line in `--report json`.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};
use serde_json::value::RawValue;

use super::details::{ChangeDetails, shown, written};
use super::operands::FilePair;
use crate::change::diff::Member;
use crate::emit::Mode;
use crate::syntax::scalar::double_quoted;
use crate::text::{Error, Result};

/// The values are raw JSON from our own writer, which keeps a number's digits and the order of keys.
#[derive(Default, Serialize)]
struct ChangeRecord<'a> {
    change: &'a str,
    path: Option<String>,
    old: Option<Box<RawValue>>,
    new: Option<Box<RawValue>>,
    old_line: Option<usize>,
    new_line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    old_yaml: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    new_yaml: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    document: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    remark: Option<&'a str>,
}

pub fn change(pair: &FilePair<'_>, change: &ChangeDetails<'_, '_>) -> Result<String> {
    // What JSON cannot hold, such as a template, is given as its YAML.
    let json = |(member, _): (Member<'_>, usize)| {
        written(member, Mode::JsonOneline).unwrap_or_else(|_| double_quoted(&member.data().key_text()))
    };
    let (old, new) = (change.old.map(json), change.new.map(json));
    // Where JSON shows no difference, as for `0644` and `644`, the YAML does.
    let respelt = change.old.zip(change.new).filter(|_| old == new && change.moved.is_empty());
    let record = ChangeRecord {
        change: change.verb,
        path: Some(change.path()),
        old: old.map(raw).transpose()?,
        new: new.map(raw).transpose()?,
        old_line: change.old.map(|(_, line)| line),
        new_line: change.new.map(|(_, line)| line),
        old_yaml: respelt.map(|(old, _)| shown(old.0)).transpose()?,
        new_yaml: respelt.map(|(_, new)| shown(new.0)).transpose()?,
        document: change.document.as_deref(),
        file: pair.is_one_of_many.then_some(change.home.file.name),
        remark: None,
    };
    Ok(to_line(&record) + "\n")
}

/// For files that are compared by lines: one change with no path and both texts.
pub fn lines(pair: &FilePair<'_>, contents: [&[u8]; 2]) -> String {
    let [old, new] = contents.map(|content| raw(double_quoted(&String::from_utf8_lossy(content))).ok());
    let (file, old_line, new_line) = (pair.is_one_of_many.then(|| pair.new.named.name()), Some(1), Some(1));
    to_line(&ChangeRecord { change: "changed", old, new, old_line, new_line, file, ..Default::default() })
        + "\n"
}

/// For a change to a file's mode or name: one change with no path and no values.
pub fn remark(pair: &FilePair<'_>, remark: &str) -> String {
    let (file, remark) = (Some(pair.new.named.name()), Some(remark));
    to_line(&ChangeRecord { change: "changed", file, remark, ..Default::default() }) + "\n"
}

pub fn raw(json: String) -> Result<Box<RawValue>> {
    RawValue::from_string(json).map_err(|error| Error::new(error.to_string()))
}

/// A record as JSON, with no line break.
pub fn to_line(record: &impl Serialize) -> String {
    let mut line = Vec::new();
    // Writing to a vector cannot fail.
    let _ = record.serialize(&mut Serializer::with_formatter(&mut line, Spaced));
    String::from_utf8_lossy(&line).into_owned()
}

/// Writes as `-mjson-oneline` does: with a space after `,` and `:`, and with characters such as U+2028 escaped.
struct Spaced;

impl Formatter for Spaced {
    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        out.write_all(if is_first { b"" } else { b", " })
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, text: &str) -> io::Result<()> {
        out.write_all(double_quoted(text).trim_matches('"').as_bytes())
    }
}
