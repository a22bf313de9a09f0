//! Recursing on the depth of data, which a user may lift to a million levels.

use std::sync::LazyLock;

/// Runs one level of a recursion, on a new piece of stack if the present one is nearly used up.
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// Runs `work` on a stack that is large enough for the recursion of a jq program or a schema. Calls inside it cost nothing.
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    const LEAST: usize = 4 << 20;
    // Under `ulimit -v`, most of the address space is left to the documents.
    static ROOM: LazyLock<usize> = LazyLock::new(|| {
        let mut sizes = std::iter::successors(Some(crate::parallel::STACK), |size| Some(size / 2));
        let can_spare = |size: usize| {
            let mut probe = Vec::<u8>::new();
            probe.try_reserve_exact(8 * size).is_ok() && !std::hint::black_box(probe.as_ptr()).is_null()
        };
        sizes.find(|&size| size <= LEAST || can_spare(size)).unwrap_or(LEAST)
    });
    stacker::maybe_grow(*ROOM / 2, *ROOM, work)
}
