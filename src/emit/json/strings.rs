//! The fast path for strings that are long or need escapes. It reads them from the source, with no decoding.

use crate::emit::Output;
use crate::emit::escaping::escape_span;
use crate::syntax::{BlockLines, Flags, Token};
use crate::text::scan::{self, Job, Scanner};

/// Returns whether the token is a simple literal or needs no decoding, and was written.
#[inline(always)]
pub fn copy_string(out: &mut Output<'_>, token: Token<'_>) -> bool {
    scan::with_widest(StringCopier { out, token }).is_some()
}

struct StringCopier<'a, 'w> {
    out: &'a mut Output<'w>,
    token: Token<'a>,
}

impl Job for StringCopier<'_, '_> {
    type Output = Option<()>;

    #[inline(always)]
    fn run(self, scanner: impl Scanner) -> Option<()> {
        let Self { out, token: token @ Token { source, event } } = self;
        if token.has(Flags::ENCODED) {
            let (mut lines, is_stripped) = BlockLines::of_simple_literal(token)?;
            let mut prefix = (b"\" ", 1);
            while let Some(line) = lines.next(scanner) {
                out.push_start_of(prefix.0, prefix.1);
                escape_span(scanner, out, source, line, true);
                prefix = (b"\\n", 2);
            }
            out.push_start_of(b"\\n", if is_stripped { 0 } else { 2 });
        } else {
            let quote = event.kind.quote_length();
            out.push(b"\"");
            escape_span(scanner, out, source, event.start + quote..event.end - quote, true);
        }
        out.push(b"\"");
        Some(())
    }
}
