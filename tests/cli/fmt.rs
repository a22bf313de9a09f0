//! `fy-fmt`. Each case is a file under tests/fixtures/fmt, in the folder for its options.

use std::fs;

use crate::fixtures::{assert_snapshot_at, cases};
use crate::{message, output};

fn check_cases(folder: &str, options: &[&str]) {
    for case in cases(folder) {
        assert_snapshot_at(&case, &output(&[&["--fmt"], options].concat(), fs::read(&case).unwrap()));
    }
}

#[test]
fn white_space_follows_yamllints_rules() {
    check_cases("fmt/default", &[]);
    check_cases("fmt/quiet", &["-q"]);
}

#[test]
fn comments_and_scalars_move_with_their_block() {
    check_cases("fmt/indent-2", &["--indent", "2"]);
}

#[test]
fn sequences_can_be_flush_with_their_key() {
    check_cases("fmt/flush", &["--sequences", "flush"]);
    check_cases("fmt/flush-indent-1", &["--sequences", "flush", "--indent", "1"]);
}

#[test]
fn json_keeps_its_comments_and_byte_order_marks() {
    check_cases("fmt/json", &["--json=comments"]);
}

#[test]
fn white_space_that_is_tidy_or_has_a_meaning_stays() {
    for case in cases("fmt/unchanged") {
        let text = fs::read_to_string(&case).unwrap();
        assert_eq!(output(&["--fmt"], &*text), text, "{}", case.display());
    }
}

#[test]
fn a_template_hides_no_syntax_error() {
    for case in cases("fmt/invalid") {
        assert!(
            message(1, &["--fmt"], fs::read(&case).unwrap()).contains("not closed"),
            "{}",
            case.display()
        );
    }
}
