//! Pairing the entries and items of two values, to tell what was added, removed, changed or moved.
//!
//! Both sides are [`Revised`] values, so either may be a document as it stands or a program's
//! result. A [`Pairing`] is of one level: its users descend into the pairs that are not equal.
//! A [`Comparison`] does that for two files, and lists the changes.

mod changes;
mod compare;
mod items;
mod members;
mod pairing;
mod revised;

pub use changes::{Change, Comparison, Moves, Versions};
pub use compare::{are_equal, fingerprint, has_keys_of, is_same_text};
pub use items::Name;
pub use members::{Holder, Member};
pub use pairing::Pairing;
pub use revised::{Entry, Form, NewValues, Place, Revised};

/// Each item of a large sequence misses the cache. Asking for several at once lets the misses overlap.
const FETCHED_AT_ONCE: usize = 32;
