//! JSON Pointers (RFC 6901): from text such as `/a~1b/0` to keys and indices, and back.

use std::fmt;

pub struct JsonPointer {
    /// Each a key, or an index in decimal, without escapes.
    pub steps: Vec<String>,
}

impl JsonPointer {
    /// `None` unless `text` is well formed.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn parse(text: &str) -> Option<Self> {
        Some(Self::parse_leniently(text)).filter(|pointer| pointer.to_string() == text)
    }

    /// Starts at the first `/`, and takes a `~` that starts no escape as itself.
    pub fn parse_leniently(text: &str) -> Self {
        Self::of(text.split('/').skip(1).map(|step| step.replace("~1", "/").replace("~0", "~")))
    }

    pub fn of(steps: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { steps: steps.into_iter().map(Into::into).collect() }
    }
}

impl fmt::Display for JsonPointer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.steps.iter().try_for_each(|step| write!(f, "/{}", step.replace('~', "~0").replace('/', "~1")))
    }
}

#[cfg(test)]
mod tests {
    use super::JsonPointer;

    #[test]
    fn only_well_formed_pointers_parse() {
        assert_eq!(JsonPointer::parse("/a~1b/~01/").unwrap().steps, ["a/b", "~1", ""]);
        assert!(JsonPointer::parse("").unwrap().steps.is_empty());
        assert!(["a", "a/b", "/~", "/~2"].into_iter().all(|text| JsonPointer::parse(text).is_none()));
    }
}
