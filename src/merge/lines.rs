//! Merging by lines, as git does, and writing git's conflict markers.

use imara_diff::{Algorithm, Diff, Hunk, InternedInput};

use super::{Merged, Referee, Three, pick};

fn lines_of(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

fn hunks(old: &[u8], new: &[u8]) -> Vec<Hunk> {
    let lines = InternedInput::new(old, new);
    let mut diff = Diff::compute(Algorithm::Myers, &lines);
    diff.postprocess_no_heuristic(&lines);
    diff.hunks().collect()
}

/// Changes that touch each other are one conflict, unless they are the same.
pub fn merge(versions: Three<&[u8]>, referee: &mut Referee) -> Vec<u8> {
    let lines = versions.map(lines_of);
    let of_side = |side: usize| hunks(versions[0], versions[side]).into_iter().map(move |hunk| (side, hunk));
    let mut changes: Vec<(usize, Hunk)> = of_side(1).chain(of_side(2)).collect();
    changes.sort_by_key(|(_, hunk)| hunk.before.start);

    // For each version, how many more lines it has than the base before the place reached.
    let (mut surplus, mut done, mut text) = ([0_isize; 3], 0, Vec::new());
    let mut changes = changes.into_iter().peekable();
    while let Some(start) = changes.peek().map(|(_, hunk)| hunk.before.start as usize) {
        let (starts, mut end) = (surplus.map(|more| start.wrapping_add_signed(more)), start);
        while let Some((side, hunk)) = changes.next_if(|(_, hunk)| hunk.before.start as usize <= end) {
            end = end.max(hunk.before.end as usize);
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
    for Hunk { before, after } in hunks(ours, theirs) {
        let [before, after] = [before, after].map(|range| range.start as usize..range.end as usize);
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
