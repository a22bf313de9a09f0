use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::ffi::OsStrExt;
use std::process::{Command, Stdio};

use crate::{BINARY, check, folder_of, message, output, run_in, text, tool};

#[test]
fn every_encoding_and_line_end_reads_the_same() {
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let source = format!("{mark}a: é😀\nb: |\n  x\n  y\nc: 'p\n  q'").replace('\n', line_end);
            let (units, characters) = (|| source.encode_utf16(), || source.chars().map(u32::from));
            let encodings: [Vec<u8>; 5] = [
                source.clone().into(),
                units().flat_map(u16::to_le_bytes).collect(),
                units().flat_map(u16::to_be_bytes).collect(),
                characters().flat_map(u32::to_le_bytes).collect(),
                characters().flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in encodings {
                for option in ["-q", "--streaming"] {
                    assert_eq!(output(&[option], bytes.clone()), "a: é😀\nb: |\n  x\n  y\nc: 'p q'\n");
                }
                assert_eq!(crate::run(&["-mpreserve"], bytes.clone()).stdout, bytes);
            }
        }
    }
}

#[test]
fn forms_that_people_write() {
    check(
        &["-mjson-oneline"],
        &[
            (&[], "{\"a\": 1}\n\n[2]\n", "{\"a\": 1}\n[2]\n"),
            (&["-jforce"], "1\n\"two\"\n", "1\n\"two\"\n"),
            (&[], "{\n\t\"a\": \"\\ud83d\\ude00\"\n}", "{\"a\": \"\\uD83D\\uDE00\"}\n"),
            (&[], "k: [\n  a\n]", "{\"k\": [\"a\"]}\n"),
            (&["--sloppy-flow-indentation"], "k: [\na]\nq: 'x\ny'", "{\"k\": [\"a\"], \"q\": \"x y\"}\n"),
            (&[], "a: 1\n\u{feff}---\nb: 2", "{\"a\": 1}\n{\"b\": 2}\n"),
            (&[], "- *late\n- &late 1", "[1, 1]\n"),
        ],
    );
    let long = "k".repeat(5000);
    assert_eq!(output(&[], format!("{long}: 1")), format!("? {long}\n: 1\n"));
    assert_eq!(output(&[], format!("? {long}\n: 1")), format!("? {long}\n: 1\n"));
}

#[test]
fn the_testsuite_mode_is_strict() {
    for input in ["k: [\n  a\n]", "[1]\n[2]"] {
        assert!(message(1, &["--testsuite"], input).contains("error"));
    }
}

#[test]
fn the_name_says_whether_a_file_is_json() {
    let folder = tempfile::tempdir().unwrap();
    for (name, status) in [(&b"a.JSON"[..], 1), (b"a.jsonl", 1), (b"a.yaml", 0), (b"caf\xe9.yml", 0)] {
        let path = folder.path().join(OsStr::from_bytes(name));
        fs::write(&path, "{a: 1}").unwrap();
        tool().arg(&path).assert().code(status);
    }
}

#[test]
fn an_asdf_file_keeps_its_blocks() {
    let file =
        |size: &str| [format!("#ASDF 1.0.0\n---\nsize: {size}\n...\n").as_bytes(), b"\xd3BLK\0\xff"].concat();
    assert_eq!(output(&["--filter", "--raw", "/size"], file("10")), "10\n");
    assert_eq!(crate::run(&["--edit", "--set", "/size", "20"], file("10")).stdout, file("20"));
    assert!(message(1, &["--edit", "--set", "/size", "200"], file("10")).contains("binary blocks"));
}

#[test]
fn process_substitution_is_a_pipe() {
    let result = Command::new("bash")
        .args(["-c", r#""$0" -mjson-oneline <(echo '{"a": 1}'; echo '[2]')"#, BINARY])
        .output()
        .unwrap();
    assert_eq!(text(&result.stdout), "{\"a\": 1}\n[2]\n");
}

#[test]
fn a_document_is_printed_while_the_pipe_is_open() {
    for (option, input) in [
        ("-q", "a: 1\n---\n"),
        ("-q", "{\"a\": 1}\n"),
        ("-jforce", "{\"a\": 1}\n"),
        ("--streaming", "a: 1\n...\n"),
    ] {
        let mut child = Command::new(BINARY)
            .args(["-mjson-oneline", option])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
        let reader = BufReader::new(child.stdout.take().unwrap());
        let (sender, receiver) = std::sync::mpsc::channel();
        std::thread::spawn(move || sender.send(reader.lines().next()));
        let line = receiver.recv_timeout(std::time::Duration::from_secs(60));
        child.wait().unwrap();
        assert_eq!(line.unwrap().unwrap().unwrap(), "{\"a\": 1}");
    }
}

#[test]
fn jq_reads_a_pipe_as_json_values_or_as_yaml() {
    check(
        &["--jq", "-sc", "."],
        &[
            (&[], "1\n2\n3\n", "[1,2,3]\n"),
            (&[], "\"a\"\r\n\"b\"", "[\"a\",\"b\"]\n"),
            (&[], "1 -2 null {}{}[]\"a\"", "[1,-2,null,{},{},[],\"a\"]\n"),
            (&["--json=force"], "1 2", "[1,2]\n"),
            (&["--json=no"], "1 2", "[\"1 2\"]\n"),
            (&[], "{\"a\": 1}\n# c\n---\nb: 2\n", "[{\"a\":1},{\"b\":2}]\n"),
            (&[], "{a: b c}", "[{\"a\":\"b c\"}]\n"),
            (&[], "{\"a\": b, 1: 2}", "[{\"a\":\"b\",\"1\":2}]\n"),
            (&[], "[\"a\": 1] # c", "[[{\"a\":1}]]\n"),
            (&[], "1: one", "[{\"1\":\"one\"}]\n"),
            (&[], "\"a\": b", "[{\"a\":\"b\"}]\n"),
            (&[], "2 pears", "[\"2 pears\"]\n"),
        ],
    );
    for broken in
        ["{\"a\":1 \"b\":2}", "[1 2]", "{\"a\" 1}", "{\"a\":b}", "{\"a\": None}", "[1,]", "[1", "1\nb"]
    {
        assert!(message(1, &["--jq", "."], broken).starts_with("stdin:"), "{broken}");
    }
}

#[test]
fn jq_answers_a_json_scalar_before_the_next_comes() {
    let mut command = Command::new(BINARY);
    let mut child =
        command.args(["--jq", ". + 1"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for number in 1..3 {
        writeln!(child.stdin.as_mut().unwrap(), "{number}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), (number + 1).to_string());
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn json5_is_read_wherever_a_file_is() {
    let json5 = "// c\n{a: 'it\\'s \"\\x41\\a\\\n b\"', 'q': [+1, .5, 0xF,], null: 'x', }\n";
    let data = r#"{"a":"it's \"Aa b\"","q":[1,0.5,15],"null":"x"}"#;
    let folder = folder_of(&[
        ("a.JSON5", json5),
        ("s.json5", "{$ref: 'r.jsonc'}"),
        ("r.jsonc", "{\n  // why\n  \"required\": [\"owner\"],\n}"),
        ("bad.json5", "{a: NaN}"),
    ]);
    for arguments in [
        &["--jq", "-c", ".", "a.JSON5"][..],
        &["--jq", "-nc", "load(\"a.JSON5\")"],
        &["--jq", "-nc", "--slurpfile", "a", "a.JSON5", "$a[0]"],
    ] {
        assert_eq!(run_in(&folder, arguments).1.trim_end(), data);
    }
    assert!(run_in(&folder, &["-mblock", "a.JSON5"]).1.ends_with("\"null\": 'x'\n"));
    assert!(run_in(&folder, &["--validate", "--schema", "s.json5", "a.JSON5"]).2.contains("`owner`"));
    assert!(run_in(&folder, &["bad.json5"]).2.starts_with("bad.json5:1:5: error: `NaN`"));
}

#[test]
fn a_colon_ends_an_alias_unless_an_anchor_has_it() {
    check(
        &["-mflow-oneline"],
        &[
            (&[], "- &n a\n- *n: 1\n- {*n: 2}\n- [*n: 3]\n", "[&n a, {*n : 1}, {*n : 2}, [{*n : 3}]]\n"),
            (&[], "*n: : 1\n", "{*n: : 1}\n"),
            (&["-r"], "- &n: a\n- *n:\n---\n- &n b\n- *n:\n", "[&n: a, a]\n---\n[&n b, {b: }]\n"),
        ],
    );
    assert!(output(&["--testsuite"], "- &n a\n- *n:\n").contains("=ALI *n:\n"));
}

#[test]
fn unitys_stripped_is_kept_and_is_no_data() {
    let scene = "%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n--- !u!4 &6 stripped\nTransform:\n  a: 1\n";
    for arguments in [&[][..], &["-c"], &["--streaming"], &["-mpreserve"]] {
        assert_eq!(output(arguments, scene), scene);
    }
    assert_eq!(output(&["--jq", ".Transform.a = 2"], scene), scene.replace("a: 1", "a: 2"));
    assert_eq!(output(&["--jq", "-c", "keys"], scene), "[\"Transform\"]\n");
    assert_eq!(output(&["--jq", "."], "--- &a stripped\ntext\n"), "stripped text\n");
    let folder = folder_of(&[("a.unity", scene)]);
    assert_eq!(run_in(&folder, &["-mflow", "--in-place", "a.unity"]).0, 1);
    message(1, &["--testsuite"], scene);
}
