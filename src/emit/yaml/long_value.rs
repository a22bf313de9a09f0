//! The fast path for a long value in ASCII that is plain, or that `-mdejson` makes plain. It folds where `folding.rs` would fold it.

use std::ops::Range;

use super::YamlWriter;
use crate::emit::{Mode, Output};
use crate::syntax::scalar::starts_bare;
use crate::syntax::{Flags, Kind, Token};
use crate::text::scan::{self, CONTROL, Class, Job, Scanner, block_at};

/// What may not be one column wide.
const IRREGULAR: Class = CONTROL.or_from(0x7f);

impl<const RICH: bool> YamlWriter<'_, '_, RICH> {
    /// Returns whether a value of a block mapping is such a scalar, and was written.
    #[inline(always)]
    pub(super) fn copy_long_value(&mut self, token: Token<'_>) -> bool {
        let may_be_plain = match token.kind() {
            _ if token.has(Flags::ENCODED) => false,
            Kind::Plain => !token.has(Flags::FLOW) && !token.is_absent(),
            kind => kind == Kind::DoubleQuoted && self.mode() == Mode::Dejson,
        };
        let (width, indent) = (self.canvas.style.width, self.inner_indent());
        may_be_plain && scan::with_widest(Folding { out: self.canvas.out, token, width, indent })
    }
}

struct Folding<'a, 'w> {
    out: &'a mut Output<'w>,
    token: Token<'a>,
    width: usize,
    indent: usize,
}

/// Whether a regular text that does not end in a colon is a string without quotes too, by a cheap test.
#[inline(always)]
fn needs_no_quotes(scanner: impl Scanner, source: &[u8], text: Range<usize>) -> bool {
    if text.len() <= "false".len() || !starts_bare(source[text.start]) || source[text.end - 1] == b' ' {
        return false;
    }
    for at in text.clone().step_by(64) {
        let Some(block) = block_at::<65>(source, at) else { return false };
        let ([own @ .., _], [_, next @ ..]) = (block, block);
        let colons = scanner.mask64(own, Class::of(b":")) & scanner.mask64(next, Class::of(b" "));
        let indicators = colons | scanner.mask64(own, Class::of(b"#"));
        if (indicators.trailing_zeros() as usize) < (text.end - at).min(64) {
            return false;
        }
    }
    true
}

impl Job for Folding<'_, '_> {
    type Output = bool;

    #[inline(always)]
    fn run(self, scanner: impl Scanner) -> bool {
        let Self { out, token, width, indent } = self;
        let (source, quote) = (token.source.as_bytes(), token.kind().quote_length());
        let (mut start, end) = (token.event.start + quote, token.event.end - quote);
        if quote > 0 && !needs_no_quotes(scanner, source, start..end) {
            return false;
        }
        if source[end - 1] == b':' || scanner.may_hold(source, start..end, IRREGULAR) {
            return false;
        }
        let mut from = start.saturating_add(width.saturating_sub(out.column_with(scanner)));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{OwnedTree, ROOT, visit_alone};
    use crate::emit::paint::Canvas;
    use crate::emit::{Previous, Style};

    /// Whether the value of the first key is copied. A property test compares what is written.
    fn is_copied(value: &str, mode: Mode) -> bool {
        let document = OwnedTree::value("", &format!("key: {value}\nlast: {}\n", "x".repeat(128))).unwrap();
        let (tree, style) = (document.tree(), Style { mode, ..Style::default() }.completed(false));
        let mut out = Output::default();
        let mut writer = YamlWriter::<false>::new(Canvas { out: &mut out, style: &style }, tree.header());
        writer.start_document(Previous::Nothing, false, "");
        for id in [ROOT, ROOT + 1] {
            visit_alone(&tree, id, &mut writer, &mut 0).unwrap();
        }
        let value = tree.token(ROOT + 2);
        writer.copy_long_value(value) || writer.copy_literal(value)
    }

    #[test]
    fn long_values_and_literals_are_copied() {
        let words = ["word"; 40].join(" ");
        assert!(is_copied(&words, Mode::Original));
        assert!(is_copied(&format!("\"{words}\""), Mode::Dejson));
        assert!(is_copied("|\n  one\n  two", Mode::Original));
        assert!(!is_copied(&format!("é {words}"), Mode::Original));
    }
}
