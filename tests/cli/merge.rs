//! `fy-merge`.

use super::{folder_of, run_in};

/// The status and the result, for a file of this name.
fn merged(name: &str, [base, ours, theirs]: [&str; 3]) -> (i32, String) {
    let folder = folder_of(&[("b", base), ("o", ours), ("t", theirs)]);
    let (status, text, _) = run_in(&folder, &["--merge", "--name", name, "b", "o", "t"]);
    (status, text)
}

/// Each row is the base, ours, theirs and the result.
#[track_caller]
fn check(name: &str, status: i32, rows: &[[&str; 4]]) {
    let outcomes = rows
        .iter()
        .map(|&[base, ours, theirs, expected]| (base, merged(name, [base, ours, theirs]), expected));
    let wrong: Vec<_> =
        outcomes.filter(|(_, outcome, expected)| *outcome != (status, (*expected).to_owned())).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn entries_keep_their_text_and_comments() {
    check(
        "f.yaml",
        0,
        &[
            ["a: 1\n", "a: 1  # why\n", "a: 2\n", "a: 2  # why\n"],
            ["a: 1\n", "a: 1  # why\n", "a: |\n  x\n", "a: |  # why\n  x\n"],
            ["a: x\n", "a: 'x'\n", "a: y\n", "a: y\n"],
            ["# top\na: 1\n", "# top\nb: 1\na: 1\n", "# top\nc: 1\na: 1\n", "# top\nb: 1\nc: 1\na: 1\n"],
            [
                "m:\n  a: 1\n  # z\n",
                "m:\n  a: 1\n  # z\n  b: 1\n",
                "m:\n  a: 1\n  # z\n  c: 1\n",
                "m:\n  a: 1\n  # z\n  b: 1\n  c: 1\n",
            ],
            ["- a: 1\n  b: 1\n", "- b: 1\n", "- a: 1\n  b: 2\n", "- b: 2\n"],
            ["m:\n  a: 1\n  b: 1\n", "m:\n  a: 1\n", "m:\n  b: 1\n", "m: {}\n"],
            ["m: {}  # c\n", "m:  # c\n  a: 1\n", "m:  # c\n  b: 1\n", "m:  # c\n  a: 1\n  b: 1\n"],
            ["a: 1\nb: 1\n", "b: 1\na: 1\n", "a: 2\nb: 1\n", "b: 1\na: 2\n"],
            [
                "r: |\n  a\n  b\n  c\nk: 1\n",
                "r: |\n  a\n  b\n  C\nk: 1\n",
                "r: |\n  A\n  b\n  c\nk: 2\n",
                "r: |\n  A\n  b\n  C\nk: 2\n",
            ],
            [
                "old:\n  a: 1\n  b: 1\n",
                "new:\n  a: 1\n  b: 1\n",
                "old:\n  a: 1\n  b: 2\n",
                "new:\n  a: 1\n  b: 2\n",
            ],
        ],
    );
}

#[test]
fn brackets_are_merged_inside() {
    check(
        "f.yaml",
        0,
        &[
            ["{a: 1, b: 1}", "{a: 2, b: 1}", "{a: 1, b: 2, c: 3}", "{a: 2, b: 2, c: 3}"],
            ["l: [a, b]\n", "l: [z, a, b]\n", "l: [a]\n", "l: [z, a]\n"],
            ["l: [a, b]\n", "l:\n  - a\n  - b\n  - c\n", "l: [A, b]\n", "l:\n  - A\n  - b\n  - c\n"],
            ["m: {a: 1,\n  b: 1}\n", "m: {a: 2,\n  b: 1}\n", "m: {a: 1,\n  b: 2}\n", "m: {a: 2,\n  b: 2}\n"],
        ],
    );
    check(
        "f.jsonc",
        0,
        &[[
            "{\n\t\"a\": 1 // c\n}\n",
            "{\n\t\"a\": 1, // c\n\t\"b\": 2 // d\n}\n",
            "{\n\t\"a\": 1, // c\n\t\"c\": 3\n}\n",
            "{\n\t\"a\": 1, // c\n\t\"b\": 2, // d\n\t\"c\": 3\n}\n",
        ]],
    );
}

#[test]
fn the_way_of_saving_is_merged_too() {
    check(
        "f.yaml",
        0,
        &[
            ["a: 1\nb: 1", "\u{feff}a: 1\r\nb: 1\r\n", "a: 1\nb: 2", "\u{feff}a: 1\r\nb: 2\r\n"],
            ["\r# c\na: 1\nb: 1\n", "\r# c\na: 2\nb: 1\n", "\r# c\na: 1\nb: 2\n", "\r# c\na: 2\nb: 2\n"],
            [
                "\n\u{feff}#\na: 1\nb: 1\n",
                "\n\u{feff}#\na: 2\nb: 1\n",
                "\n\u{feff}#\na: 1\nb: 2\n",
                "\n\u{feff}#\na: 2\nb: 2\n",
            ],
            ["a: 1\r\nb: 1\n", "a: 2\r\nb: 1\n", "a: 1\r\nb: 2\n", "a: 2\r\nb: 2\n"],
        ],
    );
    check(
        "f.md",
        0,
        &[[
            "---\na: 1\n---\nx: [\n",
            "---\na: 1\nb: 1\n---\nx: [\n",
            "---\na: 2\n---\ny\n",
            "---\na: 2\nb: 1\n---\ny\n",
        ]],
    );
}

#[test]
fn documents_pair_by_kind_and_name() {
    let [a, b, c] = ["A", "B", "C"].map(|kind| format!("kind: {kind}\nmetadata: {{name: x}}\n"));
    check(
        "f.yaml",
        0,
        &[
            [&a, &format!("{a}---\n{b}"), &format!("{a}---\n{c}---\n"), &format!("{a}---\n{b}---\n{c}---\n")],
            [&a, &format!("{b}---\n{a}"), &format!("{c}---\n{a}"), &format!("{b}---\n{c}---\n{a}")],
        ],
    );
}

#[test]
fn an_alias_follows_a_change_to_its_anchor() {
    check(
        "f.yaml",
        0,
        &[
            [
                "d: &d {x: 1}\n",
                "d: &d {x: 2}\n",
                "d: &d {x: 1}\nj: {<<: *d}\n",
                "d: &d {x: 2}\nj: {<<: *d}\n",
            ],
            ["d: &d 1\nj: *d\n", "d: &d 2\nj: *d\n", "d: &d 1\n", "d: &d 2\n"],
        ],
    );
}

#[test]
fn conflicts_are_as_narrow_as_the_entry() {
    let between = |ours: &str, theirs: &str| format!("<<<<<<< ours\n{ours}=======\n{theirs}>>>>>>> theirs\n");
    check(
        "f.yaml",
        3,
        &[
            ["a: 1\nb: 1\n", "a: 2\nb: 1\n", "a: 3\nb: 2\n", &(between("a: 2\n", "a: 3\n") + "b: 2\n")],
            ["- a\n", "- a\n- b\n", "- a\n- c\n", &format!("- a\n{}", between("- b\n", "- c\n"))],
            ["- name: a\n", "- name: b\n", "- name: c\n", &between("- name: b\n", "- name: c\n")],
            ["a: 1 # x\n", "a: 1 # y\n", "a: 1 # z\n", &between("a: 1 # y\n", "a: 1 # z\n")],
            ["a: 1\nb: 1\n", "b: 1\n", "a: 1 # keep\nb: 1\n", &(between("", "a: 1 # keep\n") + "b: 1\n")],
            // The alias would be left without its anchor.
            [
                "d: &d 1\nk: 1\n",
                "k: 1\n",
                "d: &d 1\nk: 1\nj: *d\n",
                &format!("k: 1\n{}", between("", "j: *d\n")),
            ],
        ],
    );
    // By lines, the text would gain a last line break that neither side gave it.
    assert_ne!(merged("f.yaml", [">\n  a\n", ">\n  b", ">\n  a\n "]), (0, ">\n  b\n ".to_owned()));
    // Each alias would come to mean the later anchor.
    let versions =
        ["a: 1\nb: 1\nc: 1\nd: 1\n", "a: &x 2\nb: 1\nc: 1\nd: 1\ne: *x\n", "a: 1\nb: 1\nc: &x 3\nd: 1\n"];
    assert_eq!(merged("f.yaml", versions).0, 3);
}
