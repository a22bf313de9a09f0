//! Comments that are kept as spans.

use proptest::prelude::*;

use super::dump;
use crate::emit::Style;
use crate::runtime::parallel::Threads;
use crate::syntax::Syntax;

fn with_comments(text: &str) -> String {
    let style = Style { writes_comments: true, ..Style::default() }.completed(false);
    let (output, error) = dump(text, Syntax::Yaml, &style, false, Threads::ONE);
    assert_eq!(error, None, "{text}");
    output
}

#[test]
fn a_run_of_lines_loses_its_indentation_and_spare_blanks() {
    let text =
        "a:\n      # one \t\n \n\n\t# two\r\n    b: 1\n\n\n# three\nc:  # four\n\n  # five\n  6\n  # seven";
    assert_eq!(
        with_comments(text),
        "a:\n  # one\n\n  # two\n  b: 1\n\n# three\n# four\n\n# five\nc: 6\n  # seven\n"
    );
}

#[test]
fn the_first_comment_shares_the_line_of_a_dash_after_any_blank_lines() {
    assert_eq!(with_comments("-\n\n  a:\n\n    # one\n    1\n"), "- # one\n  a: 1\n");
}

proptest! {
    #![proptest_config(crate::testing::seeded(400))]

    #[test]
    fn comments_go_to_the_same_places_with_either_line_end(
        entries in prop::collection::vec(
            prop::sample::select(vec![
                ": v", ":", ": !t", ": []", ": [a,\n  b]", ": |\n    text\n ", ":\n- a\n-\n-\n  b: c", ":\n  a:\n    b: c\n  d: e",
                ": &x\n  a: b", ":\n  &x a: b\n  ? c\n  : d\n  ? e", ":\n  - - a\n    - b",
            ]),
            1..5,
        ),
        gaps in prop::collection::vec(r"(| # c| )\n(| {0,3}# [a-z] ?\n| {0,1}\n){0,3}", 1..9),
    ) {
        let entries = entries.iter().enumerate().map(|(number, entry)| format!("k{number}{entry}\n"));
        let bare = format!("{}: v\n{}", "k".repeat(32), entries.collect::<String>());
        let gap = |(line, gap): (&str, &String)| line.to_owned() + if line.ends_with('|') { "\n" } else { gap };
        let text: String = bare.lines().zip(gaps.iter().cycle()).map(gap).collect();
        prop_assert_eq!(with_comments(&text), with_comments(&text.replace('\n', "\r\n")), "{}", text);
    }
}
