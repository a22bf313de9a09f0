//! Which members of three versions of a collection are one, and in which order they go.

use foldhash::{HashMap, HashSet};

use super::{Referee, Three};
use crate::diff::{Holder, Member, Pairing, fingerprint};

/// One member, by its index in each version that has it.
pub type Slot = Three<Option<usize>>;

/// The slots of all members that a side has. If both sides add members at one place, ours come first.
pub fn arrange(
    holder: Holder,
    [base, ours, theirs]: Three<&[Member<'_>]>,
    referee: &mut Referee,
) -> Vec<Slot> {
    let [to_ours, to_theirs] = [ours, theirs].map(|side| holder.pair(base, side));
    let mut across = Pairing::new(ours.len(), theirs.len());
    let kept = |from: usize| to_ours.new_of[from].zip(to_theirs.new_of[from]);
    (0..base.len()).filter_map(kept).for_each(|(our, their)| across.pair(our, their));

    // A place is known by the member before it that both sides have kept.
    let [our_places, their_places] =
        [&to_ours, &to_theirs].map(|pairing| places(pairing.old_of.iter().copied(), &kept));
    let base_places = places((0..base.len()).map(Some), &kept);
    let is_removed_by_both =
        |&from: &usize| to_ours.new_of[from].is_none() && to_theirs.new_of[from].is_none();
    let emptied: HashSet<_> =
        (0..base.len()).filter(is_removed_by_both).map(|from| base_places[from]).collect();

    let names = holder.names(ours, theirs);
    let our_name = |at: usize| names.as_ref()?.old[at];
    let their_name = |at: usize| names.as_ref()?.new[at];
    let (is_our_addition, is_their_addition) =
        (|at: usize| to_ours.old_of[at].is_none(), |at: usize| to_theirs.old_of[at].is_none());
    across.pair_equal(
        |at| our_name(at).filter(|_| is_our_addition(at)),
        |at| their_name(at).filter(|_| is_their_addition(at)),
    );
    across.pair_equal(
        |at| {
            (is_our_addition(at) && our_name(at).is_none())
                .then(|| (our_places[at], fingerprint(&ours[at].value())))
        },
        |at| is_their_addition(at).then(|| (their_places[at], fingerprint(&theirs[at].value()))),
    );

    // Nothing says how unnamed items go together, nor which of two replacements for a member is right.
    let our_rival =
        |at: usize| is_our_addition(at) && (our_name(at).is_none() || emptied.contains(&our_places[at]));
    let their_rival = |at: usize| {
        is_their_addition(at) && (their_name(at).is_none() || emptied.contains(&their_places[at]))
    };
    let mut our_runs = runs(&across.new_of, Some);
    let mut their_runs = runs(&across.old_of, |at| across.old_of[at]);

    let mut shared: Vec<(usize, usize)> = across.pairs().collect();
    let is_in_base_order =
        |shared: &[(usize, usize)]| shared.iter().filter_map(|&(our, _)| to_ours.old_of[our]).is_sorted();
    let their_order = shared.clone();
    shared.sort_unstable();
    let kept_only = |order: &[(usize, usize)]| -> Vec<usize> {
        order.iter().filter_map(|&(our, _)| to_ours.old_of[our]).collect()
    };
    let follows_theirs = !is_in_base_order(&their_order)
        && (is_in_base_order(&shared)
            || (kept_only(&shared) != kept_only(&their_order) && referee.decide(false, true)));
    if follows_theirs {
        shared = their_order;
    }

    let mut slots = Vec::new();
    for anchor in [None].into_iter().chain(shared.into_iter().map(Some)) {
        slots.extend(anchor.map(|(our, their)| [to_ours.old_of[our], Some(our), Some(their)]));
        let [mut our_run, mut their_run] = [&mut our_runs, &mut their_runs]
            .map(|runs| runs.remove(&anchor.map(|(our, _)| our)).unwrap_or_default());
        if our_run.iter().any(|&at| our_rival(at)) && their_run.iter().any(|&at| their_rival(at)) {
            match referee.decide(true, false) {
                true => their_run.retain(|&at| !their_rival(at)),
                false => our_run.retain(|&at| !our_rival(at)),
            }
        }
        slots.extend(our_run.into_iter().map(|at| [to_ours.old_of[at], Some(at), None]));
        slots.extend(their_run.into_iter().map(|at| [to_theirs.old_of[at], None, Some(at)]));
    }
    slots
}

/// For each member of a version, given as its index in the base, the last up to it that both sides have kept.
fn places<T>(
    origins: impl Iterator<Item = Option<usize>>,
    kept: &impl Fn(usize) -> Option<T>,
) -> Vec<Option<usize>> {
    let step = |last: &mut Option<usize>, origin: Option<usize>| {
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
    let (mut runs, mut anchor) = (HashMap::<_, Vec<usize>>::default(), None);
    for (at, partner) in partners.iter().enumerate() {
        match partner {
            Some(_) => anchor = our_index(at),
            None => runs.entry(anchor).or_default().push(at),
        }
    }
    runs
}
