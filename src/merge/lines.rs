//! Merging by lines, as git does, and writing git's conflict markers.

use std::ops::Range;

use foldhash::HashMap;
use imara_diff::{Algorithm, Diff, InternedInput};

use super::{Merged, Referee, Three, pick};
use crate::diff::Pairing;

/// Lines of an old text, and those that take their place.
struct Hunk {
    before: Range<usize>,
    after: Range<usize>,
}

fn lines_of(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

/// A long text is first cut at lines that each version has once, which keeps a shuffle near linear.
fn hunks(old: &[&[u8]], new: &[&[u8]]) -> Vec<Hunk> {
    const MOST_LINES_AT_ONCE: usize = if cfg!(test) { 12 } else { 50_000 };
    let cuts = if old.len() + new.len() > MOST_LINES_AT_ONCE {
        unique_lines(old, new).unmoved()
    } else {
        Vec::new()
    };
    let (mut start, mut hunks) = ((0, 0), Vec::new());
    for end in cuts.into_iter().chain([(old.len(), new.len())]) {
        let (before, after) = (&old[start.0..end.0], &new[start.1..end.1]);
        if before != after {
            let mut lines = InternedInput::default();
            lines.update_before(before.iter().copied());
            lines.update_after(after.iter().copied());
            let mut diff = Diff::compute(Algorithm::Myers, &lines);
            diff.postprocess_no_heuristic(&lines);
            let moved = |range: Range<u32>, by: usize| range.start as usize + by..range.end as usize + by;
            hunks.extend(
                diff.hunks().map(|hunk| Hunk {
                    before: moved(hunk.before, start.0),
                    after: moved(hunk.after, start.1),
                }),
            );
        }
        start = (end.0 + 1, end.1 + 1);
    }
    hunks
}

fn unique_lines(old: &[&[u8]], new: &[&[u8]]) -> Pairing {
    // For each line and each version, how often it is there and where last.
    let mut places = HashMap::<&[u8], [(u32, u32); 2]>::default();
    for (side, lines) in [old, new].into_iter().enumerate() {
        for (at, line) in lines.iter().enumerate() {
            let place = &mut places.entry(line).or_default()[side];
            *place = (place.0 + 1, at as u32);
        }
    }
    let mut pairing = Pairing::new(old.len(), new.len());
    for place in places.into_values() {
        if let [(1, from), (1, to)] = place {
            pairing.pair(from as usize, to as usize);
        }
    }
    pairing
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
    let has_crlf = our_lines
        .iter()
        .chain(&their_lines)
        .find(|line| line.ends_with(b"\n"))
        .is_some_and(|line| line.ends_with(b"\r\n"));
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
