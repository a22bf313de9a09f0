//! The parsers' fast paths, and the quick check for duplicate keys.

use std::ops::Range;

use proptest::prelude::*;

use crate::document::{LoadOptions, Loader};
use crate::syntax::{Dialect, Flags, ParseProgress, RawEvent, Reader, Sink, Syntax, parse_yaml};
use crate::testing::generate::{damaged, value};
use crate::text::Input;

const NO_OFFERS: usize = 0;

/// A sink that has no room for every `period`th offer.
struct Cramped {
    events: Vec<RawEvent>,
    period: usize,
    offers: usize,
    /// How many of the events came from the general path.
    general_events: usize,
}

impl Cramped {
    fn new(period: usize) -> Self {
        Self { events: Vec::new(), period, offers: 0, general_events: 0 }
    }

    fn has_room_for(&mut self, event: RawEvent) -> bool {
        self.offers += 1;
        let follows_start = self.events.last().is_some_and(|last| last.kind.is_collection());
        let has_room = (follows_start && event.kind.is_scalar()) || !self.offers.is_multiple_of(self.period);
        has_room && self.period != NO_OFFERS
    }
}

impl Sink for Cramped {
    fn event(&mut self, text: &[u8], event: RawEvent) -> crate::text::Result<()> {
        self.general_events += 1;
        self.events.event(text, event)
    }

    fn offer(&mut self, event: RawEvent) -> Option<()> {
        self.has_room_for(event).then(|| self.events.push(event))
    }

    fn offer_tagged(&mut self, tag: Range<usize>, scalar: RawEvent) -> Option<()> {
        self.has_room_for(scalar).then(|| self.events.offer_tagged(tag, scalar))?
    }
}

/// The fast paths give the events or the error of the steps alone, wherever a sink stops them.
fn assert_parses_alike(text: &str) {
    let events = |takes_fast_paths, period| {
        let mut sink = Cramped::new(period);
        let outcome = parse_yaml(text, takes_fast_paths, &mut sink);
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
        let mut sink = Cramped::new(period);
        let mut reader = Reader::new(
            Input::from_text("input", text),
            Dialect { syntax, depth_limit: 5, ..Dialect::default() },
        );
        loop {
            match reader.advance(&mut sink, &mut || Ok(())) {
                Ok(ParseProgress::StreamEnded) => return (sink.events, None),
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

/// The general path gives less than a fifth of the events.
fn assert_takes_fast_path(text: &str, syntax: Syntax) {
    let mut sink = Cramped::new(usize::MAX);
    let padded = format!("{text}{}", "\n".repeat(128));
    let mut reader =
        Reader::new(Input::from_text("input", &padded), Dialect { syntax, ..Dialect::default() });
    while reader.advance(&mut sink, &mut || Ok(())).unwrap() != ParseProgress::StreamEnded {}
    assert!(5 * sink.general_events < sink.events.len(), "{} of {text:?}", sink.general_events);
}

#[test]
fn the_yaml_parsers_fast_path_takes_the_common_forms() {
    for entry in [
        "key: value\n",
        "key:\n  inner: a:b  # comment\n\n# comment\n",
        "'key': \"value\"\n",
        "key:\n- item\n- inner: value\n",
        "key: [1, 2, {inner: 'value'}]\n",
        "key: []\n",
        "key: !Ref value\n",
        "key: |\n  one\n\n  two\n",
    ] {
        for text in [entry.repeat(100), entry.replace('\n', "\r\n").repeat(100)] {
            assert_takes_fast_path(&text, Syntax::Yaml);
            assert_parses_alike(&text);
        }
    }
}

#[test]
fn the_json_parsers_fast_path_takes_the_common_forms() {
    for item in ["-1.5", "true", r#""a\n\u00e9""#, "[]", "[1, 2]", "{\n  \"key\": {\"inner\": null}\n}"] {
        let text = format!("[{}]", [item; 100].join(", "));
        assert_takes_fast_path(&text, Syntax::Json);
        assert_parses_json_alike(&text, Syntax::Json);
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn the_parsers_fast_paths_change_nothing(text in damaged(), value in value()) {
        for text in [text, format!("{value:#}"), format!("- {value}\n- {value}")] {
            // The fast paths leave the last vector of a window alone.
            for text in [format!("{text}\n--- {}", "x".repeat(128)), text] {
                assert_parses_alike(&text);
            }
        }
    }

    #[test]
    fn the_json_parsers_fast_path_changes_nothing(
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
        let mut events = Vec::<RawEvent>::new();
        _ = parse_yaml(&format!("- |\n- |-\n  a\n- >\n  b\n--- {text}"), true, &mut events);
        for RawEvent { kind, flags, .. } in events {
            let is_verbatim = kind.is_scalar() && !kind.is_block_scalar() && !flags.contains(Flags::ENCODED);
            prop_assert_eq!(kind.is_verbatim(flags, Flags::empty()), is_verbatim, "{:?}", kind);
        }
    }

    #[test]
    fn block_scalars_end_where_they_should(
        header in "(- )?key: [|>](|-|\\+|1| | #)\r?\n",
        lines in prop::collection::vec(" {0,5}(text|text|text|k: v|- x|# c|\t|---||)(\n|\n|\n|\n\n|\r\n|\r)", 0..6),
    ) {
        let text = format!("a: b\nfirst:\n {header}{}last: x\npadding: {}\n", lines.concat(), "x".repeat(128));
        assert_parses_alike(&text);
        assert_parses_alike(&text.replace('\r', "").replace('\n', "\r\n"));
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
            "(|  |  |    | {30,34}| {58,62})(|||- )(k|k|k{56,64}|k k|k |k#|k:k|'k')(:|:|: |: |: |:  |:\t|)(|v|v|v{54,64}|v v|v |v#|v #|v:|v:v|v\tv|-v|'v'|\\[]|\\{}|\\[}|&a)(\n|\n|\n|\r\n|\r\n|\r)",
            1..5,
        ),
    ) {
        for first in ["first:\n", "first:\n  a: b\n"] {
            assert_parses_alike(&format!("{first}{}last: {}\n", lines.concat(), "x".repeat(128)));
        }
    }

    #[test]
    fn tagged_values_and_their_near_misses_parse_alike(
        lines in prop::collection::vec(
            "(|  |  |    )(k: |k: |- |- k: |k: &a )!(|Ref|Ref|Ref|!str|a!b|a\\.b|<a>|é)( | | |  |\t|)(|v|v|v v #c|'v'|\"v\"|'v': w|v: w|-1|\\*a|&a v|!b v|#c|\\[v]|\\|)(\n|\n|\r\n)",
            1..4,
        ),
    ) {
        for first in ["first:\n", "first:\n  a: !b c\n"] {
            assert_parses_alike(&format!("{first}{}last: {}\n", lines.concat(), "x".repeat(128)));
        }
    }

    #[test]
    fn rows_of_plain_items_and_their_near_misses_parse_alike(
        items in prop::collection::vec("(| | |  |\n  |\n)(1|-1\\.5|-|-a|a b|a |a{30,34}|a:b|a: b|a#|a #c\n |'a'|\\[a]|\\{a]|)", 0..6),
        end in "(]|]|]]|]: a|}|)\n",
    ) {
        for first in ["a: [", "- [", "- {a: b, c: ["] {
            assert_parses_alike(&format!("{first}{}{end}--- {}\n", items.join(","), "x".repeat(128)));
        }
    }

    #[test]
    fn json_words_and_their_near_misses_parse_alike(word in "-?[0-9]{0,3}(\\.[0-9]{0,3}){0,2}(e-?1)?|[0-9]{30,34}|(true|false|null|nul)[a1]?", end in "[,\\]} \n/]") {
        assert_parses_json_alike(&format!("[0, {word}{end} 1]{}", " ".repeat(64)), Syntax::Json);
    }

    #[test]
    fn the_first_duplicate_key_is_reported_before_a_later_fault(
        mappings in prop::collection::vec(prop::collection::vec("(|long_prefix_)[ab]{0,6}(|_long_suffix)", 1..10), 1..12),
        before in 105..125usize,
        syntax in prop::sample::select(vec![Syntax::Yaml, Syntax::Json]),
    ) {
        // Mappings are checked 120 at a time.
        let (mut text, mut expected) = (format!("[\n{}", "{\"a\": 1},\n".repeat(before)), None);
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
}
