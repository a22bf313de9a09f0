//! Semantic versions, and their functions in CEL.

use cel::common::types::{CelBool, CelString, Kind, Type};
use cel::{DeclarationError, Env};

use super::declare::{not_a, overloads, value_type};
use crate::go::pattern::pattern;

/// The derived order is that of precedence.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Semver {
    numbers: [i64; 3],
    is_release: bool,
    prerelease: Vec<Identifier>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Identifier {
    Numeric(u64),
    Alphanumeric(String),
}

value_type!(Semver, Type::simple_type(Kind::Opaque, "kubernetes.Semver"));

impl Semver {
    /// If it `normalizes`, a version may have a `v`, leading zeros and fewer than three numbers.
    fn parse(text: &str, normalizes: bool) -> Option<Self> {
        let syntax = pattern!(r"^(v)?([0-9.]+)(?:-([-0-9A-Za-z.]+))?(\+[-0-9A-Za-z]+(?:\.[-0-9A-Za-z]+)*)?$");
        let parts = syntax.captures(text).filter(|parts| normalizes || parts.get(1).is_none())?;
        let is_padded = |digits: &str| digits.len() > 1 && digits.starts_with('0');
        let number = |digits: &str| digits.parse().ok().filter(|_| normalizes || !is_padded(digits));
        let mut numbers: Vec<i64> = parts[2].split('.').map(number).collect::<Option<_>>()?;
        if normalizes && parts.get(3).or(parts.get(4)).is_none() {
            numbers.resize(numbers.len().max(3), 0);
        }
        let identifier = |word: &str| match word.bytes().all(|byte| byte.is_ascii_digit()) {
            true => word.parse().ok().filter(|_| !is_padded(word)).map(Identifier::Numeric),
            false => Some(Identifier::Alphanumeric(word.to_owned())),
        };
        let words = parts.get(3).into_iter().flat_map(|words| words.as_str().split('.'));
        let prerelease: Vec<_> = words.map(identifier).collect::<Option<_>>()?;
        Some(Self { numbers: numbers.try_into().ok()?, is_release: prerelease.is_empty(), prerelease })
    }
}

pub fn declare(env: &mut Env) -> Result<(), DeclarationError> {
    overloads! { env;
        function "isSemver"(text: CelString) => Semver::parse(text, false).is_some();
        function "isSemver"(text: CelString, normalizes: CelBool) => Semver::parse(text, **normalizes).is_some();
        function "semver"(text: CelString) => Semver::parse(text, false).ok_or_else(|| not_a("version", text))?;
        function "semver"(text: CelString, normalizes: CelBool) =>
            Semver::parse(text, **normalizes).ok_or_else(|| not_a("version", text))?;
        method "major"(version: Semver) => version.numbers[0];
        method "minor"(version: Semver) => version.numbers[1];
        method "patch"(version: Semver) => version.numbers[2];
        method "isLessThan"(a: Semver, b: Semver) => a < b;
        method "isGreaterThan"(a: Semver, b: Semver) => a > b;
        method "compareTo"(a: Semver, b: Semver) => a.cmp(b) as i64;
    }
    Ok(())
}
