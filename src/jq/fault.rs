//! Errors of a running program, worded as jq words them.
//!
//! An error is a plain value that `catch` can take, so the node that caused it is noted on the side.

use std::cell::{Cell, RefCell};

use super::source::Node;
use super::value::Value;

pub type Fault = jaq_core::Error<Value>;
pub type Outcome<T = Value> = Result<T, Fault>;

/// Recursion stops while this much stack is left.
const STACK_RESERVE: usize = 1 << 20;
pub const TOO_DEEP: &str = "the program recurses too deeply";

thread_local! {
    /// The message of the last error that a node caused, and that node.
    static CULPRIT: RefCell<Option<(String, Node)>> = const { RefCell::new(None) };
    static HAS_RUN_OUT_OF_STACK: Cell<bool> = const { Cell::new(false) };
}

/// An error that is about the first of `values` that comes from a document.
#[cold]
pub fn blame(values: &[&Value], message: String) -> Fault {
    CULPRIT.set(values.iter().find_map(|value| value.node()).map(|node| (message.clone(), node.clone())));
    Fault::new(message.into())
}

pub fn take_culprit() -> Option<(String, Node)> {
    CULPRIT.take()
}

/// A value's type and its start, as in `string ("abc")`.
pub fn describe(value: &Value) -> String {
    let json = super::json::preview(value);
    match json.char_indices().nth(29).and(json.char_indices().nth(26)) {
        Some((cut, _)) => format!("{} ({}...)", value.type_name(), &json[..cut]),
        None => format!("{} ({json})", value.type_name()),
    }
}

/// An error that says something of one value.
pub fn complain(value: &Value, remark: &str) -> Fault {
    blame(&[value], format!("{} {remark}", describe(value)))
}

pub fn complain_of_both(left: &Value, right: &Value, remark: &str) -> Fault {
    blame(&[left, right], format!("{} and {} {remark}", describe(left), describe(right)))
}

/// `..` swallows errors, so this one is also noted for the end of the run.
pub fn check_stack() -> Outcome<()> {
    if stacker::remaining_stack().is_some_and(|left| left < STACK_RESERVE) {
        HAS_RUN_OUT_OF_STACK.set(true);
        return Err(Fault::str(TOO_DEEP));
    }
    Ok(())
}

pub fn take_stack_overflow() -> bool {
    HAS_RUN_OUT_OF_STACK.take()
}
