use crate::{message, snapshot};

const MISTAKES: &[(&str, &[u8])] = &[
    ("-q", b"a:\n\tb: 1\n"),
    ("-q", b"a: \"x\nb: 1\n"),
    ("-q", b"a: [1,\n  2\n"),
    ("-q", b"a: {x: 1]\n"),
    ("-q", b"a: b: c\n"),
    ("-q", b"a: 1\n  b: 2\n"),
    ("-q", b"a:\n    b: 1\n  c: 2\n"),
    ("-q", b"a:\n  {{- if .Values.x }}\n"),
    ("-q", b"{{ if .Values.x }}\na: 1\n"),
    ("-mjson", b"a: {{ .Values.x }}\n"),
    ("-q", b"a: 1\n<<<<<<< HEAD\nb: 1\n"),
    ("-q", b"```yaml\na: 1\n```\n"),
    ("-q", b"a: 1\nb:\xc2\xa02\n"),
    ("-q", b"a: \"C:\\Users\"\n"),
    ("-q", b"a: 1\nb: caf\xe9\n"),
    ("-q", b"a: \x1b[2Jx\n"),
    ("-q", b"a: 1\n\xef\xbb\xbfb: 2\n"),
    ("-q", b"1: a\n\"1\": b\n"),
    ("-q", b"[a, {b: 1, c: 2}]: x\n[a, {c: 2, b: 1}]: y\n"),
    ("-r", b"a: *nope\n"),
    ("-r", b"&a [*a]\n"),
    ("-jforce", b"{\"a\": 1,\n}"),
    ("-jforce", b"{\n  // note\n}"),
    ("-jforce", b"[NaN]"),
    ("-jforce", b""),
];

#[test]
fn each_mistake_is_named_and_located() {
    snapshot(
        "messages",
        &MISTAKES.iter().map(|(option, input)| message(1, &[option], *input)).collect::<Vec<_>>().join("\n"),
    );
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let shown = message(1, &[], "\"\u{9b}2J\u{7f}\u{202e}\": 1\n\"\u{9b}2J\u{7f}\u{202e}\": 2\n");
    assert!(shown.chars().all(|c| c == '\n' || (' '..='~').contains(&c)), "{shown:?}");
}

#[test]
fn a_bracket_is_located_after_it_has_left_the_window() {
    let input = format!("# first\nkey: [\n{}", "  item,\n".repeat(100_000));
    assert_eq!(
        message(1, &["--streaming"], input),
        "stdin:2:6: error: this `[` is never closed\nkey: [\n     ^\n"
    );
}

#[test]
fn collected_errors_do_not_stop_later_files() {
    let result = crate::run(&["--collect-errors", ">[", "absent.yaml", ">a: 1"], "");
    assert_eq!((result.status.code(), crate::text(&result.stdout)), (Some(1), "a: 1\n"));
    assert_eq!(crate::text(&result.stderr).matches("error:").count(), 2);
}

/// Found by fuzzing: the tab has left the window by the time that the key is read.
#[test]
fn a_tab_is_located_in_a_stream() {
    let input = format!("\t{}: 1", "k".repeat(200_000));
    assert!(message(1, &["--streaming"], input).starts_with("stdin:1:1: error: a tab"));
}

#[test]
fn a_file_after_a_failed_stream_starts_a_document_of_its_own() {
    let result = crate::run(&["--streaming", "--collect-errors", ">a: 1\nb: @", ">c: 2"], "");
    assert_eq!(crate::text(&result.stdout), "a: 1\nb:\n---\nc: 2\n");
    let after_literal = format!(">a: |\n  x\n\"{}", "b".repeat(100));
    let result = crate::run(&["--streaming", "--collect-errors", &after_literal, ">c: 2"], "");
    assert_eq!(crate::text(&result.stdout), "a: |\n  x\n---\nc: 2\n");
}

#[test]
fn a_comment_in_piped_json_never_passes_in_silence() {
    assert!(
        message(0, &[], "{\n  // note\n  \"a\": 1\n}")
            .starts_with("stdin:2:3: warning: this looks like a comment")
    );
    assert!(message(1, &[], "{\"a\": \"b\" /* note */}").contains("does not allow comments"));
    assert_eq!(message(0, &[], "{\"a\": http://host/*}"), "");
}
