//! Amounts such as `500m` and `1.5Gi`, and their functions in CEL.

use cel::common::types::{CelInt, CelString, Kind, Type};
use cel::{DeclarationError, Env};
use num_bigint::BigInt;

use super::declare::{failure, not_a, overloads, value_type};
use crate::go::pattern::pattern;

const BILLION: i64 = 1_000_000_000;
/// Bounds the digits and the exponent, and so the work.
const MOST_DIGITS: usize = 1_000;

#[derive(Clone, Debug)]
pub struct Quantity {
    /// Kubernetes rounds up to these.
    billionths: BigInt,
    /// Kubernetes takes neither `1000m` nor `1.5Gi` as an integer.
    is_written_whole: bool,
}

impl PartialEq for Quantity {
    fn eq(&self, other: &Self) -> bool {
        self.billionths == other.billionths
    }
}

value_type!(Quantity, Type::simple_type(Kind::Opaque, "kubernetes.Quantity"));

impl Quantity {
    pub fn parse(text: &str) -> Option<Self> {
        let syntax = pattern!(r"^([+-]?)([0-9]*)\.?([0-9]*)([eE][+-]?[0-9]+|[KMGTPE]i|[numkMGTPE]?)$");
        let (_, [sign, whole, fraction, suffix]) =
            syntax.captures(text).filter(|_| (1..=MOST_DIGITS).contains(&text.len()))?.extract();
        let (doublings, exponent) = match suffix.strip_suffix('i') {
            Some(prefix) => (10 * ("KMGTPE".find(prefix)? + 1), 0),
            None if suffix.is_empty() => (0, 0),
            None if suffix.len() == 1 => (0, 3 * ("num kMGTPE".find(suffix)? as i64 - 3)),
            None => (0, i64::from(suffix[1..].parse::<i32>().ok()?)),
        };
        let digits = format!("0{whole}{fraction}").parse::<BigInt>().ok()? << doublings;
        let shift = exponent + 9 - fraction.len() as i64;
        let scale = BigInt::from(10).pow(shift.unsigned_abs().min(2 * MOST_DIGITS as u64) as u32);
        let billionths = if shift < 0 { (digits + &scale - 1) / scale } else { digits * scale };
        // Kubernetes also goes by an estimate of whether the digits fit in 64 bits.
        let is_written_whole = shift >= 9 && (doublings == 0 || whole.len() + doublings * 3 / 10 < 15);
        Some(Self { billionths: if sign == "-" { -billionths } else { billionths }, is_written_whole })
    }

    fn of_integer(integer: i64) -> Self {
        Self { billionths: BigInt::from(integer) * BILLION, is_written_whole: true }
    }

    fn plus(&self, sign: i64, other: &Self) -> Self {
        let is_written_whole = self.is_written_whole && other.is_written_whole;
        Self { billionths: &self.billionths + sign * &other.billionths, is_written_whole }
    }

    fn to_integer(&self) -> Option<i64> {
        self.is_written_whole.then(|| (&self.billionths / BILLION).try_into().ok())?
    }
}

pub fn declare(env: &mut Env) -> Result<(), DeclarationError> {
    overloads! { env;
        function "isQuantity"(text: CelString) => Quantity::parse(text).is_some();
        function "quantity"(text: CelString) => Quantity::parse(text).ok_or_else(|| not_a("quantity", text))?;
        function "sign"(a: Quantity) => a.billionths.cmp(&BigInt::ZERO) as i64;
        method "sign"(a: Quantity) => a.billionths.cmp(&BigInt::ZERO) as i64;
        method "isInteger"(a: Quantity) => a.to_integer().is_some();
        method "asInteger"(a: Quantity) => a.to_integer().ok_or_else(|| failure("a quantity is no integer"))?;
        method "asApproximateFloat"(a: Quantity) => format!("{}e-9", a.billionths).parse::<f64>().map_err(failure)?;
        method "add"(a: Quantity, b: Quantity) => a.plus(1, b);
        method "add"(a: Quantity, b: CelInt) => a.plus(1, &Quantity::of_integer(**b));
        method "sub"(a: Quantity, b: Quantity) => a.plus(-1, b);
        method "sub"(a: Quantity, b: CelInt) => a.plus(-1, &Quantity::of_integer(**b));
        method "isLessThan"(a: Quantity, b: Quantity) => a.billionths < b.billionths;
        method "isGreaterThan"(a: Quantity, b: Quantity) => a.billionths > b.billionths;
        method "compareTo"(a: Quantity, b: Quantity) => a.billionths.cmp(&b.billionths) as i64;
    }
    Ok(())
}
