use std::fs::{self, File};
use std::process::{Command, Stdio};

use crate::{BINARY, message, output, text, tool};

#[test]
fn depth_is_limited_until_that_is_lifted() {
    let nested = |depth: usize| format!("{}{}\n", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(output(&["-mflow-oneline"], nested(1024)), nested(1024));
    for option in ["-q", "-jforce", "--streaming"] {
        assert!(message(1, &[option], nested(1025)).contains("--disable-depth-limit"));
    }
    let deep = nested(50_000);
    for mode in [&["-s", "-r"][..], &["--ypath", "/!"], &["--join", "--lists=unique", "-", ">[]"]] {
        assert_eq!(output(&[mode, &["--disable-depth-limit", "-mjson-oneline"]].concat(), &*deep), deep);
    }
}

#[test]
fn aliases_are_counted_before_they_are_expanded() {
    let levels =
        (1..40).map(|level| format!("a{level}: &a{level} [{}]\n", format!("*a{}, ", level - 1).repeat(9)));
    let bomb = format!("a0: &a0 [x]\n{}", levels.collect::<String>());
    for arguments in [&["-r"][..], &["-mjson"], &["--ypath", "/**"], &["--edit", "--delete", "/**/x"]] {
        assert!(message(1, arguments, &*bomb).contains("--alias-limit"), "{arguments:?}");
    }
    assert_eq!(output(&["--filter", "/a2/8/8/0"], &*bomb), "x\n");
    assert_eq!(output(&["-mjson-oneline", "--alias-limit=2"], "[&a [1], *a]"), "[[1], [1]]\n");
    assert!(message(1, &["-mjson", "--alias-limit=1"], "[&a [1], *a]").contains("--alias-limit"));
}

#[test]
fn a_failed_write_is_an_error_but_a_closed_pipe_is_not() {
    if let Ok(full) = File::options().write(true).open("/dev/full") {
        let result = Command::new(BINARY).arg(">a: 1").stdout(full).output().unwrap();
        assert_eq!((result.status.code(), text(&result.stderr).contains("space")), (Some(1), true));
    }
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let result = Command::new(BINARY).arg(">a: 1").stdout(Stdio::from(writer)).output().unwrap();
    assert_eq!((result.status.code(), text(&result.stderr)), (Some(0), ""));
}

#[cfg(unix)]
#[test]
fn a_closed_standard_stream_is_like_the_null_device() {
    for (script, expected) in [("$0 '>a: 1' >&-", ""), ("$0 <&-", ""), ("$0 '>a: 1' <&- 2>&-", "a: 1\n")] {
        let result =
            Command::new("sh").args(["-c", &script.replace("$0", "\"$0\""), BINARY]).output().unwrap();
        assert_eq!(
            (result.status.code(), text(&result.stdout), text(&result.stderr)),
            (Some(0), expected, "")
        );
    }
}

#[test]
fn threads_change_neither_the_output_nor_the_messages() {
    let documents = |count: usize| {
        (0..count)
            .map(|number| format!("---\nid: {number} # note\ntext: {}\n", "x".repeat(200)))
            .collect::<String>()
    };
    let (many, folder) = (documents(6000), tempfile::tempdir().unwrap());
    let lines = format!("{{\"text\": \"{}\"}}\n", "x".repeat(200)).repeat(9000);
    let inputs = [
        ("plain.yaml", format!("{many}--- {{late: 1}}\n...\n# tail\n%YAML 1.1\n{many}")),
        ("bad.yaml", format!("{many}--- *nope\n{many}--- [\n{many}")),
        ("lines.jsonl", lines.clone()),
        ("lines.log", format!("{lines}{}{lines}", "---\n{\"a\": 1}\n".repeat(30_000) + "...\n")),
        ("bad.log", format!("{lines}{}", "{{ a }}\n".repeat(200_000))),
    ];
    for (name, content) in inputs {
        let path = folder.path().join(name);
        fs::write(&path, content).unwrap();
        for arguments in [&["-c"][..], &["-mblock", "-q"], &["--filter", "/late", "-f"]] {
            let [one, four] = ["--threads=1", "--threads=4"]
                .map(|threads| tool().arg(threads).args(arguments).arg(&path).output().unwrap());
            assert!(one == four, "{name} {arguments:?}");
            assert_eq!(one.status.success(), !name.starts_with("bad"));
        }
    }
}

#[test]
fn steps_that_multiply_their_matches_are_limited() {
    let path = "/**".repeat(40);
    assert!(message(1, &["--ypath", "--alias-limit", "9", &path], "[[[[[[[1]]]]]]]").contains("matches"));
}
