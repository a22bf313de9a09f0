//! From a mapping to its entries, with merge keys applied or in sorted order.

use std::hash::Hash;

use hashbrown::{HashMap, HashSet};

use crate::document::Key;
use crate::document::tree::nodes::Tree;
use crate::document::tree::records::NodeId;
use crate::syntax::{Flags, Kind};
use crate::text::{Error, Result};

/// A key and its value.
pub type Pair = (NodeId, NodeId);

/// The order in which inherited entries take the place of their `<<`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MergeOrder {
    AsWritten,
    /// The order that libfyaml prints.
    Reversed,
}

/// Offers a mapping and those merged into it, the strongest first, until one gives a result.
/// `sources_of` gives those that one mapping names, the strongest first.
pub fn merge_precedence<M: Copy + Eq + Hash, T>(
    mapping: M,
    mut sources_of: impl FnMut(M) -> Result<Vec<M>>,
    mut offer: impl FnMut(M) -> Option<T>,
) -> Result<Option<T>> {
    let (mut pending, mut seen) = (vec![mapping], HashSet::new());
    while let Some(source) = pending.pop() {
        if seen.insert(source) {
            if let Some(found) = offer(source) {
                return Ok(Some(found));
            }
            pending.extend(sources_of(source)?.into_iter().rev());
        }
    }
    Ok(None)
}

impl Tree<'_> {
    /// The error for a node that `<<` names, and that is no mapping.
    pub fn bad_merge(self, id: NodeId) -> Error {
        if self.kind(self.follow(id)) == Kind::Alias {
            return self.unbound(id);
        }
        self.error(id, "`<<` merges a mapping or a sequence of mappings; quote it if it is an ordinary key")
    }

    /// Fails on the first `<<` of the document that names something other than mappings.
    pub fn check_merges(self) -> Result<()> {
        self.table.irregular_mappings.iter().try_for_each(|&mapping| self.inherited_from(mapping).map(drop))
    }

    pub fn is_merge_key(self, key: NodeId) -> bool {
        self.kind(key) == Kind::Plain
            && self.token(key).raw() == "<<"
            && self.tag(key).is_none_or(|tag| tag == "tag:yaml.org,2002:merge")
    }

    /// The mappings that the value of a `<<` names, the strongest first.
    fn merge_sources(self, value: NodeId) -> Result<Vec<NodeId>> {
        let source = |id: NodeId| match self.follow(id) {
            mapping if self.kind(mapping) == Kind::Mapping => Ok(mapping),
            _ => Err(self.bad_merge(id)),
        };
        match self.follow(value) {
            list if self.kind(list) == Kind::Sequence => self.children(list).map(source).collect(),
            _ => Ok(vec![source(value)?]),
        }
    }

    /// The mappings that the `<<` keys of one mapping name, the strongest first. Of two such keys, the
    /// later is the stronger.
    fn inherited_from(self, mapping: NodeId) -> Result<Vec<NodeId>> {
        if !self.has(mapping, Flags::MERGES) {
            return Ok(Vec::new());
        }
        if !self.may_have_duplicates()
            && let Some((key, value)) = self.entry_of(mapping, &Key::Text("<<".into()))
            && self.is_merge_key(key)
        {
            return self.merge_sources(value);
        }
        let mut sources = Vec::new();
        for (_, value) in self.pairs(mapping).filter(|&(key, _)| self.is_merge_key(key)) {
            sources.extend(self.merge_sources(value)?.into_iter().rev());
        }
        sources.reverse();
        Ok(sources)
    }

    /// What `look_up` finds in a mapping or, failing that, in those merged into it.
    pub fn find_merged<T>(
        self,
        mapping: NodeId,
        mut look_up: impl FnMut(NodeId) -> Option<T>,
    ) -> Result<Option<T>> {
        if self.has(mapping, Flags::MERGES) {
            merge_precedence(mapping, |source| self.inherited_from(source), look_up)
        } else {
            Ok(look_up(mapping))
        }
    }

    /// The entries of a mapping with its merge keys applied.
    pub fn merged_pairs(self, mapping: NodeId, order: MergeOrder) -> Result<Vec<Pair>> {
        if !self.has(mapping, Flags::MERGES) {
            return Ok(self.pairs(mapping).collect());
        }
        // From each key to the mapping that provides it, and the last key of that text there.
        let mut providers = HashMap::<Key<'_>, (NodeId, NodeId)>::new();
        self.find_merged(mapping, |source| {
            for (key, _) in self.pairs(source).filter(|&(key, _)| !self.is_merge_key(key)) {
                let provider = providers.entry(self.key(key)).or_insert((source, key));
                if provider.0 == source {
                    provider.1 = key;
                }
            }
            None::<()>
        })?;
        let own = self.pairs(mapping).map(|(key, _)| key).filter(|&key| !self.is_merge_key(key));
        let winners: HashSet<NodeId> = providers.into_values().map(|(_, key)| key).chain(own).collect();

        enum MergeTask {
            Entry(Pair),
            Mapping(NodeId),
        }
        let (mut pairs, mut seen) = (Vec::with_capacity(winners.len()), HashSet::new());
        // Each task comes with whether its entries run backwards.
        let mut tasks = vec![(MergeTask::Mapping(mapping), false)];
        while let Some((task, backwards)) = tasks.pop() {
            let start = tasks.len();
            match task {
                MergeTask::Entry(pair) => pairs.push(pair),
                MergeTask::Mapping(source) if seen.insert(source) => {
                    for (key, value) in self.pairs(source) {
                        if winners.contains(&key) {
                            tasks.push((MergeTask::Entry((key, value)), false));
                        } else if self.is_merge_key(key) {
                            let mut sources = self.merge_sources(value)?;
                            let reverses = order == MergeOrder::Reversed;
                            if reverses {
                                sources.reverse();
                            }
                            tasks.extend(
                                sources.into_iter().map(|id| (MergeTask::Mapping(id), backwards != reverses)),
                            );
                        }
                    }
                }
                MergeTask::Mapping(_) => {}
            }
            if !backwards {
                tasks[start..].reverse();
            }
        }
        Ok(pairs)
    }

    /// Sorts as libfyaml does: mappings, sequences, aliases, then scalars by their bytes.
    pub fn sort_pairs(self, pairs: &mut [Pair], follows_aliases: bool) {
        let simple_text =
            |&(key, _): &Pair| Some(self.token(key)).filter(|key| key.kind().is_scalar())?.unencoded_text();
        if pairs.len() < 2 || pairs.iter().all(|pair| simple_text(pair).is_some()) {
            return pairs.sort_by_key(simple_text);
        }
        pairs.sort_by_cached_key(|&(key, _)| {
            let key = self.token(if follows_aliases { self.follow(key) } else { key });
            match key.kind() {
                Kind::Mapping => (0, "".into()),
                Kind::Sequence => (1, "".into()),
                Kind::Alias => (2, key.text()),
                _ => (3, key.text()),
            }
        });
    }
}
