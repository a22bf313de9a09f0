//! The checks on a reformatted file before it replaces the old one. An edit has its own, in `edit/`.

use crate::document::{Digest, LoadOptions, Loader, Omissions, Stream, lines_of};
use crate::emit::Style;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::parse::{Dialect, Header, OPENCV_HEADER, Syntax, is_asdf};

/// The digest of all documents of a text.
pub fn digest_of(text: &[u8], dialect: Dialect, omissions: impl Fn(&Header) -> Omissions) -> Result<Digest> {
    let (mut stream, mut digest) = (Stream::new(Input::from_bytes("", text), dialect), Digest::default());
    while let Some(header) = stream.next_document(&mut || Ok(()))? {
        digest.add_document(&header, omissions(&header), &mut stream)?;
    }
    Ok(digest)
}

/// A file's new text, and how it came about.
pub struct Reformatted<'a> {
    pub text: &'a [u8],
    /// The digest of what was printed.
    pub intended: Digest,
    pub is_json: bool,
    pub style: &'a Style,
}

impl Reformatted<'_> {
    /// Fails if the text is not the intended data. Returns a warning if it is, but not when it is
    /// read in the `dialect` that the file's name calls for.
    pub fn read_back(&self, dialect: Dialect) -> Result<Option<Error>> {
        let reads_back = |syntax: Syntax| {
            // Flow style can nest no deeper than the input, but expanded aliases can.
            let dialect = Dialect { syntax, depth_limit: usize::MAX, ..dialect };
            let omissions = |_: &Header| Omissions { is_json: self.is_json, ..Omissions::default() };
            digest_of(self.text, dialect, omissions).is_ok_and(|digest| digest == self.intended)
        };
        if reads_back(dialect.syntax) {
            return Ok(None);
        }
        let (format, syntax) =
            if self.is_json { ("JSON", Syntax::JsonLines) } else { ("YAML", Syntax::Yaml) };
        if reads_back(syntax) {
            let message = format!(
                "the file now holds {format} that its name does not call for, and will be misread; rename it"
            );
            return Ok(Some(Error::new(message)));
        }
        if self.style.strips_markers {
            return Ok(Some(Error::new(
                "without its markers and directives, the file now reads as other data",
            )));
        }
        Err(Error::new("the new text would be read as other data, so the file is left as it is"))
    }
}

/// Refuses to reformat a file that has more than the output keeps of it.
pub fn check_nothing_is_lost(old: &[u8], options: LoadOptions, style: &Style) -> Result<()> {
    if options.dialect.syntax == Syntax::JsonWithComments {
        return check_json_has_no_comments(old, options);
    }
    let may_have_comments =
        old.contains(&b'#') || memchr::memmem::find(old, OPENCV_HEADER.as_bytes()).is_some();
    let may_drop_comments = !options.keeps_comments && may_have_comments;
    if !may_drop_comments && !is_asdf(old) {
        return Ok(());
    }
    let mut loader = Loader::new(Input::from_bytes("", old), LoadOptions { keeps_comments: true, ..options });
    let mut has_comments = false;
    while loader.advance(&mut || Ok(()))? {
        has_comments |= loader.tree().has_comments();
    }
    if loader.has_blocks()? {
        return Err(Error::new("reformatting would drop this ASDF file's binary blocks"));
    }
    if !may_drop_comments || (!has_comments && lines_of(loader.tail()).is_empty()) {
        return Ok(());
    }
    let remedy = if style.mode.holds_comments() {
        "; -c keeps them"
    } else {
        ", and in this --mode even -c cannot keep them"
    };
    Err(Error::new(format!("--in-place would drop this file's comments{remedy}")))
}

fn check_json_has_no_comments(old: &[u8], options: LoadOptions) -> Result<()> {
    let (mut loader, mut has_comments) = (Loader::new(Input::from_bytes("", old), options), false);
    while loader.advance(&mut || Ok(()))? {
        has_comments |= loader.tree().has_written_comments();
    }
    if has_comments || loader.tail().contains('/') {
        return Err(Error::new("--in-place would drop this file's comments; fy-fmt and the edits keep them"));
    }
    Ok(())
}

/// Whether a file has one JSON value a line, and must go on having that.
pub fn is_json_lines(text: &[u8], dialect: Dialect) -> bool {
    let lines = || text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    let is_value = |line: &[u8]| {
        let dialect = Dialect { syntax: Syntax::SingleJson, ..dialect };
        digest_of(line, dialect, |_| Omissions::default()).is_ok()
    };
    match dialect.syntax {
        Syntax::Yaml => false,
        Syntax::JsonLines => true,
        _ => {
            lines().nth(1).is_some()
                && lines().all(|line| matches!(line, [b'{' | b'[', ..]) && is_value(line))
        }
    }
}
