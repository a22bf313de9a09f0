//! The document as a flat tree: building it, looking things up, and walking it for output.

mod ahead;
mod aliases;
mod assembler;
mod builder;
mod comments;
mod datum;
mod entries;
mod fingerprint;
mod join;
mod keys;
mod loader;
mod owned;
mod parents;
mod relabel;
mod stream;
mod tree;
mod visit;
mod walk;

pub use aliases::{DEFAULT_ALIAS_LIMIT, Expansion};
pub use assembler::Assembler;
pub use comments::{Line, Notes, lines_of};
pub use datum::spell_datum;
pub use entries::Pair;
pub use join::{Forest, Lists};
pub use keys::Key;
pub use loader::{LoadOptions, Loader};
pub use owned::Owned;
pub use parents::Parents;
pub use stream::Stream;
pub use tree::{NodeId, ROOT, Shape, Tree};
pub use visit::{Content, Props, Visitor};
pub use walk::{View, Walk};
