use crate::{check, folder_of, message, output, run_in, snapshot};

#[test]
fn options_are_taken_as_getopt_takes_them() {
    check(
        &[],
        &[
            (&["-rsi4", "-mblock"], "{b: &x {c: 1}, a: *x}", "a:\n    c: 1\nb: &x\n    c: 1\n"),
            (&["-", "--mo=flow-oneline", "--strip-l"], "a: &x 1", "{a: 1}\n"),
            (&["--ypath", "--no-ex", "/a"], "a: 1", ""),
            (&["--join", "-t", "-1"], "[1, 2]", "2\n"),
            (&["-mjson", "-mflow-oneline"], "a: 1", "{a: 1}\n"),
            (&["--join", "--dump", "--pre", "--show-diag", "x", ">a", ">b"], "", "a\n--- b\n"),
            (&["--edit", "--set-string", "/a", "--so"], "a: 1", "a: --so"),
            (&["-I", "/nowhere:../examples", "--filter", "-f", "overrides.yaml", "/replicas"], "", "5\n"),
        ],
    );
}

#[test]
fn misuse_is_status_2() {
    let rows: [(&[&str], &str); 8] = [
        (&["--stri"], "ambiguous"),
        (&["--in-pl"], "--in-pl"),
        (&["-mxml"], "flow-oneline"),
        (&["--streaming", "-s"], "--sort"),
        (&["-mpreserve", "-r"], "--resolve"),
        (&["--set", "/a", "1"], "--edit"),
        (&["--filter", "--in-place", "/a"], "--in-place"),
        (&["--join", "--lists", "zip"], "by-key"),
    ];
    for (arguments, word) in rows {
        assert!(message(2, arguments, "").contains(word), "{arguments:?}");
    }
}

#[test]
fn the_options_of_libfyaml_0_9_are_taken() {
    let long = format!("a: {}b\n", "word ".repeat(30));
    check(
        &[],
        &[
            (&["-w", "inf", "--disable-mmap", "--recreating"], &long, &long),
            (&["--streaming", "--no-streaming", "-s"], "{b: 1}", "{\n  b: 1\n}\n"),
            (&["--dry-run"], "[", ""),
            (&["--testsuite", "--disable-doc-markers"], "--- a\n...", "+STR\n+DOC\n=VAL :a\n-DOC\n-STR\n"),
            (&["--testsuite", "--disable-scalar-styles"], "'a'", "+STR\n+DOC\n=VAL \"a\n-DOC\n-STR\n"),
        ],
    );
    assert_eq!(output(&["--yaml-version-dump"], ""), output(&["--yaml-version"], ""));
    assert!(message(2, &["--b3sum"], "").contains("BLAKE3"));
    assert!(message(2, &["--num-threads=2"], "").contains("BLAKE3"));
    assert!(message(2, &["--dry-run", "--check", "values.yaml"], "").contains("--check"));
}

#[test]
fn compact_modes_wrap_only_at_a_given_width() {
    let long = format!("[{}1]\n", "1234567, ".repeat(20));
    check(
        &[],
        &[
            (&["-mjson-compact"], &long, &long),
            (&["-mjson-compact", "-w10"], "[1234567, 2, 3, [4, 5, 6]]", "[1234567, 2,\n3, [4, 5, 6]]\n"),
            (&["-mflow-compact"], "--- !t\na: x, z\nb: >-\n  c d\n", "---\n!t {a: 'x, z', b: c d}\n"),
            (&["-mflow-compact"], "- |-\n  12\n", "['12']\n"),
            (&["-mflow-compact", "-w4"], "[abc, --- x, {[k, l]: 1}]", "[abc, --- x,\n{[k, l]: 1}]\n"),
        ],
    );
}

#[test]
fn the_last_line_break_goes_unless_it_is_data() {
    check(
        &["--no-ending-newline"],
        &[
            (&[], "a: 1\n---\nb: 2\n", "a: 1\n---\nb: 2"),
            (&["-mjson-oneline", ">1", ">2"], "", "1\n2"),
            (&[], "a: |\n  x\n", "a: |\n  x\n"),
            (&["--streaming"], "a: |+\n  x\n", "a: |\n  x\n"),
            (&[], "a: |-\n  x\n", "a: |-\n  x"),
            (&[], "a: |\n  x\nb: []\n", "a: |\n  x\nb: []"),
        ],
    );
}

#[test]
fn the_table_of_events_has_their_places() {
    let rows = [
        "+str 0 1 1 0 1 1 - -",
        "+doc 0 1 1 3 1 4 - -",
        "+map 4 2 1 4 2 1 - - ",
        "=val 4 2 1 6 2 2 - - \" é",
        "+seq 8 2 4 9 2 5 - - []",
        "=val 16 2 12 19 2 15 a !t \" x\\t",
        "=ali 23 2 19 24 2 20 - - * a",
        "-seq 24 2 20 25 2 21 - -",
        "-map 26 3 1 26 3 1 - -",
        "-doc 26 3 1 29 3 4 - -",
        "-str 30 4 1 30 4 1 - -\n",
    ];
    let table = output(&["--testsuite", "--tsv-format"], "---\né: [&a !t \"x\\t\", *a]\n...\n");
    assert_eq!(table, rows.join("\n").replace(' ', "\t"));
    let table = output(&["--testsuite", "--tsv-format"], "a:").replace('\t', " ");
    assert!(table.contains("=val 1 1 2 1 1 2 - - \" \n-map 2 2 1 2 2 1 - -\n"), "{table}");
}

#[test]
fn i_is_in_place_in_the_modes_with_options_of_their_own() {
    let folder = folder_of(&[("base", "a: 1\n"), ("ours", "a:   1\n"), ("theirs", "a: 2\n")]);
    for (arguments, result) in
        [(&["--fmt", "-i", "ours"][..], "a: 1\n"), (&["--merge", "-i", "base", "ours", "theirs"], "a: 2\n")]
    {
        assert_eq!(run_in(&folder, arguments), (0, String::new(), String::new()));
        assert_eq!(std::fs::read_to_string(folder.path().join("ours")).unwrap(), result);
    }
}

#[test]
#[cfg(unix)]
fn after_two_dashes_an_operand_is_a_file() {
    let folder = folder_of(&[(">b", "file\n")]);
    assert_eq!(run_in(&folder, &[">a", "--", ">b"]).1, "a\n--- file\n");
    assert_eq!(run_in(&folder, &["--jq", "-r", "--", "filename", ">b"]).1, ">b\n");
}

#[test]
fn each_mode_has_its_own_help() {
    snapshot("help-filter", &output(&["--filter", "--help"], ""));
    assert!(!output(&["--edit", "-h"], "").contains("--mode"));
    assert!(output(&["--print-man"], "").contains("disable\\-accel"));
    let overview = output(&["-h"], "");
    assert!(overview.lines().count() <= 35 && overview.contains("--testsuite"));
}
