//! A problem as data, from where it is found to the text that people read.

mod code;
mod model;
#[cfg(any(feature = "lint", feature = "validate"))]
mod nearest;
mod quoting;
mod render;

pub use code::Code;
pub use model::{Diagnostic, Error, Excerpt, Fix, Location, Result, Severity};
#[cfg(any(feature = "lint", feature = "validate"))]
pub use nearest::nearest;
pub use quoting::{quoted, without_passwords};

#[cfg(feature = "validate")]
pub use self::{nearest::is_slip, quoting::printable};
#[cfg(feature = "cli")]
pub use self::{
    quoting::{inert, is_workflow_command, printable_name},
    render::Highlights,
};
