//! From raw input to its first forbidden byte, its number of lines and whether it needs escapes, in one pass.

use super::{CONTROL, Class, Job, Scanner, block_at, with_widest};

const ALLOWED: Class = Class::of(b"\t\n\r");
const BEYOND_ASCII: Class = Class::of(b"").or_from(0x80);
const CONTROL_OR_BEYOND_ASCII: Class = CONTROL.or_from(0x7f);

#[derive(Default)]
pub struct Survey {
    /// The offset of the first control character that neither YAML nor JSON allows unescaped.
    pub first_control: Option<usize>,
    /// Whether a character comes before it that YAML 1.1 forbids or takes for a line break: DEL,
    /// U+0080 to U+009F, U+2028, U+2029, U+FFFE or U+FFFF.
    pub has_unportable: bool,
    /// The line breaks before it, if all are LF.
    pub line_feeds: Option<usize>,
    /// At least this many bytes before it are ASCII, from the start on.
    pub ascii: usize,
}

pub fn survey(text: &[u8]) -> Survey {
    with_widest(Surveying(text))
}

fn starts_unportable(text: &[u8]) -> bool {
    matches!(
        text,
        [0x7f, ..] | [0xc2, 0x80..=0x9f, ..] | [0xe2, 0x80, 0xa8 | 0xa9, ..] | [0xef, 0xbf, 0xbe | 0xbf, ..]
    )
}

struct Surveying<'a>(&'a [u8]);

impl Job for Surveying<'_> {
    type Output = Survey;

    #[inline(always)]
    fn run(self, scanner: impl Scanner) -> Survey {
        let (text, mut at, mut has_unportable) = (self.0, 0, false);
        let (mut line_feeds, mut has_carriage_return, mut ascii) = (0, false, usize::MAX);
        while let Some(block) = block_at(text, at) {
            let breaks = scanner.mask64(block, Class::of(b"\n"));
            if scanner.mask64(block, CONTROL_OR_BEYOND_ASCII) != breaks {
                if scanner.mask64(block, CONTROL) & !scanner.mask64(block, ALLOWED) != 0 {
                    break;
                }
                has_carriage_return |= scanner.mask64(block, Class::of(b"\r")) != 0;
                if scanner.mask64(block, BEYOND_ASCII) != 0 {
                    ascii = ascii.min(at);
                }
                let mut suspects = scanner.mask64(block, Class::of(b"\x7f\xc2\xe2\xef"));
                while suspects != 0 {
                    has_unportable |= starts_unportable(&text[at + suspects.trailing_zeros() as usize..]);
                    suspects &= suspects - 1;
                }
            }
            line_feeds += breaks.count_ones() as usize;
            at += block.len();
        }
        let first_control = (at..text.len()).find(|&at| CONTROL.holds(text[at]) && !ALLOWED.holds(text[at]));
        for at in at..first_control.unwrap_or(text.len()) {
            has_unportable |= starts_unportable(&text[at..]);
            has_carriage_return |= text[at] == b'\r';
            line_feeds += usize::from(text[at] == b'\n');
        }
        let line_feeds = (!has_carriage_return).then_some(line_feeds);
        Survey { first_control, has_unportable, line_feeds, ascii: ascii.min(at) }
    }
}
