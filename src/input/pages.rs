//! Growing large buffers with few page faults, which otherwise take a third of a run.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

const HUGE_PAGE: usize = 2 << 20;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
const HEAP_ROOM: usize = 4 * HUGE_PAGE;
/// What an allocator puts before a block, at most.
const ALLOCATOR_HEADER: usize = 64;

/// A buffer that can grow large.
pub trait Growable {
    /// Makes room for `more` elements. A large buffer gets huge pages.
    fn make_room(&mut self, more: usize);

    /// Makes room for `more` elements that may never come, unless the process cannot have that
    /// much. Room that stays untouched costs nothing.
    fn try_set_aside(&mut self, more: usize);
}

macro_rules! growable {
    ($buffer:ty, $element:ty $(, $parameter:ident)?) => {
        impl$(<$parameter>)? Growable for $buffer {
            fn make_room(&mut self, more: usize) {
                if self.capacity() - self.len() < more {
                    self.try_set_aside(more.max(self.capacity()));
                    self.reserve(more);
                }
            }

            fn try_set_aside(&mut self, more: usize) {
                let size = size_of::<$element>();
                let capacity = fitted(self.len().saturating_add(more).saturating_mul(size)) / size;
                if self.try_reserve_exact(capacity - self.len()).is_ok() {
                    prefer_huge_pages(self.as_ptr().cast(), self.capacity() * size);
                }
            }
        }
    };
}

growable!(Vec<T>, T, T);
growable!(String, u8);

/// Linux aligns a block to huge pages only if its size is a multiple of theirs.
fn fitted(bytes: usize) -> usize {
    let pages = bytes.saturating_add(ALLOCATOR_HEADER).checked_next_multiple_of(HUGE_PAGE);
    pages.filter(|_| bytes >= HUGE_PAGE / 2).map_or(bytes, |pages| pages - ALLOCATOR_HEADER)
}

/// The addresses that a growing buffer is about to reach, so that an idle thread can take their page faults.
/// In a virtual machine, a huge page that the host must first provide takes milliseconds.
#[derive(Default)]
pub struct PagesAhead(Mutex<Range<usize>>);

impl PagesAhead {
    /// Notes that `filled` is expected to grow in place by `more` elements.
    pub fn follow<T>(&self, filled: &[T], more: usize) {
        /// The buffer's own thread would reach a nearer page first, and both would clear it.
        const NEAREST: usize = HUGE_PAGE / 4;
        const FURTHEST: usize = 4 * HUGE_PAGE;
        let end = filled.as_ptr_range().end.addr();
        // A small buffer has yet to prove that it needs more pages.
        let reach = more.saturating_mul(size_of::<T>()).min(size_of_val(filled)).min(FURTHEST);
        let mut ahead = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let first = (end + NEAREST).next_multiple_of(HUGE_PAGE);
        let has_moved = ahead.start > first + FURTHEST;
        *ahead = if has_moved { first } else { first.max(ahead.start) }..end + reach;
    }

    /// Returns whether there was a page to fault in.
    pub fn fault_next(&self) -> bool {
        let mut ahead = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(page) = ahead.next() else { return false };
        ahead.start = page + HUGE_PAGE;
        drop(ahead);
        fault_in(page);
        true
    }
}

#[cfg(target_os = "linux")]
fn fault_in(page: usize) {
    // SAFETY: this advice changes no contents and no permissions, so it is sound for any address. A refusal is harmless.
    unsafe { libc::madvise(std::ptr::without_provenance_mut(page), 1, libc::MADV_POPULATE_WRITE) };
}

#[cfg(not(target_os = "linux"))]
fn fault_in(_: usize) {}

/// Readies the heap for a long run. glibc would map and unmap the buffers of each piece of work, and
/// every unmapping stalls all threads.
pub fn settle_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        static SETTLED: std::sync::Once = std::sync::Once::new();
        SETTLED.call_once(|| {
            tune_allocator(libc::M_MMAP_THRESHOLD, HUGE_PAGE - HUGE_PAGE / 4);
            tune_allocator(libc::M_TRIM_THRESHOLD, 4 * HEAP_ROOM);
            tune_allocator(libc::M_TOP_PAD, HEAP_ROOM);
            // Small blocks would else be merged in one slow sweep.
            tune_allocator(libc::M_MXFAST, 0);
            use_huge_heap();
        });
    }
}

/// Puts huge pages under the many small blocks that work on a large text may take. Only the first large text counts.
#[cfg(feature = "cli")]
#[cfg_attr(not(all(target_os = "linux", target_env = "gnu")), expect(unused_variables))]
pub fn widen_heap(text_length: usize) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if text_length >= HUGE_PAGE {
        const USUAL_MMAP_MAX: usize = 1 << 16;
        static WIDENED: std::sync::Once = std::sync::Once::new();
        WIDENED.call_once(|| {
            let bytes = text_length.saturating_mul(16).min(1 << 30);
            settle_heap();
            tune_allocator(libc::M_TRIM_THRESHOLD, bytes + 4 * HEAP_ROOM);
            // The block comes from the heap, and leaves its pages there when it is freed.
            tune_allocator(libc::M_MMAP_MAX, 0);
            Vec::<u8>::new().try_set_aside(bytes);
            tune_allocator(libc::M_MMAP_MAX, USUAL_MMAP_MAX);
        });
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn tune_allocator(setting: i32, value: usize) {
    // SAFETY: these settings only say how the allocator manages free memory, and may change at any time.
    unsafe { libc::mallopt(setting, value as i32) };
}

/// Moves the top of this thread's heap on to a huge page. What is skipped is never touched, and costs nothing.
pub fn use_huge_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const PROBE: usize = HUGE_PAGE / 4;
        let probe = std::hint::black_box(Vec::<u8>::with_capacity(PROBE));
        let top = probe.as_ptr();
        drop(probe);
        let gap = top.align_offset(HUGE_PAGE);
        prefer_huge_pages(top.wrapping_add(gap), HEAP_ROOM - HUGE_PAGE);
        for _ in 0..2 {
            std::mem::forget(std::hint::black_box(Vec::<u8>::with_capacity(gap / 2)));
        }
    }
}

#[cfg(target_os = "linux")]
fn prefer_huge_pages(start: *const u8, size: usize) {
    const PAGE: usize = 4096;
    /// Replaces small pages by a huge one at once, since Linux 6.1.
    const MADV_COLLAPSE: i32 = 25;
    let skipped = start.addr() % PAGE;
    // SAFETY: this advice changes no contents and no permissions, only how pages are backed, so it is
    // sound for any range. A refusal is harmless.
    let advise =
        |size, advice| unsafe { libc::madvise(start.wrapping_sub(skipped).cast_mut().cast(), size, advice) };
    if size + ALLOCATOR_HEADER >= HUGE_PAGE {
        advise(size + skipped, libc::MADV_HUGEPAGE);
        // The allocator has written its header, and so has started the block on a small page.
        if skipped > 0 {
            advise(HUGE_PAGE, MADV_COLLAPSE);
        }
    }
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages(_: *const u8, _: usize) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_page_ahead_is_faulted_once_and_none_past_the_expected_end() {
        let buffer = vec![0_u8; 16 * HUGE_PAGE];
        let filled = &buffer[..buffer.as_ptr().align_offset(HUGE_PAGE) + 8 * HUGE_PAGE + 1];
        let pages = PagesAhead::default();
        let faults = |more| {
            pages.follow(filled, more);
            std::iter::from_fn(|| pages.fault_next().then_some(())).count()
        };
        assert_eq!([HUGE_PAGE / 2, 2 * HUGE_PAGE, 2 * HUGE_PAGE, usize::MAX].map(faults), [0, 2, 0, 2]);
    }
}
