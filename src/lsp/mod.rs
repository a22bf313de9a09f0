//! The language server: from an editor's messages to answers about its open files.
//!
//! It has no rules of its own. Errors come from `document/` and `validate/`, and problems of style and their fixes from
//! `lint/` and `format/`. Whoever starts it supplies the [`Workspace`], which finds each file's settings and schemas.

mod actions;
mod anchors;
mod completion;
mod diagnostics;
mod hover;
mod inbox;
mod open_file;
mod outline;
mod server;
mod workspace;

pub use server::serve;
pub use workspace::{StyleRules, Workspace};
