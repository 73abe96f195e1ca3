//! One pass over all the rows, which gives each to the lists or to the buckets.

use super::buckets::{RouteBuckets, most_held};
use super::lists::PlaceLists;
use super::places::Places;
use super::plan::{Leading, RowMoves};
use super::routes::{Route, Row, RowMap};
use super::{Level, Rows, accelerated_apart};
use crate::base::threads::ShareTasks;
use crate::search::layers::SCANNED_TASK;
use crate::search::progress::Reporter;
use alloc::{boxed::Box, vec::Vec};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;

/// A route through a bucket takes as long as a list of `LISTED_PER_ROUTE` states, and of one more for every
/// `PLACES_PER_LISTED` places of the row.
const LISTED_PER_ROUTE: usize = 4;
const PLACES_PER_LISTED: usize = 56;

/// Neighbouring rows often lead to neighbouring rows, so a thread takes up to `LONGEST_TASK` states at a time, as long as
/// that leaves `FEWEST_TASKS` tasks to share.
const LONGEST_TASK: usize = 1 << 20;
const FEWEST_TASKS: usize = 256;

pub(super) struct Sweep<'a> {
    pub(super) leading: &'a Leading,
    pub(super) map: Box<dyn RowMap + 'a>,
    pub(super) places: &'a Places,
}

/// How a level uses buckets.
#[derive(Clone, Copy)]
struct Dense {
    /// A row is dense if it has this many states on the level's side.
    fewest_states: usize,
    most_held: usize,
}

/// One thread's working space. It lasts for the whole level, so that the buckets have time to fill.
struct Worker<'a> {
    /// The rows of one task, with their leads.
    rows: Vec<(Row, u64)>,
    moved: RowMoves,
    routes: Vec<Route>,
    lists: PlaceLists<'a>,
    /// They are made for the first dense row.
    buckets: Option<RouteBuckets<'a>>,
}

impl Sweep<'_> {
    #[inline]
    fn most_held(&self, helpers: Helpers) -> Option<usize> {
        most_held(self.places, self.map.count(), self.leading.moves, helpers.threads())
    }

    /// Gives `None` if every row of the level goes by a list.
    #[inline]
    fn dense_rows(&self, level: &Level<'_>) -> Option<Dense> {
        // Buckets follow every route, where an unseen state of a list drops out after some.
        let listed = LISTED_PER_ROUTE + self.places.len / PLACES_PER_LISTED;
        let fewest_states = (listed as f64 * self.leading.moves as f64 / level.tries) as usize;
        Some(Dense { fewest_states, most_held: self.most_held(level.helpers)? })
    }

    /// Expands the worker's rows, and returns how many states it has expanded and found. Some routes may still wait in its
    /// buckets.
    #[inline(always)]
    fn expand_rows<'a>(
        &'a self,
        level: &'a Level<'_>,
        dense: Option<Dense>,
        Worker { rows, moved, routes, lists, buckets }: &mut Worker<'a>,
    ) -> (usize, usize) {
        let &Level { marks, side, .. } = level;
        let end = rows.last().map_or(0, |&(row, _)| self.places.ranks_of(row).end);
        let mut empty_until = 0;
        let mut expanded = 0;
        let mut found = 0;
        for (row, lead) in rows.drain(..) {
            if row.first + self.places.len <= empty_until {
                continue;
            }
            let states = lists.read(row, side);
            if states == 0 {
                empty_until = marks.end_of_empty_words(self.places.ranks_of(row).end..end, side);
                continue;
            }
            expanded += states;

            self.leading.follow(lead, moved);
            routes.clear();
            self.map.push_routes(&moved.leads, &moved.tables, routes);

            if let Some(Dense { fewest_states, most_held }) = dense
                && states >= fewest_states
                && self.places.is_usual(row)
            {
                let new = || RouteBuckets::new(self.places, marks, side, most_held);
                found += buckets.get_or_insert_with(new).take(row, states, &lists.bits, routes);
            }
            if !routes.is_empty() {
                found += lists.expand(row, side, routes);
            }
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
        let mut worker = Worker {
            rows: Vec::new(),
            moved: RowMoves::new(self.leading.moves),
            routes: Vec::new(),
            lists: PlaceLists::new(self.places, level.marks),
            buckets: None,
        };
        let count = self.map.count();
        let states_each = (level.marks.states / FEWEST_TASKS).clamp(SCANNED_TASK, LONGEST_TASK);
        let each = states_each.div_ceil(self.places.len);

        let mut all_found = 0;
        loop {
            let start = next_row.fetch_add(each, Relaxed).min(count);
            self.map.push_rows(start..count.min(start + each), &mut worker.rows);
            let (expanded, mut found) = accelerated_apart(
                #[inline(always)]
                || self.expand_rows(level, dense, &mut worker),
            );
            if let Some(buckets) =
                worker.buckets.as_mut().filter(|it| it.is_full() || start == count)
            {
                found += buckets.empty(&mut worker.lists);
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

impl Rows for Sweep<'_> {
    #[inline]
    fn fills_buckets(&self, helpers: Helpers) -> bool {
        // A dense row that goes by a list takes up to `PLACES_PER_LISTED` times as long.
        self.most_held(helpers).is_some()
            && self.places.unusual_rows * PLACES_PER_LISTED < self.map.count()
    }

    #[inline]
    fn expand(&self, level: &Level<'_>, reporter: &Reporter<'_, '_>) -> Result<usize, Error> {
        let dense = self.dense_rows(level);
        let next_row = AtomicUsize::new(0);
        let threads = level.helpers.threads().min(level.marks.states.div_ceil(SCANNED_TASK));
        let found =
            level.helpers.map(0..threads, |_| self.work(level, dense, &next_row, reporter))?;
        Ok(found.iter().sum())
    }
}
