//! From the settings, the operands and a mode's work on one file or document to the printed or rewritten results.

pub mod batches;
pub mod each_file;
pub mod handler;
pub mod labels;
pub mod reporting;
pub mod results;
pub mod revisions;
pub mod rewrite;
pub mod session;
pub mod settings;
pub mod verbatim;
