//! Parsing and writing on several threads.

use proptest::prelude::*;

use super::{MODES, dump};
use crate::emit::{Mode, Style};
use crate::parallel::Threads;
use crate::parse::Syntax;
use crate::testing::generate::{damaged, sample, value};

/// Long enough to be cut into pieces. The `shared` anchor stays, and keys stay apart.
fn repeated(text: &str) -> String {
    let indented = text.replace('\n', "\n  ");
    (0..6).map(|number| format!("part{number}:\n  {indented}\n")).collect()
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn a_large_root_has_its_keys_checked_on_any_threads(
        entries in prop::collection::vec(r#"([a-z]{2}|[a-z]{2}|[a-z]{2}|'[a-c]'|"[a-c]"|<<|"\\x61"|\[a]): (\{\}|\{a: b\}|\n  a: \{b: c\}\n  d: x{80})\n"#, 4..24),
    ) {
        let (text, style) = (entries.concat(), Style { mode: Mode::Json, ..Style::default() }.completed(false));
        prop_assert_eq!(dump(&text, Syntax::Yaml, &style, false, Threads::AtMost(3)), dump(&text, Syntax::Yaml, &style, false, Threads::One));
    }

    #[test]
    fn threads_change_nothing_inside_a_flow_root(
        entries in prop::collection::vec(
            r#"(a|"b, c"|'d'|\[1, 2]|\{"k": 1,"l":\[]}|\{k, ? l, m: }|k: v|\[k]: v|\{k} : \[1, 2]|&x !t y|two\n lines|# c, d\n e)( |\n||||),( |\n|\r\n  |)"#,
            20..60,
        ),
        opening in r"\[|\[\[|\{a: \[|k:\n \[",
        fault in r"||||]|}|,|\[|'|\n---\n|\{a, a},",
        place: prop::sample::Index,
    ) {
        let (before, after) = entries.split_at(place.index(entries.len()));
        let closing: String = opening.chars().rev().filter_map(|c| match c { '[' => Some(']'), '{' => Some('}'), _ => None }).collect();
        let text = format!("{opening}{}{fault}{}{closing}\n", before.concat(), after.concat());
        let style = Style::default().completed(false);
        prop_assert_eq!(dump(&text, Syntax::Yaml, &style, false, Threads::AtMost(3)), dump(&text, Syntax::Yaml, &style, false, Threads::One));
    }

    #[test]
    fn threads_change_nothing(good in sample(), bad in damaged(), value in value(), sorts: bool, writes_comments: bool, mode in prop::sample::select(MODES.to_vec())) {
        let (style, values) = (Style { mode, writes_comments, ..Style::default() }.completed(false), serde_json::Value::from(vec![value; 30]));
        let texts = [
            (repeated(&good.text), Syntax::Yaml),
            (repeated(&good.text) + "last:\n  " + &bad.replace('\n', "\n  ") + "\n---\n" + &repeated(&good.text), Syntax::Yaml),
            (format!("{values:#}"), Syntax::Yaml),
            (format!("{values}\n{values}"), Syntax::YamlOrJsonLines),
            (format!("{values:#}\n{values}"), Syntax::Json),
            (format!("[{values}, {bad}, {values}]"), Syntax::Json),
        ];
        for (text, syntax) in texts {
            prop_assert_eq!(dump(&text, syntax, &style, sorts, Threads::AtMost(3)), dump(&text, syntax, &style, sorts, Threads::One));
        }
    }
}
