//! Doing numbered pieces of work on several threads, and taking their results in order.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// More threads than this only wait for the one that takes the results.
const MOST_THREADS: usize = 16;
/// How many pieces each thread may be ahead of the taker.
const LEAD: usize = 2;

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
        match self {
            Self::One => 1,
            Self::AtMost(count) => count.min(MOST_THREADS),
            Self::Available => (*CORES
                .get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from)))
            .min(MOST_THREADS),
        }
    }
}

struct Board<T> {
    next_to_start: usize,
    next_to_take: usize,
    /// No piece from this one on is started.
    end: usize,
    done: BTreeMap<usize, T>,
    /// Results that have been taken. Their buffers are warm, and get filled again.
    spare: Vec<T>,
}

struct Shared<'a, T> {
    board: Mutex<Board<T>>,
    changed: Condvar,
    lead: usize,
    work: &'a (dyn Fn(usize, &mut T) + Sync),
}

/// Runs `work` on each number below `count`, and `take` on the results in order, until it breaks.
/// `work` gets a result to overwrite. `take` runs on this thread, which works while it has to wait.
pub fn in_order<T: Default + Send, B>(
    threads: usize,
    count: usize,
    work: &(dyn Fn(usize, &mut T) + Sync),
    mut take: impl FnMut(&mut T) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let board =
        Board { next_to_start: 0, next_to_take: 0, end: count, done: BTreeMap::new(), spare: Vec::new() };
    let shared = Shared { board: Mutex::new(board), changed: Condvar::new(), lead: LEAD * threads, work };
    std::thread::scope(|scope| {
        for _ in 1..threads.min(count) {
            // If no thread can be had, this one does the work.
            let _ = std::thread::Builder::new().spawn_scoped(scope, || shared.help());
        }
        let outcome = (0..count).try_for_each(|number| {
            let mut result = shared.obtain(number);
            let flow = take(&mut result);
            let mut board = shared.lock();
            board.next_to_take += 1;
            board.spare.push(result);
            shared.changed.notify_all();
            flow
        });
        shared.lock().end = 0;
        shared.changed.notify_all();
        outcome
    })
}

impl<T: Default> Shared<'_, T> {
    fn lock(&self) -> MutexGuard<'_, Board<T>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn help(&self) {
        let mut board = self.lock();
        while board.next_to_start < board.end {
            board = self.work_or_wait(board);
        }
    }

    fn obtain(&self, number: usize) -> T {
        let mut board = self.lock();
        loop {
            match board.done.remove(&number) {
                Some(result) => return result,
                None => board = self.work_or_wait(board),
            }
        }
    }

    fn work_or_wait<'s>(&'s self, mut board: MutexGuard<'s, Board<T>>) -> MutexGuard<'s, Board<T>> {
        let number = board.next_to_start;
        if number >= board.end.min(board.next_to_take + self.lead) {
            return self.changed.wait(board).unwrap_or_else(PoisonError::into_inner);
        }
        board.next_to_start += 1;
        let mut result = board.spare.pop().unwrap_or_default();
        drop(board);
        (self.work)(number, &mut result);
        let mut board = self.lock();
        board.done.insert(number, result);
        self.changed.notify_all();
        board
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_order_until_the_taker_stops() {
        for threads in [1, 2, 7] {
            let mut taken = Vec::new();
            let outcome =
                in_order(threads, 1000, &|number, square: &mut usize| *square = number * number, |square| {
                    taken.push(*square);
                    if taken.len() == 500 { ControlFlow::Break("enough") } else { ControlFlow::Continue(()) }
                });
            assert_eq!(outcome, ControlFlow::Break("enough"));
            assert_eq!(taken, (0..500).map(|number| number * number).collect::<Vec<_>>());
        }
    }
}
