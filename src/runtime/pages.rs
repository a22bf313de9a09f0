//! From a large buffer to a larger one on huge pages. Without them, page faults add a third or more to a dump of a
//! large document.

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
                let capacity = self.len().saturating_add(more);
                // Reallocating would copy the elements before the advice is given, and so to small pages.
                let mut grown = Self::new();
                if capacity > self.capacity() && grown.try_reserve_exact(capacity).is_ok() {
                    prefer_huge_pages(grown.as_ptr().cast(), grown.capacity() * size_of::<$element>());
                    grown.$append(self);
                    *self = grown;
                }
            }
        }
    };
}

growable!(Vec<T>, T, append, T);
growable!(String, u8, push_str);

#[cfg(target_os = "linux")]
fn prefer_huge_pages(start: *const u8, size: usize) {
    const PAGE: usize = 4096;
    const HUGE_PAGE: usize = 2 << 20;
    if size >= HUGE_PAGE {
        let skipped = start.addr() % PAGE;
        let first_page = start.wrapping_sub(skipped).cast_mut().cast();
        // SAFETY: this advice changes no contents and no permissions, only how pages are backed, so it is
        // sound for any range. A refusal is harmless.
        unsafe { libc::madvise(first_page, skipped + size, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages(_: *const u8, _: usize) {}
