//! The edits that name their places: by a ypath, or by the pointers of a JSON patch. Each makes a changed
//! value of a document, which `change/` writes into its text.

mod action;
mod amendments;
mod by_path;
#[cfg(feature = "cli")]
mod draft;
#[cfg(feature = "cli")]
mod json_patch;
mod targets;

pub use action::{Edit, EditAction};

#[cfg(feature = "cli")]
pub use self::{action::typed_value, json_patch::JsonPatch};
