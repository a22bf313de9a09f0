//! Finding the next byte of a class, many bytes a step.
//!
//! A [`Scanner`] turns a block of bytes into a bit mask. Hot loops are written once, generic
//! over it, and [`with_widest`] runs them with the widest vectors that help.
//! Everything else calls [`find`], which needs no run-time choice.

#[cfg(test)]
mod bytewise;
mod scanner;
mod survey;
mod vector;

pub use scanner::{CONTROL, Class, Job, LINE_BREAK, NOT_SPACE, Scanner, block_at, block_at_mut};
pub use survey::{Survey, survey};
pub use vector::{Baseline, find, with_widest};

/// Whether `text[start..end]` has a byte of `class`. Bytes after `end` only serve to fill a vector.
#[inline(always)]
pub fn any_between(text: &[u8], start: usize, end: usize, class: Class) -> bool {
    match block_at(text, start) {
        Some(block) if end - start <= block.len() => {
            (Baseline.mask32(block, class).trailing_zeros() as usize) < end - start
        }
        _ => find(&text[..text.len().min(end + 31)], start, class) < end,
    }
}
