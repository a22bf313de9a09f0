//! The two path languages. A filter path such as `/ports/0` names one node, and a ypath expression
//! such as `/ports/*/select(. > 80)` matches any number. Both parse to an [`Expr`], which an
//! [`Evaluator`] runs on a tree.

mod alias;
mod describe;
mod eval;
mod expr;
mod filter;
mod hints;
mod lookup;
mod operand;
mod text;
mod trail;
mod value;
mod ypath;

pub use alias::{AliasSyntax, bind_path_aliases};
pub use eval::{Evaluator, Rules};
pub use expr::{Expr, Step};
pub use filter::path_to;
pub use hints::{jq_advice, likely_path, no_match, spell_step_to};
pub use operand::Operand;
pub use trail::Found;
