//! The writers, which turn nodes into YAML, JSON or the test suite's events.
//!
//! A [`Printer`] is a stream of documents on its way to an [`Output`]. It picks the writer that its
//! [`Style`] asks for, and puts the right markers between documents.

mod escaping;
mod events;
mod highlight;
mod json;
mod output;
mod paint;
mod pen;
mod printer;
mod split;
mod style;
mod tree;
mod verbatim;
mod yaml;

pub use events::EventWriter;
pub use highlight::highlighted;
pub use output::Output;
pub use paint::{Ink, Palette};
pub use printer::{Opening, Previous, Printer};
pub use style::{Mode, Style};
pub use tree::{Selection, Subtree, TreePrinter};
pub use verbatim::own_text;
