//! From the comments of three versions to those that must not move with an entry, and whether a result has kept
//! each new one.

use foldhash::HashSet;

use super::Three;
use super::pieces::CollectionText;
use super::slots::MemberVersions;
use crate::document::{Documents, Tree};
use crate::syntax::{Kind, Lexer};

/// The length of the whole lines that all texts start with, up to the last comment among them.
pub fn shared_comments(texts: &[&str]) -> usize {
    let shared_with = |text: &&str| texts[0].bytes().zip(text.bytes()).take_while(|(a, b)| a == b).count();
    let shared = texts.iter().map(shared_with).min().unwrap_or(0);
    let ends = texts[0].match_indices('\n').map(|(at, _)| at).take_while(|&end| end < shared);
    ends.filter(|&end| texts[0][..end].rsplit('\n').next().is_some_and(|line| line.contains('#')))
        .last()
        .unwrap_or(0)
}

/// Takes the comments that are above the first entry in every version, whichever entry that is.
pub fn take_header(layouts: &mut Three<CollectionText<'_>>) -> String {
    let [Some(base), Some(ours), Some(theirs)] = layouts.each_mut().map(|layout| layout.entries.first_mut())
    else {
        return String::new();
    };
    let length = shared_comments(&[&base.before, &ours.before, &theirs.before]);
    let header = base.before[..length].to_owned();
    [base, ours, theirs].into_iter().for_each(|entry| _ = entry.before.to_mut().drain(..length));
    header
}

/// Takes the comments that have come above an entry because a side deleted the one before, if the
/// other side deletes this one. They are no change to it, and they stay.
pub fn take_orphans(slot: MemberVersions, layouts: &mut Three<CollectionText<'_>>) -> String {
    let [base, ours, theirs] = layouts;
    let (from, kept) = match slot {
        [Some(from @ 1..), Some(at), None] => (from, &mut ours.entries[at]),
        [Some(from @ 1..), None, Some(at)] => (from, &mut theirs.entries[at]),
        _ => return String::new(),
    };
    let length = shared_comments(&[&base.entries[from - 1].before, &kept.before]);
    let is_own = base.entries[from].before.starts_with(&kept.before[..length]);
    kept.before.to_mut().drain(..if is_own { 0 } else { length }).collect()
}

/// Each line of each comment, as its words.
fn comments<'a>(file: &'a Documents<'_>) -> HashSet<Vec<&'a str>> {
    let tail = Lexer { text: file.text, is_json: false }.tokens_between(file.end()..file.text.len());
    let comments = file
        .trees()
        .flat_map(Tree::written_comments)
        .chain(tail.filter(|token| token.kind() == Kind::Comment));
    comments.flat_map(|comment| comment.raw().lines()).map(|line| line.split_whitespace().collect()).collect()
}

/// Whether each comment that a side has written is in the result.
pub fn keeps_new_comments(files: &Three<Documents<'_>>, result: &Documents<'_>) -> bool {
    let [base, ours, theirs] = files.each_ref().map(comments);
    let merged = comments(result);
    ours.union(&theirs).all(|comment| base.contains(comment) || merged.contains(comment))
}
