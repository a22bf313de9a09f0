//! Recursing on the depth of data, which a user may lift to a million levels.

use std::sync::LazyLock;

use super::parallel::STACK;

/// Runs one level of a recursion, on a new piece of stack if the present one is nearly used up.
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// Runs `work` on a stack that is large enough for the recursion of a jq program or a schema. Calls inside it cost nothing.
#[cfg_attr(not(any(feature = "jq", feature = "validate")), allow(dead_code))]
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    // Under `ulimit -v`, most of the address space is left to the documents.
    static ROOM: LazyLock<usize> =
        LazyLock::new(|| memory_limit().map_or(STACK, |limit| (limit / 10).clamp(4 << 20, STACK)));
    stacker::maybe_grow(*ROOM / 2, *ROOM, work)
}

/// The bytes that `ulimit -v` or `ulimit -d` allows the process, if either is set.
pub fn memory_limit() -> Option<usize> {
    #[cfg(unix)]
    return [libc::RLIMIT_AS, libc::RLIMIT_DATA]
        .into_iter()
        .filter_map(|resource| {
            let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
            // SAFETY: `getrlimit` writes only to `limit`, which outlives the call.
            unsafe { libc::getrlimit(resource, &mut limit) };
            usize::try_from(limit.rlim_cur).ok().filter(|_| limit.rlim_cur != libc::RLIM_INFINITY)
        })
        .min();
    #[cfg(not(unix))]
    None
}

/// The children of a value that may nest deeper than any stack. They are dropped through [`deeper`].
#[derive(Clone)]
pub struct Nested<T>(pub Vec<T>);

impl<T> Default for Nested<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Drop for Nested<T> {
    fn drop(&mut self) {
        if !self.0.is_empty() {
            deeper(|| self.0.clear());
        }
    }
}
