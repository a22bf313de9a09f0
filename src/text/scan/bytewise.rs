//! Tests that compare the vector scanner with one that looks at a byte at a time.

use fearless_simd::{Level, dispatch};
use proptest::prelude::*;

use super::vector::Vector;
use super::{Class, LINE_BREAK, NOT_SPACE, Scanner, find, survey};

#[derive(Clone, Copy)]
struct Bytewise;

fn mask(block: &[u8], class: Class) -> u64 {
    block.iter().rev().fold(0, |mask, &byte| mask << 1 | u64::from(class.holds(byte)))
}

impl Scanner for Bytewise {
    fn mask32(self, block: &[u8; 32], class: Class) -> u32 {
        mask(block, class) as u32
    }

    fn mask64(self, block: &[u8; 64], class: Class) -> u64 {
        mask(block, class)
    }
}

const CLASSES: [Class; 4] = [
    LINE_BREAK,
    NOT_SPACE,
    Class::of(b":#").or_controls(),
    Class::of(b"\"\\\x7f").or_controls().or_from(0xef),
];

/// Every level that this processor can run.
fn levels() -> Vec<Level> {
    let widest = Level::new();
    #[cfg(target_arch = "x86_64")]
    let between = [widest.as_sse4_2().map(Level::Sse4_2), widest.as_avx2().map(Level::Avx2)];
    #[cfg(not(target_arch = "x86_64"))]
    let between: [Option<Level>; 0] = [];
    [Level::baseline(), widest].into_iter().chain(between.into_iter().flatten()).collect()
}

fn bytes(len: std::ops::Range<usize>) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(
        prop_oneof![12 => Just(b'a'), 4 => Just(b' '), 1 => any::<u8>(), 1 => Just(b'\n')],
        len,
    )
}

proptest! {
    #![proptest_config(crate::testing::seeded(300))]

    #[test]
    fn vector_masks_equal_scalar_masks(block in prop::array::uniform::<_, 64>(any::<u8>())) {
        let half = block.first_chunk().unwrap();
        for level in levels() {
            for class in CLASSES {
                prop_assert_eq!(dispatch!(level, simd => Vector(simd).mask64(&block, class)), Bytewise.mask64(&block, class));
                prop_assert_eq!(dispatch!(level, simd => Vector(simd).mask32(half, class)), Bytewise.mask32(half, class));
            }
        }
    }

    #[test]
    fn find_stops_at_the_first_member(text in bytes(0..200), from in 0..210usize) {
        for class in CLASSES {
            let expected = (from..text.len()).find(|&at| class.holds(text[at])).unwrap_or(text.len());
            prop_assert_eq!(find(&text, from, class), expected);
            for found in [Bytewise.find_near(&text, from, class), Bytewise.find_far(&text, from, class)] {
                prop_assert!(found.map_or(expected + 64 > text.len(), |found| found == (expected, text[expected])));
            }
            prop_assert_eq!(Bytewise.find(&text, from, class), expected);
        }
    }

    #[test]
    fn the_first_forbidden_byte_is_found(text in bytes(0..400)) {
        prop_assert_eq!(survey(&text).first_control, text.iter().position(|byte| *byte < 32 && !b"\t\n\r".contains(byte)));
    }

    #[test]
    fn ascii_is_known_to_within_a_block(before in "[a\r\n\t\x7f]{0,200}", after in "(é|\x01)[aé\n]{0,200}") {
        let ascii = survey(format!("{before}{after}").as_bytes()).ascii;
        prop_assert!(ascii <= before.len() && before.len() < ascii + 64);
    }

    #[test]
    fn lines_are_counted_unless_there_is_a_carriage_return(text in "[aé\n\t]{0,200}\r?[a\n]{0,70}") {
        prop_assert_eq!(survey(text.as_bytes()).line_feeds, (!text.contains('\r')).then(|| text.matches('\n').count()));
    }

    #[test]
    fn unportable_characters_are_found(before in "[aé—]{0,140}", c in "[~-\u{a1}\u{2027}-\u{202a}\u{fffd}-\u{10000}]", after in "a{0,70}") {
        let expected = c.contains(|c| matches!(c, '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}'));
        prop_assert_eq!(survey(format!("{before}{c}{after}").as_bytes()).has_unportable, expected);
    }
}
