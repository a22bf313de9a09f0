//! Writing YAML, JSON and the test suite's events.

mod events;
mod json;
mod output;
mod paint;
mod printer;
mod split;
mod style;
mod tree;
mod verbatim;
mod yaml;

pub use events::EventWriter;
pub use output::Output;
pub use paint::{Ink, Palette};
pub use printer::{Opening, Previous, Printer};
pub use style::{Mode, Style};
pub use tree::{Selection, Subtree, TreePrinter};
