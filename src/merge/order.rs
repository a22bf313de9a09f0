//! The order of the members that both sides have, where each may have moved some.

use super::Referee;
use crate::change::diff::Pairing;

/// The members are numbered in our order.
pub struct SharedOrder {
    pub members: Vec<usize>,
    /// For ours and for theirs, whether it has put a member where it is, by moving or adding it.
    pub is_placed: [Vec<bool>; 2],
}

impl SharedOrder {
    /// `origins` has each member's index in the base, which has `base_count`.
    /// Moves that get in each other's way are a conflict.
    pub fn new(
        origins: &[Option<usize>],
        base_count: usize,
        their_order: Vec<usize>,
        referee: &mut Referee,
    ) -> Self {
        let orders = [(0..origins.len()).collect(), their_order];
        let is_placed = orders.each_ref().map(|order| placed(order, origins, base_count));
        // A placed member goes behind the place in the base of the one that it follows.
        let mut ranks = vec![(None, 0, 0); origins.len()];
        for side in [1, 0] {
            let mut behind = None;
            for (at, &member) in orders[side].iter().enumerate() {
                if is_placed[side][member] {
                    ranks[member] = (behind, 1 + side, at);
                } else {
                    behind = origins[member];
                    if !is_placed[1 - side][member] {
                        ranks[member] = (behind, 0, 0);
                    }
                }
            }
        }
        let mut members = orders[0].clone();
        members.sort_unstable_by_key(|&member| ranks[member]);

        let merged_neighbours = neighbours(&members, origins);
        let keeps_moves = |side: usize| {
            let own_neighbours = neighbours(&orders[side], origins);
            (0..origins.len()).all(|at| !is_placed[side][at] || own_neighbours[at] == merged_neighbours[at])
        };
        if !(keeps_moves(0) && keeps_moves(1)) {
            let [ours, theirs] = orders;
            members = referee.decide(ours, theirs);
        }
        Self { members, is_placed }
    }
}

fn placed(order: &[usize], origins: &[Option<usize>], base_count: usize) -> Vec<bool> {
    let (mut pairing, mut is_placed) = (Pairing::new(base_count, order.len()), vec![true; order.len()]);
    for (to, &member) in order.iter().enumerate() {
        origins[member].into_iter().for_each(|from| pairing.pair(from, to));
    }
    pairing.unmoved().into_iter().for_each(|(_, to)| is_placed[order[to]] = false);
    is_placed
}

/// For each member of the base, those of the base that come before and after it.
fn neighbours(order: &[usize], origins: &[Option<usize>]) -> Vec<[Option<usize>; 2]> {
    let mut neighbours = vec![[None; 2]; origins.len()];
    let old = order.iter().copied().filter(|&member| origins[member].is_some());
    for (earlier, later) in old.clone().zip(old.skip(1)) {
        (neighbours[earlier][1], neighbours[later][0]) = (Some(later), Some(earlier));
    }
    neighbours
}
