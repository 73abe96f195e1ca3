//! Finding out by the clock whether threads pay.
//!
//! Threads can compute a scan's images, but one thread must strike them out. Handing an image over can cost more than
//! computing it, and only the user's closure decides that. So a round is timed alone, and threads then go on for a stretch of
//! rounds, for as long as they beat that time. Each stretch is twice as long as the last, so the trials cost next to nothing.

use std::time::{Duration, Instant};

/// A round that one thread does in less time does not repay starting another.
const WORTH_A_THREAD: Duration = Duration::from_micros(500);
const FIRST_STRETCH: usize = 16;
/// Threads must save a tenth, or the noise of the clock would decide.
const MOST_SHARE: f64 = 0.9;

pub(super) struct Pace {
    start: Instant,
    stage: Stage,
    stretch: usize,
}

#[derive(Clone, Copy)]
enum Stage {
    /// The last of these rounds is timed.
    Alone { rounds_left: usize },
    /// `alone` is the time of a unit of work without threads, and `gain` is what they have saved beyond their share.
    OnThreads { rounds_left: usize, alone: f64, gain: f64 },
}

impl Pace {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            start: Instant::now(),
            stage: Stage::Alone { rounds_left: 1 },
            stretch: FIRST_STRETCH / 2,
        }
    }

    /// For the next round.
    #[inline]
    pub(super) fn wants_threads(&self) -> bool {
        matches!(self.stage, Stage::OnThreads { .. })
    }

    #[inline]
    pub(super) fn end_round(&mut self, work: usize) {
        let start = core::mem::replace(&mut self.start, Instant::now());
        self.record(self.start - start, work);
    }

    #[inline]
    fn record(&mut self, time: Duration, work: usize) {
        let seconds = time.as_secs_f64();
        self.stage = match self.stage {
            Stage::Alone { rounds_left: 1 } if time < WORTH_A_THREAD => self.stage,
            Stage::Alone { rounds_left: 1 } => {
                self.stretch = self.stretch.saturating_mul(2);
                Stage::OnThreads {
                    rounds_left: self.stretch,
                    alone: seconds / work as f64,
                    gain: 0.0,
                }
            }
            Stage::Alone { rounds_left } => Stage::Alone { rounds_left: rounds_left - 1 },
            Stage::OnThreads { rounds_left, alone, gain } => {
                let gain = gain + MOST_SHARE * alone * work as f64 - seconds;
                if gain < 0.0 || rounds_left == 1 {
                    Stage::Alone { rounds_left }
                } else {
                    Stage::OnThreads { rounds_left: rounds_left - 1, alone, gain }
                }
            }
        };
    }
}

#[cfg(test)]
mod tests {
    use super::{Duration, Pace};

    /// Of 1,000 rounds that take so many microseconds each way.
    fn rounds_on_threads(alone: u64, on_threads: u64) -> usize {
        let mut pace = Pace::new();
        let mut count = 0;
        for _ in 0..1000 {
            let has_threads = pace.wants_threads();
            count += usize::from(has_threads);
            pace.record(Duration::from_micros(if has_threads { on_threads } else { alone }), 100);
        }
        count
    }

    #[test]
    fn all_but_the_trials_go_the_faster_way() {
        // Stretches of 16, 32, … 512 rounds cover the thousand, so there are six trials.
        assert_eq!(rounds_on_threads(2000, 1200), 1000 - 6);
        assert_eq!(rounds_on_threads(2000, 2500), 6);
        assert_eq!(rounds_on_threads(100, 10), 0);
    }
}
