use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::ffi::OsStrExt;
use std::process::{Command, Stdio};

use crate::{BINARY, check, message, output, text, tool};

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
