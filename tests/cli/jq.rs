//! `fy-jq`: documents as data, updates, messages and limits.

use super::{check, message, output, run, text};

/// Checks rows of a program and its results, each as compact JSON on a line.
#[track_caller]
pub fn check_programs(input: &str, rows: &[(&str, &str)]) {
    for (program, expected) in rows {
        assert_eq!(output(&["--jq", "-c", "--", program], input).trim_end(), *expected, "{program}");
    }
}

#[test]
fn updates_have_jqs_meaning() {
    check_programs(
        "a: 1\nb: [x, y, z]\nc: 3\n",
        &[
            ("del(.a) | keys_unsorted", r#"["b","c"]"#),
            (".b | del(.[0, 1])", r#"["z"]"#),
            (".b | del(.[-1], .[2], .[:1])", r#"["y"]"#),
            (".b | .[0, 1] |= empty", r#"["z"]"#),
            (".d.e[1] = 2 | .d", r#"{"e":[null,2]}"#),
            ("(.a, .c) += .c | [.a, .c]", "[4,6]"),
            ("(.. | numbers) |= . * 2 | [.a, .c]", "[2,6]"),
            ("first(.b[]) = 0 | .b", r#"[0,"y","z"]"#),
            ("with(.b[]; ascii_upcase) | .b", r#"["X","Y","Z"]"#),
            ("[.a |= (5, 6) | .a]", "[5]"),
            ("reduce .b[] as $x ({}; .[$x + $x] += [1])", r#"{"xx":[1],"yy":[1],"zz":[1]}"#),
        ],
    );
}

#[test]
fn a_mapping_with_replaced_values_is_an_object_like_any_other() {
    check_programs(
        "a: 1\nb: {c: 2, d: 3}\n",
        &[
            (".b.d = 4 | .a += 1 | .b.d += 1", r#"{"a":2,"b":{"c":2,"d":5}}"#),
            (".a = 5 | [.a, .b.c, .z, length, keys_unsorted, has(\"b\")]", r#"[5,2,null,2,["a","b"],true]"#),
            (".a = 5 | .z = 6 | del(.b)", r#"{"a":5,"z":6}"#),
            (".a = 5 | [., .a = 6 | .a]", "[5,6]"),
            (
                ".b | (.c = 3) + {e: 4}, {e: 4} + (.c = 3)",
                "{\"c\":3,\"d\":3,\"e\":4}\n{\"e\":4,\"c\":3,\"d\":3}",
            ),
            (".b | (.c = 3) == {d: 3, c: 3}", "true"),
            (".b | .c |= empty", r#"{"d":3}"#),
        ],
    );
    let nested = ". as $start | reduce range(100000) as $n (.; . as $inner | $start | .a = $inner)";
    assert!(message(1, &["--jq", nested], "a: 1\n").contains("levels deep"));
}

#[test]
fn operators_and_literals_have_jqs_meaning() {
    check_programs(
        "null",
        &[
            ("2 * 7 % 4", "2"),
            ("[(1, 2) + (10, 20)]", "[11,12,21,22]"),
            ("reduce (1, 2) as $x (0; empty)", "null"),
            ("def f($a): a + $a; f(2)", "4"),
            ("[.5, 1.10, -1.10, 4 / 2, 1e17 * 1, 0.00001 * 1]", "[0.5,1.10,-1.10,2,1e+17,1e-05]"),
            (r#""\ud83d\ude00 \\ud83d \u007f""#, r#""😀 \\ud83d \u007f""#),
            ("100000000000000000001 > 100000000000000000000", "true"),
            (r#""ab1" | [match("(?<x>[a-z])(?=1)").captures[] | .name, .offset]"#, r#"["x",1]"#),
            (r#""hi" | @base32 | [., @base32d]"#, r#"["NBUQ====","hi"]"#),
            (r#"86400 | [todate, strftime("%c")]"#, r#"["1970-01-02T00:00:00Z","Fri Jan  2 00:00:00 1970"]"#),
        ],
    );
}

#[test]
fn a_program_sees_the_data() {
    check_programs(
        "d: &d {n: 0x10, 1: one}\njob: {<<: *d, n: 1.50}\nref: !Ref 7\nnone:\n",
        &[
            (".job", r#"{"1":"one","n":1.50}"#),
            ("[.d.n, .ref, .none, (.job | length)]", r#"[16,"7",null,2]"#),
            ("[.d.n, .job.n, .ref, .job | tag]", r#"["!!int","!!float","!Ref","!!map"]"#),
            ("[(.ref | line), document_index, filename]", "[3,0,null]"),
            (r#""a: [1]" | from_yaml"#, r#"{"a":[1]}"#),
            (r#"load("values.yaml").replicas"#, "2"),
        ],
    );
    assert!(message(1, &["--jq", ".b"], "a: !!int x\n").starts_with("stdin:1:10: error: `x` is not"));
}

#[test]
fn lookups_in_large_collections_agree_with_iteration() {
    let mapping: String = (0..200).map(|n| format!("k{n}: {n}\n")).collect();
    check_programs(&mapping, &[("[.[keys_unsorted[]]] == [.[]] and .k200 == null", "true")]);
    let sequence: String = (0..200).map(|n| format!("- [{n}]\n")).collect();
    check_programs(&sequence, &[("[.[range(length)]] == . and .[200] == null", "true")]);
}

#[test]
fn output_follows_the_input_and_the_options() {
    check(
        &["--jq"],
        &[
            (&[".[]"], "- '1.10'\n- 0x10\n-\n", "1.10\n0x10\nnull\n"),
            (&[], r#"{"a":["\/",{}]}"#, "{\n  \"a\": [\n    \"/\",\n    {}\n  ]\n}\n"),
            (&[".a"], r##"{"a": "#"}"##, "\"#\"\n"),
            (&[".a"], "{\"a\": \"x\"} # YAML\n", "x\n"),
            (&["-j", ".[]"], r#"["a", 1]"#, "a1"),
            (&["-cS"], "b: {d: 1, c: 2}\na: 0\n", "{\"a\":0,\"b\":{\"c\":2,\"d\":1}}\n"),
            (&["--tab"], "[1]", "[\n\t1\n]\n"),
            (&["--indent", "1"], "[1]", "[\n 1\n]\n"),
            (&["-C"], r#""a""#, "\x1b[0;32m\"a\"\x1b[0m\n"),
            (&["-n", "--", "-1"], "", "-1\n"),
        ],
    );
}

#[test]
fn streams_and_variables() {
    check(
        &["--jq", "-c"],
        &[
            (&["."], "---\n---\n1\n---\n---\n2\n---\n", "1\n2\n"),
            (&["."], "---\n", "null\n"),
            (&["-s", "."], "1\n---\n2\n", "[1,2]\n"),
            (&["[., input]"], "1\n---\n2\n", "[1,2]\n"),
            (&["-n", "[inputs | filename]", "values.yaml", "-"], "1", "[\"values.yaml\",null]\n"),
            (&["-R", "."], "a\n\nb", "\"a\"\n\"\"\n\"b\"\n"),
            (&["-Rs", "."], "a\nb\n", "\"a\\nb\\n\"\n"),
            (&["-n", "[$a, $b]", "--arg", "a", "-1", "--argjson", "b", "[1.0]"], "", "[\"-1\",[1.0]]\n"),
            (&["[.replicas, $ARGS.positional]", "values.yaml", "--args", "x"], "", "[2,[\"x\"]]\n"),
            (&["-n", "--slurpfile", "all", "deployment.yaml", "$all | length"], "", "2\n"),
            (&["., halt"], "1\n---\n2\n", "1\n"),
        ],
    );
}

#[test]
fn faults_have_a_place_and_a_status() {
    assert_eq!(
        message(2, &["--jq", ".runs-on"], ""),
        "program:1:7: error: on/0 is not defined; for a key with a dash, write `.\"runs-on\"`\n.runs-on\n      ^\n"
    );
    assert_eq!(
        message(1, &["--jq", ".a.b"], "a: {}\n---\na: 5\n"),
        "stdin:3:4: error: Cannot index number with \"b\"\na: 5\n   ^\n"
    );
    assert!(message(1, &["--jq", "-n", "strenv(NO_SUCH_VARIABLE)"], "").contains("is not set"));
    message(3, &["--jq", "-e", ".b"], "a: 1");
    message(3, &["--jq", "-e", "empty"], "a: 1");

    let result = run(&["--jq", ".replicas", "-", "values.yaml"], "[");
    assert_eq!((result.status.code(), text(&result.stdout)), (Some(1), "2\n"));
}

#[test]
fn an_uncaught_error_of_reading_keeps_its_advice() {
    let program = r#""{a: 1, a: 2}" | from_yaml"#;
    let advice = "--allow-duplicate-keys";
    assert!(message(1, &["--jq", "-n", program], "").contains(advice));
    let replaced = format!(r#"try ({program}) catch error("mine")"#);
    assert!(!message(1, &["--jq", "-n", &replaced], "").contains(advice));
}

#[test]
fn runaway_programs_fail_cleanly() {
    for (program, complaint) in [
        ("def f: 1 + f; f", "recurses too deeply"),
        ("def f: f, 1; f", "recurses too deeply"),
        ("def f(g): f(g | .); f(.)", "recurses too deeply"),
        ("def f: .[0] | f; path(f)", "steps"),
        ("path(getpath([range(100000)]))", "steps"),
        ("reduce range(100000) as $n ([]; [.])", "levels deep"),
        ("reduce range(100000) as $n ([]; [.]) | to_yaml", "levels deep"),
        (".[1e12] = 1", "too large"),
        (r#""a" * 1e12"#, "too long"),
    ] {
        assert!(message(1, &["--jq", "-n", program], "").contains(complaint), "{program}");
    }
    let nested = "[".repeat(1000) + &"]".repeat(1000);
    check_programs(&nested, &[("[([paths] | length), (walk(.) | tojson | length)]", "[999,2000]")]);
}

#[test]
fn threads_and_large_documents_change_nothing() {
    let large = format!("---\nn: -1\ntext: {}\n", "x".repeat(300_000));
    let small: String = (0..40_000).map(|n| format!("---\nn: {n}\ntext: {:30}\n", n)).collect();
    let stream = format!("{large}{large}{small}---\n[]\n");
    let [one, several] =
        ["1", "4"].map(|count| run(&["--jq", "--threads", count, r#""\(filename) \(.n)""#], &*stream));
    assert_eq!(one, several);
    assert!(text(&one.stdout).ends_with("null 39999\n"));
    assert!(text(&one.stderr).starts_with("stdin:120008:1: error: Cannot index array"));
}

#[test]
fn an_update_changes_only_what_differs() {
    let input = "d: &d\r\n  n: 1   # one\r\n\r\nuse: *d\r\nlist:\r\n  # last\r\n  - !T b\r\n  - 'a'\r\n";
    for (program, old, new) in [
        (".d.n += 1", "n: 1", "n: 2"),
        ("tojson | fromjson | .list[1] = \"c\"", "'a'", "'c'"),
        (".list[0] = \"c\"", "!T b", "!T c"),
        (".list[1] = (.d | .n = 2)", "- 'a'", "- n: 2   # one"),
        (".list |= sort", "  # last\r\n  - !T b\r\n  - 'a'\r\n", "  - 'a'\r\n  # last\r\n  - !T b\r\n"),
        (".use.n = 3", "use: *d", "use:\r\n  n: 3   # one"),
        ("with_entries(.key |= sub(\"^d$\"; \"e\"))", "d: &d", "e: &d"),
    ] {
        assert_eq!(output(&["--jq", program], input), input.replace(old, new), "{program}");
    }
}

#[test]
fn a_node_keeps_its_marks_wherever_it_goes() {
    let input = "# about a\na: &x !T 1  # one\nb: two  # two\nc: *x\n";
    check(
        &["--jq"],
        &[
            (&[".a |= [.]"], input, "# about a\na:\n- &x !T 1  # one\nb: two  # two\nc: *x\n"),
            (
                &[".a as $a | .a = .b | .b = $a"],
                input,
                "# about a\na: two  # two\nb: &x !T 1  # one\nc: *x\n",
            ),
            (
                &[".m.a = .a | del(.a)"],
                input,
                "b: two  # two\nc: !T 1\nm:\n  # about a\n  a: &x !T 1  # one\n",
            ),
            (
                &[r#".d = .b + .a | .b = "new""#],
                input,
                "# about a\na: &x !T 1  # one\nb: new  # two\nc: *x\nd: two1\n",
            ),
            (&[r#"tojson | sub("two"; "too") | fromjson"#], input, &input.replace("two  #", "too  #")),
            (&[".a.z = .b | del(.b)"], "a: &x {k: 1}\nb: *x\n", "a: &x {k: 1, z: {k: 1}}\n"),
            (&[".a = 2 | .b = 1"], "a: &x 1\nb: *x\n", "a: &x 2\nb: 1\n"),
            (&["{a, c}"], "a: 1\n# about b\nb: 2\nc: 3\n", "a: 1\nc: 3\n"),
            (&[".l += [.p] | del(.p)"], "l: [1]\np: 2  # two\n", "l:\n- 1\n- 2  # two\n"),
        ],
    );
}

#[test]
fn a_spelling_stays_only_if_the_value_was_computed_from_it() {
    let input = "v: 3.10\nm: 0644\nc: NO\n";
    check(
        &["--jq"],
        &[
            (&[r#".v += 0 | .m *= 1 | .c |= ascii_upcase"#], input, input),
            (&[r#".v = 3.1 | .m = 644 | .c |= "NO""#], input, "v: 3.1\nm: 644\nc: \"NO\"\n"),
        ],
    );
}

#[test]
fn a_merge_key_stays_as_long_as_it_brings_the_right_entries() {
    let input = "d: &d\n  x: old\nj:\n  <<: *d\n  z: 1\n";
    check(
        &["--jq"],
        &[
            (&[r#"(.. | strings) |= sub("old"; "new")"#], input, &input.replace("old", "new")),
            (&[r#".j.x = "own""#], input, &format!("{input}  x: own\n")),
            (&["del(.j.x)"], input, "d: &d\n  x: old\nj:\n  z: 1\n"),
            (
                &[".k = .j | .d.x = 2"],
                input,
                &(input.replace("old", "2") + "k:\n  <<: *d\n  z: 1\n  x: old\n"),
            ),
        ],
    );
}

#[test]
fn json_output_names_a_tag_and_refuses_a_template() {
    assert!(message(0, &["--jq", "-c", "{b: .a}"], "a: [!Ref x]").contains("`!Ref`"));
    assert_eq!(message(0, &["--jq", "-c", "--strip-tags"], "a: !Ref x"), "");
    assert!(message(1, &["--jq", "-c", ".b = 1"], "a: {{ x }}\nb: 0").contains("template"));
}

#[test]
fn a_file_is_kept_unless_every_document_has_a_fit_result() {
    let folder = tempfile::tempdir().unwrap();
    let (path, before) = (folder.path().join("a.yaml"), "n: 1\n---\nn: x  # text\n");
    let edit = |program| {
        std::fs::write(&path, before).unwrap();
        let status = run(&["--jq", "-i", program, path.to_str().unwrap()], "").status.code();
        (status, std::fs::read_to_string(&path).unwrap())
    };
    for program in [".n += 1", ".n == 1", "empty", "halt", "select(.n == 1) | .n = 2"] {
        assert_eq!(edit(program), (Some(1), before.to_owned()), "{program}");
    }
    assert_eq!(edit("select(.n == 1)"), (Some(0), "n: 1\n".to_owned()));
}

#[test]
fn in_place_keeps_what_the_program_did_not_mean_to_drop() {
    let folder = crate::folder_of(&[("a.yaml", "# Licence\n\n---\nk: 1\n---\nk: 2\nimage: {tag: 1}\n")]);
    let edit = |program| crate::run_in(&folder, &["--jq", "-i", program, "a.yaml"]);
    assert_eq!(edit("select(.k == 2)").0, 0);
    assert!(edit(".image | .tag = 2").2.contains("|="));
    let kept = std::fs::read_to_string(folder.path().join("a.yaml")).unwrap();
    assert_eq!(kept, "# Licence\n\n---\nk: 2\nimage: {tag: 1}\n");
}

#[test]
fn a_small_address_space_is_enough() {
    let line = format!("ulimit -v 150000; echo 'a: 1' | '{}' --jq .a", crate::BINARY);
    let result = std::process::Command::new("sh").args(["-c", &line]).output().unwrap();
    assert_eq!(text(&result.stdout), "1\n", "{}", text(&result.stderr));
}

#[test]
fn the_comments_of_a_pair_in_brackets_are_its_items() {
    let text = "[\n # c\n a: b, # d\n x\n]\n";
    assert_eq!(output(&["--jq", ".[0].a2 = 1"], text), "[\n # c\n {a: b, a2: 1}, # d\n x\n]\n");
    assert_eq!(output(&["--jq", ".[0] |= {w: .}"], text), "[\n # c\n {\n  w: {a: b} # d\n },\n x\n]\n");
}

#[test]
fn a_blank_line_between_a_cr_and_an_lf_survives_a_move_to_the_left() {
    assert_eq!(output(&["--jq", ".a |= [.]"], "a: x\r  \n     w\n"), "a:\r- x\r\n\n  w\n");
}
