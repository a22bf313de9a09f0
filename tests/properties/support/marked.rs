//! Lists whose values each have their own comments, and may have a tag and an anchor.

use proptest::prelude::*;
use proptest::sample::subsequence;

#[derive(Clone, Debug)]
pub struct Marked {
    pub key: String,
    pub value: String,
    /// What names its anchor, its tag and its comments. A new value has none.
    pub number: Option<usize>,
    pub has_anchor: bool,
    pub has_tag: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Items,
    Entries,
    FlowItems,
    /// Items that are mappings, with the value under `v`.
    Records,
}

pub fn text_of(members: &[Marked], form: Form) -> String {
    let lines = members.iter().map(|Marked { key, value, number, has_anchor, has_tag }| {
        let mark = |is_there: bool, before: &str, after: &str| {
            number.filter(|_| is_there).map(|number| format!("{before}{number}{after}")).unwrap_or_default()
        };
        let (above, beside) = (mark(true, "  # above ", "\n"), mark(true, "  # beside ", ""));
        let value = format!("{}{}{value}", mark(*has_anchor, "&a", " "), mark(*has_tag, "!T", " "));
        match form {
            Form::Items => format!("{above}  - {value}{beside}\n"),
            Form::Entries => format!("{above}  {key}: {value}{beside}\n"),
            Form::FlowItems => format!("{above}  {value},{beside}\n"),
            Form::Records => format!("{above}  - v: {value}{beside}\n"),
        }
    });
    let (opening, closing) = if form == Form::FlowItems { (" [", "  ]\n") } else { ("", "") };
    format!("l:{opening}\n{}{closing}", lines.collect::<String>())
}

pub fn members() -> impl Strategy<Value = Vec<Marked>> {
    let lengths = subsequence((0..8).collect::<Vec<usize>>(), 6).prop_shuffle();
    (lengths, any::<[(bool, bool); 6]>()).prop_map(|(lengths, marks)| {
        let marked = |(number, (length, (has_anchor, has_tag)))| Marked {
            key: format!("k{number}"),
            value: format!("v{}", "x".repeat(length)),
            number: Some(number),
            has_anchor,
            has_tag,
        };
        lengths.into_iter().zip(marks).enumerate().map(marked).collect()
    })
}
