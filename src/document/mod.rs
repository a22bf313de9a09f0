//! From an input to documents, each one flat array of nodes that point into its text. `tree` is at the
//! bottom, `data` and `comments` build on it, and `load` and `walk` on those.
//!
//! A [`Loader`] turns an input into one [`Tree`] at a time. [`Data`] is that tree as values, with
//! aliases and merge keys seen through, and a [`Walk`] shows it to a writer. A [`Stream`] shows a
//! writer the same nodes straight from the parser, with no tree.

mod comments;
mod data;
mod load;
mod tree;
mod walk;

pub use comments::is_header_line;
pub use data::checks::{dropped_tag_diagnostic, template_diagnostic};
pub use data::entries::{MergeOrder, Pair, merge_precedence};
pub use data::expansion::{AliasLimit, Expansion};
pub use data::fingerprint::hash;
pub use data::keys::Key;
pub use data::sameness::KeyIdentity;
pub use data::view::Data;
pub use load::assembler::Assembler;
pub use load::documents::Documents;
pub use load::forest::Forest;
pub use load::graft::Graft;
pub use load::loader::{LoadOptions, Loader};
pub use load::owned::OwnedTree;
#[cfg(feature = "cli")]
pub use load::recovery::Recovered;
pub use tree::caches::{Fingerprint, Indentation};
pub use tree::comments::{NodeComments, comment_lines};
pub use tree::nodes::{NodeTable, Tree};
pub use tree::properties::Props;
pub use tree::records::{NodeId, ROOT};
pub use walk::fast_path::visit_alone;
pub use walk::short::Short;
pub use walk::stream::Stream;
pub use walk::visit::{Cut, FastWriter, Offer, Visitable, Visitor};
pub use walk::walker::{Walk, WalkOptions};

#[cfg(feature = "cli")]
pub use self::comments::extract_comments;
