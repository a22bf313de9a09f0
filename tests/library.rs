//! The public API, used as another crate uses it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use fy_tool::{
    Document, EmitOptions, EventKind, Lists, Mode, NodeKind, NodeStyle, Parser, ReadOptions, from_str,
    to_string,
};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Point,
    Circle(f32),
    Line(i8, i128),
    Box { side: u8 },
    Inside(Box<Shape>),
}

#[test]
fn enums_read_as_names_mappings_and_tags() {
    let shapes = vec![
        Shape::Point,
        Shape::Circle(0.1),
        Shape::Line(-1, i128::MAX),
        Shape::Box { side: 2 },
        Shape::Inside(Shape::Circle(1e30).into()),
    ];
    let tagged = format!(
        "[!Point , !Circle 0.1, !Line [-1, {}], !Box {{side: 2}}, !Inside {{Circle: 1e30}}]",
        i128::MAX
    );
    assert_eq!(from_str::<Vec<Shape>>(&tagged).unwrap(), shapes);
    assert_eq!(from_str::<Vec<Shape>>(&to_string(&shapes).unwrap()).unwrap(), shapes);
    assert_eq!(to_string(&shapes[4]).unwrap(), "Inside:\n  Circle: 1.0e+30\n");
}

#[derive(Debug, PartialEq, Deserialize)]
struct Service<'a> {
    name: &'a str,
    version: String,
    #[serde(default)]
    ports: Vec<u16>,
    backup: Option<&'a str>,
}

#[test]
fn structs_see_through_aliases_and_merge_keys() {
    let services: Vec<Service> =
        from_str("- &base {name: a, version: 1.10, ports: [80]}\n- {<<: *base, name: b, ports: , backup: ~}")
            .unwrap();
    assert_eq!(services[1], Service { name: "b", version: "1.10".into(), ports: vec![], backup: None });
    assert_eq!(from_str::<BTreeMap<u8, bool>>(r#"{"1": true}"#).unwrap(), BTreeMap::from([(1, true)]));
    assert_eq!(from_str::<Option<u8>>("# nothing").unwrap(), None);
}

#[test]
fn a_type_error_has_its_path_and_place() {
    let error =
        from_str::<BTreeMap<&str, Vec<Service>>>("a/b:\n- name: x\n  version: 1\n  ports: [80, 70000]")
            .unwrap_err();
    let expected = "input:4:15: error: /\"a/b\"/0/ports/1: invalid value: integer `70000`, expected u16";
    assert_eq!(error.to_string().lines().next(), Some(expected));
    assert_eq!(from_str::<Service>("name: x").unwrap_err().message(), "/: missing field `version`");
    assert!(from_str::<(u8, u8)>("[1, 2, 3]").unwrap_err().message().contains("invalid length 3"));
    assert!(from_str::<f32>("1e39").unwrap_err().message().contains("out of range"));
    assert!(from_str::<u8>("1\n---\n2").unwrap_err().message().contains("second"));
}

#[test]
fn serde_has_the_limits_of_the_tool() {
    let nested = |depth: usize| format!("{}{}", "[".repeat(depth), "]".repeat(depth));
    assert!(from_str::<serde_json::Value>(&nested(1024)).unwrap().is_array());
    let chain: String = (1..1100).map(|level| format!("- &a{level} [*a{}]\n", level - 1)).collect();
    assert!(
        from_str::<serde_json::Value>(&format!("- &a0 x\n{chain}"))
            .unwrap_err()
            .message()
            .contains("nesting")
    );
    let error = ReadOptions::new().alias_limit(1).deserialize::<Vec<Vec<u8>>>("[&a [1], *a]").unwrap_err();
    assert!(error.message().contains("aliases expand"));
}

#[test]
fn a_value_with_a_key_twice_is_not_written() {
    #[derive(Serialize)]
    struct Twice {
        a: u8,
        #[serde(rename = "a")]
        b: u8,
    }
    assert!(to_string(&Twice { a: 1, b: 2 }).unwrap_err().message().contains("duplicate key"));
}

#[test]
fn events_borrow_where_they_can() {
    let text = format!("{}- &a !!str plain\n- \"es\\tcaped\"\n- *a", "# filler\n".repeat(50_000));
    let events: Vec<_> = Parser::new(&text).map(Result::unwrap).collect();
    assert_eq!(events, Parser::from_reader(text.as_bytes()).map(Result::unwrap).collect::<Vec<_>>());
    let [_, _, plain, escaped, alias, end, _] = &events[..] else { panic!("{events:?}") };
    assert_eq!(
        (plain.anchor(), plain.tag(), plain.style()),
        (Some("a"), Some("tag:yaml.org,2002:str"), Some(NodeStyle::Plain))
    );
    assert_eq!((plain.location().line, plain.location().column), (50_001, 3));
    assert!(matches!(plain.clone().into_text(), Some(Cow::Borrowed("plain"))));
    assert_eq!(
        (escaped.text(), alias.kind(), end.kind()),
        (Some("es\tcaped"), EventKind::Alias, EventKind::SequenceEnd)
    );
    assert_eq!(Parser::new("[a").map(|event| event.is_ok()).collect::<Vec<_>>(), [true, true, true, false]);
}

#[test]
fn documents_of_a_stream_keep_their_text_and_their_lines() {
    let text = "a: 1\n--- # second\nb: [x, é, z]\n...\n# tail\n";
    let documents = Document::parse_all(text).unwrap();
    assert_eq!(documents.iter().map(Document::to_string).collect::<String>(), text);
    let last = documents[1].node("/b").unwrap().items().last().unwrap();
    assert_eq!((last.kind(), last.location().line, last.location().column), (NodeKind::Scalar, 3, 11));
    assert_eq!(documents[1].get::<u8>("/b/0").unwrap_err().location().unwrap().line, 3);
    assert_eq!(last.query("../0").unwrap()[0].emit(&EmitOptions::new().mode(Mode::Json)).unwrap(), "\"x\"\n");
}

#[test]
fn edits_build_on_one_another() {
    let mut document = Document::parse("# settings").unwrap();
    assert_eq!(document.to_string(), "# settings");
    document.set("/shapes", &[Shape::Box { side: 1 }]).unwrap();
    document.set("/name", "NO").unwrap();
    document.join_with("/shapes", &"[{Box: {side: 1}}, Point]".parse().unwrap(), &Lists::Unique).unwrap();
    let expected = "# settings\nshapes:\n- Box:\n    side: 1\n- Point\nname: \"NO\"\n";
    assert_eq!(document.to_string(), expected);
    assert!(!document.delete("/absent").unwrap());
    assert!(document.append("/name", &1).is_err() && document.set("/*/select(./absent)", &1).is_err());
    assert_eq!(document.to_string(), expected);
}

#[test]
fn the_public_types_cross_threads() {
    let shared =
        Document::parse("a: [").map_err(|error| -> Box<dyn std::error::Error + Send + Sync> { error.into() });
    assert!(std::thread::scope(|scope| scope.spawn(|| shared.is_err()).join().unwrap()));
}

#[test]
fn binary_gives_its_bytes() {
    assert_eq!(from_str::<Vec<u8>>("!!binary |\n  aGVs\n  bG8=\n").unwrap(), b"hello");
    assert_eq!(from_str::<std::ffi::CString>("!!binary aGk=").unwrap().as_bytes(), b"hi");
    assert!(from_str::<Vec<u8>>("!!binary '%'").unwrap_err().message().contains("base64"));
}

#[test]
fn a_tag_under_flatten_names_its_variant_or_is_ignored() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Action {
        Run(String),
        Skip,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Inner {
        name: String,
        actions: Vec<Action>,
    }
    #[derive(Deserialize)]
    struct Outer {
        #[serde(flatten)]
        inner: Inner,
    }
    let outer: Outer = from_str("name: !Ref x\nactions: [!Run Skip, !Skip , Skip]").unwrap();
    assert_eq!(
        outer.inner,
        Inner { name: "x".into(), actions: vec![Action::Run("Skip".into()), Action::Skip, Action::Skip] }
    );
    assert!(from_str::<Outer>("name: x\nactions: [!Walk Skip]").is_err());
}

#[test]
fn a_hash_that_looks_like_a_huge_number_is_a_string() {
    assert_eq!(
        from_str::<serde_json::Value>("[123e456, 1e3]").unwrap(),
        serde_json::json!(["123e456", 1000.0])
    );
    assert!(from_str::<f64>("123e456").is_err());
}

#[test]
fn aliases_cannot_fill_the_memory() {
    let levels =
        (1..8).map(|level| format!("a{level}: &a{level} [{}]\n", format!("*a{}, ", level - 1).repeat(9)));
    let bomb = format!("a0: &a0 [x]\n{}", levels.collect::<String>());
    let document = Document::parse(&bomb).unwrap();
    let errors = [
        from_str::<serde_json::Value>(&bomb).err(),
        document.emit(&EmitOptions::new().resolve(true)).err(),
        document.query("/**").err(),
        Document::parse(r#"{"b": 1}"#).unwrap().join("/", &document).err(),
    ];
    for error in errors.map(Option::unwrap) {
        assert!(matches!(error.code(), Some("alias-limit" | "memory-limit")));
        assert_eq!(error.location().map(|place| place.line), Some(8), "{error}");
    }
}

#[test]
fn opencvs_header_after_the_document_is_no_comment() {
    let document = Document::parse("a\n...\n%YAML:1.0\n").unwrap();
    assert_eq!(document.emit(&EmitOptions::new().comments(true)).unwrap(), "a\n...\n");
}
