//! From the value of `--lists`, a word or `by-key=NAME`, to the rule for joining sequences.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, Command};

use crate::join::Lists;

const CHOICES: [&str; 4] = ["append", "replace", "unique", "by-key=NAME"];

#[derive(Clone)]
pub struct ListsParser;

impl TypedValueParser for ListsParser {
    type Value = Lists;

    fn parse_ref(&self, command: &Command, arg: Option<&Arg>, value: &OsStr) -> Result<Lists, clap::Error> {
        if let Some(name) =
            value.to_str().and_then(|value| value.strip_prefix("by-key=")).filter(|name| !name.is_empty())
        {
            return Ok(Lists::ByKey(name.to_owned()));
        }
        Ok(match PossibleValuesParser::new(CHOICES).parse_ref(command, arg, value)?.as_str() {
            "replace" => Lists::Replace,
            "unique" => Lists::Unique,
            _ => Lists::Append,
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(CHOICES.into_iter().map(PossibleValue::new)))
    }
}
