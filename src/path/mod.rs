//! Filter paths and ypath: two small parsers, one expression, one evaluator.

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
pub use hints::{jq_advice, likely_path};
pub use operand::Operand;
pub use trail::Found;
