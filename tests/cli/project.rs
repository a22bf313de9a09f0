//! The settings that a repository shares: yamllint's configuration and `.fy.yaml`.

use crate::{folder_of, run_in, text, tool};

fn formatted(config: &str, input: &str) -> String {
    let folder = folder_of(&[(".yamllint", config), ("a.yaml", input)]);
    let (status, output, messages) = run_in(&folder, &["--fmt", "a.yaml"]);
    assert_eq!((status, &*messages), (0, ""));
    output
}

#[test]
fn the_formatter_follows_each_option_of_spacing() {
    for (rules, input, expected) in [
        (
            "braces: {min-spaces-inside: 1, max-spaces-inside: 1, min-spaces-inside-empty: 0}",
            "[{a: 1}, {}]\n",
            "[{ a: 1 }, {}]\n",
        ),
        ("colons: {max-spaces-after: 3}", "a:     1\nb:  2\n", "a:   1\nb:  2\n"),
        ("comments: {min-spaces-from-content: 1}", "a: 1 # b\n", "a: 1 # b\n"),
        (
            "empty-lines: {max: 1, max-start: 1, max-end: 1}",
            "\n\na: 1\n\n\n---\nb: 2\n\n\n",
            "\na: 1\n\n---\nb: 2\n\n",
        ),
        (
            "indentation: {spaces: 4, indent-sequences: consistent}",
            "a:\n- 1\nb:\n  - 2\nc:\n  d: 3\n",
            "a:\n- 1\nb:\n- 2\nc:\n    d: 3\n",
        ),
        ("indentation: {spaces: 4}", "a: |\n  text\n", "a: |\n  text\n"),
        ("indentation: disable", "a:\n-   b: 1\n    c:\n         d: 2\n", "a:\n- b: 1\n  c:\n       d: 2\n"),
        ("trailing-spaces: disable, new-line-at-end-of-file: disable", "a:  1 \n \nb: 2", "a: 1 \n \nb: 2"),
    ] {
        assert_eq!(
            formatted(&format!("{{extends: default, rules: {{{rules}}}}}"), input),
            expected,
            "{rules}"
        );
    }
}

#[test]
fn the_formatter_leaves_what_is_ignored_or_disabled() {
    assert_eq!(formatted("{extends: default, ignore: a.yaml}", "a:  1\n"), "a:  1\n");
    let table = "---\n# yamllint disable\nm:\n- [ 1,   0]\n# yamllint enable\n";
    assert_eq!(
        formatted("extends: default", &format!("a:  1\n{table}b:  2\n")),
        format!("a: 1\n{table}b: 2\n")
    );
}

#[test]
fn settings_hold_in_the_folders_below_them() {
    let folder = folder_of(&[
        (".yamllint", "yaml-files: ['*.sls', '*.yaml']\nignore: [skipped.yaml]\n"),
        (".fy.yaml", "exclude: [/sub/vendor/]\nschemas: [{files: [./sub/a.yaml], schema: s.json}]\n"),
        ("s.json", r#"{"required": ["n"]}"#),
        ("sub/a.yaml", "m: 1\n"),
        ("sub/b.sls", "m: 1\n"),
        ("sub/skipped.yaml", "m: 1\n"),
        ("sub/vendor/c.yaml", "[\n"),
        ("sub/chart/Chart.yaml", "name: c\n"),
        ("sub/chart/templates/d.yaml", "{{- end }}\n"),
    ]);
    let below =
        |arguments: &[&str]| tool().current_dir(folder.path().join("sub")).args(arguments).output().unwrap();
    assert_eq!(
        text(&below(&["--lint", "--list-files", "."]).stdout),
        "./a.yaml\n./b.sls\n./chart/Chart.yaml\n"
    );
    let report = below(&["--validate", "--report", "json", "."]).stdout;
    assert_eq!(
        text(&report).lines().map(|line| line.split('"').nth(3).unwrap()).collect::<Vec<_>>(),
        ["a.yaml"]
    );
}

#[test]
fn a_bad_project_setting_is_bad_usage() {
    for (settings, expected) in [
        ("exlude: [a]\n", ".fy.yaml:1:1: error: there is no setting `exlude`; did you mean `exclude`?"),
        ("schemas: [{file: a, schema: b}]\n", "did you mean `files`?"),
        ("schemas: [{files: [a.yaml], schema: 'https://example.invalid/s.json'}]\n", "--download"),
    ] {
        let (status, _, messages) =
            run_in(&folder_of(&[(".fy.yaml", settings), ("a.yaml", "a: 1\n")]), &["--validate", "a.yaml"]);
        assert_eq!(status, 2);
        assert!(messages.contains(expected), "{messages}");
    }
}
