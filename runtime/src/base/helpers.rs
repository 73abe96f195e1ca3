//! Extra threads, for very large ranks and for the crates above.
//!
//! Rayon says how many threads to use, but the work is never given to its pool. A caller may hold a
//! lock, as inside a `LazyLock`, and the pool's threads may all be waiting for that same lock.
#![cfg_attr(not(all(feature = "rayon", feature = "bigint")), allow(dead_code))]

/// Below this many words, a thread costs more than it saves.
const WORTHWHILE_WORDS: usize = 1024;

/// How many threads may help, in the whole program.
#[derive(Clone, Copy)]
pub struct Helpers(usize);

impl Helpers {
    /// None unless the work is `worthwhile`, since asking rayon starts its pool.
    #[inline]
    pub fn when(worthwhile: bool) -> Self {
        Self(match worthwhile {
            #[cfg(feature = "rayon")]
            true if !threads::ARE_FORBIDDEN.get() => threads::wanted() - 1,
            _ => 0,
        })
    }

    /// Runs `work`, in which this thread gets no helpers and starts no pool, unless those `are_allowed`.
    #[cfg_attr(not(feature = "rayon"), allow(unused_variables))]
    pub fn only_if<O>(are_allowed: bool, work: impl FnOnce() -> O) -> O {
        #[cfg(feature = "rayon")]
        let _ban = (!are_allowed).then(threads::Ban::new);
        work()
    }

    /// For work on a number of this many words.
    pub(crate) fn for_words(words: usize) -> Self {
        Self::when(words >= WORTHWHILE_WORDS)
    }

    #[inline]
    pub fn threads(self) -> usize {
        self.0 + 1
    }

    /// Starts `work` on a helper, if one is free and the system has a thread to give.
    #[cfg(feature = "rayon")]
    pub fn spawn<'scope, O: Send + 'scope>(
        self,
        scope: &'scope std::thread::Scope<'scope, '_>,
        work: impl FnOnce() -> O + Send + 'scope,
    ) -> Option<std::thread::ScopedJoinHandle<'scope, O>> {
        let claim = threads::claim(self.0).then(|| threads::Claim)?;
        let run = move || {
            let _claim = claim;
            work()
        };
        threads::builder().spawn_scoped(scope, run).ok()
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
    use core::cell::Cell;
    use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
    use std::sync::OnceLock;
    use std::thread::Builder;

    static BUSY: AtomicUsize = AtomicUsize::new(0);

    std::thread_local! {
        pub(super) static ARE_FORBIDDEN: Cell<bool> = const { Cell::new(false) };
    }

    /// Forbids this thread helpers until it is dropped. It holds whether they were forbidden before.
    pub(super) struct Ban(bool);

    impl Ban {
        pub(super) fn new() -> Self {
            Self(ARE_FORBIDDEN.replace(true))
        }
    }

    impl Drop for Ban {
        fn drop(&mut self) {
            ARE_FORBIDDEN.set(self.0);
        }
    }

    /// Rayon's number of threads, or 1 where its pool cannot start, since asking would then panic.
    pub(super) fn wanted() -> usize {
        static HAS_POOL: OnceLock<bool> = OnceLock::new();
        let can_start = || Builder::new().spawn(|| ()).is_ok_and(|thread| thread.join().is_ok());
        // The only error without a source is that the pool has been built before. If that failed, rayon
        // tells it by nothing but a panic.
        let start_pool = || match rayon::ThreadPoolBuilder::new().build_global() {
            Ok(()) => true,
            Err(error) if core::error::Error::source(&error).is_some() => false,
            Err(_) => std::panic::catch_unwind(rayon::current_num_threads).is_ok(),
        };

        // A pool that fails to start is lost for good, so one thread is tried first.
        let has_pool = rayon::current_thread_index().is_some()
            || (HAS_POOL.get().is_some() || can_start()) && *HAS_POOL.get_or_init(start_pool);
        if has_pool { rayon::current_num_threads() } else { 1 }
    }

    /// A user's callback must have as much stack here as on the main thread.
    pub(super) fn builder() -> Builder {
        const USUAL: usize = 8 << 20;
        const FOR_UNLIMITED: usize = if usize::BITS < 64 { 64 << 20 } else { 1 << 30 };
        static STACK: OnceLock<usize> = OnceLock::new();
        Builder::new().stack_size(*STACK.get_or_init(|| {
            let limits = std::fs::read_to_string("/proc/self/limits").unwrap_or_default();
            let main = limits.split_once("Max stack size").map(|(_, rest)| {
                let limit = rest.split_whitespace().next();
                limit.and_then(|bytes| bytes.parse().ok()).unwrap_or(FOR_UNLIMITED)
            });
            let asked = std::env::var("RUST_MIN_STACK").ok().and_then(|bytes| bytes.parse().ok());
            main.max(asked).unwrap_or(0).max(USUAL)
        }))
    }

    pub(super) fn claim(most: usize) -> bool {
        BUSY.fetch_update(Relaxed, Relaxed, |busy| (busy < most).then_some(busy + 1)).is_ok()
    }

    /// Gives a claim back however its thread ends.
    pub(super) struct Claim;

    impl Drop for Claim {
        fn drop(&mut self) {
            BUSY.fetch_sub(1, Relaxed);
        }
    }

    /// Gives the claim back as soon as either side is done, so that the other can split again.
    pub(super) fn side_by_side<A: Send, B>(
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B,
    ) -> (A, B) {
        let mut first = Some(first);
        let claimed = AtomicBool::new(true);
        let release = || _ = BUSY.fetch_sub(claimed.swap(false, Relaxed).into(), Relaxed);
        let mut run_first = || {
            let result = first.take().expect("it runs once")();
            release();
            result
        };

        let (helped, second) = std::thread::scope(|scope| {
            let helper = builder().spawn_scoped(scope, &mut run_first);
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
