//! Which members of three versions of a collection are one, and in which order they go.

use foldhash::{HashMap, HashSet};

use super::{Referee, Three};
use crate::diff::{Holder, Member, Name, Pairing, fingerprint};

/// One member, by its index in each version that has it.
pub type Slot = Three<Option<usize>>;

/// Where a member stands: after this member of the base, which both sides have kept, or at the start.
type Place = Option<usize>;

/// Ours or theirs, beside the base.
struct Side<'s, 'a> {
    members: &'s [Member<'a>],
    /// For each member, the one of the base that it is.
    origins: &'s [Option<usize>],
    places: Vec<Place>,
    names: Vec<Option<Name>>,
}

impl Side<'_, '_> {
    fn name(&self, at: usize) -> Option<Name> {
        *self.names.get(at)?
    }

    /// What is equal where both sides have added the same member: its name, or else its place and its data.
    fn addition(&self, at: usize) -> Option<(Option<Place>, u64)> {
        let unnamed = || (Some(self.places[at]), fingerprint(&self.members[at].value()));
        self.origins[at].is_none().then(|| self.name(at).map_or_else(unnamed, |name| (None, name)))
    }

    /// Nothing says how unnamed items go together, nor which of two replacements for a member is right.
    fn wants_its_place(&self, at: usize, emptied: &HashSet<Place>) -> bool {
        self.origins[at].is_none() && (self.name(at).is_none() || emptied.contains(&self.places[at]))
    }
}

/// The slots of all members that a side has. If both sides add members at one place, ours come first.
pub fn arrange(
    holder: Holder,
    [base, ours, theirs]: Three<&[Member<'_>]>,
    referee: &mut Referee,
) -> Vec<Slot> {
    let [to_ours, to_theirs] = [ours, theirs].map(|side| holder.pair(base, side));
    let kept = |from: usize| to_ours.new_of[from].zip(to_theirs.new_of[from]);
    let (our_names, their_names) =
        holder.names(ours, theirs).map(|names| (names.old, names.new)).unwrap_or_default();
    let [ours, theirs] =
        [(ours, &to_ours, our_names), (theirs, &to_theirs, their_names)].map(|(members, pairing, names)| {
            Side {
                members,
                origins: &pairing.old_of,
                places: places(pairing.old_of.iter().copied(), &kept),
                names,
            }
        });
    let base_places = places((0..base.len()).map(Some), &kept);
    let removed_by_both = to_ours.removed().filter(|&from| to_theirs.new_of[from].is_none());
    let emptied: HashSet<Place> = removed_by_both.map(|from| base_places[from]).collect();

    let mut across = Pairing::new(ours.members.len(), theirs.members.len());
    (0..base.len()).filter_map(kept).for_each(|(our, their)| across.pair(our, their));
    across.pair_equal(|at| ours.addition(at), |at| theirs.addition(at));
    let (mut our_runs, mut their_runs) =
        (runs(&across.new_of, Some), runs(&across.old_of, |at| across.old_of[at]));

    let mut slots = Vec::new();
    for shared in [None].into_iter().chain(shared_order(&across, ours.origins, referee).into_iter().map(Some))
    {
        slots.extend(shared.map(|(our, their)| [ours.origins[our], Some(our), Some(their)]));
        let [mut our_run, mut their_run] = [&mut our_runs, &mut their_runs]
            .map(|runs| runs.remove(&shared.map(|(our, _)| our)).unwrap_or_default());
        let has_claim =
            |side: &Side<'_, '_>, run: &[usize]| run.iter().any(|&at| side.wants_its_place(at, &emptied));
        if has_claim(&ours, &our_run) && has_claim(&theirs, &their_run) {
            let (loser, run) = referee.decide((&theirs, &mut their_run), (&ours, &mut our_run));
            run.retain(|&at| !loser.wants_its_place(at, &emptied));
        }
        slots.extend(our_run.into_iter().map(|at| [ours.origins[at], Some(at), None]));
        slots.extend(their_run.into_iter().map(|at| [theirs.origins[at], None, Some(at)]));
    }
    slots
}

/// The members that both sides have, in the order of the side that has changed it.
fn shared_order(
    across: &Pairing,
    our_origins: &[Option<usize>],
    referee: &mut Referee,
) -> Vec<(usize, usize)> {
    let theirs: Vec<(usize, usize)> = across.pairs().collect();
    let mut ours = theirs.clone();
    ours.sort_unstable();
    let [our_order, their_order] = [&ours, &theirs]
        .map(|order| order.iter().filter_map(|&(our, _)| our_origins[our]).collect::<Vec<_>>());
    if their_order.is_sorted() || their_order == our_order {
        ours
    } else if our_order.is_sorted() {
        theirs
    } else {
        referee.decide(ours, theirs)
    }
}

/// The place of each member of a version, which is given as its index in the base.
fn places<T>(origins: impl Iterator<Item = Option<usize>>, kept: &impl Fn(usize) -> Option<T>) -> Vec<Place> {
    let step = |last: &mut Place, origin: Option<usize>| {
        *last = origin.filter(|&from| kept(from).is_some()).or(*last);
        Some(*last)
    };
    origins.scan(None, step).collect()
}

/// The members that only one side has, by our index of the shared member that they follow.
fn runs(
    partners: &[Option<usize>],
    our_index: impl Fn(usize) -> Option<usize>,
) -> HashMap<Option<usize>, Vec<usize>> {
    let (mut runs, mut shared) = (HashMap::<_, Vec<usize>>::default(), None);
    for (at, partner) in partners.iter().enumerate() {
        match partner {
            Some(_) => shared = our_index(at),
            None => runs.entry(shared).or_default().push(at),
        }
    }
    runs
}
