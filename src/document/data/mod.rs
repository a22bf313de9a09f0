//! From a tree to its data: aliases and merge keys seen through, scalars typed, keys compared, values hashed.

pub(super) mod checks;
pub(super) mod entries;
pub(super) mod expansion;
pub(super) mod fingerprint;
pub(super) mod key_index;
pub(super) mod keys;
pub(super) mod sameness;
pub(super) mod view;
