//! `fy-yq`: its language, its flags, and the layout that it keeps.

use std::fs;

use super::{check, folder_of, message, output, run_in};

/// Checks rows of an expression, an input and an output.
#[track_caller]
fn gives(flags: &[&str], rows: &[(&str, &str, &str)]) {
    for (expression, input, expected) in rows {
        assert_eq!(
            output(&[&["--yq"], flags, &[expression]].concat(), *input),
            *expected,
            "{expression} on {input:?}"
        );
    }
}

/// The file after a run that must succeed.
#[track_caller]
fn edited(name: &str, text: &str, arguments: &[&str]) -> String {
    let folder = folder_of(&[(name, text)]);
    let (status, _, messages) = run_in(&folder, &[&["--yq", "-i"], arguments, &[name]].concat());
    assert_eq!(status, 0, "{messages}");
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn operators_have_the_meaning_of_yq() {
    let list = "[{a: 2, b: x}, {a: 1, b: z}]";
    gives(
        &["-o=json", "-I0"],
        &[
            ("2 * 3 + 1", "", "8\n"),
            (".a-b", "a-b: 1", "1\n"),
            ("[.[] | select(.b == \"x*\") | .a]", list, "[2]\n"),
            ("map(.a, .b)", list, "[2,1,\"x\",\"z\"]\n"),
            ("map(select(.a == 1) | \"hit\")", list, "[\"hit\"]\n"),
            ("[map(1), filter(true)]", "3", "[3,[]]\n"),
            ("select(false) | .a // 1", "a: 2", ""),
            ("sort_by(.a) | .[0].b", list, "\"z\"\n"),
            (".[] as $item ireduce (0; . + $item.a)", list, "3\n"),
            (".[1].b | [path, key, (parent | kind), line]", list, "[[1,\"b\"],\"b\",\"map\",1]\n"),
            ("(.n // (.n = 0)) += 1", "a: 1", "{\"a\":1,\"n\":1}\n"),
            (". *+ {\"l\": [2]}", "l: [1]", "{\"l\":[1,2]}\n"),
            ("with_entries(.key |= upcase)", "a: 1", "{\"A\":1}\n"),
            ("sub(\"(a+)\"; \"<${1}>\") | split(\"b\")", "aaba", "[\"<aa>\",\"<a>\"]\n"),
            ("\"\\(.a)!\" | @base64", "a: hi", "\"aGkh\"\n"),
            (". + \"90m\" | format_datetime(\"15:04\")", "2020-01-01T00:00:00Z", "\"01:30\"\n"),
            ("from_json | to_props", "'{\"a\": {\"b\": 1}}'", "\"a.b = 1\"\n"),
            (
                "map(tag)",
                "%TAG ! tag:x/\n--- [!a 1, !<tag:yaml.org,2002:str> 1, !!binary YQ==]",
                "[\"tag:x/a\",\"!!str\",\"!!binary\"]\n",
            ),
            (". + 1", "9223372036854775807", "9223372036854775808\n"),
        ],
    );
}

#[test]
fn an_update_keeps_the_layout() {
    gives(
        &[],
        &[
            (".a.b = 2", "a:\n    b: '1'   # c\n\nz: 0644\n", "a:\n    b: 2   # c\n\nz: 0644\n"),
            (".l += \"no\"", "l:\n- a\n", "l:\n- a\n- \"no\"\n"),
            (".l = [\"a: b\"]", "x: 3.10\n", "x: 3.10\nl:\n  - 'a: b'\n"),
            (".l |= reverse", "l:\n  - !T a # 1\n  - b # 2\n", "l:\n  - b # 2\n  - !T a # 1\n"),
            ("to_entries | reverse | from_entries", "# top\n\na: 1\n\nb: 2\n", "# top\n\nb: 2\n\na: 1\n"),
            (".a = 2", "a: 1\n...\n# end\n", "a: 2\n...\n# end\n"),
            (".", "? |\n  t", "? |\n  t"),
            (".a |= map(.)", "a: {b: 1}\n", "a: [1]\n"),
            (".a |= .", "a: >\n    \n", "a: >\n    \n"),
            (".a = 2", "# only\n", "# only\na: 2\n"),
            (".", "---\n# one\n---\na: 1\n", "---\n# one\n---\na: 1\n"),
        ],
    );
}

#[test]
fn looks_and_comments_are_set() {
    gives(
        &[],
        &[
            (".a style=\"double\" | .b style=\"flow\"", "a: x\nb:\n  - 1\n", "a: \"x\"\nb: [1]\n"),
            (". style=\"flow\"", "- a?b\n", "[\"a?b\"]\n"),
            (".a tag=\"!T\" | .a anchor=\"n\" | .b alias=\"n\"", "a: x\n", "a: &n !T x\nb: *n\n"),
            ("... comments=\"\"", "a:\n  - 1\n  # 2\nb: 1\n", "a:\n  - 1\nb: 1\n"),
            ("... comments=\"\"", "a: 1\n# 2\n\nb: 1\n", "a: 1\nb: 1\n"),
            (".b = 2", "%TAG ! tag:x/\n--- !t\na: 1\n", "%TAG ! tag:x/\n--- !t\na: 1\nb: 2\n"),
            (".a.b style=\"literal\"", "a:\n  b: x\n\t# c\n", "a:\n  b: |-\n    x\n   # c\n"),
            (".a line_comment=\"new\"", "a: 1   # old\n", "a: 1   # new\n"),
            ("(.[0].a | key) head_comment=\"h\"", "- a: 1\n", "- # h\n  a: 1\n"),
            ("(.a | key) foot_comment=\"f\"", "a: 1\nb: 2\n", "a: 1\n# f\n\nb: 2\n"),
            (". head_comment=\"h\" | . foot_comment=\"f\"", "# x\n\n# y\na: 1\n\n# z\n", "# h\na: 1\n# f\n"),
            ("... comments=\"\"", "# 1\na: # 2\n  # 3\n\n  b: 1 # 4\n    # 5\n\n# 6\n", "a:\n  b: 1\n"),
        ],
    );
}

#[test]
fn no_alias_loses_its_anchor() {
    let text = "a: &a {x: 1}\nb: *a\nc:\n  x: 2\n  <<: *a\n";
    gives(
        &[],
        &[
            (".c.x", text, "2\n"),
            (".b.x = 5", text, "a: &a {x: 5}\nb: *a\nc:\n  x: 2\n  <<: *a\n"),
            ("del(.a)", text, "b: &a {x: 1}\nc:\n  x: 2\n  <<: *a\n"),
            ("explode(.)", text, "a: {x: 1}\nb: {x: 1}\nc:\n  x: 2\n"),
            ("explode(.)", "a: &a k\n*a : 1\n", "a: k\nk: 1\n"),
        ],
    );
}

#[test]
fn keys_that_come_to_be_equal_lose_no_value() {
    let (text, upcase) = ("x: 0\na: 1\nA: 2\n", "with_entries(.key |= upcase)");
    assert!(message(1, &["--yq", upcase], text).contains("`with_entries` gives the key `A` twice"));
    gives(&["--allow-duplicate-keys"], &[(upcase, text, "X: 0\nA: 1\nA: 2\n")]);
    gives(&[], &[(upcase, "a: 1\nA: 1\n", "A: 1\n")]);
    let found = message(1, &["--yq", "(.a | key) = \"A\""], text);
    assert!(found.starts_with("stdin:3:1: error: ") && found.contains("duplicate key `A`"), "{found}");
}

#[test]
fn results_are_parted_as_yq_parts_them() {
    let stream = "a: 1\n---\nb: 2\n";
    check(
        &["--yq"],
        &[
            (&[".a"], stream, "1\n---\nnull\n"),
            (&["-N", "."], stream, "a: 1\nb: 2\n"),
            (&["\"x\""], stream, "x\nx\n"),
            (&["select(.b)"], stream, "b: 2\n"),
            (&[".[]"], "- a: 1\n- b: 2\n", "a: 1\n---\nb: 2\n"),
            (&["ea", "[.]"], stream, "- a: 1\n- b: 2\n"),
            (&["-0", ".[]"], "[a, b]", "a\0b\0"),
        ],
    );
}

#[test]
fn a_table_takes_its_separator_and_keeps_a_mark_in_a_cell() {
    gives(&["-o=csv"], &[(".", "[\"\\ufeffa\"]", "\"\u{feff}a\"\n")]);
    gives(&["-p=csv", "-o=csv", "--csv-separator=;"], &[(".[0].b = 3", "a;b\n1;2\n", "a;b\n1;3\n")]);
}

#[test]
fn flags_choose_the_layout() {
    check(
        &["--yq"],
        &[
            (&["-P"], "{\"a\": [\"no\", \"b\"]}", "a:\n  - \"no\"\n  - b\n"),
            (&["-I4"], "a:\n  - b:\n      - 1\n", "a:\n    - b:\n        - 1\n"),
            (&["-c"], "a:\n  - 1\n", "a:\n- 1\n"),
            (&["-N", ".a"], "a: 'x'", "x\n"),
            (&["--unwrapScalar=false", ".a"], "a: 'x'", "'x'\n"),
            (&["-oj", "-r", ".a"], "a: x", "x\n"),
            (&["-n", ".a.b = 1"], "", "a:\n  b: 1\n"),
        ],
    );
}

#[test]
fn a_file_is_edited_in_its_own_style() {
    assert_eq!(edited("a.yaml", "\u{feff}a: 1\r\n", &[".b.c = 2"]), "\u{feff}a: 1\r\nb:\r\n  c: 2\r\n");
    assert_eq!(
        edited("a.json", "{\n\t\"a\": [1,2]\n}\n", &[".b = \"x\""]),
        "{\n\t\"a\": [1,2],\n\t\"b\": \"x\"\n}\n"
    );
    assert_eq!(edited("a.toml", "[t]\nv   = \"1\" # c\n\n", &[".t.v = \"2\""]), "[t]\nv   = \"2\" # c\n\n");
    assert_eq!(
        edited("a.md", "---\nt: 1\n---\nbody\n", &["-f", "process", ".t = 2"]),
        "---\nt: 2\n---\nbody\n"
    );
    assert_eq!(edited("a.yaml", "a: 1\n---\na: 2\n", &["select(.a == 2)"]), "a: 2\n");
}

#[test]
fn a_scalar_or_empty_document_keeps_its_comments_in_place() {
    for (expression, text, expected) in [
        (". += \"4\"", "# h\n\"123\" # l\n", "# h\n\"1234\" # l\n"),
        (". = \"bar\"", "# h\n# c\n", "# h\n# c\nbar\n"),
        ("... comments = \"\"", "a: 1\n---\n# c\n---\nb: 2\n", "a: 1\n---\n---\nb: 2\n"),
        ("... comments = \"\"", "# h\n---\n", "---\n"),
        (".. style = \"double\"", "a: x\n---\n# c\n", "a: \"x\"\n---\n# c\n"),
        (". head_comment = \"null\"", "", "# null\n"),
        (". foot_comment = \"x\"", "# c\r\n\r\n# d\r\n", "# c\r\n\r\n# d\r\n# x\r\n"),
        (". line_comment = \"x\"", "# c\n", "# c\n# x\n"),
        ("... comments = \"\"", "# c\n", ""),
    ] {
        assert_eq!(edited("a.yaml", text, &[expression]), expected);
    }
}

#[test]
fn lines_of_keys_and_values_stay_unless_they_change() {
    assert_eq!(edited("a.csv", "a,b\n1,2\n", &["del(.[0])"]), "a,b\n");
    let declared = "sep=;\r\na;b\r\n1;x,y\r\n";
    assert_eq!(edited("a.csv", declared, &[".[0].a = \"2;3\""]), "sep=;\r\na;b\r\n\"2;3\";x,y\r\n");
    assert_eq!(edited("a.csv", declared, &["del(.[0])"]), "sep=;\r\na;b\r\n");
    assert_eq!(edited("a.csv", "a\n1\n", &["[{\"sep=;\": 1}]"]), "sep=,\nsep=;\n1\n");
    assert_eq!(edited(".env", "# a\u{11}b\u{ffff}c\nA=1\n", &[".A = 2"]), "# a\u{11}b\u{ffff}c\nA=2\n");
    let dotenv = "# c\nexport A=1 # x\n\nB=\"${A}/x\"\n";
    assert_eq!(edited(".env", dotenv, &[".A = \"2\" | .C = \"3\""]), dotenv.replace('1', "2") + "C=3\n");
    assert_eq!(
        edited("a.ini", "; c\n[s]\nk=v ; x\n", &[".s.k = \"w\" | .t.j = 1"]),
        "; c\n[s]\nk=w ; x\n\n[t]\nj = 1\n"
    );
    assert_eq!(
        edited("a.properties", "a.0=1\nb:2\na.2=3\nc=4\n# end\n", &["del(.c)"]),
        "a.0=1\nb:2\na.2=3\n# end\n"
    );
}

#[test]
fn split_writes_a_file_for_each_result() {
    let folder = folder_of(&[("all.yaml", "n: a\n---\nn: ../b\n")]);
    let (status, _, messages) = run_in(&folder, &["--yq", "-s", ".n", "all.yaml"]);
    assert!(status == 1 && messages.contains("outside the current folder"), "{messages}");
    assert_eq!(run_in(&folder, &["--yq", "-s", "\"d/\" + $index", "all.yaml"]).0, 0);
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!([read("d/0.yml"), read("d/1.yml")], ["n: a\n", "---\nn: ../b\n"]);
}

#[test]
fn each_failure_has_the_status_1_and_names_its_cause() {
    for (arguments, cause) in [
        (&[".a | lenght"][..], "did you mean `length`?\n.a | lenght\n     ^"),
        (&["-e", ".b"], "no matches found"),
        (&["--bad"], "--bad"),
        (&["-o", "lua"], "Lua is not supported"),
        (&["system(\"ls\")"], "never runs a program"),
        (&["--security-disable-env-ops", "env(HOME)"], "disabled"),
        (&["--security-disable-file-ops", "load(\"values.yaml\")"], "disabled"),
        (&["-i", ".a = 1"], "-i needs the name of a file"),
    ] {
        let found = message(1, &[&["--yq"], arguments].concat(), "a: 1\n");
        assert!(found.contains(cause), "{arguments:?}: {found}");
    }
}

#[test]
fn a_text_that_starts_with_a_byte_order_mark_is_quoted_where_it_moves() {
    gives(&["--unwrapScalar=false"], &[(".a", "a: \u{feff}x # c\n", "\"\\uFEFFx\" # c\n")]);
}
