//! One pass over all the rows, which gives each to the lists or to the buckets.

use super::buckets::{Buckets, Writes};
use super::lists::Lists;
use super::places::{Place, Places};
use super::plan::{Followed, Leading};
use super::routes::{Route, RowMap};
use super::{Level, Rows};
use crate::base::threads::ShareTasks;
use crate::search::layers::SCANNED_TASK;
use crate::search::marks::Side;
use crate::search::progress::Reporter;
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;
use permrank_runtime::__solvers::{Helpers, accelerated};
use permrank_runtime::Error;
use std::sync::{Mutex, PoisonError};

/// A route through a bucket takes as long as sending one listed place, and one more for this many places of the row.
const PLACES_PER_LISTED: usize = 48;

pub(super) struct Sweep<'a, P> {
    pub(super) leading: &'a Leading,
    pub(super) map: Box<dyn RowMap + 'a>,
    pub(super) places: &'a Places<P>,
}

/// One thread's working space. It passes from task to task, so that the buckets have time to fill.
struct Worker<'a, P> {
    followed: Followed,
    routes: Vec<Route>,
    lists: Lists<'a, P>,
    /// It is made for the first dense row.
    buckets: Option<Buckets<'a, P>>,
}

impl<P: Place> Sweep<'_, P> {
    /// Whether each thread has enough routes to fill its buckets in good part, and the memory for them.
    fn has_buckets(&self, helpers: Helpers) -> bool {
        let routes = self.map.count().saturating_mul(self.leading.moves);
        Buckets::are_worthwhile(self.places, routes, helpers.threads())
    }

    /// Gives the fewest states of the level's side that make a row dense.
    fn fewest_dense(&self, level: &Level<'_>) -> usize {
        if !self.has_buckets(level.helpers) {
            return usize::MAX;
        }
        let forward = 2 + self.places.len / PLACES_PER_LISTED;
        (forward as f64 * self.leading.moves as f64 / level.tries) as usize
    }

    /// Gives the ranks of some rows that lie well inside them, so that writing their marks touches those of no other row.
    fn ranks_owned_by(&self, rows: &Range<usize>) -> Range<usize> {
        let (first, _) = self.map.row(rows.start);
        let (last, _) = self.map.row(rows.end - 1);
        first.first + 128..self.places.ranks_of(last).end.saturating_sub(128)
    }

    /// Returns how many states it has expanded and found. Some routes may still wait in the worker's buckets.
    #[inline(always)]
    fn expand_rows<'a>(
        &'a self,
        rows: Range<usize>,
        level: &'a Level<'_>,
        fewest_dense: usize,
        Worker { followed, routes, lists, buckets }: &mut Worker<'a, P>,
    ) -> (usize, usize) {
        let &Level { marks, side, .. } = level;
        let owned = self.ranks_owned_by(&rows);
        let mut expanded = 0;
        let mut found = 0;
        for (row, lead) in rows.map(|index| self.map.row(index)) {
            let ranks = self.places.ranks_of(row);
            let states = lists.read(row, side);
            if states == 0 {
                continue;
            }
            expanded += states;

            self.leading.follow(lead, followed);
            routes.clear();
            self.map.push_routes(&followed.leads, &followed.tables, routes);

            if states >= fewest_dense && self.places.is_usual(row) {
                let is_owned = owned.start <= ranks.start && ranks.end <= owned.end;
                let is_alone = !marks.is_shared || side == Side::Unseen && is_owned;
                let writes = if is_alone { Writes::Alone } else { Writes::Shared };
                let buckets = buckets.get_or_insert_with(|| Buckets::new(self.places, marks, side));
                found += buckets.take(row, states, writes, routes);
            }
            if !routes.is_empty() {
                found += lists.expand(row, side, routes);
            }
        }
        (expanded, found)
    }
}

impl<P: Place> Rows for Sweep<'_, P> {
    fn fills_buckets(&self, helpers: Helpers) -> bool {
        // A dense row that goes by a list takes up to `PLACES_PER_LISTED` times as long.
        self.has_buckets(helpers) && self.places.unusual_rows * PLACES_PER_LISTED < self.map.count()
    }

    fn expand(&self, level: &Level<'_>, reporter: &Reporter<'_, '_>) -> Result<usize, Error> {
        let fewest_dense = self.fewest_dense(level);
        let idle = Mutex::new(Vec::new());
        let idle_workers = || idle.lock().unwrap_or_else(PoisonError::into_inner);
        let new_worker = || Worker {
            followed: Followed::new(self.leading.moves),
            routes: Vec::new(),
            lists: Lists::new(self.places, level.marks),
            buckets: None,
        };

        let count = self.map.count();
        let each = SCANNED_TASK.div_ceil(self.places.len);
        let in_tasks = level.helpers.map((0..count).step_by(each), |start| {
            let taken = idle_workers().pop();
            let mut worker = taken.unwrap_or_else(new_worker);
            let rows = start..count.min(start + each);
            let (expanded, found) = accelerated(
                #[inline(always)]
                || self.expand_rows(rows, level, fewest_dense, &mut worker),
            );
            idle_workers().push(worker);
            reporter.add(expanded, found).map(|()| found)
        })?;

        let workers = idle.into_inner().unwrap_or_else(PoisonError::into_inner);
        let unfinished = workers.into_iter().filter_map(|it| Some((it.buckets?, it.lists)));
        let at_the_end = level.helpers.map(unfinished, |(buckets, mut lists)| {
            let found = buckets.finish(&mut lists);
            reporter.add(0, found).map(|()| found)
        })?;
        Ok(in_tasks.iter().chain(&at_the_end).sum())
    }
}
