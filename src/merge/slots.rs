//! From the members of three versions of a collection to those of the merged one, in order.
//!
//! Those that both sides have are the frame. What only one side has goes into the spaces between them.

use foldhash::HashSet;

use super::order::SharedOrder;
use super::origins::Origins;
use super::{Referee, Three};
use crate::change::diff::{Holder, ItemName, Member, Pairing};

/// One member, by its index in each version that has it.
pub type MemberVersions = Three<Option<usize>>;

/// Where a member stands: after this member of the base, which both sides have kept, or at the start.
type InsertionPoint = Option<usize>;

/// Ours or theirs, beside the base.
struct MergeSide<'s, 'a> {
    members: &'s [Member<'a>],
    /// For each member, the one of the base that it is.
    origins: &'s [Option<usize>],
    names: &'s [Option<ItemName>],
    places: Vec<InsertionPoint>,
    /// For each member, the stretch of the base that it stands for. An insertion has an empty one.
    stretches: Vec<(usize, usize)>,
}

impl MergeSide<'_, '_> {
    /// What is equal where both sides have added the same member: its name, or else its place and its data.
    fn addition(&self, at: usize, places: &[InsertionPoint]) -> Option<(Option<InsertionPoint>, ItemName)> {
        let unnamed = || (Some(places[at]), self.members[at].data().fingerprint());
        self.origins[at].is_none().then(|| self.names[at].map_or_else(unnamed, |name| (None, name)))
    }

    /// Whether an addition conflicts with one of the other side at its place: it is unnamed, or a replacement.
    fn wants_its_place(&self, at: usize, emptied: &HashSet<InsertionPoint>) -> bool {
        self.origins[at].is_none() && (self.names[at].is_none() || emptied.contains(&self.places[at]))
    }
}

/// All members that either side has. If both add members at one place, ours come first.
pub fn arrange(holder: Holder, versions: Three<&[Member<'_>]>, referee: &mut Referee) -> Vec<MemberVersions> {
    let (Origins { pairings, names }, base_count) = (Origins::find(holder, versions), versions[0].len());
    let kept = |from: usize| pairings[0].new_of[from].zip(pairings[1].new_of[from]);
    let [ours, theirs] = [0, 1].map(|side| MergeSide {
        members: versions[side + 1],
        origins: &pairings[side].old_of,
        names: &names[side],
        places: places(pairings[side].old_of.iter().copied(), &kept),
        stretches: stretches(&pairings[side].old_of, base_count),
    });
    let base_places = places((0..base_count).map(Some), &kept);
    let removed_by_both = pairings[0].removed().filter(|&from| pairings[1].new_of[from].is_none());
    let emptied: HashSet<InsertionPoint> = removed_by_both.map(|from| base_places[from]).collect();

    let mut across = Pairing::new(ours.members.len(), theirs.members.len());
    (0..base_count).filter_map(kept).for_each(|(our, their)| across.pair(our, their));
    across.pair_equal(|at| ours.addition(at, &ours.places), |at| theirs.addition(at, &theirs.places));
    if !across.is_settled() {
        // One side may have moved the member that an addition follows on the other.
        let moved: HashSet<usize> = pairings.iter().flat_map(Pairing::moved).map(|(from, _)| from).collect();
        let stays = |from: usize| kept(from).filter(|_| !moved.contains(&from));
        let [our_places, their_places] =
            [&ours, &theirs].map(|side| places(side.origins.iter().copied(), &stays));
        across.pair_equal(|at| ours.addition(at, &our_places), |at| theirs.addition(at, &their_places));
    }
    let frame = SharedMembers::new(&across, ours.origins, base_count, referee);

    let mut slots = Vec::new();
    let shared = frame.order.members.iter().map(|&member| Some(frame.shared[member]));
    for (shared, (mut our_run, mut their_run)) in
        [None].into_iter().chain(shared).zip(frame.runs(0).into_iter().zip(frame.runs(1)))
    {
        slots.extend(shared.map(|(our, their)| [ours.origins[our], Some(our), Some(their)]));
        let has_claim = |side: &MergeSide<'_, '_>, run: &[usize]| {
            run.iter().any(|&at| side.wants_its_place(at, &emptied))
        };
        if has_claim(&ours, &our_run) && has_claim(&theirs, &their_run) {
            let (loser, run) = referee.decide((&theirs, &mut their_run), (&ours, &mut our_run));
            run.retain(|&at| !loser.wants_its_place(at, &emptied));
        }
        // What replaces a member stands where that stood.
        let mut their_run = their_run.into_iter().peekable();
        let their_slot = |at: usize| [theirs.origins[at], None, Some(at)];
        for our in our_run {
            while let Some(their) = their_run.next_if(|&at| theirs.stretches[at] < ours.stretches[our]) {
                slots.push(their_slot(their));
            }
            slots.push([ours.origins[our], Some(our), None]);
        }
        slots.extend(their_run.map(their_slot));
    }
    slots
}

/// The members that both sides have.
struct SharedMembers {
    /// The index of each in ours and in theirs.
    shared: Vec<(usize, usize)>,
    /// For each member of ours and of theirs, its number among the shared.
    numbers: [Vec<Option<usize>>; 2],
    order: SharedOrder,
}

impl SharedMembers {
    fn new(
        across: &Pairing,
        our_origins: &[Option<usize>],
        base_count: usize,
        referee: &mut Referee,
    ) -> Self {
        let mut shared: Vec<(usize, usize)> = across.pairs().collect();
        shared.sort_unstable();
        let mut numbers = [vec![None; across.new_of.len()], vec![None; across.old_of.len()]];
        for (number, &(our, their)) in shared.iter().enumerate() {
            (numbers[0][our], numbers[1][their]) = (Some(number), Some(number));
        }
        let origins: Vec<_> = shared.iter().map(|&(our, _)| our_origins[our]).collect();
        let order =
            SharedOrder::new(&origins, base_count, numbers[1].iter().flatten().copied().collect(), referee);
        Self { shared, numbers, order }
    }

    /// For the space before the first shared member and that after each, the members that only `side` has there.
    /// They do not follow a member that the other side has moved away, and make room for one that it has moved in.
    fn runs(&self, side: usize) -> Vec<Vec<usize>> {
        let SharedOrder { members, is_placed } = &self.order;
        let is_moved_by_other = |member: usize| is_placed[1 - side][member] && !is_placed[side][member];
        // For each member, the first space after it that no such move comes next to.
        let (mut space_after, mut space) = (vec![0; members.len()], members.len());
        for (at, &member) in members.iter().enumerate().rev() {
            space_after[member] = space;
            space = if is_moved_by_other(member) { space } else { at };
        }
        let (mut runs, mut current) = (vec![Vec::new(); members.len() + 1], 0);
        for (at, &number) in self.numbers[side].iter().enumerate() {
            match number {
                None => runs[current].push(at),
                Some(member) if is_moved_by_other(member) => current = current.max(space),
                Some(member) => current = space_after[member],
            }
        }
        runs
    }
}

/// The place of each member of a version, which is given as its index in the base.
fn places<T>(
    origins: impl Iterator<Item = Option<usize>>,
    kept: &impl Fn(usize) -> Option<T>,
) -> Vec<InsertionPoint> {
    let step = |last: &mut InsertionPoint, origin: Option<usize>| {
        *last = origin.filter(|&from| kept(from).is_some()).or(*last);
        Some(*last)
    };
    origins.scan(None, step).collect()
}

fn stretches(origins: &[Option<usize>], base_count: usize) -> Vec<(usize, usize)> {
    let (mut stretches, mut start, mut end) = (vec![(0, 0); origins.len()], 0, base_count);
    for (stretch, origin) in stretches.iter_mut().zip(origins) {
        stretch.0 = origin.unwrap_or(start);
        start = origin.map_or(start, |from| from + 1);
    }
    for (stretch, origin) in stretches.iter_mut().zip(origins).rev() {
        stretch.1 = origin.map_or(end, |from| from + 1);
        end = origin.unwrap_or(end);
    }
    stretches
}
