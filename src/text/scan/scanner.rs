//! From a text and a class of bytes to the next byte of that class, with vectors of any width.

use std::num::NonZero;
use std::ops::Range;

/// A set of bytes. Declare it `const`, so that only its own comparisons are compiled.
#[derive(Clone, Copy)]
pub struct Class {
    pub(super) listed: &'static [u8],
    pub(super) controls: bool,
    pub(super) from: Option<u8>,
    pub(super) inverted: bool,
}

impl Class {
    pub const fn of(listed: &'static [u8]) -> Self {
        Self { listed, controls: false, from: None, inverted: false }
    }

    /// Adds the bytes below a space. In checked input those are tab, LF and CR.
    pub const fn or_controls(self) -> Self {
        Self { controls: true, ..self }
    }

    /// Adds `least` and all bytes above it.
    pub const fn or_from(self, least: u8) -> Self {
        Self { from: Some(least), ..self }
    }

    pub const fn inverted(self) -> Self {
        Self { inverted: true, ..self }
    }

    #[inline(always)]
    pub fn holds(self, byte: u8) -> bool {
        let member = self.listed.iter().fold(false, |found, &listed| found | (listed == byte))
            || (self.controls && byte < b' ')
            || self.from.is_some_and(|least| byte >= least);
        member != self.inverted
    }
}

pub const LINE_BREAK: Class = Class::of(b"\n\r");

pub const CONTROL: Class = Class::of(b"").or_controls();

pub const NOT_SPACE: Class = Class::of(b" ").inverted();

/// Classifies blocks of bytes: bit `n` of a mask tells whether byte `n` is in the class.
pub trait Scanner: Copy {
    fn mask32(self, block: &[u8; 32], class: Class) -> u32;

    fn mask64(self, block: &[u8; 64], class: Class) -> u64;

    /// The offset of the first byte of `class` at or after `from`, or else the length of `text`.
    #[inline(always)]
    fn find(self, text: &[u8], mut from: usize, class: Class) -> usize {
        while let Some(block) = block_at(text, from) {
            let mask = self.mask32(block, class);
            if mask != 0 {
                return from + mask.trailing_zeros() as usize;
            }
            from += block.len();
        }
        // The last block may overlap what has been searched.
        if let Some(block) = text.last_chunk().filter(|_| from < text.len()) {
            let mask = self.mask32(block, class) >> (from + block.len() - text.len());
            return text.len().min(from + mask.trailing_zeros() as usize);
        }
        while from < text.len() && !class.holds(text[from]) {
            from += 1;
        }
        from.min(text.len())
    }

    /// Like [`Scanner::find`], with the byte that is found. It gives up where no whole block is left.
    #[inline(always)]
    fn find_near(self, text: &[u8], mut from: usize, class: Class) -> Option<(usize, u8)> {
        loop {
            let block = block_at(text, from)?;
            if let Some(mask) = NonZero::new(self.mask32(block, class)) {
                let at = mask.trailing_zeros() as usize;
                return Some((from + at, block[at]));
            }
            from += block.len();
        }
    }

    /// [`Scanner::find_near`] in longer steps.
    #[inline(always)]
    fn find_far(self, text: &[u8], mut from: usize, class: Class) -> Option<(usize, u8)> {
        loop {
            let block = block_at(text, from)?;
            if let Some(mask) = NonZero::new(self.mask64(block, class)) {
                let at = mask.trailing_zeros() as usize;
                return Some((from + at, block[at]));
            }
            from += block.len();
        }
    }

    /// Whether `span` may have a byte of `class`. Near the end of `text`, it may.
    #[inline(always)]
    fn may_hold(self, text: &[u8], Range { mut start, end }: Range<usize>, class: Class) -> bool {
        while start < end {
            let Some(block) = block_at(text, start) else { return true };
            if let Some(mask) = NonZero::new(self.mask64(block, class)) {
                return start + (mask.trailing_zeros() as usize) < end;
            }
            start += block.len();
        }
        false
    }

    /// Whether the first `length` bytes of `block` have one of `class`.
    #[inline(always)]
    fn any_in(self, block: &[u8; 64], length: usize, class: Class) -> bool {
        let (halves, _) = block.as_chunks();
        let first = self.mask32(&halves[0], class).trailing_zeros() as usize;
        first < length
            && (first < 32 || 32 + (self.mask32(&halves[1], class).trailing_zeros() as usize) < length)
    }
}

/// A loop to run with [`super::with_widest`]. Mark `run` `#[inline(always)]`: only code inlined into
/// the dispatch is compiled for the wider instructions.
pub trait Job {
    type Output;

    fn run(self, scanner: impl Scanner) -> Self::Output;
}

/// The `N` bytes at `at`, if `text` is long enough.
#[inline(always)]
pub fn block_at<const N: usize>(text: &[u8], at: usize) -> Option<&[u8; N]> {
    // Safe code for this keeps two or three comparisons in each hot loop, where one will do.
    let is_inside = at < text.len().saturating_sub(N - 1);
    // SAFETY: `at + N` is at most the length of `text`, and an array of bytes needs no alignment.
    is_inside.then(|| unsafe { &*text.as_ptr().add(at).cast::<[u8; N]>() })
}

/// [`block_at`], to write to.
#[inline(always)]
pub fn block_at_mut<const N: usize>(buffer: &mut [u8], at: usize) -> Option<&mut [u8; N]> {
    let is_inside = at < buffer.len().saturating_sub(N - 1);
    // SAFETY: as in `block_at`, and the block takes over the borrow of `buffer`.
    is_inside.then(|| unsafe { &mut *buffer.as_mut_ptr().add(at).cast::<[u8; N]>() })
}
