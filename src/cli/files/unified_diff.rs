//! From a file's old and new bytes to a unified diff, which `patch -p0` applies.
//!
//! imara-diff's printer is not used: it takes only UTF-8, and has no `\ No newline at end of file`.

use std::ops::Range;

use crate::change::diff::common_subsequence;
use crate::text::is_workflow_command;

const CONTEXT: usize = 3;

/// The old lines `before` are replaced by the new lines `after`.
struct DiffHunk {
    before: Range<usize>,
    after: Range<usize>,
}

pub fn unified_diff(name: &str, old: &[u8], new: &[u8]) -> Vec<u8> {
    // `patch` takes a name with a space only if a tab ends it.
    let end = if name.contains(' ') { "\t" } else { "" };
    // As context, a line that GitHub takes for a command would stay one. So it is removed and added again.
    let hunks = hunks_keeping(old, new, |line| !is_workflow_command(&String::from_utf8_lossy(line)));
    [format!("--- {name}{end}\n+++ {name}{end}\n").into_bytes(), hunks].concat()
}

/// A unified diff without the names.
pub fn hunks(old: &[u8], new: &[u8]) -> Vec<u8> {
    hunks_keeping(old, new, |_| true)
}

fn hunks_keeping(old: &[u8], new: &[u8], may_be_context: impl Fn(&[u8]) -> bool) -> Vec<u8> {
    let [old, new] = [old, new].map(|text| text.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    let mut out = Vec::new();
    let write = |out: &mut Vec<u8>, sign: u8, range: Range<usize>| {
        for &line in &(if sign == b'+' { &new } else { &old })[range] {
            out.push(sign);
            out.extend(line);
            out.extend(if line.ends_with(b"\n") { &b""[..] } else { b"\n\\ No newline at end of file\n" });
        }
    };
    let common = common_subsequence(old.iter(), new.iter()).into_iter();
    let common = common.filter(|&(from, _)| may_be_context(old[from])).chain([(old.len(), new.len())]);
    let between = common.scan((0, 0), |next, (from, to)| {
        let (old_start, new_start) = std::mem::replace(next, (from + 1, to + 1));
        Some(DiffHunk { before: old_start..from, after: new_start..to })
    });
    let hunks: Vec<DiffHunk> =
        between.filter(|hunk| !hunk.before.is_empty() || !hunk.after.is_empty()).collect();
    for near in hunks.chunk_by(|earlier, later| later.before.start - earlier.before.end <= 2 * CONTEXT) {
        let (first, last) = (&near[0], &near[near.len() - 1]);
        let (above, below) = (first.before.start.min(CONTEXT), CONTEXT.min(old.len() - last.before.end));
        let extent = |start: usize, end: usize| {
            let count = end - start + above + below;
            format!("{},{count}", start - above + usize::from(count > 0))
        };
        let (before, after) =
            (extent(first.before.start, last.before.end), extent(first.after.start, last.after.end));
        out.extend(format!("@@ -{before} +{after} @@\n").bytes());
        let mut shown = first.before.start - above;
        for hunk in near {
            write(&mut out, b' ', std::mem::replace(&mut shown, hunk.before.end)..hunk.before.start);
            write(&mut out, b'-', hunk.before.clone());
            write(&mut out, b'+', hunk.after.clone());
        }
        write(&mut out, b' ', shown..shown + below);
    }
    out
}
