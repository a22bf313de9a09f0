use crate::{check, message, output};

const DATA: &str = "n: [1, 2.5, '3', 0x10, 9007199254740993]\nm: &m {x: 1, y: [a, b]}\nalias: *m\nmerged: {<<: *m, z: 2}\n{k: v}: odd\n";

#[test]
fn queries() {
    let rows = [
        ("/n/-2:", "0x10 9007199254740993"),
        ("/n/:2", "1 2.5"),
        ("/n/* == 16", "0x10"),
        ("/n/* == 9007199254740992", ""),
        ("/n/*/select(. > 1 && . < 3.5)", "2.5"),
        ("/n/*/select(. == '3')", "3"),
        ("/n/0,1/(. * 2 + 1)", "3 6.0"),
        ("/n/((1 + 1))", "3"),
        ("(/n/3 / 32)", "0.5"),
        ("/alias/**$", "1 a b"),
        ("/ m / x / :y / 0", "a"),
        ("/m/x && /nothing", ""),
        ("/m/x!", "1"),
        ("/m/y/*/any(. == b)", "a b"),
        ("/m/y/*/all(. == b)", ""),
        ("/*/select(. == *m)/x", "1 1"),
        ("/m/key(y)", "y"),
        ("/m,alias/value(y)/index(test(0))", "b b"),
        ("/{k: v}", "odd"),
        ("/m/y/.parent/root()/n/index(sum(-2, 3))", "2.5"),
    ];
    for (expression, expected) in rows {
        assert_eq!(
            output(&["--ypath", "--raw", expression], DATA).lines().collect::<Vec<_>>().join(" "),
            expected,
            "{expression}"
        );
    }
}

#[test]
fn filter_paths() {
    check(
        &["--filter", "-mflow-oneline"],
        &[
            (&["/alias/y/-1", "/alias"], DATA, "b\n--- *m\n"),
            (&["/merged/x"], DATA, ""),
            (&["-l", "/merged/x", "/alias"], DATA, "1\n--- &m\n{x: 1, y: [a, b]}\n"),
            (&["/a", "/b"], "a:\nb: 1", "--- \n--- 1\n"),
        ],
    );
    assert_eq!(
        output(&["--filter", "-mpreserve", "/a/0"], "a:\n  - &x\n    b: |\n      t\n    c: 1  # note\n"),
        "&x\nb: |\n  t\nc: 1  # note\n"
    );
}

#[test]
fn a_bad_expression_gets_a_caret() {
    assert_eq!(
        message(2, &["--ypath", "/a/select(./b"], ""),
        "path:1:10: error: this `(` is never closed\n/a/select(./b\n         ^\n"
    );
    assert!(message(2, &["--ypath", &"(".repeat(10_000)], "").contains("at most"));
}

#[test]
fn aliases_can_be_paths() {
    check(
        &["-r", "--ypath-aliases", "-mflow-oneline"],
        &[(&[], "a: */b/0\nb: [*../../c]\nc: 1", "{a: 1, b: [1], c: 1}\n")],
    );
    assert!(message(1, &["-r", "--ypath-aliases"], "a: */b\nb: */a").contains("no anchor"));
}

#[test]
fn joins() {
    check(
        &["--join", "-mflow-oneline"],
        &[
            (&[">{a: &v 1, b: *v}", ">{c: &v 2, d: *v}"], "", "{a: &v 1, b: *v, c: &v_2 2, d: *v_2}\n"),
            (
                &[">{l: [], a: &v 1, b: *v}", ">{c: &v 2, b2: *v, l: [*v]}"],
                "",
                "{l: [&v_2 2], a: &v 1, b: *v, c: *v_2, b2: *v_2}\n",
            ),
            (&[">{a: {x: &v 1}, b: *v}", ">{a: 2}"], "", "{a: 2, b: &v 1}\n"),
            (&[">{a: {x: 1}}", ">{a: &n {y: 2}, b: *n}"], "", "{a: {x: 1, y: 2}, b: &n {y: 2}}\n"),
            (&[">{a: &p 1, b: &q 2}", ">{a: *q}", ">{b: *p}"], "", "{a: &q 2, b: *q}\n"),
            (
                &[">a: 1", ">%YAML 1.1\n%TAG ! tag:x:\n---\nb: [yes, 010, 1e3, !t v]"],
                "",
                "{a: 1, b: [true, 8, \"1e3\", !<tag:x:t> v]}\n",
            ),
            (
                &["--lists", "unique", ">[1, {a: 1, b: 2}]", ">[0x1, '1', {b: 2, a: 1}]"],
                "",
                "[1, {a: 1, b: 2}, '1']\n",
            ),
            (
                &["--lists", "by-key=n", ">[{n: 1, a: 1}]", ">[{n: 1, b: 2}, 1]"],
                "",
                "[{n: 1, a: 1, b: 2}, 1]\n",
            ),
        ],
    );
    assert!(message(1, &["--join", "-mjson", ">a: 1", "-"], "\n[k]: v").starts_with("stdin:2:1: error"));
}

#[test]
fn compose_lists_paths() {
    let listed = message(0, &["--compose", "--dump-path", "--null-output"], "a: [x]");
    let lines: Vec<_> = listed.lines().map(str::trim_end).skip(2).take(4).collect();
    assert_eq!(
        lines,
        [
            "+MAP: R---/   1 - /",
            "=VAL: --MK-   1 - /.key(a)",
            "+SEQ: --MV/   2 - /a/",
            "=VAL: -S---   2 - /a/0"
        ]
    );
}

/// Found by fuzzing.
#[test]
fn a_nodes_own_text_stands_alone() {
    check(
        &["--filter", "-mpreserve", "/0"],
        &[
            (&[], "[\"a\":b]", "{\n  \"a\": b\n}\n"),
            (&[], "# mixed\r- a: 1\n  b: 2\n", "a: 1\rb: 2\r"),
            (&[], "- ? >\n    a", "? >-\n  a\n: \n"),
            (&[], "- |+\n\r\r- x", "|+\n\n\n"),
            (&[], "- [a,\n  ---\n  ]", "[\n  a,\n  ---\n]\n"),
        ],
    );
}
