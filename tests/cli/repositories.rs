//! Folders, front matter, JSON with comments, and the YAML that Unity and OpenCV write.

use std::fs;

use super::{check, folder_of, message, output, run_in};

fn edited(name: &str, content: &str, arguments: &[&str]) -> String {
    let folder = folder_of(&[(name, content)]);
    let (status, _, messages) = run_in(&folder, &[arguments, &[name]].concat());
    assert_eq!((status, &*messages), (0, ""));
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_folder_stands_for_its_yaml_files() {
    let names = ["a/x.yml", "a.yaml", ".ci/w.yaml", ".git/h.yaml", "out/y.yaml", "vendor/v.yaml", "n.json"];
    let folder = folder_of(&[&names.map(|name| (name, "1"))[..], &[(".gitignore", "out/")]].concat());
    std::os::unix::fs::symlink("a.yaml", folder.path().join("link.yaml")).unwrap();
    let listed =
        |options: &[&str]| run_in(&folder, &[&["--jq", "--with-filename", ".", "."], options].concat()).1;
    assert_eq!(listed(&["--exclude", "vendor"]), ".ci/w.yaml:1\na.yaml:1\na/x.yml:1\n");
    assert_eq!(listed(&["--glob", "*.json", "--glob", "a/*"]), "a/x.yml:1\nn.json:1\n");
}

#[test]
fn threads_change_nothing_in_a_folder() {
    let kinds =
        ["a:  1\n", "[", "a: {{ x }}\n", "", "{\"a\": 2}", "%YAML 1.1\n---\na: yes\n", "a: no\n...\n"];
    let files: Vec<_> =
        (0..300).map(|number| (format!("{number}.yaml"), kinds[number * number % 11 % 7])).collect();
    let folder = folder_of(&files.iter().map(|(name, content)| (&**name, *content)).collect::<Vec<_>>());
    for mode in [&["--dump"][..], &["-mpreserve"], &["--jq", ".a"], &["--fmt", "--check", "--show-diff"]] {
        let [one, several] =
            ["1", "4"].map(|count| run_in(&folder, &[mode, &["--threads", count, "."]].concat()));
        assert!(one.0 == 1 && !one.1.is_empty());
        assert_eq!(one, several, "{mode:?}");
    }
}

#[test]
fn a_check_shows_a_unified_diff() {
    let folder = folder_of(&[("f.yaml", "a:  1\nb: 2\nc: 3")]);
    let diff = "--- f.yaml\n+++ f.yaml\n@@ -1,3 +1,3 @@\n-a:  1\n+a: 1\n b: 2\n-c: 3\n\\ No newline at end of file\n+c: 3\n";
    assert_eq!(run_in(&folder, &["--fmt", "--check", "--show-diff", "."]).1, diff);
}

#[test]
fn the_body_after_front_matter_is_never_touched() {
    let page = "\u{feff}---\r\nb:   1\r\na: 2\r\n---\r\nb:   [\r\n---\r\n";
    assert_eq!(edited("p.md", page, &["--jq", "-i", ".a = 3"]), page.replace("a: 2", "a: 3"));
    assert_eq!(edited("p.mdx", page, &["--in-place", "-s"]), page.replace("b:   1\r\na: 2", "a: 2\r\nb: 1"));
    assert_eq!(
        edited("p.md", "a: 0\n", &["--edit", "--in-place", "--set", "/a", "1"]),
        "---\na: 1\n---\na: 0\n"
    );
    assert_eq!(output(&["--jq", "--front-matter", ".a"], "---\ra: 1\r---\r[\r"), "1\n");
    assert!(
        message(1, &["--front-matter"], "---\na: 1\n").starts_with("stdin:1:1: error: this front matter")
    );
    assert!(message(1, &["--front-matter"], "---\n\na: ]\n---\n").starts_with("stdin:3:4:"));
}

#[test]
fn edits_keep_the_comments_of_json() {
    let before = "{\n  // first\n  \"b\": {\n    /* none */\n  },\n  \"a\": 1, // one\n} // end\n";
    let after = |program| edited(".vscode/settings.json", before, &["--jq", "-i", program]);
    assert_eq!(after(".c = 2"), before.replace("one\n", "one\n  \"c\": 2,\n"));
    assert_eq!(after(".b.c = 2"), before.replace("*/\n", "*/\n    \"c\": 2\n"));
    assert_eq!(
        after("{a, b}"),
        "{\n  \"a\": 1, // one\n  // first\n  \"b\": {\n    /* none */\n  },\n} // end\n"
    );
    assert!(run_in(&folder_of(&[("a.jsonc", before)]), &["--in-place", "a.jsonc"]).2.contains("would drop"));
    assert!(
        message(1, &["--json=comments"], "[1, /* 2]").starts_with("stdin:1:5: error: this comment is never")
    );
}

#[test]
fn directives_of_yaml_1_1_carry_on() {
    let (directives, second) = ("%YAML 1.1\n%TAG !u! tag:u,2011:\n", "--- !u!2\nb: yes\n");
    let stream = format!("{directives}--- !u!1\na: 1\n{second}");
    assert_eq!(output(&["--dump"], &*stream), stream);
    assert_eq!(output(&["--jq", "-c", ".b"], &*stream), "null\ntrue\n");
    assert_eq!(output(&["--jq", "select(.b)"], &*stream), format!("{directives}{second}"));
    assert_eq!(
        output(&["--dump", "-", ">c: yes"], &*stream),
        format!("{stream}...\n%YAML 1.2\n---\nc: yes\n")
    );
}

#[test]
fn opencvs_header_is_kept_like_a_comment() {
    let file = "%YAML:1.0\nfx: 1\n";
    check(
        &[],
        &[(&["-c"], file, file), (&["--fmt"], file, file), (&["-mjson-oneline"], file, "{\"fx\": 1}\n")],
    );
}

#[test]
fn opencvs_header_stays_before_markers_and_entries() {
    check(
        &["-c"],
        &[
            (&["-mpretty"], "%YAML:1.0\nx\n", "%YAML:1.0\n--- x\n"),
            (&["-mflow"], "\n%YAML:1.0\na: 1\n", "%YAML:1.0\n{\n  a: 1\n}\n"),
            (&["-s"], "# c\n%YAML:1.0\nb: 1\na: 1\n", "# c\n%YAML:1.0\na: 1\nb: 1\n"),
        ],
    );
}
