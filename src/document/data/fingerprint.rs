//! From a subtree to a hash of its value, so that comparing subtrees takes linear time at any depth.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;
use std::sync::LazyLock;

use foldhash::quality::RandomState;
use hashbrown::HashMap;

use crate::document::tree::caches::Fingerprint;
use crate::document::{Data, NodeId, Pair, ROOT, Tree};
use crate::syntax::{Flags, Kind};

/// The fingerprint of a Rust value.
pub fn hash(value: impl Hash + Copy) -> Fingerprint {
    static KEYS: LazyLock<[RandomState; 2]> = LazyLock::new(Default::default);
    Fingerprint::from(KEYS[0].hash_one(value)) << 64 | Fingerprint::from(KEYS[1].hash_one(value))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Strictness {
    Text,
    Data,
}

impl Data<'_> {
    /// Equal where [`Data::is_same`] holds, unless an alias names a later node or one around it.
    pub fn fingerprint(self) -> Fingerprint {
        /// A value of up to this many nodes is not worth hashing the whole document for.
        const FEW_NODES: usize = 256;
        let Self { tree, id } = self;
        if self.kind().is_scalar() {
            hash(&self.scalar_value())
        } else if tree.subtree(id).len() <= FEW_NODES && tree.aliases_in(id).is_empty() {
            tree.fingerprints_in(tree.subtree(id), Strictness::Data)[0]
        } else {
            tree.caches().data_fingerprints.get_or_init(|| tree.data_fingerprints())[id]
        }
    }
}

impl<'a> Tree<'a> {
    /// The fingerprint of a node in which scalars count by their text, as they do in keys.
    pub fn text_fingerprint(self, id: NodeId) -> Fingerprint {
        self.caches().text_fingerprints.get_or_init(|| self.fingerprints_of_all(Strictness::Text))[id]
    }

    /// The [`Data::fingerprint`] of each node.
    pub fn data_fingerprints(self) -> Vec<Fingerprint> {
        self.fingerprints_of_all(Strictness::Data)
    }

    fn fingerprints_of_all(self, strictness: Strictness) -> Vec<Fingerprint> {
        self.fingerprints_in(ROOT..self.table.nodes.len(), strictness)
    }

    /// For whole subtrees, from which no alias leads out.
    fn fingerprints_in(self, nodes: Range<NodeId>, strictness: Strictness) -> Vec<Fingerprint> {
        let (first, mut prints) = (nodes.start, vec![0; nodes.len()]);
        for id in self.children_first_in(nodes) {
            // An alias to a later or an enclosing node has no hash yet, so its target's id stands in.
            let print_of = |value: NodeId| {
                let is_complete =
                    self.subtree_end(value) <= id || (id + 1..self.subtree_end(id)).contains(&value);
                if is_complete { prints[value - first] } else { hash((b'*', value)) }
            };
            let tag_of = |node: Data<'a>| node.custom_tag().filter(|_| strictness == Strictness::Data);
            let print = match self.kind(id) {
                Kind::Sequence => {
                    let start = hash((b'[', &tag_of(self.data(id))));
                    self.children(id).fold(start, |items, item| hash((items, print_of(item))))
                }
                Kind::Mapping => {
                    let mut repeats = self.may_have_duplicates().then(HashMap::<Fingerprint, usize>::new);
                    let add = |sum: Fingerprint, (key, value): Pair| {
                        let key = self.data(key);
                        let is_scalar = key.kind().is_scalar();
                        let key =
                            if is_scalar { hash((&key.text(), &tag_of(key))) } else { print_of(key.id) };
                        // Of duplicate keys, the order counts.
                        let turn =
                            repeats.as_mut().map(|all| *all.entry(key).and_modify(|n| *n += 1).or_insert(0));
                        sum.wrapping_add(hash((key, turn.unwrap_or(0), print_of(self.follow(value)))))
                    };
                    // Merging keys that are collections needs the fingerprints that are being computed here.
                    let is_as_written = strictness == Strictness::Text && self.merges_collection_keys(id);
                    let entries = if is_as_written {
                        self.pairs(id).fold(0, add)
                    } else {
                        self.data(id).pairs().fold(0, add)
                    };
                    hash((b'{', &tag_of(self.data(id)), entries))
                }
                Kind::Alias if self.follow(id) == id => hash((b'*', self.token(id).raw())),
                Kind::Alias => print_of(self.follow(id)),
                _ if strictness == Strictness::Text => hash(&self.token(id).text()),
                _ => self.data(id).fingerprint(),
            };
            prints[id - first] = print;
        }
        prints
    }

    fn merges_collection_keys(self, mapping: NodeId) -> bool {
        let odd_key =
            |source: NodeId| self.pairs(source).find(|&(key, _)| !self.data(key).kind().is_scalar());
        self.has(mapping, Flags::MERGES) && matches!(self.find_merged(mapping, odd_key), Ok(Some(_)))
    }
}
