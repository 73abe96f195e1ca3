//! Extra threads for the arithmetic of very large ranks.
//!
//! Rayon says how many threads to use, but the work is never given to its pool. A caller may hold a
//! lock, as inside a `LazyLock`, and the pool's threads may all be waiting for that same lock.
#![cfg_attr(not(feature = "rayon"), allow(dead_code))]

/// Below this many words, a thread costs more than it saves.
const WORTHWHILE_WORDS: usize = 1024;

/// How many threads may help, in the whole program.
#[derive(Clone, Copy)]
pub(crate) struct Helpers(usize);

impl Helpers {
    /// For work on a number of this many words.
    pub(crate) fn for_words(words: usize) -> Self {
        Self(match words {
            #[cfg(feature = "rayon")]
            WORTHWHILE_WORDS.. => rayon::current_num_threads() - 1,
            _ => 0,
        })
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
    use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

    static BUSY: AtomicUsize = AtomicUsize::new(0);

    pub(super) fn claim(most: usize) -> bool {
        BUSY.fetch_update(Relaxed, Relaxed, |busy| (busy < most).then_some(busy + 1)).is_ok()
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
