//! From a base and two changed versions of a file to one merged text, which keeps their formatting.
//!
//! A merge by lines comes first. If it stops, or loses a change to the data, the entries are merged one
//! by one. Either result is read back and checked before it counts as clean.
//!
//! No step writes conflict markers. A merge with conflicts runs twice, once with each side winning
//! them all, and the markers go around the lines in which the two texts differ.

mod check;
mod comments;
mod entries;
mod file_styles;
mod layout;
mod lines;
mod order;
mod origins;
mod pieces;
mod replay;
mod slots;
mod three_way;

use check::FailedCheck;
use file_styles::MergedStyle;
pub use lines::Merged;
use three_way::{Referee, Three, pick};

use crate::document::{AliasLimit, Documents, LoadOptions};
use crate::text::{Encoding, Error, Result, decoded, front_matter};

pub const DEFAULT_MARKER_SIZE: usize = 7;

pub struct Merge<'a> {
    pub names: Three<&'a str>,
    pub options: LoadOptions,
    pub alias_limit: AliasLimit,
    /// Only the front matter of each text is YAML.
    pub has_body: bool,
    pub marker_size: usize,
}

impl Merge<'_> {
    pub fn run(&self, versions: Three<&[u8]>) -> Result<Merged> {
        if let Some(text) = pick(versions) {
            return Ok(Merged { text: text.to_vec(), ..Merged::default() });
        }
        let texts = match all([0, 1, 2].map(|at| decoded(self.names[at], versions[at]))) {
            Ok(texts) => texts,
            Err(error) if versions.iter().any(|bytes| bytes.contains(&0)) => {
                return Err(error.with_advice("a binary file that both sides have changed cannot be merged"));
            }
            Err(error) => return Ok(self.by_lines(versions, error)),
        };
        let texts = texts.each_ref().map(|text| &**text);
        let merged = self.by_data(texts).unwrap_or_else(|error| self.text_by_lines(texts, error));
        Ok(match pick(versions.map(Encoding::detect)).unwrap_or_default() {
            Encoding::Utf8 => merged,
            encoding => Merged { text: encoding.encode(&String::from_utf8_lossy(&merged.text)), ..merged },
        })
    }

    fn by_lines(&self, versions: Three<&[u8]>, reason: Error) -> Merged {
        let (ours, theirs) = Referee::both_ways(|referee| lines::merge(versions, referee));
        let merged = lines::with_markers(&ours, theirs.as_ref().unwrap_or(&ours), self.marker_size);
        Merged { warning: Some(reason.with_advice("the files are merged by lines")), ..merged }
    }

    /// If only the base does not parse, a result that does not either is no clean merge.
    fn text_by_lines(&self, texts: Three<&str>, reason: Error) -> Merged {
        let merged = self.by_lines(texts.map(str::as_bytes), reason);
        let parses = |text: &str| self.parse("", text).is_ok();
        if merged.conflicts.is_empty()
            && parses(texts[1])
            && parses(texts[2])
            && !parses(&String::from_utf8_lossy(&merged.text))
        {
            let marked = lines::with_markers(texts[1].as_bytes(), texts[2].as_bytes(), self.marker_size);
            return Merged { warning: merged.warning, ..marked };
        }
        merged
    }

    fn parse<'t>(&self, name: &str, text: &'t str) -> Result<Documents<'t>> {
        let length =
            if self.has_body { front_matter::split(name, text.as_bytes())?.0.len() } else { text.len() };
        Documents::parse(name, &text[..length], self.options)
    }

    fn parse_all<'t>(&self, texts: Three<&'t str>) -> Result<Three<Documents<'t>>> {
        all([0, 1, 2]
            .map(|at| self.parse(self.names[at], texts[at])?.checked(self.names[at], self.alias_limit)))
    }

    /// Fails if a version does not parse.
    fn by_data(&self, texts: Three<&str>) -> Result<Merged> {
        let files = self.parse_all(texts)?;
        let clean = |text: String| Merged { text: text.into_bytes(), ..Merged::default() };
        if let Some(text) = lines::merge_cleanly(texts).filter(|text| self.is_right_by_lines(&files, text)) {
            return Ok(clean(text));
        }

        let (style, uniform) = MergedStyle::normalize(texts);
        let uniform = uniform.each_ref().map(String::as_str);
        let uniform_files = self.parse_all(uniform.map(pieces::content))?;
        let mut failure = None::<FailedCheck>;
        loop {
            let suspects = failure.as_ref().map(|failure| failure.suspects).unwrap_or_default();
            let (ours, theirs) = Referee::both_ways(|referee| {
                style.restore(&entries::merge(uniform, &uniform_files, suspects, referee))
            });
            let sides = match (&theirs, &failure) {
                (Some(theirs), _) => [&*ours, theirs],
                // The failed check points at no entry, so every difference between the sides is a conflict.
                (None, Some(_)) => [texts[1], texts[2]],
                (None, None) => match self.check(&files, &ours) {
                    Ok(()) => return Ok(clean(ours)),
                    Err(found) => {
                        failure = Some(found);
                        continue;
                    }
                },
            };
            let merged = lines::with_markers(sides[0].as_bytes(), sides[1].as_bytes(), self.marker_size);
            return Ok(Merged {
                warning: failure.map(|failure| failure.explain(self.names, texts)),
                ..merged
            });
        }
    }

    fn is_right_by_lines(&self, files: &Three<Documents<'_>>, text: &str) -> bool {
        let Ok(result) = self.parse("", text).and_then(|result| result.checked("", self.alias_limit)) else {
            return false;
        };
        !check::has_new_early_alias(files, &result)
            && (check::holds_both_sides(files, &result).is_ok() || replay::replays_a_side(files, &result))
    }

    fn check(&self, files: &Three<Documents<'_>>, text: &str) -> Result<(), FailedCheck> {
        let result = self.parse("", text).map_err(|_| FailedCheck::default())?;
        // This comes first, since it can say where an alias has lost its anchor.
        check::holds_both_sides(files, &result)?;
        if check::has_new_early_alias(files, &result) || !comments::keeps_new_comments(files, &result) {
            return Err(FailedCheck::default());
        }
        result.checked("", self.alias_limit).map(drop).map_err(|_| FailedCheck::default())
    }
}

fn all<T>([base, ours, theirs]: Three<Result<T>>) -> Result<Three<T>> {
    Ok([base?, ours?, theirs?])
}
