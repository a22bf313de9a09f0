//! The changes to a file as a unified diff, which `patch -p0` applies.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, Hunk, InternedInput};

const CONTEXT: u32 = 3;

pub fn unified_diff(name: &str, old: &[u8], new: &[u8]) -> Vec<u8> {
    // `patch` takes a name with a space only if a tab ends it.
    let end = if name.contains(' ') { "\t" } else { "" };
    [format!("--- {name}{end}\n+++ {name}{end}\n").into_bytes(), hunks(old, new)].concat()
}

/// A unified diff without the names.
pub fn hunks(old: &[u8], new: &[u8]) -> Vec<u8> {
    let (lines, mut out) = (InternedInput::new(old, new), Vec::new());
    let mut diff = Diff::compute(Algorithm::Myers, &lines);
    diff.postprocess_lines(&lines);
    let write = |out: &mut Vec<u8>, sign: u8, range: Range<u32>| {
        let side = if sign == b'+' { &lines.after } else { &lines.before };
        for line in range.map(|number| lines.interner[side[number as usize]]) {
            out.push(sign);
            out.extend(line);
            out.extend(if line.ends_with(b"\n") { &b""[..] } else { b"\n\\ No newline at end of file\n" });
        }
    };
    let hunks: Vec<Hunk> = diff.hunks().collect();
    for near in hunks.chunk_by(|earlier, later| later.before.start - earlier.before.end <= 2 * CONTEXT) {
        let (first, last) = (&near[0], &near[near.len() - 1]);
        let (above, below) =
            (first.before.start.min(CONTEXT), CONTEXT.min(lines.before.len() as u32 - last.before.end));
        let extent = |start: u32, end: u32| {
            let count = end - start + above + below;
            format!("{},{count}", start - above + u32::from(count > 0))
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
