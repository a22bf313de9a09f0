//! CEL's durations and timestamps, with Go's syntax and range. The crate's own need a table of all time zones.

use std::cmp::Ordering;

use cel::common::traits::{Adder, Comparer, Subtractor};
use cel::common::types::{CelInt, CelString, DURATION_TYPE, TIMESTAMP_TYPE};
use cel::common::value::{CowVal, Val};
use cel::{DeclarationError, Env, ExecutionError};
use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

use super::declare::{failure, not_a, overloads, value_type, wrong_type};
use crate::go;

/// In nanoseconds.
#[derive(Clone, Debug, PartialEq)]
pub struct Duration(pub i64);

#[derive(Clone, Debug, PartialEq)]
pub struct Instant(pub Timestamp);

macro_rules! time_type {
    ($name:ident, $cel_type:expr) => {
        value_type!(
            $name,
            $cel_type,
            fn as_comparer(&self) -> Option<&dyn Comparer> {
                Some(self)
            },
            fn as_adder<'b, 'v>(&'b self) -> Option<&'b (dyn Adder + 'v)>
            where
                Self: 'v,
            {
                Some(self)
            },
            fn as_subtractor<'b, 'v>(&'b self) -> Option<&'b (dyn Subtractor + 'v)>
            where
                Self: 'v,
            {
                Some(self)
            }
        );

        impl Comparer for $name {
            fn compare(&self, other: &dyn Val) -> Result<Ordering, ExecutionError> {
                other
                    .downcast_ref::<Self>()
                    .map(|other| self.0.cmp(&other.0))
                    .ok_or_else(|| wrong_type(other))
            }
        }

        impl Adder for $name {
            fn add<'b, 'v>(&'b self, other: &(dyn Val + 'v)) -> Result<CowVal<'b, 'v>, ExecutionError>
            where
                Self: 'v,
            {
                sum(self, 1, other)
            }
        }

        impl Subtractor for $name {
            fn sub<'b, 'v>(&'b self, other: &(dyn Val + 'v)) -> Result<CowVal<'b, 'v>, ExecutionError>
            where
                Self: 'v,
            {
                sum(self, -1, other)
            }
        }
    };
}
time_type!(Duration, DURATION_TYPE);
time_type!(Instant, TIMESTAMP_TYPE);

/// `a + sign * b`. Instants count as 1 and durations as 0, and the result is whichever that leaves.
fn sum<'b, 'v>(a: &dyn Val, sign: i128, b: &dyn Val) -> Result<CowVal<'b, 'v>, ExecutionError> {
    let measure = |value: &dyn Val| {
        let of_instant = value.downcast_ref::<Instant>().map(|instant| (1, instant.0.as_nanosecond()));
        let of_duration = || value.downcast_ref::<Duration>().map(|duration| (0, duration.0.into()));
        of_instant.or_else(of_duration).ok_or_else(|| wrong_type(value))
    };
    let ((a_instants, a_nanoseconds), (b_instants, b_nanoseconds)) = (measure(a)?, measure(b)?);
    let nanoseconds = a_nanoseconds + sign * b_nanoseconds;
    let result = match a_instants + sign * b_instants {
        0 => nanoseconds.try_into().ok().map(|length| CowVal::owned(Duration(length))),
        1 => {
            let instant = Timestamp::from_duration(SignedDuration::from_nanos_i128(nanoseconds));
            instant.ok().map(|instant| CowVal::owned(Instant(instant)))
        }
        _ => return Err(wrong_type(b)),
    };
    result.ok_or_else(|| failure("a time is out of range"))
}

impl Instant {
    /// `zone` is a name or an offset such as `-08:00`.
    fn civil(&self, zone: &str) -> Result<DateTime, ExecutionError> {
        let Some((hours, minutes)) = zone.split_once(':') else {
            // The zone may be one that only this machine lacks.
            let known = if zone == "UTC" { Ok(TimeZone::UTC) } else { TimeZone::get(zone) };
            return Ok(known.map_err(|_| ExecutionError::undeclared_reference(zone))?.to_datetime(self.0));
        };
        let offset = || {
            let minutes =
                i32::from(hours.parse::<i8>().ok()?).abs() * 60 + i32::from(minutes.parse::<u8>().ok()?);
            Offset::from_seconds(minutes * if hours.starts_with('-') { -60 } else { 60 }).ok()
        };
        Ok(offset().ok_or_else(|| not_a("time zone", zone))?.to_datetime(self.0))
    }
}

pub fn declare(env: &mut Env) -> Result<(), DeclarationError> {
    env.add_type(DURATION_TYPE)?;
    env.add_type(TIMESTAMP_TYPE)?;
    overloads! { env;
        function "duration"(text: CelString) => Duration(go::time::duration(text).ok_or_else(|| not_a("duration", text))?);
        function "duration"(same: Duration) => same.clone();
        function "string"(length: Duration) => format!("{}s", length.0 as f64 / 1e9);
        function "int"(length: Duration) => length.0;
        method "getHours"(length: Duration) => SignedDuration::from_nanos(length.0).as_hours();
        method "getMinutes"(length: Duration) => SignedDuration::from_nanos(length.0).as_mins();
        method "getSeconds"(length: Duration) => SignedDuration::from_nanos(length.0).as_secs();
        method "getMilliseconds"(length: Duration) => length.0 / 1_000_000;
        function "timestamp"(text: CelString) => {
            let instant = go::time::instant(text).filter(|_| text.contains('T'));
            Instant(instant.ok_or_else(|| not_a("timestamp", text))?)
        };
        function "timestamp"(seconds: CelInt) => Instant(Timestamp::from_second(**seconds).map_err(failure)?);
        function "timestamp"(same: Instant) => same.clone();
        function "string"(instant: Instant) => instant.0.to_string();
        function "int"(instant: Instant) => instant.0.as_second();
    }
    macro_rules! getters {
        ($time:ident: $($name:literal => $part:expr),*) => {$(overloads! { env;
            method $name(instant: Instant) => instant.civil("UTC").map(|$time| i64::from($part))?;
            method $name(instant: Instant, zone: CelString) => instant.civil(zone).map(|$time| i64::from($part))?;
        })*};
    }
    getters! { time:
        "getFullYear" => time.year(), "getMonth" => time.month() - 1, "getDayOfYear" => time.day_of_year() - 1,
        "getDate" => time.day(), "getDayOfMonth" => time.day() - 1,
        "getDayOfWeek" => time.weekday().to_sunday_zero_offset(), "getHours" => time.hour(),
        "getMinutes" => time.minute(), "getSeconds" => time.second(), "getMilliseconds" => time.millisecond()
    }
    Ok(())
}
