//! Telling the user how far a search has come.

use crate::base::error::Cause;
use crate::base::threads::locked;
use alloc::boxed::Box;
use core::ops::ControlFlow;
use permrank_runtime::Error;
use std::sync::{Mutex, PoisonError, TryLockError};

/// How far a [`Search`](crate::Search) or a [`Game`](crate::Game) has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The distance whose states it is looking for, or in a game the number of plies.
    pub distance: usize,
    /// How much of the work for that distance is done, from 0 to 1.
    pub fraction: f64,
    /// The states reached so far, at any distance, or the positions decided.
    pub reached: u64,
    /// The ranker's count, or `u64::MAX` if that is less.
    pub states: u64,
    /// Whether it is checking a table that it has loaded or solved. A search then goes through its distances again. A game's
    /// check counts as one more ply.
    pub is_checking: bool,
}

pub(crate) type Listener<'a> = Mutex<Box<dyn FnMut(Progress) -> ControlFlow<()> + Send + 'a>>;

pub(crate) struct Reporter<'s, 'a> {
    listener: Option<&'s Listener<'a>>,
    standing: Mutex<Standing>,
}

struct Standing {
    progress: Progress,
    /// States expanded, and to expand, in this level.
    done: usize,
    work: usize,
    /// Where the work stood before it was begun again. Reports do not fall below that.
    floor: Option<Progress>,
}

impl Standing {
    #[cfg_attr(debug_assertions, inline)]
    fn report(&self) -> Progress {
        let fraction =
            if self.done < self.work { self.done as f64 / self.work as f64 } else { 1.0 };
        let now = Progress { fraction, ..self.progress };
        let Some(floor) = self.floor else { return now };
        let is_past = (now.distance, now.fraction) > (floor.distance, floor.fraction);
        Progress { reached: now.reached.max(floor.reached), ..if is_past { now } else { floor } }
    }
}

impl<'s, 'a> Reporter<'s, 'a> {
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn new(listener: Option<&'s Listener<'a>>, states: u128) -> Self {
        let states = u64::try_from(states).unwrap_or(u64::MAX);
        let progress =
            Progress { distance: 0, fraction: 0.0, reached: 0, states, is_checking: false };
        Self {
            listener,
            standing: Mutex::new(Standing { progress, done: 0, work: 0, floor: None }),
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn start_level(&mut self, distance: usize, reached: usize, work: usize) {
        let standing = self.standing.get_mut().unwrap_or_else(PoisonError::into_inner);
        standing.progress.distance = distance;
        standing.progress.reached = reached as u64;
        standing.done = 0;
        standing.work = work;
    }

    #[inline]
    pub(crate) fn has_listener(&self) -> bool {
        self.listener.is_some()
    }

    /// Says that all further work is the check of a table.
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn start_checking(&mut self) {
        self.standing.get_mut().unwrap_or_else(PoisonError::into_inner).progress.is_checking = true;
    }

    /// Gives a callback for a search that stands in for this one's, and whose counts of states mean nothing to the user.
    /// The callback reports its progress as this one's, with the count that `reached` gives.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn relay<'r>(
        &'r self,
        reached: &'r (dyn Fn() -> usize + Sync),
    ) -> Option<Listener<'r>> {
        const STEPS: usize = 1 << 20;
        let relay = move |progress: Progress| {
            let mut standing = locked(&self.standing);
            standing.progress.distance = progress.distance;
            standing.progress.reached = reached() as u64;
            standing.done = (progress.fraction * STEPS as f64) as usize;
            standing.work = STEPS;
            drop(standing);
            self.add(0, 0).map_or(ControlFlow::Break(()), ControlFlow::Continue)
        };
        self.listener.map(|_| Mutex::new(Box::new(relay) as _))
    }

    /// Gives the error for a stop at this point.
    #[cold]
    #[inline]
    pub(super) fn stopped(&self) -> Error {
        let Progress { distance, is_checking, .. } = locked(&self.standing).report();
        if is_checking { Cause::CheckStopped.into() } else { Cause::Stopped { distance }.into() }
    }

    /// Says that the search starts again. Until it has caught up, it repeats its last report, and so can be stopped.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn begin_again(&mut self) {
        let standing = self.standing.get_mut().unwrap_or_else(PoisonError::into_inner);
        if standing.progress.reached > 0 {
            standing.floor = Some(standing.report());
        }
    }

    /// Counts states that were expanded and found. No thread waits for another's report.
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn add(&self, expanded: usize, found: usize) -> Result<(), Error> {
        let Some(listener) = self.listener else { return Ok(()) };
        let mut listener = match listener.try_lock() {
            Err(TryLockError::WouldBlock) => None,
            // The callback panicked in an earlier search, and that was caught.
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Ok(listener) => Some(listener),
        };

        let progress = {
            let mut standing = locked(&self.standing);
            standing.done += expanded;
            standing.progress.reached += found as u64;
            standing.report()
        };

        match listener.as_mut().map(|report| report(progress)) {
            Some(ControlFlow::Break(())) => Err(self.stopped()),
            _ => Ok(()),
        }
    }
}
