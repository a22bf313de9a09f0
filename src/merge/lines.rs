//! Merging by lines, as git does, and writing git's conflict markers.

use std::ops::Range;

use super::{Referee, Three, pick};
use crate::change::diff::common_subsequence;
use crate::text::Error;

/// Lines of an old text, and those that take their place.
struct Hunk {
    before: Range<usize>,
    after: Range<usize>,
}

fn lines_of(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

fn hunks(old: &[&[u8]], new: &[&[u8]]) -> Vec<Hunk> {
    let (mut start, mut hunks) = ((0, 0), Vec::new());
    for end in common_subsequence(old.iter(), new.iter()).into_iter().chain([(old.len(), new.len())]) {
        hunks.extend((start != end).then_some(Hunk { before: start.0..end.0, after: start.1..end.1 }));
        start = (end.0 + 1, end.1 + 1);
    }
    hunks
}

/// Changes that touch each other are one conflict, unless they are the same.
pub fn merge(versions: Three<&[u8]>, referee: &mut Referee) -> Vec<u8> {
    let lines = versions.map(lines_of);
    let of_side = |side: usize| hunks(&lines[0], &lines[side]).into_iter().map(move |hunk| (side, hunk));
    let mut changes: Vec<(usize, Hunk)> = of_side(1).chain(of_side(2)).collect();
    changes.sort_by_key(|(_, hunk)| hunk.before.start);

    // For each version, how many more lines it has than the base before the place reached.
    let (mut surplus, mut done, mut text) = ([0_isize; 3], 0, Vec::new());
    let mut changes = changes.into_iter().peekable();
    while let Some(start) = changes.peek().map(|(_, hunk)| hunk.before.start) {
        let (starts, mut end) = (surplus.map(|more| start.wrapping_add_signed(more)), start);
        while let Some((side, hunk)) = changes.next_if(|(_, hunk)| hunk.before.start <= end) {
            end = end.max(hunk.before.end);
            surplus[side] = hunk.after.end as isize - hunk.before.end as isize;
        }
        let parts = [0, 1, 2].map(|at| &lines[at][starts[at]..end.wrapping_add_signed(surplus[at])]);
        text.extend(lines[0][std::mem::replace(&mut done, end)..start].concat());
        text.extend(pick(parts).unwrap_or_else(|| referee.decide(parts[1], parts[2])).concat());
    }
    text.extend(lines[0][done..].concat());
    text
}

/// [`merge`] for texts whose last line need not end.
pub fn merge_text(texts: Three<&str>, referee: &mut Referee) -> String {
    let ended = texts.map(|text| format!("{text}\n"));
    let merged = merge(ended.each_ref().map(String::as_bytes), referee);
    String::from_utf8_lossy(merged.strip_suffix(b"\n").unwrap_or(&merged)).into_owned()
}

/// `None` if there is a conflict.
pub fn merge_cleanly(texts: Three<&str>) -> Option<String> {
    let mut referee = Referee::default();
    String::from_utf8(merge(texts.map(str::as_bytes), &mut referee)).ok().filter(|_| !referee.has_decided)
}

/// One text that has markers wherever the two differ.
pub fn with_markers(ours: &[u8], theirs: &[u8], marker_size: usize) -> Merged {
    let (our_lines, their_lines) = (lines_of(ours), lines_of(theirs));
    let first_ended = our_lines.iter().chain(&their_lines).find(|line| line.ends_with(b"\n"));
    let has_crlf = first_ended.is_some_and(|line| line.ends_with(b"\r\n"));
    let line_break = if has_crlf { "\r\n" } else { "\n" };
    let marker = |text: &mut Vec<u8>, sign: &str, label: &str| {
        let end_of_last = if text.is_empty() || text.ends_with(b"\n") { "" } else { line_break };
        text.extend(format!("{end_of_last}{}{label}{line_break}", sign.repeat(marker_size)).bytes());
    };
    let (mut merged, mut done, mut extra_lines) = (Merged::default(), 0, 0);
    for Hunk { before, after } in hunks(&our_lines, &their_lines) {
        merged.conflicts.push(before.start + extra_lines + 1);
        extra_lines += after.len() + 3;
        let text = &mut merged.text;
        text.extend(our_lines[std::mem::replace(&mut done, before.end)..before.start].concat());
        marker(text, "<", " ours");
        text.extend(our_lines[before].concat());
        marker(text, "=", "");
        text.extend(their_lines[after].concat());
        marker(text, ">", " theirs");
    }
    merged.text.extend(our_lines[done..].concat());
    merged
}

#[derive(Default)]
pub struct Merged {
    pub text: Vec<u8>,
    /// The line of each conflict's first marker.
    pub conflicts: Vec<usize>,
    pub warning: Option<Error>,
}
