//! `fy-diff`, and `fy-edit --patch`.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use super::{check, folder_of, message, output, run_in, snapshot};

fn diff(old: &str, new: &str, options: &[&str]) -> String {
    output(&[&["--diff", &format!(">{old}"), "-"], options].concat(), new)
}

fn paths(old: &str, new: &str, options: &[&str]) -> Vec<String> {
    let report = diff(old, new, &[options, &["--report", "json"]].concat());
    let changes = report.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    changes
        .map(|change| format!("{} {}", change["change"].as_str().unwrap(), change["path"].as_str().unwrap()))
        .collect()
}

#[test]
fn the_report_for_people() {
    let old = "kind: A\nmetadata: {name: x}\nenv:\n- {name: K, value: k}\n- {name: M, value: dev}\nrun: |\n  a\n  b\n\
               l: [a, b, c]\nt: !Ref x\nv: 1.10\ngone:\n---\nn: 1\n";
    let new = "kind: A\nmetadata: {name: x}\nenv:\n- name: Z\n  value: z\n- {name: K, value: k}\n- {name: M, value: live}\n\
               run: |\n  a\n  B\nl: [c, a, b]\nt: x\nv: '1.10'\n\"\\e\": {{ x }}\n---\n---\nn: 2\n---\nkind: B\nmetadata: {name: y}\n";
    snapshot("diff_report", &diff(old, new, &[]));
}

#[test]
fn spelling_is_no_change() {
    assert_eq!(diff("? ? -   a\n", "? ? [a]\n", &[]), "");
    assert_eq!(diff("- {[a,b]: 1}\n", "- {[a, b]: 1}\n", &[]), "");
    assert_eq!(diff("[{?{} } :<]", "[{?{}} :<]", &[]), "");
    assert_eq!(
        diff(
            "d: &d {x: 0x10} # c\r\nj: {<<: *d, t: {{ a }}}\r\n",
            "---\nj: {t: {{a}}, x: 16}\nd:\n  x: 16\n---\n",
            &[]
        ),
        ""
    );
}

#[test]
fn each_path_is_one_that_ypath_takes() {
    let new = "{1: [x], a/b: x, true: x, '': x, [k]: x, 'a b': {\"\\\"\": x}}";
    let changes = paths(&new.replace('x', "y"), new, &[]);
    assert_eq!(changes.len(), 6);
    for change in changes {
        assert_eq!(
            output(&["--ypath", "--raw", change.strip_prefix("changed ").unwrap()], new),
            "x\n",
            "{change}"
        );
    }
}

#[test]
fn paths_and_order_can_be_ignored() {
    let (old, new) = ("l: [{id: 1, at: 1}, {id: 2}]\nat: 1\n", "l: [{id: 2}, {id: 1, at: 2}]\n");
    assert_eq!(paths(old, new, &[]), ["reordered /l", "changed /l/1/at", "removed /at"]);
    assert_eq!(paths(old, new, &["--ignore", "/**/at"]), ["reordered /l"]);
    assert_eq!(paths(old, new, &["--ignore", "/at", "--ignore-order"]), ["changed /l/1/at"]);
}

#[test]
fn folders_are_compared_file_by_file() {
    let folder = folder_of(&[
        ("a/same", "x: 1"),
        ("b/same", "{x: 1}"),
        ("a/in/gone", "1"),
        ("a/t", "{{ a }}\nx: 1\n"),
        ("b/t", "{{ a }}\nx: 2\n"),
    ]);
    let (status, report, warnings) = run_in(&folder, &["--diff", "--exit-status", "a", "./b/"]);
    assert_eq!(
        report,
        "a/in/gone:1: removed /\n  - 1\nb/t: changed in these lines\n  @@ -1,2 +1,2 @@\n    {{ a }}\n  - x: 1\n  + x: 2\n"
    );
    assert!(status == 3 && warnings.contains("compared by lines"), "{warnings}");
}

#[test]
fn a_patch_is_an_edit() {
    check(
        &["--edit", "--patch"],
        &[
            (
                &[r#">[{"op": "move", "from": "/l/1", "path": "/l/0"}]"#],
                "l:\n- a\n- b  # c\n",
                "l:\n- b  # c\n- a\n",
            ),
            (
                &[r#">[{"op": "add", "path": "/j/k", "value": {"v": "no"}}]"#],
                "j:\r\n  a: 1\r\n",
                "j:\r\n  a: 1\r\n  k:\r\n    v: \"no\"\r\n",
            ),
            (
                &[">[{op: replace, path: /j/x, value: 2}]"],
                "d: &d {x: 1}\nj:\n  <<: *d\n",
                "d: &d {x: 1}\nj:\n  <<: *d\n  x: 2\n",
            ),
            (
                &[">[{op: test, path: /a, value: 1.0}, {op: add, path: /b, value: 1}]", "--delete", "/a"],
                "a: 1\n",
                "b: 1\n",
            ),
        ],
    );
    let failing = ">[{op: remove, path: /a}, {op: test, path: /b, value: 1}]";
    assert!(
        message(1, &["--edit", "--patch", failing], "a: 1\nb: 2\n")
            .starts_with("stdin:2:4: error: operation 2 of the patch fails")
    );
    let doubling = format!(">[{}]", "{op: copy, from: '', path: /-},".repeat(60));
    assert!(
        message(1, &["--edit", "--alias-limit", "1000", "--patch", &doubling], "[1]").contains("too large")
    );
}

#[test]
fn a_patch_refuses_what_it_cannot_hold() {
    for (old, new, words) in [
        ("a: x", "a: !Ref x", "hold a tag"),
        ("a: !Ref x", "a: x", "hold a tag"),
        ("{}", "a: [1, !Ref x]", "1:13: error: a patch is JSON, which cannot hold a tag"),
        ("a: 0644", "a: 644", "the change from `0644`"),
        ("{}", "a: {b: yes}", "hold `yes`"),
        ("a: 1", "a: .inf", "`.inf`"),
        ("[k]: 1", "[k]: 2", "more than a string"),
        ("a: 1", "!T a: 1", "more than a string"),
        ("a", "a\n---\nb", "one document"),
    ] {
        let message = message(1, &["--diff", "--report", "patch", &format!(">{old}"), "-"], new);
        assert!(message.contains(words), "{message}");
    }
    let patch = diff("a: 3.1\nb: yes", "a: 3.10\nb: yes", &["--report", "patch"]);
    assert_eq!(patch, "[\n  {\"op\": \"replace\", \"path\": \"/a\", \"value\": 3.10}\n]\n");
}

#[test]
fn a_spelling_that_some_reader_tells_apart_is_a_change() {
    assert_eq!(diff("a: no", "a: 'no'", &[]), "stdin:1: changed /a\n  - no\n  + 'no'\n");
    let report = diff("a: 0644", "a: 644", &["--report", "json"]);
    assert!(report.ends_with(", \"old_yaml\": \"0644\", \"new_yaml\": \"644\"}\n"), "{report}");
}

#[test]
fn what_is_left_over_pairs_by_likeness() {
    let rows: [(&str, &str, &[&str]); 6] = [
        ("[{name: a, run: x}]", "[{name: b, run: x}]", &["changed /0/name"]),
        ("[{name: a, run: x}]", "[{name: b, run: z}]", &["removed /0", "added /0"]),
        ("[{name: a, v: 1}, k]", "[k, {name: b, v: 1}]", &["removed /0", "added /1"]),
        ("[{run: a, x: 1}, k, l]", "[k, l, {run: a, x: 2}]", &["reordered /", "changed /2/x"]),
        ("x: 1\nk: 0\n---\nx: 2\nk: 0\n", "x: 2\nk: 0\n---\nx: 3\nk: 0\n", &["changed /x", "changed /x"]),
        ("a: 1\n---\nb: 1\n", "b: 1\n---\nc: 1\n", &["removed /", "added /"]),
    ];
    for (old, new, changes) in rows {
        assert_eq!(paths(old, new, &[]), changes, "{old} to {new}");
    }
}

fn resource(kind: &str, metadata: &str, value: u8) -> String {
    format!("{{kind: {kind}, metadata: {{{metadata}}}, p: {value}, q: {value}, r: {value}}}")
}

#[test]
fn a_resource_pairs_without_its_hash_and_what_is_ignored() {
    let stream = |metadata: &str, value: u8| {
        format!("{}\n---\n{}", resource("A", metadata, value), resource("B", "name: b", 0))
    };
    let changes = ["changed /p", "changed /q", "changed /r"];
    let hashed = paths(&stream("name: a-9kbc4chkmf", 1), &stream("name: a-b2c7tg9252", 2), &[]);
    assert_eq!(hashed, [&["changed /metadata/name"], &changes[..]].concat());
    let (old, new) = (stream("name: a, namespace: dev", 1), stream("name: a, namespace: live", 2));
    assert_eq!(paths(&old, &new, &["--ignore", "/metadata/namespace"]), changes);
    assert_eq!(paths(&old, &new, &[]), ["removed /", "added /"]);
}

#[test]
fn the_items_of_a_list_pair_as_documents_do() {
    let list = |items: [String; 2]| format!("kind: List\nitems: [{}]", items.join(", "));
    let old = list([resource("A", "name: a", 1), resource("A", "name: b", 2)]);
    let (a, b) = (resource("A", "name: a", 2), resource("A", "name: b", 2));
    let changes = |item: u8| ["p", "q", "r"].map(|key| format!("changed /items/{item}/{key}"));
    assert_eq!(paths(&old, &list([b.clone(), a.clone()]), &["--ignore-order"]), changes(1));
    assert_eq!(paths(&format!("{a}\n---\n{b}"), &old, &[]), changes(0));
}

#[test]
fn a_folder_against_a_file_is_one_stream() {
    let folder = folder_of(&[
        ("d/1.yaml", "kind: A\nmetadata: {name: a}\nv: 1\n"),
        ("d/2.json", r#"{"kind": "B", "metadata": {"name": "b"}, "v": 1}"#),
        ("d/README", "Not: [YAML"),
        ("all.yaml", "kind: A\nmetadata: {name: a}\nv: 2\n---\nkind: B\nmetadata: {name: b}\n"),
    ]);
    let report = "all.yaml:3: changed /v in A/a\n  - 1\n  + 2\nd/2.json:1: removed /v in B/b\n  - 1\n";
    assert_eq!(
        run_in(&folder, &["--diff", "--exit-status", "d", "all.yaml"]),
        (3, report.to_owned(), String::new())
    );
    assert!(run_in(&folder, &["--diff", "--glob", "*", "all.yaml", "d"]).2.contains("compared by lines"));
}

#[test]
fn prose_is_compared_by_lines() {
    let folder = folder_of(&[
        ("a/NOTES", "one\ntwo # x\n"),
        ("b/NOTES", "one\ntwo # y\n"),
        ("a/p.md", "---\nk: 1\n---\nold\n"),
        ("b/p.md", "---\nk:   1\n---\nnew\n"),
    ]);
    let (status, report, warnings) = run_in(&folder, &["--diff", "--exit-status", "a", "b"]);
    assert_eq!((status, &*warnings), (3, ""));
    assert!(
        report.contains("  + two # y\n") && report.contains("  + new\n") && !report.contains("k:"),
        "{report}"
    );
}

/// With few keys and scalars, two values have much in common.
fn value() -> impl Strategy<Value = Value> {
    (0..4).prop_map(|number| json!(number)).prop_recursive(3, 30, 6, |inner| {
        let entries =
            prop::collection::vec((prop::sample::select(&["id", "a", "~/"][..]), inner.clone()), 0..4);
        prop_oneof![
            prop::collection::vec(inner, 0..7).prop_map(Value::from),
            entries.prop_map(Value::from_iter)
        ]
    })
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn applying_a_diff_gives_the_new_data(old in prop::collection::vec(value(), 0..6), new in prop::collection::vec(value(), 0..6)) {
        let old = fy_tool::to_string(&old).unwrap();
        let patch = diff(&old, &json!(new).to_string(), &["--report", "patch"]);
        let patched = output(&["--edit", "--patch", &format!(">{patch}")], old);
        prop_assert_eq!(fy_tool::from_str::<Vec<Value>>(&patched).unwrap(), new);
    }
}
