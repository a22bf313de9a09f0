//! The shortcut for a long plain value in ASCII. It folds where `folding.rs` would fold it.

use super::YamlWriter;
use crate::emit::Output;
use crate::parse::{Event, Flags, Kind, Token};
use crate::scan::{self, CONTROL, Class, Job, Scanner};

/// What may not be one column wide.
const IRREGULAR: Class = CONTROL.or_from(0x7f);

impl<const RICH: bool> YamlWriter<'_, '_, RICH> {
    /// Returns whether a value of a block mapping is such a scalar, and was written.
    #[inline(always)]
    pub(super) fn copy_long_value(&mut self, token: Token<'_>) -> bool {
        let is_plain = token.kind() == Kind::Plain
            && !token.event.flags.intersects(Flags::ENCODED | Flags::FLOW)
            && !token.is_absent();
        let (width, indent) = (self.canvas.style.width, self.inner_indent());
        is_plain && scan::with_widest(Folding { out: &mut self.canvas.out, token, width, indent })
    }
}

struct Folding<'a, 'w> {
    out: &'a mut Output<'w>,
    token: Token<'a>,
    width: usize,
    indent: usize,
}

impl Job for Folding<'_, '_> {
    type Output = bool;

    #[inline(always)]
    fn run(self, scanner: impl Scanner) -> bool {
        let Self { out, token, width, indent } = self;
        let (source, Event { mut start, end, .. }) = (token.source.as_bytes(), token.event);
        if source[end - 1] == b':' || scanner.may_hold(source, start..end, IRREGULAR) {
            return false;
        }
        let mut from = start.saturating_add(width.saturating_sub(out.column()));
        out.push(b" ");
        while from < end
            && let cut = scanner.find(source, from, Class::of(b" "))
            && cut < end
        {
            from = cut + 1;
            if source[cut - 1] != b' ' && source.get(from) != Some(&b' ') {
                out.push_span::<128>(source, start, cut);
                out.new_line(indent);
                (start, from) = (from, from.saturating_add(width).saturating_add(1));
            }
        }
        out.push_span::<128>(source, start, end);
        true
    }
}
