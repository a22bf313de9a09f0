//! From three texts to one, entry by entry. A piece that only one side has changed is that side's text.

use std::borrow::Cow;

use super::check::{Address, are_alike};
use super::comments::{shared_comments, take_header, take_orphans};
use super::layout::{MergedEntry, MergedLayout};
use super::pieces::{self, EntryText, new_line};
use super::slots::{MemberVersions, arrange};
use super::{Referee, Three, lines, pick};
use crate::change::diff::{Holder, Member};
use crate::document::Documents;
use crate::runtime::stack::deeper;
use crate::syntax::Flags;

/// The `suspects` are the nodes at which an earlier result failed its check. They always conflict.
pub fn merge(
    texts: Three<&str>,
    files: &Three<Documents<'_>>,
    suspects: Three<Option<Address>>,
    referee: &mut Referee,
) -> String {
    let mut merger = Merger { referee, suspects };
    let cut = [0, 1, 2].map(|side| pieces::documents(texts[side], &files[side]));
    let (documents, mut text) = (cut.each_ref().map(|(documents, _)| &documents[..]), String::new());
    for slot in merger.slots(Holder::File, documents) {
        let versions = versions_in(slot, documents);
        let Some(MergedEntry { own, after, .. }) = merger.slot(versions, 0) else { continue };
        // What was the first document may need a marker now.
        let is_json = versions.iter().flatten().all(|entry| entry.member.tree.header().is_json);
        if !text.is_empty() && !is_json && !own.contains("\n---") && !text.ends_with("\n...") {
            text += "\n---";
        }
        text.extend([own, after]);
    }
    text + &lines::merge_text(cut.each_ref().map(|(_, tail)| *tail), merger.referee)
}

fn versions_in<'e, 'a>(
    slot: MemberVersions,
    entries: Three<&'e [EntryText<'a>]>,
) -> Three<Option<&'e EntryText<'a>>> {
    [0, 1, 2].map(|side| slot[side].map(|at| &entries[side][at]))
}

/// Whether two entries differ at most in layout and spelling.
fn differ_only_in_layout(left: &EntryText<'_>, right: &EntryText<'_>) -> bool {
    left.member.key_name() == right.member.key_name()
        && are_alike(left.member, right.member)
        && left.annotations() == right.annotations()
}

struct Merger<'r> {
    referee: &'r mut Referee,
    suspects: Three<Option<Address>>,
}

impl Merger<'_> {
    fn slots(&mut self, holder: Holder, entries: Three<&[EntryText<'_>]>) -> Vec<MemberVersions> {
        let members = entries.map(|side| side.iter().map(|entry| entry.member).collect::<Vec<_>>());
        arrange(holder, members.each_ref().map(Vec::as_slice), self.referee)
    }

    /// For each suspect in the entries, whether it is the entry's value itself and not a part of it.
    fn suspects_in(&self, versions: Three<Option<&EntryText<'_>>>) -> Vec<bool> {
        let suspect = |side: usize| {
            let ((document, id), entry) = self.suspects[side].zip(versions[side])?;
            let Member { tree, id: value, .. } = entry.member;
            (document == entry.document && tree.subtree(value).contains(&id)).then_some(id == value)
        };
        (0..3).filter_map(suspect).collect()
    }

    /// `None` if the entry is gone.
    fn slot<'a>(
        &mut self,
        versions: Three<Option<&EntryText<'a>>>,
        column: usize,
    ) -> Option<MergedEntry<'a>> {
        let is_sure = self.suspects_in(versions).is_empty();
        let winner = match versions {
            [Some(base), Some(ours), Some(theirs)] => {
                return Some(deeper(|| self.entry([base, ours, theirs], column)));
            }
            [None, side @ Some(_), None] | [None, None, side @ Some(_)] if is_sure => side,
            [Some(base), Some(side), None] | [Some(base), None, Some(side)]
                if is_sure && differ_only_in_layout(base, side) =>
            {
                None
            }
            [None, Some(ours), Some(theirs)] if is_sure && are_alike(ours.member, theirs.member) => {
                let annotations = pick([Vec::new(), ours.annotations(), theirs.annotations()]);
                Some(match annotations {
                    Some(annotations) if annotations == ours.annotations() => ours,
                    Some(_) => theirs,
                    None => self.referee.decide(ours, theirs),
                })
            }
            [_, ours, theirs] => self.referee.decide(ours, theirs),
        };
        winner.map(|entry| MergedEntry::copy_of(entry, column))
    }

    fn entry<'a>(&mut self, entries: Three<&EntryText<'a>>, column: usize) -> MergedEntry<'a> {
        let suspects = self.suspects_in(entries.map(Some));
        let before = self.comments(entries.map(|entry| entry.text_before(column)));
        let afters = entries.map(|entry| entry.text_after(column));
        let own = match pick(entries.map(|entry| entry.piece(entry.own.clone(), column))) {
            Some(own) if suspects.is_empty() => Some(own),
            _ if suspects.contains(&true) => None,
            _ => match entries.map(EntryText::holder) {
                holders @ [Some(holder), ..] if holders == [Some(holder); 3] && !is_replaced(entries) => {
                    Some(self.collection(holder, entries, column).into())
                }
                _ if suspects.is_empty() => self.leaf(entries, column).map(Cow::from),
                _ => None,
            },
        };
        let Some(own) = own else {
            return MergedEntry {
                before,
                ..MergedEntry::copy_of(self.referee.decide(entries[1], entries[2]), column)
            };
        };
        let after = self.comments(afters);
        // After a value that has become a block, a comment would be on its last line, or a part of it.
        let has_block = entries.iter().any(|entry| {
            let Member { tree, id, .. } = entry.member;
            tree.kind(id).is_block_scalar() || tree.is_block_collection(id)
        });
        let (beside, below) = after.split_at(after.find('\n').unwrap_or(after.len()));
        match own.split_once('\n').filter(|_| has_block && beside.contains('#') && !entries[0].is_document())
        {
            Some((first, rest)) => MergedEntry {
                before,
                own: format!("{first}{beside}\n{rest}").into(),
                after: below.to_owned().into(),
            },
            None => MergedEntry { before, own, after },
        }
    }

    /// Merges text that has no data. A change of white space alone gives way to any other.
    fn comments<'a>(&mut self, texts: Three<Cow<'a, str>>) -> Cow<'a, str> {
        if let Some(text) = pick(texts.clone()) {
            return text;
        }
        let words = texts.each_ref().map(|text| text.split_whitespace().collect::<Vec<_>>());
        match pick(words.each_ref()) {
            Some(picked) if *picked == words[1] => texts[1].clone(),
            Some(_) => texts[2].clone(),
            None => lines::merge_text(texts.each_ref().map(|text| &**text), self.referee).into(),
        }
    }

    /// The own text of an entry whose value is not merged by its members. `None` if the value conflicts.
    fn leaf(&mut self, entries: Three<&EntryText<'_>>, column: usize) -> Option<String> {
        let values = entries.map(|entry| entry.piece(entry.value_start()..entry.own.end, column));
        let is_respelling = |left: usize, right: usize| {
            differ_only_in_layout(&entries[left].value_alone(), &entries[right].value_alone())
        };
        let value = match pick(values.clone()) {
            Some(value) => value,
            None if is_respelling(0, 1) => values[2].clone(),
            None if is_respelling(0, 2) || is_respelling(1, 2) => values[1].clone(),
            None if entries.iter().all(|entry| entry.member.tree.kind(entry.member.id).is_block_scalar()) => {
                lines::merge_text(values.each_ref().map(|value| &**value), self.referee).into()
            }
            None => return None,
        };
        let key =
            self.comments(entries.map(|entry| entry.piece(entry.own.start..entry.value_start(), column)));
        let is_run_together =
            key.ends_with(':') && !value.is_empty() && !value.starts_with(char::is_whitespace);
        let is_json = entries[1].member.tree.header().is_json;
        Some(format!("{key}{}{value}", if is_run_together && !is_json { " " } else { "" }))
    }

    fn collection<'a>(&mut self, holder: Holder, entries: Three<&EntryText<'a>>, column: usize) -> String {
        let mut layouts = entries.map(EntryText::layout);
        let merged_layout = MergedLayout::of(entries, &layouts, column);
        let frames = [0, 1, 2].map(|side| merged_layout.frame(entries[side], &layouts[side], column));
        let mut text = self.comments(frames.each_ref().map(|(head, _)| head.clone())).into_owned();
        text += &take_header(&mut layouts);
        let mut orphans = String::new();

        let (mut merged, mut our_first_addition) = (Vec::<MergedEntry<'a>>::new(), None::<usize>);
        for slot in self.slots(holder, layouts.each_ref().map(|layout| &layout.entries[..])) {
            orphans += &take_orphans(slot, &mut layouts);
            let members = layouts.each_ref().map(|layout| &layout.entries[..]);
            let Some(mut entry) = self.slot(versions_in(slot, members), merged_layout.column) else {
                continue;
            };
            if !orphans.is_empty() {
                entry.before = (std::mem::take(&mut orphans) + &entry.before).into();
            }
            match (slot, our_first_addition) {
                ([None, Some(_), None], _) => our_first_addition = our_first_addition.or(Some(merged.len())),
                // Both sides have added entries under the same old comment.
                ([None, None, Some(_)], Some(first)) => {
                    let shared = shared_comments(&[&merged[first].before, &entry.before]);
                    if shared > 0
                        && entries[0].piece(entries[0].own.clone(), column).contains(&entry.before[..shared])
                    {
                        entry.before = entry.before[shared..].to_owned().into();
                    }
                    our_first_addition = None;
                }
                _ => our_first_addition = None,
            }
            merged.push(entry);
        }
        if merged.is_empty() && !merged_layout.is_flow {
            let gap = if text.contains('#') || entries[0].is_document() {
                new_line(merged_layout.column)
            } else {
                " ".to_owned()
            };
            text.extend([&*gap, if holder == Holder::Mapping { "{}" } else { "[]" }]);
        }
        merged_layout.join(holder, &merged, &mut text);
        text + &orphans + &self.comments(frames.map(|(_, tail)| tail))
    }
}

/// Whether a side has put another item in the place of a mapping, which only its position pairs with it.
fn is_replaced(entries: Three<&EntryText<'_>>) -> bool {
    let [base, ours, theirs] = entries.map(|entry| entry.member);
    let shares_no_key =
        |side: Member<'_>| Holder::Mapping.pair(&base.members(), &side.members()).pairs().next().is_none();
    let is_filled_item =
        base.key.is_none() && !entries[0].is_document() && !base.tree.has(base.id, Flags::EMPTY);
    is_filled_item && base.holder() == Some(Holder::Mapping) && (shares_no_key(ours) || shares_no_key(theirs))
}
