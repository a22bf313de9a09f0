use crate::{check, message};

#[test]
fn new_values_take_the_style_around_them() {
    check(
        &["--edit", "--set"],
        &[
            (
                &["/a", "{x: 1, y: [2]}"],
                "a: 1 # c\nl:\n    - 0\n",
                "a: # c\n    x: 1\n    y:\n        - 2\nl:\n    - 0\n",
            ),
            (&["/a", "5"], "a: &x # c\n  b: 1 # d\nz: *x\n", "a: &x 5 # c\nz: *x\n"),
            (&["/a", "[2, 3]"], "a: [1]\n", "a: [2, 3]\n"),
            (&["/*", "{k: 1, j: 2}"], "- 1\n-\n", "- k: 1\n  j: 2\n- k: 1\n  j: 2\n"),
            (&["/*", "1"], "a:   # c\nb: \n? d\n", "a: 1   # c\nb: 1\n? d\n: 1\n"),
            (&["/a", "x, y"], "{a: 1, b}", "{a: \"x, y\", b}"),
            (&["/a", "x?y"], "{a: 1}", "{a: \"x?y\"}"),
            (&["/b", "2"], "{a: 1, b}", "{a: 1, b: 2}"),
            (&["/a", "2"], "a: !old 1\n", "a: 2\n"),
            (&["/b", "2"], "a: |\n  x", "a: |-\n  x\nb: 2"),
            (&["/b", "2"], "a: {}\n  # about a\n", "a: {}\n  # about a\nb: 2\n"),
            (&["/b", "2"], "? |\n  x", "? |-\n  x\nb: 2"),
            (&["/*", "2"], "? |\n  x", "? |-\n  x\n: 2"),
            (&["/r/404", "gone"], "r:\n  200: ok\n", "r:\n  200: ok\n  404: gone\n"),
            (&["/**/tag", "2"], "a: {tag: 1}\nb: {}\n", "a: {tag: 2}\nb: {}\n"),
            (&["/a/b", "1"], "# only this", "# only this\na:\n  b: 1\n"),
            (&["/key(old)", "new"], "old: 1\n", "new: 1\n"),
        ],
    );
}

#[test]
fn text_stays_one_string() {
    check(
        &["--edit", "--set-string", "/a"],
        &[
            (&["it's"], "a: 'x'\n", "a: 'it''s'\n"),
            (&["1.10"], "a: x\n", "a: \"1.10\"\n"),
            (&["p\nq\n"], "a: x # c\n", "a: | # c\n  p\n  q\n"),
            (&["p\nq\n"], "a: x\n    # would be text\n", "a: \"p\\nq\\n\"\n    # would be text\n"),
            (&["p"], "a: >\n  x\n", "a: >-\n  p\n"),
        ],
    );
}

#[test]
fn flow_collections_keep_their_layout() {
    check(
        &["--edit"],
        &[
            (&["--append", "/", "3"], "[\n  1, # one\n  2 # two\n]", "[\n  1, # one\n  2, # two\n  3\n]"),
            (&["--append", "/", "3"], "[\n  1,\n]", "[\n  1,\n  3,\n]"),
            (&["--delete", "/0,2"], "[ 1, 2, 3 ]", "[ 2 ]"),
            (&["--delete", "/1"], "[\n  1, # one\n  2 # two\n]", "[\n  1 # one\n]"),
            (&["--set", "/0/b", "2"], "[a: 1]", "[{a: 1, b: 2}]"),
            (&["--append", "/a", "x"], "{\n\t\"a\": []\n}\n", "{\n\t\"a\": [\n\t\t\"x\"\n\t]\n}\n"),
            (
                &["--set", "/b", "[0x10, x]"],
                "{\"a\":1}\n{\"a\":2}\n",
                "{\"a\":1,\"b\":[16,\"x\"]}\n{\"a\":2,\"b\":[16,\"x\"]}\n",
            ),
        ],
    );
}

#[test]
fn deleting_leaves_the_comments_above() {
    check(
        &["--edit", "--delete"],
        &[
            (&["/a/b"], "a:\n  # above\n  b: 1 # beside\nc: 2\n", "a: {}\n  # above\nc: 2\n"),
            (&["/0/a"], "- a: 1\n  # above b\n  b: 2\n", "-\n  # above b\n  b: 2\n"),
            (&["/*"], "- &x 1\n- *x\n", "[]\n"),
        ],
    );
}

#[test]
fn a_merge_key_inside_its_own_anchor_stays() {
    let input = "n: 3\na: &x\n  k: v\n  m:\n    <<: *x\n";
    check(
        &["--edit", "--set"],
        &[
            (&["/n", "4"], input, "n: 4\na: &x\n  k: v\n  m:\n    <<: *x\n"),
            (&["/a/k", "w"], input, "n: 3\na: &x\n  k: w\n  m:\n    <<: *x\n"),
            (&["/a/m/z", "1"], input, "n: 3\na: &x\n  k: v\n  m:\n    <<: *x\n    z: 1\n"),
            (&["/n", "&x {m: {<<: *x}}"], "n: [1]\n", "n: &x {m: {<<: *x}}\n"),
        ],
    );
}

#[test]
fn an_edit_that_would_change_other_data_is_refused() {
    let rows: [(&[&str], &str, &str); 8] = [
        (&["--set", "/a", "1"], "a: [&x 0]\nb: *x", "without its anchor"),
        (&["--set", "/b", "&x 2"], "a: &x 1\nb: 0\nc: *x", "capture"),
        (&["--set", "/a", "*nope"], "a: 1", "no anchor"),
        (&["--set", "/key(a)", "b"], "a: 1\nb: 2", "duplicate key"),
        (&["--set", "/a", ".inf"], "{\"a\": 1}", "read differently"),
        (&["--append", "/a", "1"], "a: {}", "not a sequence"),
        (&["--set", "/a/k", "&x 1"], "a: &x\n  k: v\n  m:\n    <<: *x\n", "capture"),
        (&["--set", "/n", "&x {m: {<<: *x}}"], "{\"n\": 1}", "inside the node it names"),
    ];
    for (arguments, input, word) in rows {
        assert!(message(1, &[&["--edit"], arguments].concat(), input).contains(word), "{arguments:?}");
    }
}

#[test]
fn a_later_edit_is_located_in_the_original_text() {
    assert!(
        message(1, &["--edit", "--set", "/a", "{x: 1, y: 2}", "--set", "/b/c", "1"], "a: 1\nb: 2\n")
            .starts_with("stdin:2:4:")
    );
}

#[test]
fn a_join_can_be_made_as_edits() {
    let base = "a: &x 1  # one\nb: *x\nc: 'same'\nm:\n    k: v\n";
    check(
        &["--join", "-mpreserve", "-"],
        &[
            (
                &[">{a: 2, c: same, m: {n: [&x 3, *x]}}"],
                base,
                "a: &x 2  # one\nb: *x\nc: 'same'\nm:\n    k: v\n    n: [&x_2 3, *x_2]\n",
            ),
            (&["-t", "/m", ">m: {k: w}"], base, "k: w\n"),
        ],
    );
}

#[test]
fn two_byte_order_marks_are_no_indentation() {
    let edited = crate::output(&["--edit", "--set", "/p/q", "1"], "\u{feff}\u{feff}m:\n  k: 1\n");
    assert_eq!(edited, "\u{feff}\u{feff}m:\n  k: 1\np:\n  q: 1\n");
}

#[test]
fn a_comma_is_told_from_the_comments_around_it() {
    check(
        &["--edit", "--json=comments", "--delete", "/1"],
        &[
            (&[], "[\n  1\n  /* c */,\n  2,\n  3\n]\n", "[\n  1,\n  /* c */\n  3\n]\n"),
            (&[], "[\n  1,\n  2,\n  /* a\n  , b */\n  3\n]\n", "[\n  1,\n  /* a\n  , b */\n  3\n]\n"),
        ],
    );
}
