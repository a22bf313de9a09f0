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
fn a_patch_says_what_it_cannot_hold() {
    assert!(message(0, &["--diff", "--report", "patch", ">a: x", ">a: !Ref x"], "").contains("holds no tag"));
    assert!(message(1, &["--diff", "--report", "patch", ">a", ">a\n---\nb"], "").contains("one document"));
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
