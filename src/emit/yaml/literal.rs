//! The fast path for a literal scalar with a simple header, whose lines are copied without decoding.

use super::{YamlPosition, YamlWriter};
use crate::emit::Output;
use crate::syntax::{BlockLines, Flags, Token};
use crate::text::scan::{self, Job, Scanner};

impl<const RICH: bool> YamlWriter<'_, '_, RICH> {
    /// Returns whether the token is such a scalar, and was written.
    #[inline(always)]
    pub(super) fn copy_literal(&mut self, token: Token<'_>) -> bool {
        let style = self.canvas.style;
        let stays_literal = !token.has(Flags::UNPORTABLE)
            && matches!(self.top.position, YamlPosition::Item | YamlPosition::Value)
            && !self.is_in_flow()
            && !style.avoids_block_scalars;
        if !stays_literal {
            return false;
        }
        let Some((lines, is_stripped)) = BlockLines::of_simple_literal(token) else { return false };
        self.start_token();
        self.canvas.out.push_start_of(b"|-", 1 + usize::from(is_stripped));
        let (out, indent) = (&mut *self.canvas.out, self.top.indent + style.indent);
        scan::with_widest(LiteralCopier {
            out,
            source: token.source.as_bytes(),
            lines,
            indent,
            empty_indent: if style.is_tidy { 0 } else { indent },
        });
        true
    }
}

struct LiteralCopier<'a, 'w> {
    out: &'a mut Output<'w>,
    source: &'a [u8],
    lines: BlockLines<'a>,
    indent: usize,
    empty_indent: usize,
}

impl Job for LiteralCopier<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run(mut self, scanner: impl Scanner) {
        while let Some(line) = self.lines.next(scanner) {
            self.out.new_line(if line.is_empty() { self.empty_indent } else { self.indent });
            self.out.push_span::<128>(self.source, line.start, line.end);
        }
    }
}
