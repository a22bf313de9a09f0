//! Between a scalar and a time, in the layout that `with_dtf` has set.

use crate::go::layout::{RFC_3339, Time};
use crate::yq::scalar::Scalar;
use crate::yq::scope::Scope;

/// By default, a date alone is a time too.
pub fn time_of(scope: Scope<'_>, scalar: &Scalar) -> Option<Time> {
    let is_default = scope.time_layout == RFC_3339;
    // Most strings are ruled out without a pattern.
    if is_default && scalar.text.as_bytes().get(4) != Some(&b'-') {
        return None;
    }
    Time::parse(scope.time_layout, &scalar.text)
        .or_else(|| Time::parse("2006-01-02", &scalar.text).filter(|_| is_default))
}

/// It has the type that its text would have in a document.
pub fn written_time(time: &Time, layout: &str) -> Scalar {
    Scalar::plain(&time.format(layout))
}
