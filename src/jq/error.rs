//! The errors of a running program, in jq's words, and the diagnostic for one that is not caught.
//!
//! An error is a plain value that `catch` can take, so its node and its code are kept on the side.

use std::cell::RefCell;

use super::value::{InputNode, JqValue, ObjectKey, ValueView, shared_key};
use crate::document::{ROOT, Tree};
use crate::text::{Code, Error};

/// Indentation makes the text of a result grow with the square of its depth.
const DEEPEST_RESULT: usize = 2048;

/// Why a term stops early.
pub enum JqError {
    /// An error, which `try` can catch.
    Thrown(JqValue),
    /// A builtin such as `limit` has all the results that it wants.
    Enough,
    Halt(i32),
    /// An error that ends the run, whatever the program says.
    Fatal(Error),
}

impl JqError {
    #[cold]
    pub fn new(message: impl Into<String>) -> Self {
        Self::Thrown(message.into().into())
    }
}

pub type Outcome<T = JqValue> = Result<T, JqError>;

/// What is known of the last error beyond its message, which is all that the program sees.
#[derive(Default)]
struct ErrorDetails {
    message: String,
    node: Option<InputNode>,
    code: Option<Code>,
}

thread_local! {
    static LAST_ERROR: RefCell<Option<ErrorDetails>> = const { RefCell::new(None) };
}

/// An error that is located at the first of `values` that comes from a document.
#[cold]
pub fn error_at(values: &[&JqValue], message: String) -> JqError {
    let node = values.iter().find_map(|value| value.node()).cloned();
    LAST_ERROR.set(node.map(|node| ErrorDetails { message: message.clone(), node: Some(node), code: None }));
    JqError::new(message)
}

/// Throws `message` in place of `cause`, whose code comes back if nothing catches it.
#[cold]
pub fn rethrow(cause: &Error, node: Option<&InputNode>, message: String) -> JqError {
    let (node, code) = (node.cloned(), cause.code().map(Code));
    LAST_ERROR.set(Some(ErrorDetails { message: message.clone(), node, code }));
    JqError::new(message)
}

/// The diagnostic for a value that no `try` has caught.
pub fn uncaught(thrown: &JqValue) -> Error {
    let message = thrown.as_str().map_or_else(|| format!("{thrown} (not a string)"), str::to_owned);
    let details = LAST_ERROR.take().filter(|last| last.message == message).unwrap_or_default();
    details
        .node
        .map_or_else(|| Error::new(&message), |node| node.error(message.clone()))
        .with_code(details.code)
}

/// Releases the document that the last error points into.
pub fn forget_last_error() {
    LAST_ERROR.set(None);
}

/// A value's type and its start, as in `string ("abc")`.
pub fn describe(value: &JqValue) -> String {
    let json = super::json::preview(value);
    match json.char_indices().nth(29).and(json.char_indices().nth(26)) {
        Some((cut, _)) => format!("{} ({}...)", value.type_name(), &json[..cut]),
        None => format!("{} ({json})", value.type_name()),
    }
}

/// An error whose message starts with a value.
pub fn value_error(value: &JqValue, problem: &str) -> JqError {
    error_at(&[value], format!("{} {problem}", describe(value)))
}

pub fn operands_error(left: &JqValue, right: &JqValue, problem: &str) -> JqError {
    error_at(&[left, right], format!("{} and {} {problem}", describe(left), describe(right)))
}

impl JqValue {
    pub fn require_array(&self, problem: &str) -> Outcome<()> {
        if matches!(self.view(), ValueView::Array) { Ok(()) } else { Err(value_error(self, problem)) }
    }

    pub fn to_key(&self) -> Outcome<ObjectKey> {
        self.as_str()
            .map(shared_key)
            .ok_or_else(|| error_at(&[self], format!("Cannot use {} as object key", describe(self))))
    }

    /// Refuses a scalar in place of a document that is a collection, which is what `==` for `=` gives.
    pub fn check_replaces(&self, document: Tree<'_>) -> crate::text::Result<()> {
        if self.is_collection() || !document.kind(ROOT).is_collection() {
            return Ok(());
        }
        let message = format!(
            "{} would replace the whole document; an update is written with `=` or `|=`",
            describe(self)
        );
        Err(document.error(ROOT, message))
    }

    /// Refuses a value that is too deep to be written.
    pub(super) fn check_depth(&self) -> crate::text::Result<()> {
        if self.is_deeper_than(DEEPEST_RESULT) {
            return Err(Error::new(format!("the result nests more than {DEEPEST_RESULT} levels deep")));
        }
        Ok(())
    }
}
