//! What the operators and the functions do to nodes, once their operands have been evaluated.

pub mod arithmetic;
pub mod compare;
mod merge;
pub mod times;
pub mod traverse;

pub use merge::MergeRules;
