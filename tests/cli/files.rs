use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::message;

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
    let rows: [(&str, &[&str], &str); 4] = [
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
