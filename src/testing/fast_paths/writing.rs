//! The writers' fast paths.

use proptest::prelude::*;

use super::{MODES, dump, write_counting};
use crate::document::WalkOptions;
use crate::emit::{Mode, Style};
use crate::runtime::parallel::Threads;
use crate::syntax::Syntax;
use crate::syntax::scalar::{
    ScalarSchema, TypedScalar, decimal_length, is_bare_string, is_plainly_bare, json_number_length,
};
use crate::testing::generate::damaged;
use crate::text::scan::Baseline;

/// A writer of colours has no fast paths.
fn assert_writes_alike(text: &str, style: Style) {
    // Padding lets the fast paths read whole vectors to the end.
    let (text, plain) = (text.to_owned() + &"\n".repeat(128), style.completed(false));
    let rich = Style { palette: Some(crate::emit::Palette(Default::default())), ..plain.clone() };
    let (painted, error) = dump(&text, Syntax::Yaml, &rich, false, Threads::ONE);
    assert_eq!(
        dump(&text, Syntax::Yaml, &plain, false, Threads::ONE),
        (painted.replace("\x1b[0m", ""), error)
    );
}

#[test]
fn the_writers_fast_paths_take_the_common_nodes_in_every_mode() {
    let text = "- {name: \"web\", ports: [80, 443], limits: {cpu: 1.5}, debug: true}\n".repeat(100);
    for mode in MODES {
        for writes_comments in [false, !mode.is_json()] {
            let style = Style { mode, writes_comments, ..Style::default() };
            let (_, counts) = write_counting(&text, style.clone(), WalkOptions::default());
            assert!(counts.alone + counts.declined < 100, "{mode:?}, comments {writes_comments}: {counts:?}");
            assert_writes_alike(&text, style);
        }
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn the_writers_fast_paths_change_nothing(text in damaged(), mode in prop::sample::select(MODES.to_vec()), width in 0..90usize, writes_comments: bool) {
        assert_writes_alike(&text, Style { mode, width, writes_comments, ..Style::default() });
    }

    #[test]
    fn plain_scalars_are_typed_at_a_glance_as_by_the_schema(text in r"[0-9+\-.~/$(nNtT][0-9a-gox._eE+\-]{0,4}|\.(inf|nan)|0[xo][0-9a-z]") {
        assert_writes_alike(&format!("a: {text}\n"), Style { mode: Mode::Json, ..Style::default() });
        let style = Style { mode: Mode::JsonOneline, ..Style::default() }.completed(false);
        let is_quoted = dump(&format!("a: {text}\n"), Syntax::Yaml, &style, false, Threads::ONE).0.contains(": \"");
        let is_text = matches!(ScalarSchema::Core.read_plain(&text), TypedScalar::Text | TypedScalar::NonFinite(_));
        prop_assert!(is_quoted == is_text || text == "-");
    }

    #[test]
    fn long_plain_values_fold_alike(
        key in "(- ){0,2}(k|é|k{90}|\\? k\n)",
        value in "a([a-z]{1,9}( | | |  |:x|#)){0,40}(é|\t| |)z",
        width in 0..140usize,
    ) {
        assert_writes_alike(&format!("{key}: {value}\n"), Style { width, ..Style::default() });
    }

    #[test]
    fn dejson_unquotes_and_folds_long_strings_alike(
        key in "(- ){0,2}(k|é|k{90})",
        value in "([a-zA-Z/$]|false|[ \\-0-9?&])([a-z]{0,9}( | | |  |:x|:x|: |#| #|,|')){0,16}(z|z|z|é|\t| |:|\\\\n|)",
        width in 0..140usize,
    ) {
        assert_writes_alike(&format!("{key}: \"{value}\"\n"), Style { mode: Mode::Dejson, width, ..Style::default() });
    }

    #[test]
    fn each_unportable_scalar_is_escaped(items in prop::collection::vec(prop::sample::select(vec!["a", "a", "[]", "a\u{2028}"]), 1..24), before in 230..260usize) {
        // Scalars are surveyed 256 at a time.
        let text: String = std::iter::repeat_n(&"a", before).chain(&items).map(|item| format!("- {item}\n")).collect();
        let dumped = dump(&text, Syntax::Yaml, &Style::default().completed(false), false, Threads::ONE).0;
        prop_assert_eq!(dumped, text.replace("a\u{2028}", r#""a\L""#));
    }

    #[test]
    fn a_decimal_ends_where_a_json_number_does(text in "-?[0-9]{0,3}\\.?[0-9]{0,3}[-+.,/:]?[0-9]{0,2}|[1-9]{28,34}(\\.1{1,3})?") {
        let padded = text.clone() + &" ".repeat(32);
        let expected = json_number_length(padded.as_bytes());
        let is_whole = expected == Some(text.len()) && text.len() < 32;
        let found = decimal_length(Baseline, padded.as_bytes().first_chunk().unwrap());
        prop_assert!(found == expected || (found.is_none() && !is_whole), "{:?} for {:?}", found, expected);
    }

    #[test]
    fn long_strings_and_literals_are_copied_as_they_decode(
        header in "\\|(|-|\\+|2)\r?\n",
        lines in prop::collection::vec("(  |  |  |   | |)(|\t|[a-z]|[a-z]([a-z]{30}|[ \t\"\\\\é\u{a0}\u{2028}😀]){0,8})(\n|\n|\r\n|\r)", 0..5),
        line in "[a-z]([a-z]{30}|[ \"\\\\é\u{a0}😀]){0,8}",
        mode in prop::sample::select(MODES.to_vec()),
    ) {
        let text = format!("plain: {line}\nquoted: '{line}'\nliteral: {header}{}", lines.concat());
        assert_writes_alike(&text, Style { mode, ..Style::default() });
    }

    #[test]
    fn what_looks_bare_at_a_glance_is_bare(text in "(?i)[a-z$/^ :#\\-0-9.é\\t\"]{0,6}|null|true|false|yes|no|on|off|y|n|nan|inf") {
        let padded = text.clone() + &"x".repeat(64);
        prop_assert!(!is_plainly_bare(Baseline, padded.as_bytes().first_chunk().unwrap(), text.len()) || is_bare_string(&text));
    }

    #[test]
    fn keys_are_sorted_by_their_text(keys in prop::collection::btree_set("(|prefix--)[ab\\x00é]{0,3}", 1..16), quoting: u16) {
        let spell = |(number, key): (usize, &String)| {
            let is_plain = quoting >> number & 1 == 0 && !key.is_empty() && !key.contains('\0');
            if is_plain { format!("{key}: [1]\n") } else { format!("{}: [1]\n", serde_json::json!(key)) }
        };
        let text: String = keys.iter().enumerate().rev().map(spell).collect();
        let style = Style { mode: Mode::Json, ..Style::default() }.completed(false);
        let sorted: serde_json::Value = serde_json::from_str(&dump(&text, Syntax::Yaml, &style, true, Threads::ONE).0).unwrap();
        prop_assert!(sorted.as_object().unwrap().keys().eq(&keys), "{}", sorted);
    }
}
