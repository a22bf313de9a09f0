//! `fy-validate`: its messages, its choice of schema, and its reports.

use serde_json::Value;

use super::{folder_of, run_in, snapshot};

const STEPS: &str = "items: {oneOf: [
  {type: string},
  {required: [run], additionalProperties: false, properties: {run: {type: string}, working-directory: {}}},
  {required: [uses], additionalProperties: false, properties: {uses: {type: string}, with: {type: object}}}]}";
const SOURCES: &str = "oneOf: [
  {required: [type, url], properties: {type: {const: git}, url: {type: string}}},
  {required: [type, path], properties: {type: {const: local}, path: {type: string}}}]";
const CLOSED: &str =
    "{additionalProperties: false, properties: {paths-ignore: {}, maxRetries: {}, name: {}}}";

/// Each a schema, and documents that break it.
const MISTAKES: [(&str, &[&str]); 22] = [
    (STEPS, &["- {run: make, working-dir: src}", "- {uses: a, with: b}", "- {rnu: make}", "- {}", "- 3"]),
    (SOURCES, &["{type: git, path: a}", "{type: local, path: 1}", "{type: gti, url: a}"]),
    (CLOSED, &["ignore-paths: 1", "max_retries: 1", "nmae: 1", "colour: 1"]),
    ("items: {type: string}", &["[1.10, true, ~, {a: 1}]", "- {{ name }}", "-"]),
    ("items: {type: boolean}", &["[yes, 'true', maybe]"]),
    ("items: {type: integer, minimum: 1, maximum: 9}", &["[0, 10, '3', 1.5, .inf]"]),
    ("items: {enum: [Always, Never, '1.0']}", &["[always, Sometimes, 1.0, '1.1']"]),
    ("enum: [a, b, c, d, e, f, g, h, i, j]", &["[a long list]"]),
    ("anyOf: [{pattern: ^a}, {pattern: \"^b\\n\"}]", &["c"]),
    ("{additionalProperties: false, patternProperties: {'^[a-z]+$': {}}}", &["{ok: 1, Not-Ok: 2}"]),
    ("additionalProperties: false", &["a: 1\r\nb: 2\r\n"]),
    ("{allOf: [{properties: {name: {}}}], unevaluatedProperties: false}", &["\u{feff}nme: 1"]),
    ("required: [name, image]", &["naem: a", "# only a comment\n"]),
    ("oneOf: [{required: [get]}, {required: [post]}]", &["{get: a, post: b}", "{}"]),
    ("not: {required: [a, b]}", &["{a: 1, b: 2}"]),
    ("properties: {old: false}", &["old: 1"]),
    ("{uniqueItems: true, maxItems: 2}", &["[16, a, 0x10]"]),
    ("items: {minLength: 1, maxLength: 2}", &["['', abc]"]),
    ("{type: object, not: {type: number}}", &["5", "---\n---\na: 1\n---\n- 1\n---\n"]),
    (
        "additionalProperties: {properties: {n: {type: string}}}",
        &["d: &d {n: 1}\nj: {<<: *d}\nk: {n: !Sub 3}"],
    ),
    ("{$schema: 'http://json-schema.org/draft-07/schema#', format: date}", &["2026-13-01"]),
    ("pattern: '^(a|aa)+\\1$'", &["aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab"]),
];

fn validated(schema: &str, document: &str, options: &[&str]) -> (i32, String, String) {
    let folder = folder_of(&[("s.yaml", schema), ("d.yaml", document)]);
    run_in(&folder, &[&["--validate", "--schema", "s.yaml", "d.yaml"], options].concat())
}

#[test]
fn each_mistake_gets_one_short_line() {
    let mut shown = String::new();
    for (schema, documents) in MISTAKES {
        for document in documents {
            let (_, _, messages) = validated(schema, document, &[]);
            shown += &format!("{document:?}\n");
            shown.extend(
                messages.lines().filter_map(|line| Some(format!("    {}\n", line.strip_prefix("d.yaml:")?))),
            );
        }
    }
    snapshot("validation_messages", &shown);
}

#[test]
fn a_bad_schema_is_shown_at_its_fault() {
    for (schema, expected) in [
        ("type: objct", "s.yaml:1:7: error: bad schema: /type: expected"),
        ("$ref: '#'", "s.yaml:1:7: error: the schema refers to itself without end"),
        ("$ref: '#/$defs/gone'", "s.yaml:1:7: error: bad schema: there is nothing at `#/$defs/gone`"),
        ("$schema: urn:mine", "s.yaml:1:10: error: bad schema: `urn:mine` is no draft"),
        ("$ref: https://example.invalid/s", "pass --download, or serve it from a folder with --schema-map"),
    ] {
        let (status, _, messages) = validated(schema, "a: 1", &[]);
        assert!(status == 2 && messages.contains(expected), "{schema}: {messages}");
    }
}

#[test]
fn runaway_work_is_refused() {
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(9));
    let bomb = "a0: &a0 1\n".to_owned() + &(1..12).map(level).collect::<String>();
    assert!(validated("{}", &bomb, &[]).2.contains("aliases expand to too much"));
    let forking =
        "anyOf: [{type: array, items: {$ref: '#'}}, {type: array, minItems: 1, items: {$ref: '#'}}]";
    let deep = format!("{}1{}", "[".repeat(60), "]".repeat(60));
    assert!(validated(forking, &deep, &[]).2.contains("too many ways to list"));
}

#[test]
fn a_file_chooses_its_schema_before_the_catalog_does() {
    let folder = folder_of(&[
        ("schemas/text.json", r#"{"properties": {"v": {"$ref": "parts.yml#/text"}}}"#),
        ("schemas/parts.yml", "text: {type: string}"),
        ("schemas/number.json", r#"{"properties": {"v": {"type": "number"}}}"#),
        ("catalog.json", r#"{"schemas": [{"fileMatch": ["*.n.yaml"], "url": "schemas/number.json"}]}"#),
        ("in/a.n.yaml", "# yaml-language-server: $schema=../schemas/text.json\nv: a\n---\nv: 1\n"),
        ("in/b.n.yaml", "v: b\n"),
        ("in/c.yaml", "$schema: ../schemas/text.json\nv: c\n"),
        ("in/d.yaml", "v: d\n"),
    ]);
    let (status, report, summary) =
        run_in(&folder, &["--validate", "--catalog", "catalog.json", "--report", "github", "in"]);
    assert_eq!((status, &*summary), (1, "5 documents: 2 valid, 2 invalid, 1 unchecked\n"));
    assert_eq!(
        report,
        "::error file=in/a.n.yaml,line=4,col=4::/v: expected a string, found the number `1`; quote it\n\
         ::error file=in/b.n.yaml,line=1,col=4::/v: expected a number, found `b`\n"
    );
}

#[test]
fn a_file_cannot_have_another_printed() {
    for secret in ["type: hunter2", "hunter2: ["] {
        let folder = folder_of(&[("secret", secret), ("d.yaml", "$schema: secret\n")]);
        let (status, _, messages) = run_in(&folder, &["--validate", "d.yaml"]);
        assert!(status == 2 && !messages.contains("hunter2"), "{messages}");
    }
}

#[test]
fn text_from_a_file_stays_text_in_each_report() {
    let report =
        |form: &str| validated("type: integer", r#""%\n::set-output [a](b)""#, &["--report", form]).1;
    let message = "/: expected an integer, found `%25\\n::set-output [a](b)`";
    assert_eq!(report("github"), format!("::error file=d.yaml,line=1,col=1::{message}\n"));
    let log: Value = serde_json::from_str(&report("sarif")).unwrap();
    let result = &log["runs"][0]["results"][0];
    assert_eq!(result["message"]["text"], "/: expected an integer, found `%\n::set-output \\[a\\](b)`");
    assert_eq!(result["locations"][0]["physicalLocation"]["region"]["startLine"], 1);
}

#[test]
fn a_bad_schema_that_a_file_names_comes_with_advice() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bad.yaml"), "a: [").unwrap();
    std::fs::write(folder.path().join("link.yaml"), "$ref: bad.yaml").unwrap();
    let data = folder.path().join("data.yaml");
    for schema in ["bad.yaml", "link.yaml"] {
        std::fs::write(&data, format!("# yaml-language-server: $schema={schema}\na: 1\n")).unwrap();
        let result = super::run(&["--validate", data.to_str().unwrap()], "");
        assert!(super::text(&result.stderr).contains("name it with --schema to see why"), "{schema}");
    }
}
