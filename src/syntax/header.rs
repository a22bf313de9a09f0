//! A document's directives and start marker, and from a tag as written to its full name.

use std::borrow::Cow;
use std::collections::HashMap;

use super::scalar::{CORE_TAG_PREFIX, ScalarSchema};
use crate::text::{Code, Error};

#[derive(Clone, Debug, Default)]
pub struct Header {
    /// The argument of `%YAML`.
    pub version: Option<String>,
    pub schema: ScalarSchema,
    pub has_start_marker: bool,
    /// Where the marker is, or would be, in the document's text.
    pub start_marker_offset: usize,
    /// The directives are not written here. They are an earlier document's, which YAML 1.1 carries on.
    pub is_inherited: bool,
    /// Read by the JSON parser.
    pub is_json: bool,
    /// Offsets in the stream, and messages.
    warnings: Vec<(usize, Option<Code>, String)>,
    /// From each `%TAG` handle to its place among the directives and its prefix.
    prefixes: HashMap<String, (usize, String), foldhash::fast::FixedState>,
}

impl Header {
    pub fn json() -> Self {
        Self { is_json: true, ..Self::default() }
    }

    /// Whether this is [`Header::json`] as it was made.
    pub fn is_bare_json(&self) -> bool {
        self.is_json && self.warnings.is_empty()
    }

    pub fn with_schema(schema: ScalarSchema) -> Self {
        Self { schema, ..Self::default() }
    }

    pub fn warn(&mut self, offset: usize, code: Option<Code>, message: String) {
        self.warnings.push((offset, code, message));
    }

    #[inline]
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn warnings(&self) -> Vec<Error> {
        if self.warnings.is_empty() {
            return Vec::new();
        }
        self.warnings
            .iter()
            .map(|(offset, code, message)| Error::at(*offset, message).with_code(*code))
            .collect()
    }

    /// Returns whether `handle` is new.
    pub fn declare(&mut self, handle: &str, prefix: &str) -> bool {
        self.prefixes.insert(handle.to_owned(), (self.prefixes.len(), prefix.to_owned())).is_none()
    }

    /// The handle and prefix of each `%TAG` that changes something, in the order written.
    pub fn tag_directives(&self) -> Vec<(&str, &str)> {
        let mut declared: Vec<_> = self.prefixes.iter().collect();
        declared.sort_by_key(|(_, (place, _))| *place);
        let pairs = declared.into_iter().map(|(handle, (_, prefix))| (handle.as_str(), prefix.as_str()));
        pairs.filter(|&(handle, prefix)| default_prefix(handle) != Some(prefix)).collect()
    }

    /// Whether a text means the same under both.
    pub fn reads_like(&self, other: &Self) -> bool {
        self.schema == other.schema && self.prefixes == other.prefixes
    }

    /// Whether the document has directives of its own.
    pub fn has_directives(&self) -> bool {
        !self.is_inherited && (self.version.is_some() || !self.prefixes.is_empty())
    }

    /// The lines that say what these directives say.
    pub fn directives(&self) -> Vec<String> {
        let version = self.version.iter().map(|version| format!("%YAML {version}"));
        version
            .chain(self.tag_directives().iter().map(|(handle, prefix)| format!("%TAG {handle} {prefix}")))
            .collect()
    }

    /// Whether a next document with no directives has these.
    pub fn carries_on(&self) -> bool {
        self.version.is_some() && self.schema == ScalarSchema::Yaml11
    }

    /// What a next document has, if it has no directives.
    #[inline]
    pub fn carried_on(&self) -> Option<Self> {
        self.carries_on().then(|| Self { is_inherited: true, warnings: Vec::new(), ..self.clone() })
    }

    pub fn declares_handles(&self) -> bool {
        !self.prefixes.is_empty()
    }

    pub fn prefix(&self, handle: &str) -> Option<&str> {
        self.prefixes.get(handle).map(|(_, prefix)| prefix.as_str()).or_else(|| default_prefix(handle))
    }

    /// A written tag with its handle replaced by the prefix, and `%` escapes left as they are.
    pub fn expand<'a>(&self, written: &'a str) -> Cow<'a, str> {
        if let Some(verbatim) = written.strip_prefix("!<") {
            return verbatim.trim_end_matches('>').into();
        }
        let (handle, suffix) = split_handle(written);
        match self.prefix(handle) {
            Some(prefix) if prefix != handle && written != "!" => format!("{prefix}{suffix}").into(),
            _ => written.into(),
        }
    }

    /// The full name of a written tag.
    pub fn resolve<'a>(&self, written: &'a str) -> Cow<'a, str> {
        let expanded = self.expand(written);
        if expanded.contains('%') { percent_decoded(&expanded).into() } else { expanded }
    }

    /// The spelling of a tag that needs none of these directives, if `written` does need them.
    pub fn standalone(&self, written: &str) -> Option<String> {
        let expanded = self.expand(written);
        let (handle, _) = split_handle(written);
        let is_independent =
            written.starts_with("!<") || written == "!" || self.prefix(handle) == default_prefix(handle);
        (!is_independent).then(|| format!("!<{expanded}>"))
    }
}

fn default_prefix(handle: &str) -> Option<&'static str> {
    match handle {
        "!" => Some("!"),
        "!!" => Some(CORE_TAG_PREFIX),
        _ => None,
    }
}

/// Splits `!e!name` after its handle.
pub fn split_handle(written: &str) -> (&str, &str) {
    written.split_at(written.bytes().rposition(|byte| byte == b'!').map_or(0, |at| at + 1))
}

fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let escaped = piece.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok());
        bytes.push(escaped.unwrap_or(b'%'));
        bytes.extend(&piece.as_bytes()[if escaped.is_some() { 2 } else { 0 }..]);
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned())
}
