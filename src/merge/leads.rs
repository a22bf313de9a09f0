//! The comments that stand above an entry without being its own, and so must not move with it.

use super::Three;
use super::pieces::Layout;
use super::slots::Slot;

/// The length of the whole lines that all texts start with, up to the last comment among them.
pub fn shared_comments(texts: &[&str]) -> usize {
    let is_shared = |end: usize| texts.iter().all(|text| text.get(..=end) == texts[0].get(..=end));
    let ends = texts[0].match_indices('\n').map(|(at, _)| at).take_while(|&end| is_shared(end));
    ends.filter(|&end| texts[0][..end].rsplit('\n').next().is_some_and(|line| line.contains('#')))
        .last()
        .unwrap_or(0)
}

/// Takes the comments that are above the first entry in every version, whichever entry that is.
pub fn take_header(layouts: &mut Three<Layout<'_>>) -> String {
    let [Some(base), Some(ours), Some(theirs)] = layouts.each_mut().map(|layout| layout.entries.first_mut())
    else {
        return String::new();
    };
    let length = shared_comments(&[&base.lead, &ours.lead, &theirs.lead]);
    let header = base.lead[..length].to_owned();
    [base, ours, theirs].into_iter().for_each(|entry| _ = entry.lead.to_mut().drain(..length));
    header
}

/// Takes the comments that have come above an entry because a side deleted the one before, if the
/// other side deletes this one. They are no change to it, and they stay.
pub fn take_orphans(slot: Slot, layouts: &mut Three<Layout<'_>>) -> String {
    let [base, ours, theirs] = layouts;
    let (from, kept) = match slot {
        [Some(from @ 1..), Some(at), None] => (from, &mut ours.entries[at]),
        [Some(from @ 1..), None, Some(at)] => (from, &mut theirs.entries[at]),
        _ => return String::new(),
    };
    let length = shared_comments(&[&base.entries[from - 1].lead, &kept.lead]);
    let is_own = base.entries[from].lead.starts_with(&kept.lead[..length]);
    kept.lead.to_mut().drain(..if is_own { 0 } else { length }).collect()
}
