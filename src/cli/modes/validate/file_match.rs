//! One pattern of a catalog's `fileMatch`, and whether a path ends in what it describes.
//!
//! The dialect is that of editors: `*`, `**`, `?`, `[…]`, `{a,b}`, and bash's groups such as `!(a|b)`.

use std::str::Chars;
use std::sync::OnceLock;

use fancy_regex::Regex;

/// A longer pattern matches nothing. This bounds the recursion of [`translate`].
const LONGEST_PATTERN: usize = 1024;

pub struct FileMatch {
    /// It started with a `!`, so it takes back what the patterns before it matched.
    pub is_exception: bool,
    pattern: String,
    /// A catalog has thousands of patterns, and few of them end as a given path does.
    literal_end: String,
    regex: OnceLock<Option<Regex>>,
}

impl FileMatch {
    pub fn new(written: &str) -> Self {
        let excepted = written.strip_prefix('!').filter(|rest| !rest.starts_with('('));
        let pattern = excepted.unwrap_or(written).trim_start_matches("./").trim_start_matches('/');
        let literal_end = pattern.rsplit(['*', '?', ']', '}', ')', '/', '\\']).next().unwrap_or_default();
        Self {
            is_exception: excepted.is_some(),
            pattern: pattern.to_owned(),
            literal_end: literal_end.to_owned(),
            regex: OnceLock::new(),
        }
    }

    /// `path` has a `/` before each name. A catalog serves many tools, so a pattern in another dialect just fails.
    pub fn matches(&self, path: &str) -> bool {
        let compile = || {
            let pattern = Some(&self.pattern).filter(|pattern| pattern.len() <= LONGEST_PATTERN)?;
            Regex::new(&format!("/{}$", translate(&mut pattern.chars(), None)?)).ok()
        };
        path.ends_with(&self.literal_end)
            && self
                .regex
                .get_or_init(compile)
                .as_ref()
                .is_some_and(|regex| regex.is_match(path).unwrap_or(false))
    }
}

/// The regular expression for `rest`, up to the `closer` of a group if it is in one.
fn translate(rest: &mut Chars<'_>, closer: Option<char>) -> Option<String> {
    let mut regex = String::new();
    while let Some(c) = rest.next() {
        let starts_name = regex.is_empty() || regex.ends_with('/') || regex.ends_with("/)*");
        match c {
            _ if Some(c) == closer => return Some(regex),
            '?' | '*' | '+' | '@' | '!' if skip(rest, "(") => {
                let group = format!("(?:{})", translate(rest, Some(')'))?);
                match c {
                    '@' => regex += &group,
                    '!' if closer.is_some() => regex += &format!("(?!{group})[^/]*"),
                    '!' => {
                        // The tail is written twice, so each further `!(…)` would double it.
                        let tail = translate(rest, None).filter(|tail| tail.len() <= 16 * LONGEST_PATTERN)?;
                        regex += &format!("(?!{group}{tail}$)[^/]*{tail}");
                    }
                    repetition => regex += &format!("{group}{repetition}"),
                }
            }
            '*' if starts_name && skip(rest, "*/") => regex += "(?:[^/]*/)*",
            '*' if starts_name && rest.as_str() == "*" => regex += ".*",
            '*' => regex += "[^/]*",
            '?' => regex += "[^/]",
            '{' => regex += &format!("(?:{})", translate(rest, Some('}'))?),
            ',' if closer == Some('}') => regex.push('|'),
            '|' if closer == Some(')') => regex.push('|'),
            '[' => {
                let negation = if skip(rest, "!") || skip(rest, "^") { "^/" } else { "" };
                let (class, after) = rest.as_str().split_once(']')?;
                regex += &format!("[{negation}{class}]");
                *rest = after.chars();
            }
            '\\' => regex += &fancy_regex::escape(&rest.next()?.to_string()),
            _ => regex += &fancy_regex::escape(&c.to_string()),
        }
    }
    closer.is_none().then_some(regex)
}

fn skip(rest: &mut Chars<'_>, prefix: &str) -> bool {
    rest.as_str().strip_prefix(prefix).map(|after| *rest = after.chars()).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_match_whole_names_at_the_end_of_a_path() {
        for (pattern, matching, other) in [
            ("ci.yml", "/r/ci.yml", "/r/xci.yml"),
            ("/a/*.yml", "/r/a/.b.yml", "/r/a/b/c.yml"),
            ("**/a/**/*.yml", "/a/b.yml", "/xa/b.yml"),
            ("a/**", "/a/b/c.yml", "/b/a"),
            ("a/**.yml", "/a/b.yml", "/a/b.yaml"),
            ("*.{yml,y{a,b}ml}", "/a.yaml", "/a.ycml"),
            ("v[0-9][!a]?.yml", "/v1bc.yml", "/v1ac.yml"),
            ("forms/!(config|x).yml", "/forms/config-2.yml", "/forms/config.yml"),
            ("!(a)/b.yml", "/ab/b.yml", "/a/b.yml"),
            ("@(a|b).y?(a)ml", "/b.yml", "/ab.yml"),
            ("+(a|b)*(-x).yml", "/ab-x-x.yml", "/-x.yml"),
            ("a+(1).yml", "/a11.yml", "/a.yml"),
            ("a (1), b+.yml", "/a (1), b+.yml", "/a 1, b.yml"),
        ] {
            let file_match = FileMatch::new(pattern);
            assert!(file_match.matches(matching) && !file_match.matches(other), "{pattern}");
        }
        assert!(!FileMatch::new("{a.yml").matches("/a.yml"));
    }
}
