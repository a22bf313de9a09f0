//! Copying a file to the output in its own encoding, but for the splices that a mode makes in its documents.

use std::io::Read;

use crate::cli::session::Session;
use crate::document::{Loader, Tree};
use crate::edit::Splices;
use crate::emit::Previous;
use crate::error::{Error, Result};
use crate::input::{BOM, Encoding, line_break_of};

/// The copy of one file.
#[derive(Default)]
pub struct VerbatimCopy {
    has_begun: bool,
}

impl VerbatimCopy {
    pub fn document(
        &mut self,
        session: &mut Session<'_, '_>,
        tree: Tree<'_>,
        encoding: Encoding,
        splices: &Splices,
    ) -> Result<()> {
        let is_first_output = session.printer.previous == Previous::Nothing;
        if !self.has_begun {
            let separator = session.printer.separator(tree.header());
            self.write(
                session,
                encoding,
                &separator.replace('\n', line_break_of(tree.text).unwrap_or("\n")),
            )?;
        }
        let mut last = "";
        for piece in splices.pieces(tree.text, 0..tree.text.len()).filter(|piece| !piece.is_empty()) {
            last = if self.has_begun || is_first_output { piece } else { piece.trim_start_matches(BOM) };
            self.write(session, encoding, last)?;
            self.has_begun = true;
        }
        session.printer.note_verbatim(tree, last);
        Ok(())
    }

    /// Passes over a document. A byte-order mark is the file's, and stays.
    pub fn leave_out(
        &mut self,
        session: &mut Session<'_, '_>,
        tree: Tree<'_>,
        encoding: Encoding,
    ) -> Result<()> {
        let is_marked = !self.has_begun && tree.text.starts_with(BOM);
        self.interrupt();
        self.write(session, encoding, if is_marked { BOM } else { "" })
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

/// An ASDF file finds its binary blocks by their offsets.
pub fn check_blocks_stay(loader: &mut Loader<'_>, old_length: usize, new_length: usize) -> Result<()> {
    if new_length != old_length && loader.has_blocks()? {
        return Err(Error::new(
            "the change would move this ASDF file's binary blocks; only one that keeps the tree's length is possible",
        ));
    }
    Ok(())
}
