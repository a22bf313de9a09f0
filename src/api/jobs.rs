//! From a text to the edits that format it, and from three texts to their merge.

use super::ReadOptions;
use crate::format::{FormatRules, Sequences, format_text};
use crate::merge::{DEFAULT_MARKER_SIZE, Merge};
use crate::text::{Diagnostic, Result, TextEdits};

/// How [`format()`] lays a text out. Each method is the option of `fy-fmt` of that name.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct FormatOptions(FormatRules);

impl FormatOptions {
    /// The options of a plain `fy-fmt`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Spaces for each level, at least 1. By default the text's first indentation is followed.
    pub fn indent(mut self, spaces: u8) -> Self {
        self.0.step = Some(spaces.max(1).into());
        self
    }

    /// Puts each `-` in the column of its key.
    pub fn flush_sequences(mut self, is_on: bool) -> Self {
        self.0.sequences = Sequences::of(is_on);
        self
    }
}

/// The result of [`merge()`].
#[derive(Debug)]
#[non_exhaustive]
pub struct MergeResult {
    /// With git's markers around any conflicts.
    pub text: String,
    /// The line of each conflict's first marker.
    pub conflicts: Vec<usize>,
    /// Why the texts were merged by lines, or could not be put together safely.
    pub warning: Option<Diagnostic>,
}

/// The edits that tidy the white space of a text, as `fy-fmt` makes them.
///
/// ```
/// let text = "ports:   [ 80,443 ]\n";
/// let edits = fy_tool::format(text, &fy_tool::FormatOptions::new())?;
/// assert_eq!(edits.iter().next(), Some((6..9, " ")));
/// assert_eq!(edits.applied(text), "ports: [80, 443]\n");
/// # Ok::<(), fy_tool::Error>(())
/// ```
pub fn format(text: &str, options: &FormatOptions) -> Result<TextEdits> {
    ReadOptions::new().format(text, options)
}

/// Merges the changes that two sides have made to `base`, as `fy-merge` does.
///
/// ```
/// let merged = fy_tool::merge("{a: 1, b: 1}\n", "{a: 2, b: 1}\n", "{a: 1, b: 3}\n")?;
/// assert_eq!((merged.text.as_str(), merged.conflicts.len()), ("{a: 2, b: 3}\n", 0));
/// # Ok::<(), fy_tool::Error>(())
/// ```
pub fn merge(base: &str, ours: &str, theirs: &str) -> Result<MergeResult> {
    ReadOptions::new().merge(base, ours, theirs)
}

impl ReadOptions {
    /// [`format()`] with these options.
    pub fn format(&self, text: &str, options: &FormatOptions) -> Result<TextEdits> {
        format_text(&self.name, text, &options.0, self.load)
    }

    /// [`merge()`] with these options.
    pub fn merge(&self, base: &str, ours: &str, theirs: &str) -> Result<MergeResult> {
        let names = ["base", "ours", "theirs"].map(|role| format!("{} ({role})", self.name));
        let merge = Merge {
            names: names.each_ref().map(String::as_str),
            options: self.load,
            alias_limit: self.alias_limit,
            has_body: false,
            marker_size: DEFAULT_MARKER_SIZE,
        };
        let merged = merge.run([base, ours, theirs].map(str::as_bytes))?;
        let text = String::from_utf8_lossy(&merged.text).into_owned();
        Ok(MergeResult { text, conflicts: merged.conflicts, warning: merged.warning })
    }
}
