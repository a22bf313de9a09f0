//! The operators on times, which are scalars in the layout that `with_dtf` has set.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::go::layout::{RFC_3339, Time};
use crate::text::{Error, Result, quoted};
use crate::yq::expression::FunctionBody::{Fact, One, Whole};
use crate::yq::expression::{Call, YqFunction};
use crate::yq::node::YqNode;
use crate::yq::operators::times::{time_of, written_time};
use crate::yq::scalar::Scalar;
use crate::yq::scope::Scope;

pub const FUNCTIONS: &[YqFunction] = &[
    YqFunction::new(&["now"], 0..=0, Whole(|_, _| Ok(vec![local(Timestamp::now()).into()]))),
    YqFunction::new(&["with_dtf"], 2..=2, Whole(with_layout)),
    YqFunction::new(
        &["format_datetime"],
        1..=1,
        Fact(|call, node| Ok(written_time(&time(call, node)?, &call.text(0, node)?))),
    ),
    YqFunction::new(&["tz"], 1..=1, One(in_zone)),
    YqFunction::new(&["to_unix"], 0..=0, Fact(|call, node| Ok(time(call, node)?.instant.as_second().into()))),
    YqFunction::new(&["from_unix"], 0..=0, Fact(from_unix)),
];

fn local(instant: Timestamp) -> Scalar {
    written_time(&Time::in_zone(instant, &TimeZone::system()), RFC_3339)
}

fn time(call: Call<'_>, node: &YqNode) -> Result<Time> {
    let wanted =
        || format!("a time like {}, or another layout from `with_dtf`", quoted(call.scope.time_layout));
    node.scalar().and_then(|scalar| time_of(call.scope, &scalar)).ok_or_else(|| call.needs(&wanted(), node))
}

fn with_layout(call: Call<'_>, inputs: &[YqNode]) -> Result<Vec<YqNode>> {
    let layout = call
        .scope
        .read_only()
        .evaluate(&call.arguments[0], inputs)?
        .first()
        .map(YqNode::text)
        .unwrap_or_default();
    Scope { time_layout: &layout, ..call.scope }.evaluate(&call.arguments[1], inputs)
}

fn in_zone(call: Call<'_>, node: &YqNode) -> Result<YqNode> {
    let zone = match &*call.text(0, node)? {
        "" | "UTC" => TimeZone::UTC,
        "Local" => TimeZone::system(),
        name => {
            TimeZone::get(name).map_err(|_| Error::new(format!("there is no time zone {}", quoted(name))))?
        }
    };
    Ok(node.revised(written_time(&Time::in_zone(time(call, node)?.instant, &zone), call.scope.time_layout)))
}

fn from_unix(call: Call<'_>, node: &YqNode) -> Result<Scalar> {
    let seconds = node.scalar().and_then(|scalar| scalar.number()).map(|number| number.to_float());
    let instant = seconds
        .filter(|seconds| seconds.is_finite())
        .and_then(|seconds| Timestamp::from_second(seconds.floor() as i64).ok());
    instant.map(local).ok_or_else(|| call.needs("a number of seconds", node))
}
