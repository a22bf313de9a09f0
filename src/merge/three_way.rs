//! From the three versions of anything to one, and which side wins where they conflict.

/// Something of the base, of ours and of theirs, in that order.
pub(super) type Three<T> = [T; 3];

/// What two sides have made of one thing, unless each has changed it in its own way.
pub(super) fn pick<T: PartialEq>([base, ours, theirs]: Three<T>) -> Option<T> {
    if ours == base { Some(theirs) } else { (theirs == base || theirs == ours).then_some(ours) }
}

/// Settles every conflict of one run for the same side.
#[derive(Default)]
pub(super) struct Referee {
    pub(super) favours_theirs: bool,
    pub(super) has_decided: bool,
}

impl Referee {
    pub(super) fn decide<T>(&mut self, ours: T, theirs: T) -> T {
        self.has_decided = true;
        if self.favours_theirs { theirs } else { ours }
    }

    /// The result of `merge` where ours wins, and where theirs does if that is another.
    pub(super) fn both_ways<T: PartialEq>(merge: impl Fn(&mut Self) -> T) -> (T, Option<T>) {
        let mut referee = Self::default();
        let ours = merge(&mut referee);
        let theirs =
            referee.has_decided.then(|| merge(&mut Self { favours_theirs: true, ..Self::default() }));
        let theirs = theirs.filter(|theirs| *theirs != ours);
        (ours, theirs)
    }
}
