//! A mapping's entries once merge keys are applied, and their sorted order.

use hashbrown::HashSet;

use super::Key;
use super::tree::{NodeId, Tree};
use crate::error::Result;
use crate::parse::{Flags, Kind};

/// A key and its value.
pub type Pair = (NodeId, NodeId);

impl Tree<'_> {
    pub fn is_merge_key(self, key: NodeId) -> bool {
        self.kind(key) == Kind::Plain
            && self.token(key).raw() == "<<"
            && self.tag(key).is_none_or(|tag| tag == "tag:yaml.org,2002:merge")
    }

    /// The mappings that the value of a `<<` names, the strongest first.
    fn merge_sources(self, value: NodeId) -> Result<Vec<NodeId>> {
        let source = |id: NodeId| match self.resolve(id)? {
            mapping if self.kind(mapping) == Kind::Mapping => Ok(mapping),
            _ => Err(self.error(
                id,
                "`<<` merges a mapping or a sequence of mappings; quote it if it is an ordinary key",
            )),
        };
        match self.follow(value) {
            list if self.kind(list) == Kind::Sequence => self.children(list).map(source).collect(),
            _ => Ok(vec![source(value)?]),
        }
    }

    /// Offers a mapping and those merged into it, the strongest first, until one gives a result.
    fn search_merged<T>(
        self,
        mapping: NodeId,
        mut offer: impl FnMut(NodeId) -> Option<T>,
    ) -> Result<Option<T>> {
        let (mut pending, mut seen) = (vec![mapping], HashSet::new());
        while let Some(source) = pending.pop() {
            if !seen.insert(source) {
                continue;
            }
            if let Some(found) = offer(source) {
                return Ok(Some(found));
            }
            if self.has(source, Flags::MERGES) {
                let start = pending.len();
                for (_, value) in self.pairs(source).filter(|&(key, _)| self.is_merge_key(key)) {
                    pending.extend(self.merge_sources(value)?);
                }
                pending[start..].reverse();
            }
        }
        Ok(None)
    }

    /// What `look_up` finds in a mapping or, failing that, in those merged into it.
    pub fn find_merged<T>(
        self,
        mapping: NodeId,
        mut look_up: impl FnMut(NodeId) -> Option<T>,
    ) -> Result<Option<T>> {
        if self.has(mapping, Flags::MERGES) {
            self.search_merged(mapping, look_up)
        } else {
            Ok(look_up(mapping))
        }
    }

    /// The entries of a mapping with its merge keys applied. Merged entries take the place of
    /// the `<<` in reverse, which is the order that libfyaml prints.
    pub fn merged_pairs(self, mapping: NodeId) -> Result<Vec<Pair>> {
        if !self.has(mapping, Flags::MERGES) {
            return Ok(self.pairs(mapping).collect());
        }
        let (mut names, mut winners) = (HashSet::<Key<'_>>::new(), HashSet::new());
        self.search_merged(mapping, |source| {
            let own = self.pairs(source).map(|(key, _)| key).filter(|&key| !self.is_merge_key(key));
            winners.extend(own.filter(|&key| names.insert(self.key(key)) || source == mapping));
            None::<()>
        })?;

        enum Task {
            Entry(Pair),
            Mapping(NodeId),
        }
        let (mut pairs, mut seen) = (Vec::with_capacity(winners.len()), HashSet::new());
        // Each task comes with whether its entries run backwards.
        let mut tasks = vec![(Task::Mapping(mapping), false)];
        while let Some((task, backwards)) = tasks.pop() {
            let start = tasks.len();
            match task {
                Task::Entry(pair) => pairs.push(pair),
                Task::Mapping(source) if seen.insert(source) => {
                    for (key, value) in self.pairs(source) {
                        if winners.contains(&key) {
                            tasks.push((Task::Entry((key, value)), false));
                        } else if self.is_merge_key(key) {
                            tasks.extend(
                                self.merge_sources(value)?
                                    .into_iter()
                                    .rev()
                                    .map(|id| (Task::Mapping(id), !backwards)),
                            );
                        }
                    }
                }
                Task::Mapping(_) => {}
            }
            if !backwards {
                tasks[start..].reverse();
            }
        }
        Ok(pairs)
    }

    /// Sorts as libfyaml does: mappings, sequences, aliases, then scalars by their bytes.
    pub(super) fn sort_pairs(self, pairs: &mut [Pair], follows_aliases: bool) {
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
