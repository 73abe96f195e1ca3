//! One thread's work on rows: it gives each to the lists or to the buckets.

use super::buckets::RouteBuckets;
use super::lists::PlaceLists;
use super::outlet::Outlet;
use super::plan::{PlannedRows, RowMoves};
use super::routes::{Route, Row};
use alloc::vec::Vec;

/// A route through a bucket takes as long as a list of `LISTED_PER_ROUTE` states, and of one more for every
/// `PLACES_PER_LISTED` places of the row.
const LISTED_PER_ROUTE: usize = 4;
pub(super) const PLACES_PER_LISTED: usize = 56;

/// How a level uses buckets.
#[derive(Clone, Copy)]
pub(super) struct Dense {
    /// A row is dense if it has this many states on the level's side.
    fewest_states: usize,
    most_held: usize,
}

impl Dense {
    /// `tries` is the number of moves that a state is expected to make in a list.
    #[inline]
    pub(super) fn new(rows: &PlannedRows<'_>, tries: f64, most_held: usize) -> Self {
        // Buckets follow every route, where an unseen state of a list drops out after some.
        let listed = LISTED_PER_ROUTE + rows.places.len / PLACES_PER_LISTED;
        let fewest_states = (listed as f64 * rows.leading.moves as f64 / tries) as usize;
        Self { fewest_states, most_held }
    }
}

/// It lasts for the whole level, so that the buckets have time to fill.
pub(super) struct RowWorker<'a> {
    rows: &'a PlannedRows<'a>,
    /// It is `None` if every row of the level goes by a list.
    dense: Option<Dense>,
    moved: RowMoves,
    routes: Vec<Route>,
    lists: PlaceLists<'a>,
    /// They are made for the first dense row.
    buckets: Option<RouteBuckets<'a>>,
}

impl<'a> RowWorker<'a> {
    #[inline]
    pub(super) fn new(rows: &'a PlannedRows<'a>, dense: Option<Dense>) -> Self {
        let moved = RowMoves::new(rows.leading.moves);
        let lists = PlaceLists::new(rows.places);
        Self { rows, dense, moved, routes: Vec::new(), lists, buckets: None }
    }

    /// Gives the words in which `expand` looks for the states of a row.
    #[inline(always)]
    pub(super) fn row_words(&mut self) -> &mut [u64] {
        self.lists.bits.as_flattened_mut()
    }

    /// Expands the `states` states that `row_words` has, and returns how many are new. Some routes may still wait in the
    /// buckets.
    #[inline(always)]
    pub(super) fn expand(
        &mut self,
        (row, lead): (Row, u64),
        states: usize,
        outlet: &mut impl Outlet,
    ) -> usize {
        let Self { rows, dense, moved, routes, lists, buckets } = self;
        rows.leading.follow(lead, moved);
        routes.clear();
        rows.map.push_routes(&moved.leads, &moved.tables, routes);

        let mut found = 0;
        if let Some(Dense { fewest_states, most_held }) = *dense
            && states >= fewest_states
            && rows.places.is_usual(row)
        {
            let buckets = buckets.get_or_insert_with(|| RouteBuckets::new(rows.places, most_held));
            found += buckets.take(row, states, &lists.bits, routes, outlet);
        }
        if !routes.is_empty() {
            found += lists.expand(row, routes, outlet);
        }
        found
    }

    /// Whether the buckets hold as many rows as they should.
    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.buckets.as_ref().is_some_and(RouteBuckets::is_full)
    }

    /// Sends all that waits in the buckets, and returns how many states are new.
    #[inline]
    pub(super) fn empty(&mut self, outlet: &mut impl Outlet) -> usize {
        self.buckets.as_mut().map_or(0, |buckets| buckets.empty(&mut self.lists, outlet))
    }
}
