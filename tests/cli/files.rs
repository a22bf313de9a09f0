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
    let rows: [(&str, &[&str], &str); 6] = [
        ("a: {{ x }}\n", &["-c"], "template"),
        ("a: 1\n---\nb: 2 # note\n", &["--join", "-mpreserve"], "comments"),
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
    let rows: [(&str, &str, &[&str], &str, &str); 6] = [
        ("a.ndjson", "{\"a\":[1]}\n", &["-mjson"], "{\"a\": [1]}\n", ""),
        ("log", "{\"a\":1}\n[2]\n", &[], "{\"a\": 1}\n[2]\n", ""),
        ("a.yaml", "a: 0x10\n", &["-mjson-oneline"], "{\"a\": 16}\n", ""),
        ("b.yaml", "b: 1\na: 2\n", &["--streaming", "-mflow-oneline"], "{b: 1, a: 2}\n", ""),
        ("c.yaml", "[1]\n---\n[2]\n", &["-mjson-oneline"], "[1]\n[2]\n", "will be misread"),
        ("a.json", "[1]", &["-mblock"], "- 1\n", "will be misread"),
    ];
    for (name, old, arguments, new, warning) in rows {
        let path = folder.path().join(name);
        fs::write(&path, old).unwrap();
        let said = in_place(0, &path, arguments);
        assert!(said.contains(warning) && said.is_empty() == warning.is_empty(), "{name}: {said}");
        assert_eq!(fs::read_to_string(&path).unwrap(), new);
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
