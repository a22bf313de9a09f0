//! From a file and a mode's text edits to a copy in the file's own encoding.

use std::io::Read;

use super::session::Session;
use crate::change::{NodeRef, WrittenEntry};
use crate::document::{Loader, ROOT, Tree};
use crate::emit::Previous;
use crate::text::{BOM, Encoding, Error, Lines, Result, TextEdits, line_break_of};

/// The copy of one file.
#[derive(Default)]
pub struct VerbatimCopy {
    has_begun: bool,
    has_passed_head: bool,
}

impl VerbatimCopy {
    pub fn document(
        &mut self,
        session: &mut Session<'_, '_>,
        tree: Tree<'_>,
        encoding: Encoding,
        edits: &TextEdits,
    ) -> Result<()> {
        let is_first_output = session.printer.previous == Previous::Nothing;
        self.has_passed_head = true;
        if !self.has_begun {
            let separator = session.printer.separator(tree.header());
            self.write(
                session,
                encoding,
                &separator.replace('\n', line_break_of(tree.text).unwrap_or("\n")),
            )?;
        }
        let mut last = "";
        for piece in edits.pieces(tree.text, 0..tree.text.len()).filter(|piece| !piece.is_empty()) {
            last = if self.has_begun || is_first_output { piece } else { piece.trim_start_matches(BOM) };
            self.write(session, encoding, last)?;
            self.has_begun = true;
        }
        session.printer.record_verbatim(tree, last);
        Ok(())
    }

    /// Skips a document. The comments at the top of the file are still written.
    pub fn leave_out(
        &mut self,
        session: &mut Session<'_, '_>,
        tree: Tree<'_>,
        encoding: Encoding,
    ) -> Result<()> {
        let is_first = !std::mem::replace(&mut self.has_passed_head, true);
        self.interrupt();
        self.write(session, encoding, if is_first { file_head(tree) } else { "" })
    }

    /// Notes that the next document is not the one after the last, and may need a separator.
    pub fn interrupt(&mut self) {
        self.has_begun = false;
    }

    /// Several files in one stream can only share UTF-8.
    fn write(&self, session: &mut Session<'_, '_>, encoding: Encoding, text: &str) -> Result<()> {
        if encoding == Encoding::Utf8 || session.mixes_files {
            return session.printer.out.write(text.as_bytes());
        }
        session.printer.out.write(&encoding.encode(text))
    }

    /// Writes what follows the last document: comments, or an ASDF file's binary blocks.
    pub fn finish(self, session: &mut Session<'_, '_>, loader: Loader<'_>) -> Result<()> {
        let tail = loader.tail().to_owned();
        self.finish_with(session, &tail, loader)
    }

    /// [`VerbatimCopy::finish`], with `tail` in place of the comments.
    pub fn finish_with(self, session: &mut Session<'_, '_>, tail: &str, loader: Loader<'_>) -> Result<()> {
        if !tail.is_empty() {
            if !self.has_begun && std::mem::take(&mut session.printer.is_mid_line) {
                session.printer.out.write(b"\n")?;
            }
            self.write(session, loader.input().encoding(), tail)?;
            session.printer.is_mid_line = !tail.ends_with(['\n', '\r']);
        }
        let (mut blocks, mut buffer) = (loader.into_rest(), [0; 8 << 10]);
        loop {
            match blocks.read(&mut buffer).map_err(|error| Error::io("cannot read", error))? {
                0 => return Ok(()),
                count => session.printer.out.write(&buffer[..count])?,
            }
        }
    }
}

/// The byte-order mark and the comments that stand above a first document's `---`, or else apart from its content.
fn file_head(tree: Tree<'_>) -> &str {
    let text = tree.text;
    let first_token = tree.next_token(text.len() - text.trim_start_matches(BOM).len());
    let first_entry =
        WrittenEntry::all_in(NodeRef { tree, id: ROOT }).next().filter(|entry| entry.start() == first_token);
    &text[..first_entry.map_or(text.line_start(first_token), |entry| entry.above().start)]
}

/// An ASDF file finds its binary blocks by their offsets.
pub fn check_blocks_stay(loader: &mut Loader<'_>, old_length: usize, new_length: usize) -> Result<()> {
    if new_length != old_length && loader.has_blocks()? {
        return Err(Error::new(
            "the change would move this ASDF file's binary blocks; only one that keeps the tree's length is possible",
        ));
    }
    Ok(())
}
