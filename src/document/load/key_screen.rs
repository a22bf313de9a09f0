//! From closed mappings to those that may have a duplicate key. It clears nearly all, and leaves the rest to
//! an exact check.
//!
//! A key goes into a small hash table by its length and three of its bytes. Each slot names the mapping
//! that filled it, so the table is never emptied.

use crate::document::data::keys::{is_simple, simple_span};
use crate::document::tree::records::NodeRecord;

const SLOTS: usize = 1 << 10;
/// A key that finds this many slots taken by its own mapping makes that a suspect.
const MOST_PROBES: usize = 6;

#[derive(Clone, Copy, Default)]
struct Bucket {
    mapping_number: u32,
    /// Where the key's text starts.
    start: u32,
}

pub struct KeyScreen {
    slots: Box<[Bucket; SLOTS]>,
    /// Counts the mappings. When it wraps, a mapping may be suspected needlessly, which is harmless.
    mapping_number: u32,
}

impl Default for KeyScreen {
    fn default() -> Self {
        Self { slots: Box::new([Bucket::default(); SLOTS]), mapping_number: 0 }
    }
}

impl KeyScreen {
    /// The first of `mappings` that may have a duplicate, a merge key, or a key that is not simple text.
    pub fn first_suspect(&mut self, nodes: &[NodeRecord], text: &[u8], mappings: &[u32]) -> Option<usize> {
        mappings.iter().position(|&mapping| {
            let mapping = mapping as usize;
            self.mapping_number = self.mapping_number.wrapping_add(1);
            let mut entries = &nodes[mapping + 1..mapping + nodes[mapping].extent as usize];
            while let [key, value, ..] = entries {
                if self.admit(text, *key).is_none() {
                    return true;
                }
                entries = &entries[1 + value.size()..];
            }
            false
        })
    }

    /// Records a key, if it is simple and sure to be new.
    #[inline]
    fn admit(&mut self, text: &[u8], key: NodeRecord) -> Option<()> {
        let span = is_simple(key).then(|| simple_span(key))?;
        let own = Bucket { mapping_number: self.mapping_number, start: span.start as u32 };
        let name = text.get(span)?;
        let (first, last) = (*name.first().filter(|&&first| first != b'<')?, *name.last()?);
        let sample = [name[name.len() / 2], first, last].map(u32::from);
        let mixed = sample.iter().fold(name.len() as u32, |mixed, byte| (mixed << 6).wrapping_add(*byte));
        let mut at = (mixed.wrapping_mul(0x9e37_79b1) >> (u32::BITS - SLOTS.ilog2())) as usize;
        if self.slots[at].mapping_number == own.mapping_number {
            at = self.free_slot(at, text, name)? % SLOTS;
        }
        self.slots[at] = own;
        Some(())
    }

    /// The first slot from `home` on that the mapping has not filled, unless a key before it may be `name`.
    #[inline]
    fn free_slot(&self, home: usize, text: &[u8], name: &[u8]) -> Option<usize> {
        for at in home..home + MOST_PROBES {
            let Bucket { mapping_number, start } = self.slots[at % SLOTS];
            if mapping_number != self.mapping_number {
                return Some(at);
            } else if text.iter().skip(start as usize).zip(name).all(|(other, own)| other == own) {
                break;
            }
        }
        None
    }
}
