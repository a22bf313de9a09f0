//! The one way that threads are used: pieces of work are prepared in order, done on any thread,
//! and taken in order again. Whatever has an effect happens in the first or the last of these
//! stages, on the calling thread, so that results never depend on the number of threads.

use std::collections::{BTreeMap, VecDeque};
use std::marker::PhantomData;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// More threads than this only wait for the one that takes the results.
const MOST_THREADS: usize = 16;
/// How many pieces for each thread may be prepared and not yet taken.
const LEAD: usize = 3;

/// A jq program may recurse this far. Only the part that is used takes memory.
pub const STACK: usize = 128 << 20;

/// How many threads may run. The cores are counted only once there is enough work to ask.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Threads {
    #[default]
    One,
    AtMost(usize),
    Available,
}

impl Threads {
    pub fn count(self) -> usize {
        static CORES: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        match self {
            Self::One => 1,
            Self::AtMost(count) => count.min(MOST_THREADS),
            Self::Available => MOST_THREADS.min(*CORES.get_or_init(cores)),
        }
    }
}

/// The two stages of a pipeline that run on the calling thread.
pub trait Stages {
    /// A piece that has been taken is prepared again, since its buffers are warm.
    type Piece: Default + Send;
    type Stop;
    /// The work on a piece only saves time, so one that holds all others up is dropped.
    const MAY_DROP_PIECES: bool = false;

    /// Makes `piece` the next one. Returns whether there is one.
    fn prepare(&mut self, piece: &mut Self::Piece) -> bool;

    fn take(&mut self, piece: &mut Self::Piece) -> ControlFlow<Self::Stop>;
}

/// Why a pipeline ended early, and the pieces from the one that ended it on.
pub struct Stopped<S: Stages> {
    pub reason: S::Stop,
    pub pieces: Vec<S::Piece>,
}

struct Board<T> {
    waiting: VecDeque<(usize, T)>,
    done: BTreeMap<usize, T>,
    is_closed: bool,
}

struct Shared<'a, T> {
    board: Mutex<Board<T>>,
    changed: Condvar,
    work: &'a (dyn Fn(&mut T) + Sync),
}

/// Runs `work` on each piece between the two `stages`. The calling thread works while it has to wait.
pub fn pipeline<S: Stages>(
    threads: usize,
    stages: &mut S,
    work: &(dyn Fn(&mut S::Piece) + Sync),
) -> Option<Stopped<S>> {
    pipeline_with_chores(threads, stages, work, &|| false)
}

/// A [`pipeline`] whose other threads call `chore` while no piece waits, until it finds nothing to do.
pub fn pipeline_with_chores<S: Stages>(
    threads: usize,
    stages: &mut S,
    work: &(dyn Fn(&mut S::Piece) + Sync),
    chore: &(dyn Fn() -> bool + Sync),
) -> Option<Stopped<S>> {
    if threads > 1 {
        crate::input::settle_heap();
    }
    let board = Board { waiting: VecDeque::new(), done: BTreeMap::new(), is_closed: false };
    let shared = Shared { board: Mutex::new(board), changed: Condvar::new(), work };
    let (reason, first) = std::thread::scope(|scope| {
        let hire = || {
            let (shared, leave) = (&shared, leaving_this_core());
            // If no thread can be had, the calling one does the work.
            _ = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                leave();
                shared.help(chore);
            });
            // The new thread must run to leave.
            std::thread::yield_now();
        };
        let stop = shared.lead(threads, stages, hire);
        shared.lock().is_closed = true;
        shared.changed.notify_all();
        stop
    })?;
    let Board { waiting, mut done, .. } = shared.board.into_inner().unwrap_or_else(PoisonError::into_inner);
    done.extend(waiting);
    Some(Stopped { reason, pieces: [first].into_iter().chain(done.into_values()).collect() })
}

/// What moves a new thread off the caller's core. In a virtual machine Linux often starts it there,
/// and leaves another core idle for ten milliseconds.
#[cfg(all(feature = "cli", target_os = "linux"))]
fn leaving_this_core() -> impl FnOnce() + Send {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
    let taken = sched_getcpu();
    move || {
        if let Some(allowed) = sched_getaffinity(None).ok().filter(|_| taken < CpuSet::MAX_CPU) {
            let mut others = allowed;
            others.unset(taken);
            _ = sched_setaffinity(None, &others).and_then(|()| sched_setaffinity(None, &allowed));
        }
    }
}

#[cfg(not(all(feature = "cli", target_os = "linux")))]
fn leaving_this_core() -> impl FnOnce() + Send {
    || {}
}

/// Runs `work` on each input, and `take` on the results in order, until it breaks. `work` gets a result to overwrite.
pub fn in_order<I: Send, T: Default + Send, B>(
    threads: usize,
    inputs: impl Iterator<Item = I>,
    work: &(dyn Fn(I, &mut T) + Sync),
    take: impl FnMut(&mut T) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut stages = Listed { inputs, take, result: PhantomData };
    let stopped = pipeline(threads, &mut stages, &|(input, result)| {
        input.take().into_iter().for_each(|input| work(input, result))
    });
    stopped.map_or(ControlFlow::Continue(()), |stopped| ControlFlow::Break(stopped.reason))
}

/// `work` on each of a few inputs, at once if there are threads for that.
pub fn each_of<I: Copy + Send, T: Send, const N: usize>(
    threads: usize,
    inputs: [I; N],
    work: impl Fn(I) -> T + Sync,
) -> [T; N] {
    let mut results = Vec::new();
    let _: ControlFlow<()> =
        in_order(threads, inputs.into_iter(), &|input, result| *result = Some(work(input)), |result| {
            results.extend(result.take());
            ControlFlow::Continue(())
        });
    // Nothing stops the pipeline, so every result is there.
    results.try_into().unwrap_or_else(|_| inputs.map(work))
}

struct Listed<Inputs, Take, T> {
    inputs: Inputs,
    take: Take,
    result: PhantomData<T>,
}

impl<Inputs, Take, T, B> Stages for Listed<Inputs, Take, T>
where
    Inputs: Iterator<Item: Send>,
    Take: FnMut(&mut T) -> ControlFlow<B>,
    T: Default + Send,
{
    type Piece = (Option<Inputs::Item>, T);
    type Stop = B;

    fn prepare(&mut self, (input, _): &mut Self::Piece) -> bool {
        *input = self.inputs.next();
        input.is_some()
    }

    fn take(&mut self, (_, result): &mut Self::Piece) -> ControlFlow<B> {
        (self.take)(result)
    }
}

impl<T: Default> Shared<'_, T> {
    fn lock(&self) -> MutexGuard<'_, Board<T>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn lead<S: Stages<Piece = T>>(
        &self,
        threads: usize,
        stages: &mut S,
        hire: impl Fn(),
    ) -> Option<(S::Stop, T)> {
        let (mut prepared, mut taken, mut has_more, mut spare) = (0, 0, true, None);
        loop {
            while has_more && prepared < taken + LEAD * threads {
                let mut piece = spare.take().unwrap_or_default();
                has_more = stages.prepare(&mut piece);
                if has_more {
                    self.lock().waiting.push_back((prepared, piece));
                    self.changed.notify_one();
                    if (1..threads).contains(&prepared) {
                        hire();
                    }
                    prepared += 1;
                }
            }
            if taken == prepared {
                return None;
            }
            if let Some(mut piece) = self.obtain(taken, S::MAY_DROP_PIECES && has_more) {
                if let ControlFlow::Break(reason) = stages.take(&mut piece) {
                    return Some((reason, piece));
                }
                spare = Some(piece);
            }
            taken += 1;
        }
    }

    fn help(&self, chore: &dyn Fn() -> bool) {
        crate::input::use_huge_heap();
        let mut board = self.lock();
        while !board.is_closed {
            if board.waiting.is_empty() {
                drop(board);
                let was_busy = chore();
                board = self.lock();
                if was_busy || board.is_closed {
                    continue;
                }
            }
            board = self.work_or_wait(board);
        }
    }

    /// Works until a piece is done. `None` if it `may_drop` the piece, and would else have to wait for it.
    fn obtain(&self, number: usize, may_drop: bool) -> Option<T> {
        let mut board = self.lock();
        // Dropped pieces still arrive.
        board.done.retain(|&done, _| done >= number);
        loop {
            match board.done.remove(&number) {
                Some(piece) => return Some(piece),
                None if may_drop && board.waiting.is_empty() => return None,
                None => board = self.work_or_wait(board),
            }
        }
    }

    fn work_or_wait<'s>(&'s self, mut board: MutexGuard<'s, Board<T>>) -> MutexGuard<'s, Board<T>> {
        let Some((number, mut piece)) = board.waiting.pop_front() else {
            return self.changed.wait(board).unwrap_or_else(PoisonError::into_inner);
        };
        drop(board);
        (self.work)(&mut piece);
        let mut board = self.lock();
        board.done.insert(number, piece);
        self.changed.notify_all();
        board
    }
}

#[cfg(test)]
mod tests {
    use std::sync::OnceLock;

    use super::*;

    struct Counter<'a> {
        prepared: usize,
        taken: Vec<usize>,
        all_prepared: &'a OnceLock<()>,
    }

    impl Stages for Counter<'_> {
        type Piece = usize;
        type Stop = ();
        const MAY_DROP_PIECES: bool = true;

        fn prepare(&mut self, piece: &mut usize) -> bool {
            (*piece, self.prepared) = (self.prepared, self.prepared + 1);
            if *piece == 100 {
                self.all_prepared.set(()).unwrap();
            }
            *piece < 100
        }

        fn take(&mut self, piece: &mut usize) -> ControlFlow<()> {
            self.taken.push(*piece);
            ControlFlow::Continue(())
        }
    }

    #[test]
    fn a_piece_whose_thread_stalls_is_dropped() {
        let (caller, stalled, all_prepared) = (std::thread::current().id(), OnceLock::new(), OnceLock::new());
        let mut counter = Counter { prepared: 0, taken: Vec::new(), all_prepared: &all_prepared };
        pipeline(2, &mut counter, &|piece| {
            if std::thread::current().id() == caller {
                stalled.wait();
            } else {
                stalled.get_or_init(|| *piece);
                all_prepared.wait();
            }
        });
        assert_eq!(counter.taken, (0..100).filter(|piece| piece != stalled.wait()).collect::<Vec<_>>());
    }

    #[test]
    fn results_come_in_order_until_the_taker_stops() {
        for threads in [1, 2, 7] {
            let mut taken = Vec::new();
            let outcome = in_order(
                threads,
                0..1000,
                &|number, square: &mut usize| *square = number * number,
                |square| {
                    taken.push(*square);
                    if taken.len() == 500 { ControlFlow::Break("enough") } else { ControlFlow::Continue(()) }
                },
            );
            assert_eq!(outcome, ControlFlow::Break("enough"));
            assert_eq!(taken, (0..500).map(|number| number * number).collect::<Vec<_>>());
        }
    }
}
