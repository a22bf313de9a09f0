//! Comparing subtrees by a hash of each, so that no nesting makes the work more than linear.

use std::hash::{BuildHasher, Hash, RandomState};
use std::sync::LazyLock;

use super::{NodeId, ROOT, Tree};
use crate::parse::Kind;

/// Equal for equal subtrees, whatever the order of their keys. With 128 bits under a key that is
/// drawn for each run, no input can be made to collide, and none will by chance.
pub type Fingerprint = u128;

fn hash(value: impl Hash + Copy) -> Fingerprint {
    static KEYS: LazyLock<[RandomState; 2]> = LazyLock::new(Default::default);
    Fingerprint::from(KEYS[0].hash_one(value)) << 64 | Fingerprint::from(KEYS[1].hash_one(value))
}

impl Tree<'_> {
    /// The fingerprint of a node in which scalars count by their text, as they do in keys.
    pub(super) fn text_fingerprint(self, id: NodeId) -> Fingerprint {
        self.shape.text_fingerprints.get_or_init(|| {
            self.fingerprints(|scalar, form| form.extend(self.token(scalar).text().as_bytes()))
        })[id]
    }

    /// Each node's fingerprint. `spell` writes what counts of a scalar.
    pub(super) fn fingerprints(self, spell: impl Fn(NodeId, &mut Vec<u8>)) -> Vec<Fingerprint> {
        let (mut prints, mut form) = (vec![0; self.shape.nodes.len()], Vec::new());
        for id in self.children_first() {
            prints[id] = match self.kind(id) {
                Kind::Sequence => self.children(id).fold(1, |items, item| hash((items, prints[item]))),
                Kind::Mapping => hash(self.pairs(id).fold(0, |sum: Fingerprint, (key, value)| {
                    sum.wrapping_add(hash((b':', prints[key], prints[value])))
                })),
                Kind::Alias if self.past(self.follow(id)) <= id => prints[self.follow(id)],
                // It names no node, a later one or one around it.
                Kind::Alias => {
                    hash((self.token(id).raw(), Some(self.follow(id)).filter(|&target| target != id)))
                }
                _ => {
                    form.clear();
                    spell(id, &mut form);
                    hash(&form)
                }
            };
        }
        prints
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
