//! `fy-fmt`: what it tidies, and what it must leave.

use super::check;

#[test]
fn white_space_follows_yamllints_rules() {
    check(
        &["--fmt"],
        &[
            (&[], "\n\na :   [ 1 ,2,{ } ] # c \n\n\n\n\nb:\t1\n\n", "a: [1, 2, {}]  # c\n\n\nb: 1\n"),
            (&[], "a:\r\n-   b: 1\r\n    c:\r\n    - 2", "a:\r\n  - b: 1\r\n    c:\r\n      - 2\r\n"),
            (&[], "a:\n    b: 1\n---\nc:\n  d: 2\n", "a:\n    b: 1\n---\nc:\n    d: 2\n"),
            (
                &[],
                "a: [\n 1,\n      2\n  ]\nb:  {c: 1,\n d: 2}\n",
                "a: [\n 1,\n 2\n]\nb: {c: 1,\n    d: 2}\n",
            ),
            (&[], "{\n ?\n  a: 1\n}\n", "{\n ?\n  a: 1\n}\n"),
            (&["-q"], " --- x\n\n---\n", " --- x\n\n---\n"),
            (&[], "?   a\n:   b\n", "? a\n: b\n"),
            (&["--sequences", "flush"], "a: &x\n  - 1\n  -\n    - 2\n", "a: &x\n- 1\n-\n  - 2\n"),
            (&["--sequences", "flush", "--indent", "1"], "a: |\n  x\nb:\n    - 1\n", "a: |\n x\nb:\n- 1\n"),
            (&[], "  \n# only  \n\n", "# only\n"),
        ],
    );
}

#[test]
fn comments_and_scalars_move_with_their_block() {
    check(
        &["--fmt", "--indent", "2"],
        &[
            (&[], "a:\n    b: 1\n    # foot\n# next\nc: 2\n", "a:\n  b: 1\n  # foot\n# next\nc: 2\n"),
            (&[], "a:\n    b: |\n        x \n\n          y\n", "a:\n  b: |\n    x \n\n      y\n"),
            (&[], "a:\n    b: |4\n         x\n", "a:\n  b: |4\n       x\n"),
            (&[], "a:\n    b: one\n       two\n", "a:\n  b: one\n     two\n"),
        ],
    );
}

#[test]
fn white_space_that_is_data_stays() {
    for text in [
        "a: |+\n  x\n\n\n\n\n",
        "a: |\n  no line break",
        "a: \"x\\ \n  y\"\n",
        "&k a: 1\nb: {*k : 2, c: , d: !!str }\n",
        "a: {{  name  }}\nb: 1      # aligned\nc: {\"d\":1}\n",
    ] {
        check(&["--fmt"], &[(&[], text, text)]);
    }
}

#[test]
fn a_later_line_may_start_with_a_byte_order_mark() {
    assert_eq!(crate::output(&["--fmt"], "a\n...\n\u{feff}b \n"), "a\n...\n\u{feff}b\n");
    assert_eq!(crate::output(&["--fmt", "--json=comments"], "\n \n\u{feff}  \n\n"), "\n \n\u{feff}");
}

#[test]
fn blank_lines_between_documents_keep_their_line_breaks() {
    let mixed = "a: 1\r\nb: 1\n\n---\r\nc: 1\r\n";
    assert_eq!(crate::output(&["--fmt"], mixed), mixed);
}

#[test]
fn the_lines_of_a_comment_before_a_json_value_stay() {
    let text = "/*\n%a\n  b\n c */ 1\n";
    assert_eq!(crate::output(&["--fmt", "--json=comments"], text), text);
}
