//! Extra threads, for very large ranks, tables and searches.
//!
//! Rayon says how many threads to use, but the work is never given to its pool. A caller may hold a
//! lock, as inside a `LazyLock`, and the pool's threads may all be waiting for that same lock.
#![cfg_attr(not(all(feature = "rayon", feature = "bigint")), allow(dead_code))]

use alloc::vec::Vec;

/// Below this many words, a thread costs more than it saves.
const WORTHWHILE_WORDS: usize = 1024;

/// How many threads may help, in the whole program.
#[derive(Clone, Copy)]
pub(crate) struct Helpers(usize);

impl Helpers {
    /// None unless the work is `worthwhile`, since asking rayon starts its pool.
    pub(crate) fn when(worthwhile: bool) -> Self {
        Self(match worthwhile {
            #[cfg(feature = "rayon")]
            true => rayon::current_num_threads() - 1,
            _ => 0,
        })
    }

    /// For work on a number of this many words.
    pub(crate) fn for_words(words: usize) -> Self {
        Self::when(words >= WORTHWHILE_WORDS)
    }

    pub(crate) fn threads(self) -> usize {
        self.0 + 1
    }

    /// Gives each task to whichever thread is free, and returns the results in order. After an error
    /// no task starts, so the error is that of the first task that fails, however many threads run.
    pub(crate) fn map<T: Send, O: Send, E: Send>(
        self,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> Result<O, E> + Sync,
    ) -> Result<Vec<O>, E> {
        match self.0 {
            #[cfg(feature = "rayon")]
            1.. => threads::map(self.0, tasks, work),
            _ => tasks.map(work).collect(),
        }
    }

    /// Runs the two halves of the work on `words` words, side by side if a helper is free.
    pub(crate) fn both<A: Send, B>(
        self,
        words: usize,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B,
    ) -> (A, B) {
        match words {
            #[cfg(feature = "rayon")]
            WORTHWHILE_WORDS.. if threads::claim(self.0) => threads::side_by_side(first, second),
            _ => (first(), second()),
        }
    }
}

#[cfg(feature = "rayon")]
mod threads {
    use alloc::vec::Vec;
    use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
    use std::sync::Mutex;

    static BUSY: AtomicUsize = AtomicUsize::new(0);

    pub(super) fn claim(most: usize) -> bool {
        BUSY.fetch_update(Relaxed, Relaxed, |busy| (busy < most).then_some(busy + 1)).is_ok()
    }

    /// Runs its closure however the thread ends.
    struct AtEnd<F: FnMut()>(F);

    impl<F: FnMut()> Drop for AtEnd<F> {
        fn drop(&mut self) {
            self.0();
        }
    }

    pub(super) fn map<T: Send, O: Send, E: Send>(
        most: usize,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> Result<O, E> + Sync,
    ) -> Result<Vec<O>, E> {
        let most_helpers =
            tasks.size_hint().1.map_or(most, |tasks| most.min(tasks.saturating_sub(1)));
        let (tasks, over) = (Mutex::new(tasks.enumerate()), AtomicBool::new(false));
        let run = || {
            let (_at_end, mut results) = (AtEnd(|| over.store(true, Relaxed)), Vec::new());
            let next = || tasks.lock().ok()?.next();
            while !over.load(Relaxed)
                && let Some((index, task)) = next()
            {
                results.push((index, work(task).inspect_err(|_| over.store(true, Relaxed))));
            }
            results
        };
        let mut results = std::thread::scope(|scope| {
            let start = |_| {
                let claim = claim(most).then(|| AtEnd(|| _ = BUSY.fetch_sub(1, Relaxed)))?;
                std::thread::Builder::new().spawn_scoped(scope, || (run(), drop(claim)).0).ok()
            };
            let helpers: Vec<_> = (0..most_helpers).map_while(start).collect();
            let mut results = run();
            for helper in helpers {
                results
                    .extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            results
        });
        results.sort_unstable_by_key(|result| result.0);
        results.into_iter().map(|result| result.1).collect()
    }

    /// Gives the claim back as soon as either side is done, so that the other can split again.
    pub(super) fn side_by_side<A: Send, B>(
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B,
    ) -> (A, B) {
        let (mut first, claimed) = (Some(first), AtomicBool::new(true));
        let release = || _ = BUSY.fetch_sub(claimed.swap(false, Relaxed).into(), Relaxed);
        let mut run_first = || {
            let result = first.take().expect("it runs once")();
            release();
            result
        };
        let (helped, second) = std::thread::scope(|scope| {
            let helper = std::thread::Builder::new().spawn_scoped(scope, &mut run_first);
            let second = second();
            release();
            (helper.map(|helper| helper.join()), second)
        });
        match helped {
            Ok(Ok(first)) => (first, second),
            Ok(Err(panic)) => std::panic::resume_unwind(panic),
            // The system has no thread to give.
            Err(_) => (run_first(), second),
        }
    }
}
