//! `fy-merge`. Each case is a folder under tests/fixtures/merge, with a base, ours, theirs and the result.

use crate::fixtures::{assert_snapshot_at, cases};
use crate::{text, tool};

fn check_cases(folder: &str, status: i32) {
    for case in cases(folder) {
        let [base, ours, theirs] = &cases(&case)[..] else { panic!("{} needs three files", case.display()) };
        let name = base.file_name().unwrap();
        let result =
            tool().args(["--merge", "--name"]).arg(name).args([base, ours, theirs]).output().unwrap();
        assert_eq!(result.status.code(), Some(status), "{}: {}", case.display(), text(&result.stderr));
        assert_snapshot_at(&case.join("result"), text(&result.stdout));
    }
}

#[test]
fn changes_that_fit_together_merge_with_their_text_and_comments() {
    check_cases("merge/clean", 0);
}

#[test]
fn changes_that_clash_are_a_conflict_as_narrow_as_the_entry() {
    check_cases("merge/conflicts", 3);
}
