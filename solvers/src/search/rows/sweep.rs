//! One pass over all the rows of a search in memory.

use super::buckets::{Holding, allowed_rows};
use super::outlet::ToMarks;
use super::plan::PlannedRows;
use super::routes::Row;
use super::worker::{Dense, PLACES_PER_LISTED, RowWorker};
use super::{Level, Rows, accelerated_apart};
use crate::base::threads::ShareTasks;
use crate::search::layers::SCANNED_TASK;
use crate::search::progress::Reporter;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;

/// Neighbouring rows often lead to neighbouring rows, so a thread takes up to `LONGEST_TASK` states at a time, as long as
/// that leaves `FEWEST_TASKS` tasks to share.
const LONGEST_TASK: usize = 1 << 20;
const FEWEST_TASKS: usize = 256;

impl PlannedRows<'_> {
    /// Gives the most rows that a thread holds between two tasks, or `None` if buckets would not pay or not fit in memory.
    #[inline]
    fn most_held(&self, helpers: Helpers) -> Option<usize> {
        let threads = helpers.threads();
        let Holding { rows, bytes } = Holding::of(self, threads, allowed_rows(self, threads))?;
        self.places.has_room_to_work(threads as u128 * bytes).then_some(rows)
    }

    /// Expands the rows of one task, and returns how many states it has expanded and found.
    #[inline(always)]
    fn expand_task(
        &self,
        task: &mut Vec<(Row, u64)>,
        worker: &mut RowWorker<'_>,
        mut outlet: ToMarks<'_>,
    ) -> (usize, usize) {
        let ToMarks { marks, side } = outlet;
        let end = task.last().map_or(0, |&(row, _)| self.places.ranks_of(row).end);
        let mut empty_until = 0;
        let mut expanded = 0;
        let mut found = 0;
        for (row, lead) in task.drain(..) {
            if row.first + self.places.len <= empty_until {
                continue;
            }
            let ranks = self.places.ranks_of(row);
            let states = marks.read_side(ranks.clone(), side, worker.row_words());
            if states == 0 {
                empty_until = marks.end_of_empty_words(ranks.end..end, side);
                continue;
            }
            expanded += states;
            found += worker.expand((row, lead), states, &mut outlet);
        }
        (expanded, found)
    }

    /// Does one thread's share of a level, and returns how many states it has found. It takes tasks from the row that
    /// `next_row` names, until that is past the last.
    #[inline]
    fn work(
        &self,
        level: &Level<'_>,
        dense: Option<Dense>,
        next_row: &AtomicUsize,
        reporter: &Reporter<'_, '_>,
    ) -> Result<usize, Error> {
        let mut worker = RowWorker::new(self, dense);
        let mut outlet = ToMarks { marks: level.marks, side: level.side };
        let mut task = Vec::new();
        let count = self.map.count();
        let states_each = (level.marks.states / FEWEST_TASKS).clamp(SCANNED_TASK, LONGEST_TASK);
        let each = states_each.div_ceil(self.places.len);

        let mut all_found = 0;
        loop {
            let start = next_row.fetch_add(each, Relaxed).min(count);
            self.map.push_rows(start..count.min(start + each), &mut task);
            let (expanded, mut found) = accelerated_apart(
                #[inline(always)]
                || self.expand_task(&mut task, &mut worker, outlet),
            );
            if worker.is_full() || start == count {
                found += worker.empty(&mut outlet);
            }

            all_found += found;
            if start < count || found > 0 {
                reporter.add(expanded, found).inspect_err(|_| next_row.store(count, Relaxed))?;
            }
            if start == count {
                return Ok(all_found);
            }
        }
    }
}

impl Rows for PlannedRows<'_> {
    #[inline]
    fn fills_buckets(&self, helpers: Helpers) -> bool {
        // A dense row that goes by a list takes up to `PLACES_PER_LISTED` times as long.
        self.most_held(helpers).is_some()
            && self.places.unusual_rows * PLACES_PER_LISTED < self.map.count()
    }

    #[inline]
    fn expand(&self, level: &Level<'_>, reporter: &Reporter<'_, '_>) -> Result<usize, Error> {
        let dense = self.most_held(level.helpers).map(|held| Dense::new(self, level.tries, held));
        let next_row = AtomicUsize::new(0);
        let threads = level.helpers.threads().min(level.marks.states.div_ceil(SCANNED_TASK));
        let found =
            level.helpers.map(0..threads, |_| self.work(level, dense, &next_row, reporter))?;
        Ok(found.iter().sum())
    }
}
