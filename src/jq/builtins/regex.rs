//! Regular expressions, which Oniguruma runs as it does for jq: in Perl's syntax with named groups.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use hashbrown::HashMap;
use onig::{MatchParam, Regex, RegexOptions, Region, SearchOptions, Syntax};

use super::strings::text_of;
use crate::jq::error::{JqError, Outcome, operands_error, value_error};
use crate::jq::term::Native::{Filtering, Two};
use crate::jq::term::{Builtin, Filter};
use crate::jq::value::JqValue;

const MOST_CACHED: usize = 256;

pub const BUILTINS: &[Builtin] = &[
    (
        "test",
        Two(|text, pattern, flags| Ok(RegexSearch::new(&text, &pattern, &flags)?.find(0, None)?.into())),
    ),
    ("_matches", Two(|text, pattern, flags| RegexSearch::new(&text, &pattern, &flags)?.match_objects())),
    (
        "_captures",
        Two(|text, pattern, flags| {
            let search = RegexSearch::new(&text, &pattern, &flags)?;
            Ok(search.matches()?.iter().map(|groups| search.named_groups(groups)).collect())
        }),
    ),
    ("_gaps", Two(|text, pattern, flags| RegexSearch::new(&text, &pattern, &flags)?.gaps())),
    (
        "_substitute",
        Filtering(|arguments, replacement| match &arguments.items().members[..] {
            [text, pattern, flags] => RegexSearch::new(text, pattern, flags)?.substitute(replacement),
            _ => Err(value_error(&arguments, "is not a text, a pattern and its flags")),
        }),
    ),
];

struct CompiledRegex {
    regex: Regex,
    /// One for each group.
    names: Vec<Option<String>>,
}

fn options_of(flags: &str) -> Outcome<RegexOptions> {
    let option = |flag| match flag {
        'g' => Ok(RegexOptions::REGEX_OPTION_NONE),
        'i' => Ok(RegexOptions::REGEX_OPTION_IGNORECASE),
        'x' => Ok(RegexOptions::REGEX_OPTION_EXTEND),
        'm' => Ok(RegexOptions::REGEX_OPTION_MULTILINE),
        's' => Ok(RegexOptions::REGEX_OPTION_SINGLELINE),
        'p' => Ok(RegexOptions::REGEX_OPTION_MULTILINE | RegexOptions::REGEX_OPTION_SINGLELINE),
        'l' => Ok(RegexOptions::REGEX_OPTION_FIND_LONGEST),
        'n' => Ok(RegexOptions::REGEX_OPTION_FIND_NOT_EMPTY),
        _ => Err(JqError::new(format!("{flags} is not a valid modifier string"))),
    };
    flags
        .chars()
        .try_fold(RegexOptions::REGEX_OPTION_CAPTURE_GROUP, |options, flag| Ok(options | option(flag)?))
}

fn compiled(pattern: &str, flags: &str) -> Outcome<Rc<CompiledRegex>> {
    thread_local! {
        static CACHE: RefCell<HashMap<String, (u32, Rc<CompiledRegex>)>> = RefCell::default();
    }
    let options = options_of(flags)?;
    CACHE.with_borrow_mut(|cache| {
        if let Some((_, expression)) = cache.get(pattern).filter(|(bits, _)| *bits == options.bits()) {
            return Ok(Rc::clone(expression));
        }
        let regex = Regex::with_options(pattern, options, Syntax::perl_ng()).map_err(|error| {
            JqError::new(format!("{pattern} is not a valid regex: {}", error.description()))
        })?;
        let mut names = vec![None; regex.captures_len()];
        regex.foreach_name(|name, groups| {
            groups.iter().for_each(|&group| names[group as usize - 1] = Some(name.to_owned()));
            true
        });
        if cache.len() == MOST_CACHED {
            cache.clear();
        }
        let expression = Rc::new(CompiledRegex { regex, names });
        cache.insert(pattern.to_owned(), (options.bits(), Rc::clone(&expression)));
        Ok(expression)
    })
}

/// The bytes of a whole match, and those of each group that took part.
struct Groups {
    whole: Range<usize>,
    inner: Vec<Option<Range<usize>>>,
}

struct RegexSearch<'a> {
    input: &'a JqValue,
    text: &'a str,
    expression: Rc<CompiledRegex>,
    is_global: bool,
}

impl<'a> RegexSearch<'a> {
    fn new(input: &'a JqValue, pattern: &JqValue, flags: &JqValue) -> Outcome<Self> {
        let text =
            input.as_str().ok_or_else(|| value_error(input, "cannot be matched, as it is not a string"))?;
        let flags = if flags.is_null() { "" } else { text_of(flags)? };
        let expression = compiled(text_of(pattern)?, flags)?;
        Ok(Self { input, text, expression, is_global: flags.contains('g') })
    }

    fn find(&self, from: usize, region: Option<&mut Region>) -> Outcome<bool> {
        let (text, regex, options) = (self.text, &self.expression.regex, SearchOptions::SEARCH_OPTION_NONE);
        let found = regex.search_with_param(text, from, text.len(), options, region, MatchParam::default());
        found
            .map(|at| at.is_some())
            .map_err(|error| value_error(self.input, &format!("cannot be matched: {}", error.description())))
    }

    fn matches(&self) -> Outcome<Vec<Groups>> {
        let (mut found, mut from, mut region) = (Vec::new(), 0, Region::new());
        while from <= self.text.len()
            && (self.is_global || found.is_empty())
            && self.find(from, Some(&mut region))?
        {
            let boundary = |at| self.text.ceil_char_boundary(at);
            let group =
                |number| region.pos(number).map(|(start, end)| boundary(start)..boundary(end.max(start)));
            let (start, end) = region.pos(0).unwrap_or_default();
            // After an empty match jq moves on by a byte, even if that leads into a character.
            from = (end + usize::from(start == end)).max(from + 1);
            // To jq, the groups of an empty match are empty, even those that look ahead.
            let inner = (1..region.len())
                .map(|number| if start == end { group(number).and(group(0)) } else { group(number) });
            found.push(Groups { whole: group(0).unwrap_or_default(), inner: inner.collect() });
        }
        Ok(found)
    }

    fn text_in(&self, range: Option<&Range<usize>>) -> JqValue {
        range.map_or(JqValue::Null, |range| self.text[range.clone()].into())
    }

    fn between(&self, start: usize, end: usize) -> &str {
        self.text.get(start..end).unwrap_or_default()
    }

    fn named_groups(&self, groups: &Groups) -> JqValue {
        let pairs = self.expression.names.iter().zip(&groups.inner);
        JqValue::object(
            pairs.filter_map(|(name, range)| Some((name.as_deref()?, self.text_in(range.as_ref())))),
        )
    }

    /// The result of `match`, whose offsets and lengths count characters.
    fn match_objects(&self) -> Outcome {
        // Counting from the last offset keeps this linear.
        let mut known = (0, 0);
        let mut fields = |range: Option<&Range<usize>>| {
            let count = |start, end| self.between(start, end).chars().count();
            let offset = range.map_or(JqValue::Integer(-1), |&Range { start, .. }| {
                known = (start, known.1 + count(known.0, start) - count(start, known.0));
                known.1.into()
            });
            let length = range.map_or(0, |range| count(range.start, range.end));
            [("offset", offset), ("length", length.into()), ("string", self.text_in(range))]
        };
        let object = |groups: &Groups| {
            let whole = fields(Some(&groups.whole));
            let capture = |(name, range): (&Option<String>, &Option<Range<usize>>)| {
                let mut fields = fields(range.as_ref());
                // jq has another order of keys for an empty group.
                if range.as_ref().is_none_or(Range::is_empty) {
                    fields.swap(1, 2);
                }
                let name = name.as_deref().map_or(JqValue::Null, JqValue::from);
                JqValue::object(fields.into_iter().chain([("name", name)]))
            };
            let captures = self.expression.names.iter().zip(&groups.inner).map(capture).collect();
            JqValue::object(whole.into_iter().chain([("captures", captures)]))
        };
        Ok(self.matches()?.iter().map(object).collect())
    }

    /// The text before, between and after the matches.
    fn gaps(&self) -> Outcome {
        let (matches, mut from) = (self.matches()?, 0);
        let cuts = matches.into_iter().map(|groups| groups.whole).chain(std::iter::once(self.text.len()..0));
        Ok(cuts.map(|cut| self.between(std::mem::replace(&mut from, cut.end), cut.start).into()).collect())
    }

    /// Where the replacement has several results, the first goes to each match of the first string, and so on.
    fn substitute(&self, replacement: Filter<'_>) -> Outcome {
        let (mut versions, mut from) = (Vec::<String>::new(), 0);
        for groups in self.matches()? {
            let (gap, mut version) = (self.between(from, groups.whole.start), 0);
            replacement.each(self.named_groups(&groups), |new| {
                let text = new.as_str().or(new.is_null().then_some(""));
                let text = text.ok_or_else(|| operands_error(&gap.into(), &new, "cannot be added"))?;
                versions.resize(versions.len().max(version + 1), String::new());
                versions[version].extend([gap, text]);
                version += 1;
                Ok(())
            })?;
            from = groups.whole.end;
        }
        if versions.is_empty() {
            return Ok(JqValue::array(vec![self.input.clone()]));
        }
        Ok(versions.into_iter().map(|version| (version + &self.text[from..]).into()).collect())
    }
}
