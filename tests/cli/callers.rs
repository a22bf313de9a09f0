//! `fy-diff` as git and kubectl call it.

use tempfile::TempDir;

use super::{folder_of, text, tool};

/// The status and the output of a run in `folder` with one more variable.
fn called(folder: &TempDir, (name, value): (&str, &str), words: &str) -> (i32, String) {
    let result = tool().current_dir(folder).env(name, value).args(words.split(' ')).output().unwrap();
    (result.status.code().unwrap(), text(&result.stdout).to_owned())
}

fn by_git(old: &str, new: &str, words: &str) -> (i32, String) {
    let folder = folder_of(&[("old", old), ("-new", new)]);
    called(&folder, ("GIT_DIFF_PATH_COUNTER", "1"), &format!("--diff {words}"))
}

const CHANGE: &str = "old 1a 100644 -new 0 100644";

#[test]
fn no_name_from_git_is_an_option() {
    for (name, shown) in [("-x.yaml", "-x.yaml"), ("--help", "--help"), ("--", "--"), ("::a", "./::a")] {
        let report = format!("{shown}:1: changed /a\n  - 1\n  + 2\n");
        assert_eq!(by_git("a: 1", "a: 2", &format!("{name} {CHANGE}")), (0, report.clone()));
        assert_eq!(by_git("a: 1", "a: 2", &format!("--exit-status {name} {CHANGE}")), (1, report));
        assert_eq!(by_git("", "", name), (0, format!("{shown}: not merged yet\n")));
    }
    assert_eq!(by_git("a: 1", "a: 2", "-- old -new").0, 0);
    assert_eq!(by_git("", "", "--exit-status a.yaml lost 1a 100644 -new 0 100644").0, 2);
}

#[test]
fn under_git_no_changed_file_shows_as_nothing() {
    let rows = [
        (
            "a: 1\n",
            "a: 1 # c\n",
            CHANGE,
            "f: changed in these lines\n  @@ -1,1 +1,1 @@\n  - a: 1\n  + a: 1 # c\n",
        ),
        ("", "", "/dev/null . . -new 0 100644", "f: added, and is empty\n"),
        ("", "", "/dev/null . . -new 0 100644 g index", "g: added, and is empty\n"),
        ("", "", "old 1a 100644 /dev/null . .", "f: removed, and was empty\n"),
        ("a", "a", "old 1a 100644 -new 0 100755", "f: the mode changed from 100644 to 100755\n"),
        ("a", "a", "old 1a 100644 -new 0 100644 -g", "-g: comes from f\n"),
        (
            "a",
            "a",
            "old 1a 100644 -new 0 100755 g similar",
            "g: comes from f\ng: the mode changed from 100644 to 100755\n",
        ),
    ];
    for (old, new, words, report) in rows {
        assert_eq!(by_git(old, new, &format!("--exit-status f {words}")), (1, report.to_owned()));
        assert!(by_git(old, new, &format!("--report json f {words}")).1.starts_with("{\"change\""));
    }
    let ignoring = by_git("a: 1", "a: 2", &format!("--exit-status --ignore /a f {CHANGE}"));
    assert_eq!(ignoring, (0, "f: its data changed only in what is ignored\n".to_owned()));
}

#[test]
fn kubectl_gets_the_statuses_of_diff() {
    let folder = folder_of(&[
        ("LIVE-1/v1.ConfigMap.shop.app.json", "a: 1\nb: 1\n"),
        ("MERGED-2/v1.ConfigMap.shop.app.json", "a: 2\nb: 1\n"),
        ("old", "1"),
        ("new", "2"),
    ]);
    let by_kubectl = |command: &str, words: &str| called(&folder, ("KUBECTL_EXTERNAL_DIFF", command), words);
    let (status, report) = by_kubectl("fy-tool --diff", "LIVE-1 MERGED-2 --diff");
    assert!(status == 1 && report.contains("app.json:1: changed /a"), "{report}");
    assert_eq!(
        by_kubectl("fy-tool --diff --ignore /a", "LIVE-1 MERGED-2 --diff --ignore"),
        (0, String::new())
    );
    assert_eq!(by_kubectl("a-script", "--diff LIVE-1 MERGED-2").0, 1);
    assert_eq!(by_kubectl("a-script", "--diff LIVE-1 MERGED-3").0, 2);
    assert_eq!(by_kubectl("fy-tool --diff", "--diff old new").0, 0);
}
