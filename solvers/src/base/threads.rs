//! Sharing a list of tasks among threads.

use alloc::vec::Vec;
use permrank_runtime::__solvers::Helpers;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks a mutex even if a thread has panicked with it. That panic ends the work, so what it left half done is never used.
#[inline]
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) trait ShareTasks {
    /// Gives each task to whichever thread is free, and returns the results in order. After an error
    /// no task starts, so the error is that of the first task that fails, however many threads run.
    fn map<T: Send, O: Send, E: Send>(
        self,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> Result<O, E> + Sync,
    ) -> Result<Vec<O>, E>;

    /// Runs `own` on this thread, and meanwhile `help` on each of up to `most` helpers.
    #[cfg(feature = "store")]
    fn beside(self, most: usize, help: &(dyn Fn() + Sync), own: &mut dyn FnMut());
}

impl ShareTasks for Helpers {
    fn map<T: Send, O: Send, E: Send>(
        self,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> Result<O, E> + Sync,
    ) -> Result<Vec<O>, E> {
        #[cfg(feature = "rayon")]
        if self.threads() > 1 {
            return shared::map(self, tasks, work);
        }
        let mut results = Vec::new();
        for task in tasks {
            results.push(work(task)?);
        }
        Ok(results)
    }

    #[cfg(feature = "store")]
    #[cfg_attr(not(feature = "rayon"), allow(unused_variables))]
    fn beside(self, most: usize, help: &(dyn Fn() + Sync), own: &mut dyn FnMut()) {
        cfg_select! {
            feature = "rayon" => { shared::beside(self, most, help, own) }
            _ => { own() }
        }
    }
}

#[cfg(feature = "rayon")]
mod shared {
    use super::{Helpers, Vec};
    use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
    use std::sync::Mutex;

    /// Tells the other threads to take no more tasks, however this one ends.
    struct EndsAll<'a>(&'a AtomicBool);

    impl Drop for EndsAll<'_> {
        fn drop(&mut self) {
            self.0.store(true, Relaxed);
        }
    }

    /// It is not generic, so that threads are compiled once.
    pub(super) fn beside(
        helpers: Helpers,
        most: usize,
        help: &(dyn Fn() + Sync),
        own: &mut dyn FnMut(),
    ) {
        std::thread::scope(|scope| {
            let started: Vec<_> = (0..most).map_while(|_| helpers.spawn(scope, help)).collect();
            own();
            for helper in started {
                helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
    }

    pub(super) fn map<T: Send, O: Send, E: Send>(
        helpers: Helpers,
        mut tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> Result<O, E> + Sync,
    ) -> Result<Vec<O>, E> {
        let most_threads = tasks.size_hint().1.unwrap_or(usize::MAX).clamp(1, helpers.threads());
        // Each task that starts gets the next place among the results.
        let board = Mutex::new((&mut tasks, Vec::new()));
        let is_over = AtomicBool::new(false);
        let next = || {
            let (tasks, results) = &mut *board.lock().ok()?;
            let task = tasks.next()?;
            results.push(None);
            Some((results.len() - 1, task))
        };

        let take_tasks = || {
            let _ends_all = EndsAll(&is_over);
            while !is_over.load(Relaxed)
                && let Some((place, task)) = next()
            {
                let result = work(task).inspect_err(|_| is_over.store(true, Relaxed));
                let Ok(mut board) = board.lock() else { return };
                let (_, results) = &mut *board;
                results[place] = Some(result);
            }
        };
        beside(helpers, most_threads - 1, &take_tasks, &mut &take_tasks);
        let (_, results) = board.into_inner().expect("a thread's panic has been passed on");
        results.into_iter().flatten().collect()
    }
}
