//! From the pairing of a document with its new data to what each pass has to do.

use hashbrown::{HashMap, HashSet};

use super::Attempt;
use super::rearrange::Rearrangement;
use super::render::{Renderer, SourceText};
use super::scalars::{spell, spell_key, tag_for};
use crate::diff::{Form, Pairing, Place, Revised, are_equal, has_keys_of};
use crate::document::{LoadOptions, NodeId, Owned, ROOT, Tree};
use crate::edit::action::spell_string;
use crate::edit::new_value::{NewValue, Within};
use crate::edit::{Change, Splicer};
use crate::error::{Error, Result, quoted};
use crate::parse::{Flags, Header, Kind};
use crate::stack::deeper;

#[derive(Default)]
pub struct Plan<'a> {
    replacements: Vec<(NodeId, Owned)>,
    additions: Vec<(NodeId, Vec<Owned>)>,
    pub rearrangement: Rearrangement,
    /// The new value of each anchored node that has been looked into.
    pub anchored: HashMap<NodeId, Revised<'a>>,
    pub warnings: Vec<Error>,
}

impl<'a> Plan<'a> {
    /// Scalars that only need another spelling go straight to `splicer`.
    pub fn new<'t: 'a>(attempt: &Attempt<'t>, splicer: &mut Splicer<'t>, new: &Revised<'a>) -> Result<Self> {
        let (style, header) = (splicer.detected.block_style(), attempt.header());
        let renderer = Renderer::new(&style, &header, attempt.source_text());
        let mut planner = Planner {
            tree: attempt.tree,
            attempt,
            splicer,
            header: &header,
            renderer,
            plan: Plan::default(),
        };
        let rearrangement = planner.node(ROOT, new)?;
        Ok(Plan { rearrangement, ..planner.plan })
    }

    pub fn changes(&self) -> Vec<Change<'_>> {
        let replacements =
            self.replacements.iter().map(|(node, text)| Change::Replace(*node, NewValue::rendered(text)));
        let additions = self
            .additions
            .iter()
            .map(|(node, texts)| Change::Extend(*node, texts.iter().map(NewValue::rendered).collect()));
        let mut changes: Vec<_> = replacements.chain(additions).collect();
        changes.sort_by_key(Change::node);
        changes
    }
}

impl Attempt<'_> {
    /// What new text is read under.
    pub(super) fn header(&self) -> Header {
        if self.tree.is_json() { Header::json() } else { Header::with_schema(self.tree.header().schema) }
    }

    pub(super) fn source_text(&self) -> SourceText {
        if self.rewritten.is_empty() { SourceText::Copied } else { SourceText::Ignored }
    }

    /// Parses text that was rendered for this document.
    pub(super) fn parse(&self, text: String) -> Result<Owned> {
        let mut options = LoadOptions { keeps_comments: false, ..self.context.options };
        (options.dialect.syntax, options.dialect.schema) =
            (crate::parse::Syntax::Yaml, self.tree.header().schema);
        let document = Owned::parse("", text, options).map_err(|error| Error::new(error.message()))?;
        document.ok_or_else(|| Error::new("the new value is empty"))
    }
}

struct Planner<'p, 't, 'a> {
    tree: Tree<'t>,
    attempt: &'p Attempt<'t>,
    splicer: &'p mut Splicer<'t>,
    header: &'p Header,
    renderer: Renderer<'p, 'a>,
    plan: Plan<'a>,
}

impl<'t: 'a, 'a> Planner<'_, 't, 'a> {
    /// Most nodes are left alone, and cost no call.
    #[inline(always)]
    fn node(&mut self, old: NodeId, new: &Revised<'a>) -> Result<Rearrangement> {
        let (tree, rewritten) = (self.tree, &self.attempt.rewritten);
        let is_untouched =
            matches!(new, Revised::Node(place) if place.is_in(tree) && place.id == old && !place.is_exploded);
        if is_untouched && rewritten.iter().all(|node| !tree.subtree(old).contains(node)) {
            return Ok(Rearrangement::default());
        }
        self.changed_node(old, new)
    }

    fn changed_node(&mut self, old: NodeId, new: &Revised<'a>) -> Result<Rearrangement> {
        let (tree, was) = (self.tree, Revised::of(self.tree, old));
        self.note_anchor(old, new);
        let is_retagged = matches!(new, Revised::Node(_)) && new.custom_tag() != was.custom_tag();
        let is_rewritten = self.attempt.rewritten.contains(&old);
        match (tree.kind(old), new.form()) {
            _ if is_rewritten => self.rewrite(old, new)?,
            (Kind::Alias, _) if !new.is_exploded() && self.shows(old, new) => {}
            (Kind::Sequence, Form::Sequence) if !is_retagged => return deeper(|| self.sequence(old, new)),
            (Kind::Mapping, Form::Mapping) if !is_retagged && !tree.data(old).is_template() => {
                return deeper(|| self.mapping(old, new));
            }
            (kind, _) if kind != Kind::Alias && are_equal(&was, new) => {}
            (kind, Form::Scalar) if kind.is_scalar() => self.scalar(old, new)?,
            _ => self.replace(old, new)?,
        }
        Ok(Rearrangement::default())
    }

    fn note_anchor(&mut self, old: NodeId, new: &Revised<'a>) {
        let [anchor, _] = self.tree.label_spans(old);
        if !anchor.is_empty() {
            self.plan.anchored.insert(old, new.clone());
            if new.is_exploded() {
                self.splicer.remove_label(old, anchor);
            }
        }
    }

    /// Whether a shared value may stay as it is: it was left alone, or was changed as its anchor was.
    fn shows(&self, shared: NodeId, new: &Revised<'a>) -> bool {
        let changed_alike = self
            .plan
            .anchored
            .get(&self.tree.follow(shared))
            .is_some_and(|anchored| are_equal(anchored, new));
        changed_alike || are_equal(&Revised::of(self.tree, shared), new)
    }

    fn place(&self, id: NodeId) -> Place<'a> {
        Place { tree: self.tree, id, is_exploded: false }
    }

    fn scalar(&mut self, old: NodeId, new: &Revised<'a>) -> Result<()> {
        let (tree, token, place) = (self.tree, self.tree.token(old), self.place(old));
        let (value, tag) = (new.borrowed().unspelt(), tag_for(new, Some(place)));
        let text = if let Revised::Text(text) = &value { Some(text) } else { None };
        if let Some(text) = text.filter(|_| token.kind().is_block_scalar()) {
            let spelling = format!("{} {}", tag.unwrap_or_default(), spell_string(text, token.kind()));
            self.plan.replacements.push((old, self.attempt.parse(spelling)?));
            return Ok(());
        }
        let becomes_block = token.kind() == Kind::Plain && text.is_some_and(|text| text.contains('\n'));
        let is_respelt = !token.is_absent() && !token.kind().is_block_scalar() && !becomes_block;
        if !is_respelt || tag.as_deref() != tree.props(old).tag {
            return self.replace(old, new);
        }
        let within = if token.has(Flags::FLOW) { Within::Flow } else { Within::Block };
        self.splicer.splices.replace(tree.span(old), spell(new, Some(token.kind()), within, self.header));
        Ok(())
    }

    fn replace(&mut self, old: NodeId, new: &Revised<'a>) -> Result<()> {
        let (tree, place) = (self.tree, self.place(old));
        let is_tag_lost = tree.data(old).custom_tag().is_some() && tag_for(new, Some(place)).is_none();
        if let Some(tag) = tree.props(old).tag.filter(|_| is_tag_lost) {
            self.plan
                .warnings
                .push(tree.error(old, format!("the new value does not have the tag {}", quoted(tag))));
        }
        let text = self.renderer.document(new, Some(place));
        let value = self.parse_for(old, text)?;
        self.plan.replacements.push((old, value));
        Ok(())
    }

    /// Parses new text for `node`, with a warning if it has comments that brackets there cannot hold.
    fn parse_for(&mut self, node: NodeId, text: String) -> Result<Owned> {
        let value = self.attempt.parse(text)?;
        if self.tree.has(node, Flags::FLOW)
            && !self.tree.has(node, Flags::EMPTY)
            && value.tree().has_written_comments()
        {
            self.plan
                .warnings
                .push(self.tree.error(node, "a value that comes into these brackets loses its comments"));
        }
        Ok(value)
    }

    fn rewrite(&mut self, old: NodeId, new: &Revised<'a>) -> Result<()> {
        let tree = self.tree;
        let own_lines =
            &tree.text[tree.span(old).start..crate::input::Lines::line_end(tree.text, tree.span(old).end)];
        if own_lines.contains(if tree.header().is_json { '/' } else { '#' }) && tree.has_written_comments() {
            self.plan.warnings.push(tree.error(
                old,
                "this value could not be changed as text, so it is written anew without its comments",
            ));
        }
        self.replace(old, new)
    }

    fn sequence(&mut self, old: NodeId, new: &Revised<'a>) -> Result<Rearrangement> {
        let (before, after) = (Revised::of(self.tree, old).items(), new.items());
        let pairing = Pairing::of_items(&before, &after);
        if self.is_unrelated(old, &pairing) {
            return self.replace(old, new).map(|()| Rearrangement::default());
        }
        let (nodes, mut inner): (Vec<NodeId>, _) = (self.tree.children(old).collect(), Vec::new());
        for (from, to) in pairing.new_of.iter().enumerate().filter_map(|(from, to)| Some((from, (*to)?))) {
            inner.extend(
                Some((from, self.node(nodes[from], &after[to])?)).filter(|(_, inner)| !inner.is_empty()),
            );
        }
        self.add(old, pairing.added().map(|to| (None, &after[to])))?;
        Ok(Rearrangement::new(&pairing.old_of, before.len(), pairing.removed().collect(), inner))
    }

    /// Whether nothing of a block collection stays, so that it is simpler to replace than to empty and fill.
    fn is_unrelated(&self, old: NodeId, pairing: &Pairing) -> bool {
        let is_filled = !pairing.old_of.is_empty()
            && !self.tree.has(old, Flags::EMPTY)
            && !self.tree.has(old, Flags::FLOW);
        is_filled && pairing.pairs().next().is_none()
    }

    /// Most updates change values alone, and need no pairing. `new_value` gets an entry's number and its old value.
    fn values<'v>(
        &mut self,
        old: NodeId,
        new_value: impl Fn(usize, NodeId) -> Option<&'v Revised<'a>>,
    ) -> Result<Rearrangement>
    where
        'a: 'v,
    {
        let mut inner = Vec::new();
        for (at, (_, value)) in self.tree.pairs(old).enumerate() {
            if let Some(new) = new_value(at, value) {
                inner.extend(Some((at, self.node(value, new)?)).filter(|(_, inner)| !inner.is_empty()));
            }
        }
        if inner.is_empty() {
            return Ok(Rearrangement::default());
        }
        let sources: Vec<_> = (0..self.tree.pairs(old).count()).map(Some).collect();
        Ok(Rearrangement::new(&sources, sources.len(), Vec::new(), inner))
    }

    fn mapping(&mut self, old: NodeId, new: &Revised<'a>) -> Result<Rearrangement> {
        let tree = self.tree;
        if let Revised::Amended(new_values, place) = new
            && place.is_same(self.place(old))
            && !place.is_exploded
            && self.attempt.rewritten.is_empty()
        {
            return self.values(old, |_, value| new_values.instead_of(value));
        }
        let after = new.entries();
        if !matches!(new, Revised::Node(_)) && has_keys_of(tree, old, &after) {
            return self.values(old, |at, _| Some(&after[at].1));
        }
        let before = Revised::of(tree, old).entries();
        let pairing = Pairing::of_entries(&before, &after);
        if self.is_unrelated(old, &pairing) {
            return self.replace(old, new).map(|()| Rearrangement::default());
        }
        let (written, pairs): (Vec<_>, Vec<_>) =
            (tree.pairs(old).collect(), tree.data(old).pairs().collect());
        let written_at = |from: usize| written.binary_search(&pairs[from]).ok();
        // An inherited key can be taken away only with the `<<` that brings it.
        let is_gone = |from: &usize| pairing.new_of[*from].is_none_or(|to| after[to].0 != before[*from].0);
        let keeps_merges = !tree.has(old, Flags::MERGES)
            || !(new.is_exploded()
                || (0..before.len()).filter(is_gone).any(|from| tree.data(old).merges_in(&before[from].0)));

        // For each entry that is to be written, in order: the old one that it is, if any.
        let (mut sources, mut added, mut inner) = (Vec::new(), Vec::new(), Vec::new());
        for (from, (key, value)) in pairing.old_of.iter().zip(after.iter()) {
            match from.map(|from| (from, written_at(from))) {
                Some((from, Some(at))) => {
                    self.rename(written[at].0, &before[from].0, key)?;
                    inner.extend(
                        Some((at, self.node(written[at].1, value)?)).filter(|(_, inner)| !inner.is_empty()),
                    );
                    sources.push(Some(at));
                }
                Some((from, None)) if keeps_merges && self.shows(pairs[from].1, value) => {}
                // An override goes last, after the `<<` that it overrides.
                Some(_) if keeps_merges => added.push((usize::MAX, key, value)),
                _ => {
                    added.push((sources.len(), key, value));
                    sources.push(None);
                }
            }
        }
        added.sort_by_key(|(position, ..)| *position);
        sources.extend(added.iter().filter(|(position, ..)| *position == usize::MAX).map(|_| None));
        self.add(old, added.into_iter().map(|(_, key, value)| (Some(&**key), value)))?;

        // A duplicate of a key that stays is no data, and is left alone.
        let kept: HashSet<&str> = if pairing.removed().next().is_some() {
            after.iter().map(|(key, _)| &**key).collect()
        } else {
            HashSet::new()
        };
        let mut deleted: Vec<usize> = pairing
            .removed()
            .filter(|&from| !kept.contains(&*before[from].0))
            .filter_map(written_at)
            .collect();
        deleted.extend((0..written.len()).filter(|&at| !keeps_merges && tree.is_merge_key(written[at].0)));
        Ok(Rearrangement::new(&sources, written.len(), deleted, inner))
    }

    fn rename(&mut self, key: NodeId, old_name: &str, new_name: &str) -> Result<()> {
        if old_name != new_name {
            let spelling = match self.tree.kind(key) {
                Kind::Plain => spell_key(new_name, Within::Block),
                quotes => spell(&Revised::Text(new_name.into()), Some(quotes), Within::Block, self.header),
            };
            self.plan.replacements.push((key, self.attempt.parse(spelling)?));
        }
        Ok(())
    }

    fn add<'v>(
        &mut self,
        collection: NodeId,
        entries: impl Iterator<Item = (Option<&'v str>, &'v Revised<'a>)>,
    ) -> Result<()>
    where
        'a: 'v,
    {
        let mut texts = Vec::new();
        for (key, value) in entries {
            let text = self.renderer.single_entry(key, value);
            texts.push(self.parse_for(collection, text)?);
        }
        self.plan.additions.extend((!texts.is_empty()).then_some((collection, texts)));
        Ok(())
    }
}
