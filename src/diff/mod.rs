//! Pairing the entries and items of two values, to tell what was added, removed, changed or moved.

mod revised;

pub use revised::{Place, Revised};
