//! `fy-lint`: its output, its statuses and its fixes. Each rule's example is a test beside the rule.

use std::fs;

use crate::{folder_of, message, run, run_in, text};

/// The line, the column and the rule of each problem.
fn places(config: &str, input: impl Into<Vec<u8>>) -> Vec<String> {
    let listing = run(&["--lint", "-f", "parsable", "-d", config, "-"], input).stdout;
    let place =
        |line: &str| format!("{} {}", line.split(": ").next().unwrap(), line.rsplit(' ').next().unwrap());
    text(&listing).lines().map(|line| place(line).replace("stdin:", "")).collect()
}

fn fixed(config: &str, input: &str) -> String {
    text(&run(&["--lint", "--fix", "-d", config, "-"], input).stdout).to_owned()
}

#[test]
fn each_format_has_the_layout_of_yamllint() {
    let listing = |format| text(&run(&["--lint", "-f", format, "-"], "---\na:  1\n").stdout).to_owned();
    let cause = "2 spaces after `:`, where the most is 1";
    assert_eq!(listing("parsable"), format!("stdin:2:4: [error] {cause} (colons)\n"));
    assert_eq!(listing("auto"), format!("stdin\n  2:4       error    {cause}  (colons)\n\n"));
    assert_eq!(
        listing("github"),
        format!("::group::stdin\n::error file=stdin,line=2,col=4::2:4 [colons] {cause}\n::endgroup::\n\n")
    );
    assert_eq!(
        listing("colored"),
        format!(
            "\x1b[4mstdin\x1b[0m\n  \x1b[2m2:4\x1b[0m       \x1b[31merror\x1b[0m    {cause}  \x1b[2m(colons)\x1b[0m\n\n"
        )
    );
    let json = run(&["--lint", "--report", "json", "-"], "---\na:  1\n").stdout;
    assert!(text(&json).ends_with("\"level\":\"error\",\"rule\":\"colons\"}\n"));
}

#[test]
fn statuses_are_those_of_yamllint() {
    let folder = folder_of(&[("warns.yaml", "a: 1\n"), ("fails.yaml", "---\na:  1\n")]);
    for (arguments, status) in [
        ("warns.yaml", 0),
        ("--strict --no-warn warns.yaml", 2),
        ("--strict warns.yaml fails.yaml", 1),
        ("missing.yaml warns.yaml", 255),
        ("-c missing warns.yaml", 255),
        ("--check fails.yaml", 3),
        ("--strict", 2),
    ] {
        let words: Vec<_> = ["--lint"].into_iter().chain(arguments.split(' ')).collect();
        assert_eq!(run_in(&folder, &words).0, status, "{arguments}");
    }
}

#[test]
fn a_bad_file_still_gets_its_other_problems() {
    assert_eq!(
        places("default", "---\na:  1\na: 2\nb: [\n \n"),
        ["2:4 (colons)", "3:1 (key-duplicates)", "4:4 (syntax)", "5:1 (trailing-spaces)"]
    );
    assert_eq!(places("default", "---\na:\t1\n"), ["2:3 (syntax)"]);
    assert_eq!(places("default", b"---\na: caf\xe9\n".to_vec()), ["2:7 (syntax)"]);
}

#[test]
fn a_key_cannot_start_a_line_of_the_listing() {
    assert_eq!(places("relaxed", "\"a\\n::error::\": 1\n\"a\\n::error::\": 2\n"), ["2:1 (key-duplicates)"]);
}

#[test]
fn comments_turn_rules_off() {
    let input = "---\na:  1  # yamllint disable-line\n# yamllint disable rule:colons\nb:  [ 1]\n# yamllint enable\nc:  1\n";
    assert_eq!(places("default", input), ["4:6 (brackets)", "6:4 (colons)"]);
    assert_eq!(fixed("default", input), input.replace("[ 1", "[1").replace("c:  ", "c: "));
    assert_eq!(places("default", "# yamllint disable-file\na:  [\n"), [""; 0]);
}

#[test]
fn a_bad_setting_gets_its_place_and_the_nearest_name() {
    for (config, expected) in [
        ("extend: default", "1:1: error: there is no setting `extend`; did you mean `extends`?"),
        ("rules: {colon: enable}", "1:9: error: there is no rule `colon`; did you mean `colons`?"),
        ("rules: {truthy: {check_keys: no}}", "did you mean `check-keys`?"),
        ("rules: {new-lines: {type: unx}}", "did you mean `unix`?"),
    ] {
        assert!(message(255, &["--lint", "-d", config, "-"], "").contains(expected), "{config}");
    }
    let folder = folder_of(&[(".yamllint", "extends: .yamllint\n")]);
    assert!(run_in(&folder, &["--lint", "."]).2.contains("extend each other"));
}

#[test]
fn fixes_leave_what_some_reader_would_take_differently() {
    for input in [
        "---\na: [0, !GetAZs ]\nb: {c: }\n",
        "#ASDF 1.0.0\n#ASDF_STANDARD 1.0.0\n---\na: 1\n",
        "---\na: {{ name | default(1,2) }}\n",
        "---\na: |\n  x  \n\n\n\n  y",
        "---\na: |+\n  x\n  ",
        "---\na:\n  {{- toYaml . | nindent 2 }}\nb:   1\n",
    ] {
        assert_eq!(fixed("default", input), input);
    }
    assert_eq!(fixed("rules: {document-end: enable}", "a: |\n  x\n   "), "a: |\n  x\n   ");
    assert_eq!(fixed("rules: {new-line-at-end-of-file: enable}", "a: 1\r"), "a: 1\r");
    let needless = "rules: {quoted-strings: {required: only-when-needed}}";
    assert_eq!(
        fixed(needless, "['a', 'no', '3.10', '0644', '1e3', 'y', '<<', 'a?b']\n"),
        "[a, 'no', '3.10', '0644', '1e3', 'y', '<<', 'a?b']\n"
    );
}

#[test]
fn fixes_settle_where_two_rules_meet() {
    assert_eq!(fixed("default", "---\na: [1, 2, ]\nb:\t[3,\t4]\n"), "---\na: [1, 2]\nb: [3, 4]\n");
}

#[test]
fn a_fixed_file_keeps_its_encoding_and_its_body() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let folder = folder_of(&[("post.md", "---\na:  1\n---\nb:  2\n"), ("a.json", "{\"a\":  \"b\"}")]);
    fs::write(folder.path().join("wide.yaml"), utf16("\u{feff}a:  é\n")).unwrap();
    assert!(
        run_in(&folder, &["--lint", "--fix", "wide.yaml", "post.md", "a.json"])
            .2
            .contains("a.json: warning: this file is not fixed")
    );
    assert_eq!(fs::read(folder.path().join("wide.yaml")).unwrap(), utf16("\u{feff}---\na: é\n"));
    assert_eq!(fs::read_to_string(folder.path().join("post.md")).unwrap(), "---\na: 1\n---\nb:  2\n");
}
