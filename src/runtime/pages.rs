//! Growing large buffers with few page faults, without which a dump of a large document takes nearly twice as long.

const HUGE_PAGE: usize = 2 << 20;
/// What an allocator puts before a block, at most.
const ALLOCATOR_HEADER: usize = 64;

/// A buffer that can grow large.
pub trait Growable {
    /// Makes room for `more` elements. A large buffer gets huge pages.
    fn make_room(&mut self, more: usize);

    /// Reserves room for `more` elements if the system grants it. Untouched room uses no memory.
    fn try_set_aside(&mut self, more: usize);
}

macro_rules! growable {
    ($buffer:ty, $element:ty, $append:ident $(, $parameter:ident)?) => {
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
                // Reallocating would copy the elements before the advice is given, and so to small pages.
                let mut grown = Self::new();
                if capacity > self.capacity() && grown.try_reserve_exact(capacity).is_ok() {
                    prefer_huge_pages(grown.as_ptr().cast(), grown.capacity() * size);
                    grown.$append(self);
                    *self = grown;
                }
            }
        }
    };
}

growable!(Vec<T>, T, append, T);
growable!(String, u8, push_str);

/// Linux aligns a block to huge pages only if its size is a multiple of theirs.
fn fitted(bytes: usize) -> usize {
    let pages = bytes.saturating_add(ALLOCATOR_HEADER).checked_next_multiple_of(HUGE_PAGE);
    pages.filter(|_| bytes >= HUGE_PAGE / 2).map_or(bytes, |pages| pages - ALLOCATOR_HEADER)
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
