//! Growing large buffers with few page faults.

/// A buffer that can grow large.
pub trait Growable {
    /// Makes room for `more` elements. A large buffer gets huge pages, which saves most of its
    /// page faults.
    fn make_room(&mut self, more: usize);

    /// Makes room for `more` elements that may never come, unless the process cannot have that
    /// much. Room that stays untouched costs nothing.
    fn try_set_aside(&mut self, more: usize);
}

impl<T> Growable for Vec<T> {
    fn make_room(&mut self, more: usize) {
        if self.capacity() - self.len() < more {
            self.reserve(more);
            prefer_huge_pages(self.as_ptr().cast(), self.capacity() * size_of::<T>());
        }
    }

    fn try_set_aside(&mut self, more: usize) {
        if self.try_reserve_exact(more).is_ok() {
            prefer_huge_pages(self.as_ptr().cast(), self.capacity() * size_of::<T>());
        }
    }
}

impl Growable for String {
    fn make_room(&mut self, more: usize) {
        if self.capacity() - self.len() < more {
            self.reserve(more);
            prefer_huge_pages(self.as_ptr(), self.capacity());
        }
    }

    fn try_set_aside(&mut self, more: usize) {
        if self.try_reserve_exact(more).is_ok() {
            prefer_huge_pages(self.as_ptr(), self.capacity());
        }
    }
}

#[cfg(target_os = "linux")]
fn prefer_huge_pages(start: *const u8, size: usize) {
    const PAGE: usize = 4096;
    const WORTH_IT: usize = 4 << 20;
    let skipped = start.addr() % PAGE;
    if size >= WORTH_IT {
        // SAFETY: the advice changes no contents and no permissions, only how pages are backed,
        // so it is sound for any range. A refusal is harmless.
        unsafe {
            libc::madvise(start.wrapping_sub(skipped).cast_mut().cast(), size + skipped, libc::MADV_HUGEPAGE)
        };
    }
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages(_: *const u8, _: usize) {}
