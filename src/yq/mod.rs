//! yq's language: an expression and documents in, and nodes out.
//!
//! An expression maps a list of nodes to another. Nodes are mutable and know their parents, as in yq, and are opened
//! from the tree only as far as the expression goes. `output/` hands a result to `change/`, which edits the text.

mod document;
mod evaluate;
mod expression;
mod functions;
mod node;
mod operators;
mod output;
mod parse;
mod program;
mod scalar;
mod scope;

pub use document::{Provenance, YqDocument};
pub use node::{Shape, YqNode};
pub use output::{NodeJsonWriter, reindented, rendered, revised, with_tree};
pub use program::YqProgram;
pub use scalar::Scalar;
pub use scope::YqSettings;
