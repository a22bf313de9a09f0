//! Comparing subtrees by a hash of each, so that no nesting makes the work more than linear.

use std::hash::{BuildHasher, Hash, RandomState};
use std::sync::LazyLock;

use super::{Data, NodeId, Pair, ROOT, Tree};
use crate::parse::{Flags, Kind};

/// Equal for equal subtrees, whatever the order of their keys. With 128 bits under a key that is
/// drawn for each run, no input can be made to collide, and none will by chance.
pub type Fingerprint = u128;

fn hash(value: impl Hash + Copy) -> Fingerprint {
    static KEYS: LazyLock<[RandomState; 2]> = LazyLock::new(Default::default);
    Fingerprint::from(KEYS[0].hash_one(value)) << 64 | Fingerprint::from(KEYS[1].hash_one(value))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Strictness {
    Text,
    Data,
}

impl Tree<'_> {
    /// The fingerprint of a node in which scalars count by their text, as they do in keys.
    pub(super) fn text_fingerprint(self, id: NodeId) -> Fingerprint {
        let compute = || self.fingerprints(Strictness::Text);
        self.shape.text_fingerprints.get_or_init(compute)[id]
    }

    /// Each node's fingerprint as data: types and custom tags count.
    pub fn data_fingerprints(self) -> Vec<Fingerprint> {
        self.fingerprints(Strictness::Data)
    }

    fn fingerprints(self, strictness: Strictness) -> Vec<Fingerprint> {
        let (mut prints, mut form) = (vec![0; self.shape.nodes.len()], Vec::new());
        for id in self.children_first() {
            let tag = || self.data(id).custom_tag().filter(|_| strictness == Strictness::Data);
            let of_key = |key: Data<'_>| {
                if key.kind().is_scalar() {
                    hash(key.text().as_bytes())
                } else {
                    self.print_of(&prints, key.id, id)
                }
            };
            prints[id] = match self.kind(id) {
                Kind::Sequence => {
                    self.children(id).fold(hash((b'[', &tag())), |items, item| hash((items, prints[item])))
                }
                Kind::Mapping => {
                    let add = |sum: Fingerprint, (key, value): Pair| {
                        sum.wrapping_add(hash((
                            of_key(self.data(key)),
                            self.print_of(&prints, self.follow(value), id),
                        )))
                    };
                    // To merge such keys would take the very fingerprints that are being made.
                    let is_as_written = strictness == Strictness::Text && self.merges_collection_keys(id);
                    let entries = if is_as_written {
                        self.pairs(id).fold(0, add)
                    } else {
                        self.data(id).pairs().fold(0, add)
                    };
                    hash((b'{', &tag(), entries))
                }
                Kind::Alias if self.past(self.follow(id)) <= id => prints[self.follow(id)],
                // It names no node, a later one or one around it.
                Kind::Alias => {
                    hash((self.token(id).raw(), Some(self.follow(id)).filter(|&target| target != id)))
                }
                _ => {
                    form.clear();
                    match strictness {
                        Strictness::Text => form.extend(self.token(id).text().as_bytes()),
                        Strictness::Data => self.data(id).write_canonical(&mut form),
                    }
                    hash(&form)
                }
            };
        }
        prints
    }

    fn merges_collection_keys(self, mapping: NodeId) -> bool {
        let odd_key =
            |source: NodeId| self.pairs(source).find(|&(key, _)| !self.data(key).kind().is_scalar());
        self.has(mapping, Flags::MERGES) && matches!(self.find_merged(mapping, odd_key), Ok(Some(_)))
    }

    /// The fingerprint of a value of `parent`. One that is not complete yet counts by its identity.
    fn print_of(self, prints: &[Fingerprint], value: NodeId, parent: NodeId) -> Fingerprint {
        let is_complete = self.past(value) <= parent || (parent + 1..self.past(parent)).contains(&value);
        if is_complete { prints[value] } else { hash((b'*', value)) }
    }

    /// All nodes in the order that they end: children before their parent, and a node before the
    /// aliases that follow it.
    pub(super) fn children_first(self) -> Vec<NodeId> {
        let (mut order, mut open) = (Vec::with_capacity(self.shape.nodes.len()), Vec::new());
        for id in ROOT..self.shape.nodes.len() {
            open.push(id);
            while let Some(ended) = open.pop_if(|node| self.past(*node) == id + 1) {
                order.push(ended);
            }
        }
        order
    }
}
