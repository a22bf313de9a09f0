//! Three-way merges of files, which keep the text.
//!
//! A merge by lines comes first. If it stops, or loses a change to the data, the entries are merged one
//! by one. Either result is read back and checked before it counts as clean.
//!
//! No step writes conflict markers. A merge with conflicts runs twice, once with each side winning
//! them all, and the markers go around the lines in which the two texts differ.

mod check;
mod entries;
mod leads;
mod lines;
mod pieces;
mod saving;
mod shape;
mod slots;

use check::Doubt;
use saving::Saving;

use crate::document::{AliasLimit, Documents, LoadOptions};
use crate::error::{Error, Result};
use crate::input::{Encoding, decoded, front_matter};

/// Something of the base, of ours and of theirs, in that order.
type Three<T> = [T; 3];

pub struct Merge<'a> {
    pub names: Three<&'a str>,
    pub options: LoadOptions,
    pub alias_limit: AliasLimit,
    /// Only the front matter of each text is YAML.
    pub has_body: bool,
    pub marker_size: usize,
}

#[derive(Default)]
pub struct Merged {
    pub text: Vec<u8>,
    /// The line of each conflict's first marker.
    pub conflicts: Vec<usize>,
    pub warning: Option<Error>,
}

/// What two sides have made of one thing, unless each has changed it in its own way.
fn pick<T: PartialEq>([base, ours, theirs]: Three<T>) -> Option<T> {
    if ours == base { Some(theirs) } else { (theirs == base || theirs == ours).then_some(ours) }
}

/// Settles every conflict of one run for the same side.
#[derive(Default)]
struct Referee {
    favours_theirs: bool,
    has_decided: bool,
}

impl Referee {
    fn decide<T>(&mut self, ours: T, theirs: T) -> T {
        self.has_decided = true;
        if self.favours_theirs { theirs } else { ours }
    }

    /// The result of `merge` where ours wins, and where theirs does if that is another.
    fn both_ways<T: PartialEq>(merge: impl Fn(&mut Self) -> T) -> (T, Option<T>) {
        let mut referee = Self::default();
        let ours = merge(&mut referee);
        let theirs =
            referee.has_decided.then(|| merge(&mut Self { favours_theirs: true, ..Self::default() }));
        let theirs = theirs.filter(|theirs| *theirs != ours);
        (ours, theirs)
    }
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
        let merged =
            self.by_data(texts).unwrap_or_else(|error| self.by_lines(texts.map(str::as_bytes), error));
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

    fn parse<'t>(&self, name: &str, text: &'t str) -> Result<Documents<'t>> {
        let length =
            if self.has_body { front_matter::split(name, text.as_bytes())?.0.len() } else { text.len() };
        Documents::parse(name, &text[..length], self.options)
    }

    fn parse_all<'t>(&self, texts: Three<&'t str>) -> Result<Three<Documents<'t>>> {
        all([0, 1, 2]
            .map(|at| self.parse(self.names[at], texts[at])?.admitted(self.names[at], self.alias_limit)))
    }

    /// Fails if a version does not parse.
    fn by_data(&self, texts: Three<&str>) -> Result<Merged> {
        let files = self.parse_all(texts)?;
        let clean = |text: String| Merged { text: text.into_bytes(), ..Merged::default() };
        if let Some(text) = lines::merge_cleanly(texts).filter(|text| self.check(&files, text).is_ok()) {
            return Ok(clean(text));
        }

        let (saving, uniform) = Saving::level(texts);
        let uniform_files = self.parse_all(uniform.each_ref().map(|text| pieces::content(text)))?;
        let mut doubt = None::<Doubt>;
        loop {
            let suspects = doubt.as_ref().map(|doubt| doubt.suspects).unwrap_or_default();
            let (ours, theirs) = Referee::both_ways(|referee| {
                saving.restore(&entries::merge(
                    uniform.each_ref().map(String::as_str),
                    &uniform_files,
                    suspects,
                    referee,
                ))
            });
            let sides = match (&theirs, &doubt) {
                (Some(theirs), _) => [&*ours, theirs],
                // The fault has no place of its own, so all that the sides differ in is left to the user.
                (None, Some(_)) => [texts[1], texts[2]],
                (None, None) => match self.check(&files, &ours) {
                    Ok(()) => return Ok(clean(ours)),
                    Err(found) => {
                        doubt = Some(found);
                        continue;
                    }
                },
            };
            let merged = lines::with_markers(sides[0].as_bytes(), sides[1].as_bytes(), self.marker_size);
            return Ok(Merged { warning: doubt.map(|doubt| doubt.explain(self.names, texts)), ..merged });
        }
    }

    fn check(&self, files: &Three<Documents<'_>>, text: &str) -> Result<(), Doubt> {
        let result = self.parse("", text).map_err(|_| Doubt::default())?;
        check::holds_both_sides(files, &result)?;
        result.admitted("", self.alias_limit).map(drop).map_err(|_| Doubt::default())
    }
}

fn all<T>([base, ours, theirs]: Three<Result<T>>) -> Result<Three<T>> {
    Ok([base?, ours?, theirs?])
}
