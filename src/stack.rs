//! Recursing on the depth of data, which a user may lift to a million levels.

/// Runs one level of a recursion, on a new piece of stack if the present one is nearly used up.
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
