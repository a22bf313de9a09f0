//! Builtins on numbers, most of which jq takes from the C library.
//!
//! C libraries differ, and we want one result on every system. The `libm` crate has the usual algorithms, and
//! `pxfm` gives the same last digit where today's C libraries round correctly.

use crate::jq::error::{Outcome, value_error};
use crate::jq::number::JqNumber;
use crate::jq::term::Builtin;
use crate::jq::term::Native::{Math, MathOfTwo, Plain, Two};
use crate::jq::value::JqValue;

pub const BUILTINS: &[Builtin] = &[
    ("nan", Plain(|_| Ok(f64::NAN.into()))),
    ("infinite", Plain(|_| Ok(f64::INFINITY.into()))),
    ("isnan", Plain(|value| is(&value, f64::is_nan))),
    ("isinfinite", Plain(|value| is(&value, f64::is_infinite))),
    ("isnormal", Plain(|value| is(&value, f64::is_normal))),
    ("floor", Plain(|value| whole(value, libm::floor))),
    ("ceil", Plain(|value| whole(value, libm::ceil))),
    ("round", Plain(|value| whole(value, libm::round))),
    ("trunc", Plain(|value| whole(value, libm::trunc))),
    ("rint", Plain(|value| whole(value, libm::rint))),
    ("nearbyint", Plain(|value| whole(value, libm::rint))),
    ("frexp", Plain(|value| pair(&value, libm::frexp))),
    ("modf", Plain(|value| pair(&value, libm::modf))),
    ("lgamma_r", Plain(|value| pair(&value, libm::lgamma_r))),
    ("_fma", Two(|a, b, c| Ok(libm::fma(float_of(&a)?, float_of(&b)?, float_of(&c)?).into()))),
    ("acos", Math(pxfm::f_acos)),
    ("acosh", Math(libm::acosh)),
    ("asin", Math(pxfm::f_asin)),
    ("asinh", Math(libm::asinh)),
    ("atan", Math(pxfm::f_atan)),
    ("atanh", Math(libm::atanh)),
    ("cbrt", Math(libm::cbrt)),
    ("cos", Math(pxfm::f_cos)),
    ("cosh", Math(libm::cosh)),
    ("erf", Math(libm::erf)),
    ("erfc", Math(libm::erfc)),
    ("exp", Math(pxfm::f_exp)),
    ("exp10", Math(|power| pxfm::f_pow(10.0, power))),
    ("exp2", Math(pxfm::f_exp2)),
    ("expm1", Math(libm::expm1)),
    ("fabs", Math(libm::fabs)),
    ("gamma", Math(libm::lgamma)),
    ("j0", Math(libm::j0)),
    ("j1", Math(libm::j1)),
    ("lgamma", Math(libm::lgamma)),
    ("log", Math(pxfm::f_log)),
    ("log10", Math(libm::log10)),
    ("log1p", Math(libm::log1p)),
    ("log2", Math(pxfm::f_log2)),
    ("logb", Math(|x| if x == 0.0 || !x.is_finite() { libm::log(x.abs()) } else { libm::ilogb(x).into() })),
    ("significand", Math(|x| 2.0 * libm::frexp(x).0)),
    ("sin", Math(pxfm::f_sin)),
    ("sinh", Math(libm::sinh)),
    ("sqrt", Math(libm::sqrt)),
    ("tan", Math(pxfm::f_tan)),
    ("tanh", Math(libm::tanh)),
    ("tgamma", Math(libm::tgamma)),
    ("y0", Math(libm::y0)),
    ("y1", Math(libm::y1)),
    ("atan2", MathOfTwo(pxfm::f_atan2)),
    ("copysign", MathOfTwo(libm::copysign)),
    ("drem", MathOfTwo(libm::remainder)),
    ("fdim", MathOfTwo(libm::fdim)),
    ("fmax", MathOfTwo(libm::fmax)),
    ("fmin", MathOfTwo(libm::fmin)),
    ("fmod", MathOfTwo(libm::fmod)),
    ("hypot", MathOfTwo(libm::hypot)),
    ("jn", MathOfTwo(|order, x| libm::jn(order as i32, x))),
    ("ldexp", MathOfTwo(scale)),
    ("nextafter", MathOfTwo(libm::nextafter)),
    ("nexttoward", MathOfTwo(libm::nextafter)),
    ("pow", MathOfTwo(pxfm::f_pow)),
    ("remainder", MathOfTwo(libm::remainder)),
    ("scalb", MathOfTwo(|x, power| if libm::trunc(power) == power { scale(x, power) } else { f64::NAN })),
    ("scalbln", MathOfTwo(scale)),
    ("yn", MathOfTwo(|order, x| libm::yn(order as i32, x))),
];

pub fn float_of(value: &JqValue) -> Outcome<f64> {
    value.as_number().map(|number| number.to_float()).ok_or_else(|| value_error(value, "number required"))
}

fn is(value: &JqValue, test: fn(f64) -> bool) -> Outcome {
    Ok(value.as_number().is_some_and(|number| test(number.to_float())).into())
}

/// An integer stays exact.
fn whole(value: JqValue, round: fn(f64) -> f64) -> Outcome {
    match value.as_number() {
        Some(JqNumber::Integer(integer)) => Ok(JqValue::Integer(integer)),
        _ => Ok(round(float_of(&value)?).into()),
    }
}

fn pair<T: Into<f64>>(value: &JqValue, split: fn(f64) -> (f64, T)) -> Outcome {
    let (first, second) = split(float_of(value)?);
    Ok([first, second.into()].into_iter().map(JqValue::from).collect())
}

fn scale(x: f64, power: f64) -> f64 {
    libm::ldexp(x, power as i32)
}
