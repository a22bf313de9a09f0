//! A parsed document, held as one flat array of nodes that point into its text.
//!
//! A [`Loader`] turns an input into one [`Tree`] at a time. [`Data`] is that tree as values, with
//! aliases and merge keys seen through, and a [`Walk`] shows it to a writer. A [`Stream`] shows a
//! writer the same nodes straight from the parser, with no tree.

mod ahead;
mod aliases;
mod assembler;
mod builder;
mod comments;
mod data;
mod digest;
mod documents;
mod entries;
mod expansion;
mod fingerprint;
mod forest;
mod graft;
mod key_screen;
mod keys;
mod loader;
mod owned;
mod parents;
mod relabel;
mod root_keys;
mod run;
mod short;
mod sorted;
mod stream;
mod tree;
mod visit;
mod walk;

pub use assembler::Assembler;
pub use comments::{Notes, comment_lines, is_header_line, lines_of};
pub use data::{Data, template_complaint, write_canonical};
pub use digest::{Digest, Omissions};
pub use documents::Documents;
pub use entries::{MergeOrder, Pair, merge_precedence};
pub use expansion::{AliasLimit, Expansion};
pub use fingerprint::Fingerprint;
pub use forest::Forest;
pub use graft::Graft;
pub use keys::Key;
pub use loader::{LoadOptions, Loader};
pub use owned::Owned;
pub use parents::Parents;
pub use run::{Offer, Shortcut, visit_alone};
pub use short::Short;
pub use stream::Stream;
pub use tree::{NodeId, ROOT, Shape, Tree};
pub use visit::{Content, Cut, Props, Visitor};
pub use walk::{View, Walk};
