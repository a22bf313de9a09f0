//! From a scalar to the number that the `jsonschema` crate compares.

use std::borrow::Cow;

use jsonschema::json::JsonNumber;

use crate::syntax::scalar::TypedScalar;

/// Integers of up to 64 bits are exact, and any other number is the nearest float.
pub enum InstanceNumber {
    Integer(i128),
    Float { value: f64, is_written_as_integer: bool },
}

impl InstanceNumber {
    pub fn of(value: TypedScalar<'_>) -> Option<Self> {
        match value {
            TypedScalar::Number(number) => {
                let (decimal, is_written_as_integer) = (number.to_decimal(), number.is_integer());
                let exact = || decimal.parse().map(i64::into).or_else(|_| decimal.parse().map(u64::into));
                let integer = is_written_as_integer.then(exact).and_then(Result::ok);
                let float = || Some(Self::Float { value: decimal.parse().ok()?, is_written_as_integer });
                integer.map(Self::Integer).or_else(float)
            }
            TypedScalar::NonFinite(value) => Some(Self::Float { value, is_written_as_integer: false }),
            _ => None,
        }
    }

    fn integer<T: TryFrom<i128>>(&self) -> Option<T> {
        if let Self::Integer(integer) = *self { integer.try_into().ok() } else { None }
    }
}

impl JsonNumber for InstanceNumber {
    fn as_u64(&self) -> Option<u64> {
        self.integer()
    }

    fn as_i64(&self) -> Option<i64> {
        self.integer()
    }

    /// The crate needs a finite number, so `.inf` and `.nan` count as the largest.
    fn as_f64(&self) -> Option<f64> {
        Some(match *self {
            Self::Integer(integer) => integer as f64,
            Self::Float { value, .. } if value.is_nan() => f64::MAX,
            Self::Float { value, .. } => value.clamp(f64::MIN, f64::MAX),
        })
    }

    fn as_str(&self) -> Cow<'_, str> {
        self.to_number().to_string().into()
    }

    fn to_number(&self) -> Cow<'_, serde_json::Number> {
        let exact = self.integer().and_then(serde_json::Number::from_i128);
        let nearest = || self.as_f64().and_then(serde_json::Number::from_f64);
        Cow::Owned(exact.or_else(nearest).unwrap_or(0.into()))
    }

    fn is_integer(&self) -> bool {
        self.is_written_as_integer() || matches!(self, Self::Float { value, .. } if value.fract() == 0.0)
    }

    fn is_written_as_integer(&self) -> bool {
        !matches!(self, Self::Float { is_written_as_integer: false, .. })
    }
}
