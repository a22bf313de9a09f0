//! Pairing the entries and items of two values, to tell what was added, removed, changed or moved.
//!
//! A [`Pairing`] is of one level: its users descend into the pairs that are not the same.
//! A [`TreeComparison`] does that for two files, and lists the changes.

mod changes;
mod items;
mod leftovers;
mod likeness;
mod members;
mod pairing;
mod resources;
mod subsequence;

pub use changes::{Change, OrderPolicy, TreeComparison, Versions};
pub use leftovers::Values;
pub use likeness::Leaves;
pub use members::{Holder, Member, values};
pub use pairing::Pairing;
pub use resources::ItemName;
pub use subsequence::common_subsequence;

#[cfg(feature = "cli")]
pub use self::resources::ResourceName;
