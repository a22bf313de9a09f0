//! The calls that the standard library has no portable form of. `unix` and `windows` have the same functions.

#[cfg(unix)]
mod signals;
pub mod streams;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

#[derive(Clone, Copy)]
pub enum Direction {
    Read,
    Write,
}
