//! The writers, which turn nodes into YAML, JSON or the test suite's events.
//!
//! A [`Printer`] is a stream of documents on its way to an [`Output`]. It picks the writer that its
//! [`Style`] asks for, and puts the right markers between documents.

mod batches;
mod escaping;
#[cfg(feature = "cli")]
mod event_table;
#[cfg(feature = "cli")]
mod events;
#[cfg(feature = "cli")]
mod highlight;
mod json;
mod output;
mod paint;
mod palette;
mod pen;
mod printer;
mod style;
mod tree;
mod verbatim;
mod yaml;

pub use output::Output;
pub use palette::{Ink, Palette};
pub use printer::{DocumentOpening, Previous, Printer};
pub use style::{Mode, Style};
pub use tree::{Selection, Subtree, TreePrinter};

#[cfg(feature = "cli")]
pub use self::{
    event_table::EventTable,
    events::{EventDetails, EventWriter},
    highlight::highlighted,
    printer::Printed,
    tree::lost_tag,
};
