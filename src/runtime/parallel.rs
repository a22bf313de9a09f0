//! From batches of work to their results, in order. A batch is prepared and taken on the calling thread, and
//! worked on by any thread in between. Only the calling thread has effects, so results never depend on the
//! number of threads.

use std::collections::{BTreeMap, VecDeque};
use std::marker::PhantomData;
use std::ops::ControlFlow;
use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, PoisonError};

/// More threads than this only wait for the one that takes the results.
const MOST_THREADS: usize = 16;
/// How many batches for each thread may be prepared and not yet taken.
const BATCHES_AHEAD: usize = 3;

/// A jq program may recurse this far. Only the part that is used takes memory.
pub const STACK: usize = 128 << 20;

/// How many threads may run, and how much work each takes at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threads {
    /// `None` means one for each core. Cores are counted only when there is enough work to share.
    pub limit: Option<usize>,
    /// The nodes of a tree that a thread takes at a time.
    pub batch_nodes: usize,
    /// The bytes of a document that a thread parses at a time.
    pub batch_bytes: usize,
}

impl Threads {
    pub const ONE: Self = Self::at_most(Some(1));

    pub const fn at_most(limit: Option<usize>) -> Self {
        Self { limit, batch_nodes: 8 << 10, batch_bytes: 128 << 10 }
    }

    pub fn count(self) -> usize {
        static CORES: LazyLock<usize> =
            LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
        self.limit.unwrap_or_else(|| *CORES).min(MOST_THREADS)
    }

    /// Whether work on so many nodes gains from being shared out.
    pub fn should_share(self, nodes: usize) -> bool {
        nodes > 4 * self.batch_nodes && self.count() > 1
    }
}

impl Default for Threads {
    fn default() -> Self {
        Self::ONE
    }
}

/// The two stages of a pipeline that run on the calling thread.
pub trait Stages {
    /// A batch that has been taken is reused for the next one, which keeps its buffers.
    type Batch: Default + Send;
    type Stop;

    /// Makes `batch` the next one. Returns whether there is one.
    fn prepare(&mut self, batch: &mut Self::Batch) -> bool;

    fn take(&mut self, batch: &mut Self::Batch) -> ControlFlow<Self::Stop>;
}

/// Why a pipeline ended early, and the batches from the one that ended it on.
pub struct Stopped<S: Stages> {
    pub reason: S::Stop,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub batches: Vec<S::Batch>,
}

struct Queue<T> {
    waiting: VecDeque<(usize, T)>,
    done: BTreeMap<usize, T>,
    is_closed: bool,
}

struct Shared<'a, T> {
    queue: Mutex<Queue<T>>,
    changed: Condvar,
    work: &'a (dyn Fn(&mut T) + Sync),
}

/// Runs `work` on each batch between the two `stages`. The calling thread works while it has to wait.
pub fn pipeline<S: Stages>(
    threads: usize,
    stages: &mut S,
    work: &(dyn Fn(&mut S::Batch) + Sync),
) -> Option<Stopped<S>> {
    let queue = Queue { waiting: VecDeque::new(), done: BTreeMap::new(), is_closed: false };
    let shared = Shared { queue: Mutex::new(queue), changed: Condvar::new(), work };
    let (reason, first) = std::thread::scope(|scope| {
        let spawn_worker = || {
            // If no thread can be had, the calling one does the work.
            _ = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || shared.run_worker());
        };
        let stop = shared.coordinate(threads, stages, spawn_worker);
        shared.lock().is_closed = true;
        shared.changed.notify_all();
        stop
    })?;
    let Queue { waiting, mut done, .. } = shared.queue.into_inner().unwrap_or_else(PoisonError::into_inner);
    done.extend(waiting);
    Some(Stopped { reason, batches: [first].into_iter().chain(done.into_values()).collect() })
}

/// Runs `work` on each input, and `take` on the results in order, until it breaks. `work` gets a result to overwrite.
pub fn in_order<I: Send, T: Default + Send, B>(
    threads: usize,
    inputs: impl Iterator<Item = I>,
    work: &(dyn Fn(I, &mut T) + Sync),
    take: impl FnMut(&mut T) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut stages = IteratorStages { inputs, take, result: PhantomData };
    let stopped = pipeline(threads, &mut stages, &|(input, result)| {
        input.take().into_iter().for_each(|input| work(input, result))
    });
    stopped.map_or(ControlFlow::Continue(()), |stopped| ControlFlow::Break(stopped.reason))
}

/// `work` on each of a few inputs, at once if there are threads for that.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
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

struct IteratorStages<Inputs, Take, T> {
    inputs: Inputs,
    take: Take,
    result: PhantomData<T>,
}

impl<Inputs, Take, T, B> Stages for IteratorStages<Inputs, Take, T>
where
    Inputs: Iterator<Item: Send>,
    Take: FnMut(&mut T) -> ControlFlow<B>,
    T: Default + Send,
{
    type Batch = (Option<Inputs::Item>, T);
    type Stop = B;

    fn prepare(&mut self, (input, _): &mut Self::Batch) -> bool {
        *input = self.inputs.next();
        input.is_some()
    }

    fn take(&mut self, (_, result): &mut Self::Batch) -> ControlFlow<B> {
        (self.take)(result)
    }
}

impl<T: Default> Shared<'_, T> {
    fn lock(&self) -> MutexGuard<'_, Queue<T>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn coordinate<S: Stages<Batch = T>>(
        &self,
        threads: usize,
        stages: &mut S,
        spawn_worker: impl Fn(),
    ) -> Option<(S::Stop, T)> {
        let (mut prepared, mut taken, mut has_more, mut spare) = (0, 0, true, None);
        loop {
            while has_more && prepared < taken + BATCHES_AHEAD * threads {
                let mut batch = spare.take().unwrap_or_default();
                has_more = stages.prepare(&mut batch);
                if has_more {
                    self.lock().waiting.push_back((prepared, batch));
                    self.changed.notify_one();
                    if (1..threads).contains(&prepared) {
                        spawn_worker();
                    }
                    prepared += 1;
                }
            }
            if taken == prepared {
                return None;
            }
            let mut batch = self.wait_for(taken);
            if let ControlFlow::Break(reason) = stages.take(&mut batch) {
                return Some((reason, batch));
            }
            spare = Some(batch);
            taken += 1;
        }
    }

    fn run_worker(&self) {
        let mut queue = self.lock();
        while !queue.is_closed {
            queue = self.work_or_wait(queue);
        }
    }

    /// Works on other batches until the one with this number is done.
    fn wait_for(&self, number: usize) -> T {
        let mut queue = self.lock();
        loop {
            match queue.done.remove(&number) {
                Some(batch) => return batch,
                None => queue = self.work_or_wait(queue),
            }
        }
    }

    fn work_or_wait<'s>(&'s self, mut queue: MutexGuard<'s, Queue<T>>) -> MutexGuard<'s, Queue<T>> {
        let Some((number, mut batch)) = queue.waiting.pop_front() else {
            return self.changed.wait(queue).unwrap_or_else(PoisonError::into_inner);
        };
        drop(queue);
        (self.work)(&mut batch);
        let mut queue = self.lock();
        queue.done.insert(number, batch);
        self.changed.notify_all();
        queue
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
