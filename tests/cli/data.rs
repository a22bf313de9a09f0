//! Joins, edits and output go by the data, however it is spelt.

use crate::{check, message, output};

#[test]
fn joins_see_through_aliases_and_merge_keys() {
    check(
        &["--join", "-mflow-oneline", "-"],
        &[
            (&[">w: {b: 2}"], "{d: &d {a: 1}, w: *d}", "{d: &d {a: 1}, w: {a: 1, b: 2}}\n"),
            (
                &[">w: {l: [2]}"],
                "{d: &d {l: [1]}, w: {<<: *d}}",
                "{d: &d {l: [1]}, w: {<<: *d, l: [1, 2]}}\n",
            ),
            (&[">{z: &z {a: 2}, w: {<<: *z}}"], "{w: {a: 1}}", "{w: {a: 2}, z: &z {a: 2}}\n"),
            (&[">{z: &z {b: 2}, w: {<<: *z}}"], "{w: {a: 1}}", "{w: {a: 1, <<: &z {b: 2}}, z: *z}\n"),
            (&[">{d: &d [2], w: *d}"], "{d: &d [1], w: *d}", "{d: &d [1, 2], w: *d}\n"),
            (&[">{w: {b: 2}, d: {a: 3}}"], "{d: &d {a: 1}, w: *d}", "{d: &d {a: 3}, w: {a: 3, b: 2}}\n"),
            (
                &["-T", "/w/m", ">b: 2"],
                "{d: &d {m: {}}, w: {<<: *d}}",
                "{d: &d {m: {}}, w: {<<: *d, m: {b: 2}}}\n",
            ),
            (&["-l", "-T", "/w", ">b: 2"], "{d: &d {}, w: *d}", "{d: &d {b: 2}, w: *d}\n"),
            (&["--lists=by-key=n", ">[{n: 1, b: 2}]"], "[{<<: {n: 1}}]", "[{<<: {n: 1}, n: 1, b: 2}]\n"),
        ],
    );
    assert!(message(1, &["--join", "-", ">d: 1"], "{d: &d {}, w: {<<: *d}}").contains("cannot merge"));
}

#[test]
fn a_null_can_delete_its_key() {
    check(
        &["--join", "--nulls=delete", "-mflow-oneline", "-"],
        &[
            (&[">{a: null, absent: ~, c: 'null'}"], "{a: 1, b: null}", "{b: null, c: 'null'}\n"),
            (&[">{a: {b: null, c: {d: null}}, l: [{e: null}]}"], "a: 1", "{a: {c: {}}, l: [{e: null}]}\n"),
            (&[">a: null", ">a: 2"], "{a: 1, b: 1}", "{b: 1, a: 2}\n"),
            (&[">w: {p: null}"], "{d: &d {p: 1, q: 2}, w: *d}", "{d: &d {p: 1, q: 2}, w: {q: 2}}\n"),
            (
                &[">w: {p: null}"],
                "{d: &d {p: 1, q: 2}, w: {<<: *d, p: 3}}",
                "{d: &d {p: 1, q: 2}, w: {q: 2}}\n",
            ),
            (&[">{new: &n {p: null}, w: *n}"], "w: {p: 1}", "{w: {}, new: &n {}}\n"),
            (&[">d: null"], "{d: &d [1], w: *d}", "{w: &d [1]}\n"),
        ],
    );
    check(
        &["--join", "--nulls=delete", "-mpreserve", "-"],
        &[
            (&[">m: {a: null}"], "m:\n  a: 1  # one\n  b: 3.10  # two\n", "m:\n  b: 3.10  # two\n"),
            (&[">{d: &d {p: 1}, a: *d}", ">a: {q: 2}"], "{a: 1}", "{a: {p: 1, q: 2}, d: &d {p: 1}}"),
        ],
    );
}

#[test]
fn joins_respect_tags_versions_and_empty_documents() {
    check(
        &["--join", "-mflow-oneline", "-"],
        &[
            (&[">a: [2]"], "a: !If [1]", "{a: [2]}\n"),
            (&[">a: !B {y: 2}"], "a: !A {x: 1}", "{a: !B {y: 2}}\n"),
            (&[">a: {y: 2}"], "a: !A {x: 1}", "{a: !A {x: 1, y: 2}}\n"),
            (&["--lists=unique", ">[!B {}, 1.50]"], "[!A {}, 1.5]", "[!A {}, 1.5, !B {}, 1.50]\n"),
            (&[">%YAML 1.1\n---\n{m: !!int 010, on: on}"], "{}", "{m: !!int 8, on: true}\n"),
            (&["-F", "/x", ">---\n# off", ">x: [2]"], "[1]", "[1, 2]\n"),
            (&["-T", "/x", "--strip-doc", ">[2]"], "---\n---\nx: [1]", "{x: [1, 2]}\n"),
            (&[">a: {y: 2}"], "a: {{ x }}", "{a: {y: 2}}\n"),
        ],
    );
    check(
        &["--join", "-"],
        &[
            (&["-mpreserve", ">a: 1"], "# off\r\n", "# off\r\na: 1\r\n"),
            (&["-mpreserve"], "# off\n", "# off\n"),
            (&["-c", ">a: 1"], "# off\n", "# off\na: 1\n"),
            (&["-c", "-s", ">#!/bin/run\na: 1"], "#!/bin/run\nb: 1\n", "#!/bin/run\na: 1\nb: 1\n"),
            (&["-mpreserve", ">a: 2"], "a: [&x 1]\nb: *x\nc: *x\n", "a: 2\nb: &x 1\nc: *x\n"),
        ],
    );
}

#[test]
fn edits_treat_inherited_keys_as_data() {
    let text = "d: &d {n: 1, m: {a: 1}, e: ~}\nw: {<<: *d}\nx: {n: 2}\n";
    let edited = |from: &str, to: &str| text.replace(from, to);
    check(
        &["--edit"],
        &[
            (&["--set", "/w/e/k", "1"], text, &edited("*d}", "*d, e: {k: 1}}")),
            (&["--delete", "/*/select(./n != 1)"], text, &edited("x: {n: 2}\n", "")),
            (&["--delete", "/w/*"], text, &edited("<<: *d", "")),
            (&["--set", "/**/n", "5"], text, &edited("n: 1", "n: 5").replace("n: 2", "n: 5")),
            (&["-l", "--set", "/w/m/b", "2"], text, &edited("a: 1", "a: 1, b: 2")),
            (&["--set", "/x/<<", "*d"], text, &edited("n: 2", "n: 2, <<: *d")),
            (&["--set", "/a", "1"], "---\n---\nb: 2\n---\n", "---\n---\nb: 2\na: 1\n---\n"),
            (&["--set", "/a", "1"], "---\n", "---\na: 1\n"),
        ],
    );
    for edit in [&["--set", "/w/m/b", "2"][..], &["--delete", "/w/n"], &["--delete", "/w/m/a"]] {
        assert!(message(1, &[&["--edit"], edit].concat(), text).contains("--follow"), "{edit:?}");
    }
    assert!(message(1, &["--edit", "--set", "/d", "1"], text).contains("`<<`"));
}

#[test]
fn edits_look_as_a_person_would_type_them() {
    check(
        &["--edit"],
        &[
            (&["--delete", "/a"], "a: 1\n\nb: 2\n", "b: 2\n"),
            (
                &["--delete", "/m/b"],
                "m:\r\n  a: 1\r\n\r\n  b: 2\r\n\r\nz: 1\r\n",
                "m:\r\n  a: 1\r\n\r\nz: 1\r\n",
            ),
            (&["--delete", "/b"], "a: 1\n\nb: 2\nc: 3\n", "a: 1\n\nc: 3\n"),
            (&["--set", "/c", "3"], "a: 1\n\nb: 2\n", "a: 1\n\nb: 2\n\nc: 3\n"),
            (&["--append", "/l", "!If [a, b]"], "l:\n- x\n", "l:\n- x\n- !If [a, b]\n"),
            (&["--append", "/l", "{k: 1}"], "l: [] # none\n", "l: # none\n- k: 1\n"),
            (&["--append", "/l", "1"], "l: []\n", "l: [1]\n"),
            (&["--set", "/a", "[{k: 1}]"], "a: &x !t v\n", "a: &x\n- k: 1\n"),
        ],
    );
}

#[test]
fn likely_mistakes_are_named() {
    let rows: [(i32, &[&str], &str, &str); 19] = [
        (2, &["--edit", "--delete", "/*/select(name == db)"], "[]", "./name"),
        (0, &["--ypath", "/*/select(meta/name == ./b)"], "[]", "./meta"),
        (2, &["--edit", "--set", "/a", " # x"], "a: 1", "only a comment"),
        (2, &["--edit", "--set", "/a", "x # y"], "a: 1", "cut short"),
        (2, &["--edit", "--append", "/a", "[{{ x }}]"], "a: []", "template"),
        (0, &["--edit", "--set", "/a", "2"], "a: !Ref x", "`!Ref`"),
        (1, &["--edit", "--set", "/l/k8s.io/app", "2"], "l: {k8s.io/app: 1}", "/l/\"k8s.io/app\""),
        (0, &["--edit", "--delete", "/w/a"], "{d: &d {a: 1}, w: {<<: *d, a: 2}}", "applies again"),
        (2, &["--ypath", ".items[].name"], "", "/items/*/name"),
        (2, &["--ypath", "/items[0]"], "", "/items/0"),
        (2, &["--ypath", "/a b/c"], "", "/\"a b\"/c"),
        (0, &["--ypath", "/x || 'none'"], "a: 1", "('none')"),
        (0, &["--filter", "/w/a"], "{d: &d {a: 1}, w: {<<: *d}}", "--follow"),
        (0, &["--filter", "/a", "values.yaml"], "a: 1", "-f values.yaml"),
        (2, &["-i", "values.yaml"], "", "--in-place"),
        (0, &["--streaming"], "a: {{ x }}", "template"),
        (0, &["--streaming", "-mjson"], "a: !Ref x", "`!Ref`"),
        (1, &["--edit", "--set", "/image.tag", "2"], "image: {tag: 1}", "/image/tag"),
        (0, &["--filter", "-mjson", "/b"], "{a: &a !!binary aGk=, b: [*a]}", "!!binary"),
    ];
    for (status, arguments, input, advice) in rows {
        let said = message(status, arguments, input);
        assert!(said.contains(advice), "{arguments:?}: {said}");
    }
}

#[test]
fn other_readers_get_the_same_data() {
    check(
        &[],
        &[
            (
                &["-mdejson"],
                r#"[1e-05, 2E3, 1.5e+3, "0x_", "+0o17", "1_0e3"]"#,
                "- 1.0e-05\n- 2.0e+3\n- 1.5e+3\n- \"0x_\"\n- \"+0o17\"\n- \"1_0e3\"\n",
            ),
            (&[], "- a\u{85}b\n- 'c\u{7f}'\n- |\n  \u{2028}\n", "- \"a\\Nb\"\n- \"c\\x7F\"\n- \"\\L\\n\"\n"),
            (&["--streaming"], "\"\u{85}\"", "\"\\N\"\n"),
            (&["--edit", "--set-string", "/a", "-0o17"], "a: x\n", "a: \"-0o17\"\n"),
        ],
    );
    let [fits, long] = [1024, 1025].map(|length| "é".repeat(length));
    assert_eq!(output(&[], format!("{fits}: 1\n{long}: 2\n")), format!("{fits}: 1\n? {long}\n: 2\n"));
}

#[test]
fn queries_see_the_data() {
    let big = "3".repeat(50);
    check(
        &["-mjson-oneline", "--allow-duplicate-keys"],
        &[
            (&["--ypath", "-l", "/w/a/.."], "{d: &d {a: 1}, w: {<<: *d, b: 2}}", "{\"a\": 1, \"b\": 2}\n"),
            (
                &["--ypath", &format!("/*/select(. > {big}1)")],
                &format!("[{big}1, {big}2]"),
                &format!("{big}2\n"),
            ),
            (&[], "{<<: {a: 1}, <<: {a: 2}}", "{\"a\": 2}\n"),
            (&[], "#ASDF tools\n1\n...\n2\n", "1\n2\n"),
        ],
    );
}

#[test]
fn a_collection_key_can_be_merged() {
    let merged = output(&["-r", "-mflow-oneline"], "a: &a {[x]: 1}\nb: {<<: *a}\n");
    assert_eq!(merged, "{a: &a {[x]: 1}, b: {[x]: 1}}\n");
}
