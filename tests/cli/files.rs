use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::{BINARY, folder_of, message, run_in};

fn saved(content: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file.yaml");
    fs::write(&path, content).unwrap();
    (folder, path)
}

fn in_place(status: i32, path: &Path, arguments: &[&str]) -> String {
    message(status, &[&["--in-place", path.to_str().unwrap()], arguments].concat(), "")
}

#[test]
fn a_file_keeps_its_link_mode_encoding_and_line_ends() {
    let wide = |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let (folder, path) = saved(wide("\u{feff}b:   é\r\na: 1\r\n"));
    let link = folder.path().join("link.yaml");
    symlink(&path, &link).unwrap();
    fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();

    in_place(0, &link, &["--edit", "--set", "/c", "2"]);
    assert_eq!(fs::read(&path).unwrap(), wide("\u{feff}b:   é\r\na: 1\r\nc: 2\r\n"));
    in_place(0, &link, &["-s"]);
    assert_eq!(fs::read(&path).unwrap(), wide("\u{feff}a: 1\r\nb: é\r\nc: 2\r\n"));
    assert_eq!((link.is_symlink(), fs::metadata(&path).unwrap().mode() & 0o777), (true, 0o640));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
fn an_unchanged_file_is_not_replaced() {
    let (_folder, path) = saved("a: 1\n");
    let inode = fs::metadata(&path).unwrap().ino();
    in_place(0, &path, &["--edit", "--set", "/a", "1"]);
    assert_eq!(fs::metadata(&path).unwrap().ino(), inode);
}

#[test]
fn a_refusal_leaves_the_file_as_it_was() {
    let rows: [(&str, &[&str], &str); 6] = [
        ("a: {{ x }}\n", &["-c"], "template"),
        ("a: 1\n---\n# note\n", &["--join", "-mpreserve"], "comments"),
        ("a:  1 # note\n", &[], "-c"),
        ("a: 1 # note\n", &["--join", ">b: 2"], "-c"),
        ("a: 1\n---\n[", &["--edit", "--set", "/a", "2"], "never closed"),
        ("a: 1\n", &["--join", "--collect-errors", ">b: 2", ">["], "nothing is joined"),
    ];
    for (content, arguments, word) in rows {
        let (_folder, path) = saved(content);
        assert!(in_place(1, &path, arguments).contains(word), "{arguments:?}");
        assert_eq!(fs::read_to_string(&path).unwrap(), content);
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let content = format!("a: 1\nb: {}\n", "x".repeat(10_000));
    let (folder, path) = saved(&content);
    let script = r#"trap '' XFSZ; ulimit -f 1; "$0" --edit --in-place --set /a 2 "$1""#;
    let result =
        std::process::Command::new("bash").args(["-c", script, crate::BINARY]).arg(&path).output().unwrap();
    assert!(crate::text(&result.stderr).contains("cannot write"));
    assert_eq!((fs::read_to_string(&path).unwrap(), fs::read_dir(&folder).unwrap().count()), (content, 1));
}

#[test]
fn check_names_what_would_change() {
    let ((_first, tidy), (_second, untidy)) = (saved("a: 1\n"), saved("a:   1\n"));
    let named = message(3, &["--check", tidy.to_str().unwrap(), untidy.to_str().unwrap()], "");
    assert_eq!(named, format!("{}: check: this file would change\n", untidy.display()));
    assert_eq!(fs::read_to_string(&untidy).unwrap(), "a:   1\n");
}

#[test]
fn a_rewritten_file_is_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let rows: [(&str, &str, &[&str], &str); 5] = [
        ("a.ndjson", "{\"a\":[1]}\n", &["-mjson"], "{\"a\": [1]}\n"),
        ("log", "{\"a\":1}\n[2]\n", &[], "{\"a\": 1}\n[2]\n"),
        ("a.yaml", "a: 0x10\n", &["-mjson-oneline"], "{\"a\": 16}\n"),
        ("b.yaml", "b: 1\na: 2\n", &["--streaming", "-mflow-oneline"], "{b: 1, a: 2}\n"),
        ("c.yaml", "a: !Ref b\n", &["-mjson-oneline", "--strip-tags"], "{\"a\": \"b\"}\n"),
    ];
    for (name, old, arguments, new) in rows {
        let path = folder.path().join(name);
        fs::write(&path, old).unwrap();
        assert_eq!(in_place(0, &path, arguments), "", "{name}");
        assert_eq!(fs::read_to_string(&path).unwrap(), new);
    }
}

#[test]
fn a_file_that_would_be_misread_or_lose_data_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let rows: [(&str, &str, &[&str], &str); 10] = [
        ("a.yaml", "[1]\n---\n[2]\n", &["-mjson-oneline"], ".jsonl"),
        ("a.json", "[1]", &["-mblock"], ".yaml"),
        ("a.yaml", "a\n---\nb\n", &["--strip-doc"], "left as it is"),
        ("a.yaml", "%YAML 1.1\n---\na:  010\n", &["--strip-doc"], "read differently"),
        ("a.yaml", "a: !Ref b\n", &["-mjson"], "--strip-tags"),
        ("a.yaml", "a: !Ref b\n", &["-mjson", "--streaming"], "--strip-tags"),
        ("a.yaml", "a: &x 1\nb: *x\n", &["--strip-labels"], "--resolve"),
        ("a.yaml", "a: 1\n---\nb: 2\n", &["--join", ">c: 3"], "fold"),
        ("notes", "A=1\nB=2\n", &[], "plain text"),
        ("notes", "A=1\n", &["--join", "-mpreserve", ">c: 3"], "plain text"),
    ];
    for (name, old, arguments, advice) in rows {
        let path = folder.path().join(name);
        fs::write(&path, old).unwrap();
        let said = in_place(1, &path, arguments);
        assert!(said.contains(advice), "{arguments:?}: {said}");
        assert_eq!(fs::read_to_string(&path).unwrap(), old);
    }
}

/// The value of `system.posix_acl_*` that lets one more user read.
#[cfg(target_os = "linux")]
fn acl_with_reader(user: u32) -> Vec<u8> {
    let entries: [(u16, u16, u32); 5] = [(1, 6, !0), (2, 4, user), (4, 0, !0), (0x10, 4, !0), (0x20, 0, !0)];
    let entries = entries
        .map(|(tag, rights, id)| [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat());
    [2_u32.to_le_bytes().to_vec(), entries.concat()].concat()
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_keeps_its_attributes_and_gains_none() {
    let (folder, path) = saved("a: 1\n");
    if xattr::set(&folder, "system.posix_acl_default", &acl_with_reader(7)).is_err() {
        return eprintln!("skipped: this file system has no ACLs");
    }
    in_place(0, &path, &["--edit", "--set", "/a", "2"]);
    assert_eq!(xattr::get(&path, "system.posix_acl_access").unwrap(), None);

    let attributes = [("user.note", b"kept".to_vec()), ("system.posix_acl_access", acl_with_reader(8))];
    attributes.iter().for_each(|(name, value)| xattr::set(&path, name, value).unwrap());
    in_place(0, &path, &["--edit", "--set", "/a", "3"]);
    for (name, value) in attributes {
        assert_eq!(xattr::get(&path, name).unwrap(), Some(value));
    }
}

#[test]
fn no_temporary_file_outlives_a_size_limit() {
    let folder = folder_of(&[("a.yaml", &"-   item\n".repeat(5000))]);
    let script = "ulimit -f 1; exec \"$0\" --in-place a.yaml";
    let result = Command::new("sh").args(["-c", script, BINARY]).current_dir(&folder).output().unwrap();
    assert_eq!((result.status.code(), fs::read_dir(&folder).unwrap().count()), (Some(1), 1));
}

#[test]
fn no_temporary_file_outlives_a_signal() {
    const COUNT: usize = 2000;
    let folder = folder_of(&[]);
    (0..COUNT).for_each(|number| fs::write(folder.path().join(format!("{number}.yaml")), "-   a\n").unwrap());
    let mut child = Command::new(BINARY).args(["--in-place", "."]).current_dir(&folder).spawn().unwrap();
    while fs::read(folder.path().join("0.yaml")).unwrap() != b"- a\n" {
        assert_eq!(child.try_wait().unwrap(), None);
    }
    // SAFETY: sending a signal touches no memory, and the child's id is its own until it is waited for.
    unsafe { libc::kill(child.id() as i32, libc::SIGTERM) };
    let status = child.wait().unwrap();
    assert!(status.signal() == Some(libc::SIGTERM) || status.success());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), COUNT);
}

#[test]
fn a_split_replaces_other_text_only_on_request() {
    let folder = folder_of(&[("in.yaml", "kind: a\n---\nkind: b\n"), ("b", "precious\n")]);
    let split =
        |more: &[&str]| run_in(&folder, &[&["--jq", "--split", ".kind", ".", "in.yaml"], more].concat());
    let (status, _, said) = split(&[]);
    assert_eq!((status, said.starts_with("b: error:"), said.contains("--overwrite")), (1, true, true));
    assert!(!folder.path().join("a").exists());
    assert_eq!([split(&["--overwrite"]).0, split(&[]).0], [0, 0]);
    assert!(fs::read_to_string(folder.path().join("b")).unwrap().ends_with("kind: b\n"));
}

#[test]
fn a_walk_passes_over_the_templates_of_a_chart() {
    let files = ["chart/Chart.yaml", "chart/templates/a.yaml", "other/templates/b.yaml"];
    let folder = folder_of(&files.map(|name| (name, "a: 1\n")));
    let found = |operand: &str| run_in(&folder, &["--jq", "filename", operand]).1;
    assert_eq!(found("."), "chart/Chart.yaml\nother/templates/b.yaml\n");
    assert_eq!(found("chart/templates"), "chart/templates/a.yaml\n");
}
