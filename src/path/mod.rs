//! The two path languages. A filter path such as `/ports/0` names one node, and a ypath expression
//! such as `/ports/*/select(. > 80)` matches any number. Both parse to an [`Expr`], which an
//! [`Evaluator`] runs on a tree. A [`JsonPointer`] is the path of a patch or of a schema's error.

#[cfg(feature = "cli")]
mod alias;
mod cursor;
#[cfg(feature = "cli")]
mod describe;
mod eval;
mod expr;
mod filter;
mod hints;
mod literal;
mod lookup;
mod operand;
#[cfg(feature = "validate")]
mod pointer;
mod trail;
mod ypath;

pub use eval::{Evaluator, PathRules};
pub use expr::{Expr, PathStep};
pub use filter::path_to;
pub use hints::{likely_path, no_match, spell_step_to};
pub use operand::Operand;
#[cfg(feature = "validate")]
pub use pointer::JsonPointer;
pub use trail::PathMatch;

#[cfg(feature = "cli")]
pub use self::{
    alias::{AliasSyntax, bind_path_aliases},
    hints::jq_advice,
};
