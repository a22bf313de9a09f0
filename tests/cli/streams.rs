//! Files that change and pipes that do not block.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Command, Stdio};

use crate::{BINARY, output, text};

fn documents(word: &str) -> String {
    format!("--- {word}\n").repeat(600_000)
}

/// Dumps a file, and calls `disturb` on it once the first output has come.
fn dump_disturbed(disturb: impl Fn(&File)) -> (Option<i32>, String, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, documents("before")).unwrap();
    let mut command = Command::new(BINARY);
    let mut child = command
        .arg("--threads=2")
        .arg(file.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0; "--- before\n".len()]).unwrap();
    disturb(file.as_file());
    let result = child.wait_with_output().unwrap();
    (result.status.code(), text(&result.stdout).to_owned(), text(&result.stderr).to_owned())
}

#[test]
fn a_file_that_changes_gives_its_old_text_or_an_error() {
    let cut_short = dump_disturbed(|file| file.set_len(10).unwrap());
    let rewritten = dump_disturbed(|mut file| file.write_all(documents("changed").as_bytes()).unwrap());
    for (status, printed, said) in [cut_short, rewritten] {
        assert_eq!((status, said.contains("changed while it was being read")), (Some(1), true));
        assert!(printed.lines().all(|line| line == "--- before"));
    }
    let (status, printed, _) = dump_disturbed(|file| {
        std::os::unix::fs::FileExt::write_all_at(file, b"--- more\n", file.metadata().unwrap().len()).unwrap()
    });
    assert_eq!((status, printed.lines().count()), (Some(0), 599_999));
}

#[test]
fn a_file_that_is_also_the_output_is_read_to_its_old_length() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let long = format!("--- {}\n", "x".repeat(100_000));
    fs::write(&file, "--- a\n").unwrap();
    let appended = File::options().append(true).open(&file).unwrap();
    assert!(
        Command::new(BINARY)
            .arg(format!(">{long}"))
            .arg(file.path())
            .stdout(appended)
            .status()
            .unwrap()
            .success()
    );
    assert!(fs::read_to_string(&file).unwrap() == format!("--- a\n{long}--- a\n"));
}

#[test]
fn pipes_that_do_not_block_are_waited_for() {
    let pair = || {
        let (ours, theirs) = UnixStream::pair().unwrap();
        theirs.set_nonblocking(true).unwrap();
        (ours, OwnedFd::from(theirs))
    };
    let ((mut input, stdin), (mut printed, stdout)) = (pair(), pair());
    let mut child = Command::new(BINARY).stdin(stdin).stdout(stdout).spawn().unwrap();
    // The answer to the first document shows that the tool has found its input empty.
    input.write_all(b"a\n---\n").unwrap();
    printed.read_exact(&mut [0; 2]).unwrap();
    let items = "- item\n".repeat(200_000);
    input.write_all(items.as_bytes()).unwrap();
    drop(input);
    let mut rest = String::new();
    printed.read_to_string(&mut rest).unwrap();
    assert!(child.wait().unwrap().success() && rest == format!("---\n{items}"));
}

#[test]
fn a_wrong_guess_of_a_thread_leaves_no_trace() {
    let stream = format!("a: 1\n---\nb: 1\n{}", "...\n%YAML 1.1\n---\nm: 010\n".repeat(50_000));
    let said = crate::message(3, &["--ypath", "--threads=4", "--exit-status", "/m/select(. == 10)"], stream);
    assert_eq!(said, "");
}

#[test]
fn threads_do_not_use_up_a_memory_limit() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "- item\n".repeat(400_000)).unwrap();
    // The binary itself counts, and its size depends on the build.
    let kilobytes = fs::metadata(BINARY).unwrap().len() / 1024 + 30_000;
    let script = &format!(r#"ulimit -v {kilobytes}; "$0" --threads 16 "$1" | wc -l"#);
    let result = Command::new("bash").args(["-c", script, BINARY]).arg(file.path()).output().unwrap();
    assert_eq!(text(&result.stdout).trim(), "400000");
}

#[test]
fn aliases_are_held_to_a_limit_in_memory() {
    let document = format!("---\n- &a {{k: {}}}\n- <<: [{}]\n", "x".repeat(10_000), "*a, ".repeat(3000));
    assert!(crate::message(3, &["--check", "-r"], &*document).contains("would change"));
    assert!(crate::message(1, &["--check", "-r"], document.repeat(3)).contains("--alias-limit"));
    assert!(
        crate::message(3, &["--check", "-r", "--alias-limit=4000000"], document.repeat(3))
            .contains("would change")
    );
    assert_eq!(output(&["--null-output", "-r"], document.repeat(3)), "");
}
