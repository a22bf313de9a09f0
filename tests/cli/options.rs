use crate::{check, message, output, snapshot};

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
fn each_mode_has_its_own_help() {
    snapshot("help-filter", &output(&["--filter", "--help"], ""));
    assert!(!output(&["--edit", "-h"], "").contains("--mode"));
    assert!(output(&["--print-man"], "").contains("disable\\-accel"));
    let overview = output(&["-h"], "");
    assert!(overview.lines().count() <= 35 && overview.contains("--testsuite"));
}
