//! The shortcut for a literal scalar with a simple header, whose lines are copied without decoding.

use super::{Slot, YamlWriter};
use crate::emit::Output;
use crate::parse::{BlockLines, Flags, Kind, Token};
use crate::scan::{self, Baseline, Job, Scanner};

impl<const RICH: bool> YamlWriter<'_, '_, RICH> {
    /// Returns whether the token is such a scalar, and was written.
    pub(super) fn copy_literal(&mut self, token: Token<'_>) -> bool {
        let style = self.canvas.style;
        let stays_literal = token.kind() == Kind::Literal
            && !token.event.flags.intersects(Flags::UNPORTABLE | Flags::UNTERMINATED)
            && matches!(self.top.slot, Slot::Item | Slot::Value)
            && !self.is_in_flow()
            && !style.avoids_block_scalars;
        if !stays_literal {
            return false;
        }
        let header: &[u8] = match token.raw().as_bytes() {
            [b'|', b'\n' | b'\r', ..] => b"|",
            [b'|', b'-', b'\n' | b'\r', ..] => b"|-",
            _ => return false,
        };
        let lines = BlockLines::new(token);
        // Text that starts with a blank needs its indentation stated.
        if !matches!(lines.clone().next(Baseline).map(str::as_bytes), Some([b'!'..=u8::MAX, ..])) {
            return false;
        }
        self.canvas.out.push(header);
        let (out, indent) = (&mut self.canvas.out, self.top.indent + style.indent);
        scan::with_widest(Copying {
            out,
            lines,
            indent,
            empty_indent: if style.is_tidy { 0 } else { indent },
        });
        true
    }
}

struct Copying<'a, 'w> {
    out: &'a mut Output<'w>,
    lines: BlockLines<'a>,
    indent: usize,
    empty_indent: usize,
}

impl Job for Copying<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run(mut self, scanner: impl Scanner) {
        while let Some(line) = self.lines.next(scanner) {
            self.out.new_line(if line.is_empty() { self.empty_indent } else { self.indent });
            self.out.push(line.as_bytes());
        }
    }
}
