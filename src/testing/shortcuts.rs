//! Each quicker path against the general one.

use proptest::prelude::*;

use super::generate::{damaged, sample, value};
use crate::document::{AliasLimit, LoadOptions, Loader, View};
use crate::emit::{Mode, Output, Printer, Selection, Style, TreePrinter};
use crate::input::Input;
use crate::parallel::Threads;
use crate::parse::{Dialect, Event, Flags, Progress, Reader, Sink, Syntax, parse_yaml};
use crate::scalar::{Schema, Value, is_bare_string, is_plainly_bare};
use crate::scan::Baseline;

const MODES: [Mode; 8] = [
    Mode::Original,
    Mode::Block,
    Mode::Flow,
    Mode::FlowOneline,
    Mode::Dejson,
    Mode::Pretty,
    Mode::Json,
    Mode::JsonOneline,
];

const NO_OFFERS: usize = 0;

/// A sink that has no room for every `period`th offer.
struct Cramped {
    events: Vec<Event>,
    period: usize,
    offers: usize,
}

impl Cramped {
    fn has_room_for(&mut self, event: Event) -> bool {
        self.offers += 1;
        let follows_start = self.events.last().is_some_and(|last| last.kind.is_collection());
        let has_room = (follows_start && event.kind.is_scalar()) || !self.offers.is_multiple_of(self.period);
        has_room && self.period != NO_OFFERS
    }
}

impl Sink for Cramped {
    fn event(&mut self, text: &[u8], event: Event) -> crate::error::Result<()> {
        self.events.event(text, event)
    }

    fn offer(&mut self, event: Event) -> Option<()> {
        self.has_room_for(event).then(|| self.events.push(event))
    }

    fn offer_empty(&mut self, collection: Event) -> Option<()> {
        self.has_room_for(collection).then(|| self.events.offer_empty(collection))?
    }
}

/// The shortcuts give the events or the error of the steps alone, wherever a sink stops them.
fn assert_parses_alike(text: &str) {
    let events = |takes_shortcuts, period| {
        let mut sink = Cramped { events: Vec::new(), period, offers: 0 };
        let outcome = parse_yaml(text, takes_shortcuts, &mut sink);
        outcome.map(|()| sink.events).map_err(|error| (error.offset(), error.to_string()))
    };
    let expected = events(false, 1);
    for period in [1, 2, 3, 5, usize::MAX] {
        assert_eq!(events(true, period), expected, "{text:?}");
    }
}

/// A sink that takes no offer leaves all to the general path.
fn assert_parses_json_alike(text: &str, syntax: Syntax) {
    let events = |period| {
        let mut sink = Cramped { events: Vec::new(), period, offers: 0 };
        let mut reader = Reader::new(
            Input::from_text("input", text),
            Dialect { syntax, depth_limit: 5, ..Dialect::default() },
        );
        loop {
            match reader.advance(&mut sink, &mut || Ok(())) {
                Ok(Progress::StreamEnded) => return (sink.events, None),
                Ok(_) => {}
                Err(error) => return (sink.events, Some(error.to_string())),
            }
        }
    };
    let expected = events(NO_OFFERS);
    for period in [2, 3, 5, usize::MAX] {
        assert_eq!(events(period), expected, "{text:?}");
    }
}

/// A writer of colours has no shortcuts.
fn assert_writes_alike(text: &str, style: Style) {
    // Padding lets the shortcuts read whole vectors to the end.
    let (text, plain) = (text.to_owned() + &"\n".repeat(128), style.completed(false));
    let rich = Style { palette: Some(crate::emit::Palette(Default::default())), ..plain.clone() };
    let (painted, error) = dump(&text, Syntax::Yaml, &rich, false, Threads::One);
    assert_eq!(
        dump(&text, Syntax::Yaml, &plain, false, Threads::One),
        (painted.replace("\x1b[0m", ""), error)
    );
}

/// The output of a dump, and its error.
fn dump(
    text: &str,
    syntax: Syntax,
    style: &Style,
    sorts: bool,
    threads: Threads,
) -> (String, Option<String>) {
    let options = LoadOptions {
        dialect: Dialect { syntax, ..Dialect::default() },
        threads,
        keeps_comments: style.writes_comments,
        ..LoadOptions::default()
    };
    let (mut loader, mut bytes) = (Loader::new(Input::from_text("input", text), options), Vec::new());
    let mut printer = Printer::new(Output::to(&mut bytes), style);
    let mut run = || {
        while loader.advance(&mut || Ok(()))? {
            TreePrinter {
                view: View { sorts, ..View::default() },
                alias_limit: AliasLimit { nodes: Some(10_000), is_in_memory: false },
                threads,
                refuses_templates: false,
            }
            .print(&mut printer, Selection::whole(loader.tree()), &mut Vec::new())?;
        }
        Ok(())
    };
    let error = run().err().map(|error: crate::Error| error.to_string());
    printer.out.flush().unwrap();
    (String::from_utf8(bytes).unwrap(), error)
}

/// Long enough to be cut into pieces. The `shared` anchor stays, and keys stay apart.
fn repeated(text: &str) -> String {
    let indented = text.replace('\n', "\n  ");
    (0..6).map(|number| format!("part{number}:\n  {indented}\n")).collect()
}

proptest! {
    #![proptest_config(super::seeded(200))]

    #[test]
    fn the_parsers_shortcuts_change_nothing(text in damaged(), value in value()) {
        for text in [text, format!("{value:#}"), format!("- {value}\n- {value}")] {
            // The shortcuts leave the last vector of a window alone.
            for text in [format!("{text}\n--- {}", "x".repeat(128)), text] {
                assert_parses_alike(&text);
            }
        }
    }

    #[test]
    fn the_json_parsers_shortcut_changes_nothing(
        value in value(),
        place: prop::sample::Index,
        damage in r#"[ \n\t,:"\\\[\]{}0-]{0,2}|/\*a\*/|//\n|\\[nu/x]|\\u[0dDfg][08f]{3}"#,
        syntax in prop::sample::select(vec![Syntax::Json, Syntax::JsonWithComments]),
    ) {
        for mut text in [format!("{value:#}\n{value}"), format!("[{value}, {{\"a\" : {value} }}]")] {
            text.insert_str(text.floor_char_boundary(place.index(text.len())), &damage);
            assert_parses_json_alike(&(text + &" ".repeat(64)), syntax);
        }
    }

    #[test]
    fn only_flow_scalars_without_escapes_are_verbatim(text in damaged()) {
        let mut events = Vec::<Event>::new();
        _ = parse_yaml(&format!("- |\n- |-\n  a\n- >\n  b\n--- {text}"), true, &mut events);
        for Event { kind, flags, .. } in events {
            let is_verbatim = kind.is_scalar() && !kind.is_block_scalar() && !flags.contains(Flags::ENCODED);
            prop_assert_eq!(kind.is_verbatim(flags, Flags::empty()), is_verbatim, "{:?}", kind);
        }
    }

    #[test]
    fn block_scalars_end_where_they_should(
        header in "(- )?key: [|>](|-|\\+|1| | #)\r?\n",
        lines in prop::collection::vec(" {0,5}(text|text|text|k: v|- x|# c|\t|---||)(\n|\n|\n|\n\n|\r\n)", 0..6),
    ) {
        let text = format!("a: b\nfirst:\n {header}{}last: x\npadding: {}\n", lines.concat(), "x".repeat(128));
        assert_parses_alike(&text);
    }

    #[test]
    fn runs_of_comments_and_of_text_lines_end_where_they_should(
        lines in prop::collection::vec("( {0,4}| {60,70})(#[ a#:\t]{0,70}|[a-z]{3}: (b|\\|-?)|\t|)(\n{1,2}|\n|\n|\r\n|\r)", 0..12),
    ) {
        let text = format!("first:\n#\n{}last: {}\n", lines.concat(), "x".repeat(128));
        assert_parses_alike(&text);
    }

    #[test]
    fn usual_lines_and_their_near_misses_parse_alike(
        lines in prop::collection::vec(
            "(|  |  |    | {30,34}| {58,62})(|||- )(k|k|k{56,64}|k k|k |k#|k:k|'k')(:|:|: |: |: |:  |:\t|)(|v|v|v{54,64}|v v|v |v#|v #|v:|v:v|v\tv|-v|'v'|\\[]|\\{}|\\[}|&a)(\n|\n|\n|\n|\r\n)",
            1..5,
        ),
    ) {
        for first in ["first:\n", "first:\n  a: b\n"] {
            assert_parses_alike(&format!("{first}{}last: {}\n", lines.concat(), "x".repeat(128)));
        }
    }

    #[test]
    fn the_writers_shortcuts_change_nothing(text in damaged(), mode in prop::sample::select(MODES.to_vec()), width in 0..90usize, writes_comments: bool) {
        assert_writes_alike(&text, Style { mode, width, writes_comments, ..Style::default() });
    }

    #[test]
    fn plain_scalars_are_typed_at_a_glance_as_by_the_schema(text in r"[0-9+\-.~/$(nNtT][0-9a-gox._eE+\-]{0,4}|\.(inf|nan)|0[xo][0-9a-z]") {
        assert_writes_alike(&format!("a: {text}\n"), Style { mode: Mode::Json, ..Style::default() });
        let style = Style { mode: Mode::JsonOneline, ..Style::default() }.completed(false);
        let is_quoted = dump(&format!("a: {text}\n"), Syntax::Yaml, &style, false, Threads::One).0.contains(": \"");
        let is_text = matches!(Schema::Core.read_plain(&text), Value::Text | Value::NonFinite(_));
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
    fn the_first_duplicate_key_is_reported_before_a_later_fault(
        mappings in prop::collection::vec(prop::collection::vec("(|long_prefix_)[ab]{0,4}(|_long_suffix)", 1..4), 1..12),
        syntax in prop::sample::select(vec![Syntax::Yaml, Syntax::Json]),
    ) {
        let (mut text, mut expected) = (String::from("[\n"), None);
        for keys in mappings {
            text += "{\n";
            for (number, key) in keys.iter().enumerate() {
                expected = expected.or(keys[..number].contains(key).then_some(text.len()));
                let quote = if syntax == Syntax::Yaml && number % 2 == 0 && !key.is_empty() { "" } else { "\"" };
                text += &format!("{quote}{key}{quote}: {number},\n");
            }
            text += "\"last\": 0},\n";
        }
        let expected = expected.unwrap_or(text.len());
        text += &format!("@{}]", " ".repeat(128));
        let options = LoadOptions { dialect: Dialect { syntax, ..Dialect::default() }, ..LoadOptions::default() };
        let error = Loader::new(Input::from_text("input", &text), options).advance(&mut || Ok(())).unwrap_err();
        prop_assert_eq!(error.location().map(|location| location.line), Some(text[..expected].matches('\n').count() + 1));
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
        let sorted: serde_json::Value = serde_json::from_str(&dump(&text, Syntax::Yaml, &style, true, Threads::One).0).unwrap();
        prop_assert!(sorted.as_object().unwrap().keys().eq(&keys), "{}", sorted);
    }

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
