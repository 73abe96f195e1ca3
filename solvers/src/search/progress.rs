//! Telling the user how far a search has come.

use crate::base::error::Cause;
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
        let progress = Progress { distance: 0, fraction: 0.0, reached: 0, states };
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
            let mut standing = self.standing.lock().unwrap_or_else(PoisonError::into_inner);
            standing.done += expanded;
            standing.progress.reached += found as u64;
            standing.report()
        };

        match listener.as_mut().map(|report| report(progress)) {
            Some(ControlFlow::Break(())) => {
                Err(Cause::Stopped { distance: progress.distance }.into())
            }
            _ => Ok(()),
        }
    }
}
