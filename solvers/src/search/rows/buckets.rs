//! Sending the bits of 64 rows through one table of places together.

use super::lists::Lists;
use super::places::{Place, Places};
use super::routes::{Route, Row};
use crate::base::memory::has_room_for;
use crate::search::marks::{Marks, Side};
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::{BitRows, accelerated};

/// The routes that go together: one for each bit of a word.
const FULL: usize = 64;
/// With fewer routes than this in a bucket, lists are as quick even for full rows.
const FEWEST_ROUTES: usize = 8;

/// Whether another thread may write to the words of marks that a route ends in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Writes {
    Alone,
    Shared,
}

/// A route that waits in a bucket. Its rows are given by their first ranks.
#[derive(Clone, Copy)]
struct Waiting {
    /// The bits are read in the first row and written in the second. So in a backward level the route leads to the first.
    read: usize,
    written: usize,
    writes: Writes,
}

/// The routes that have one table of places and one symmetry.
#[derive(Clone, Default)]
struct Bucket {
    routes: Vec<Waiting>,
    /// The number of states that lists would send along them.
    states: usize,
}

/// One thread's buckets.
pub(super) struct Buckets<'a, P> {
    buckets: Vec<Bucket>,
    sender: Sender<'a, P>,
}

/// Sends the bits of a bucket.
struct Sender<'a, P> {
    places: &'a Places<P>,
    marks: &'a Marks,
    side: Side,
    /// The number of states in each row.
    len: usize,
    rows: BitRows,
    /// A word for each place, before and after the move. Each has a spare word, for a move that does not apply.
    before: Vec<u64>,
    after: Vec<u64>,
    /// Working space for `Places::of_usual_route`.
    composed: Vec<P>,
}

impl<'a, P: Place> Buckets<'a, P> {
    /// Whether `threads` threads can fill their buckets well enough from `routes` routes, and have the memory for them.
    pub(super) fn are_worthwhile(places: &Places<P>, routes: usize, threads: usize) -> bool {
        let buckets = places.tables as u128 * places.symmetries as u128 * threads as u128;
        let waiting = (routes as u128).min(buckets * FULL as u128) * size_of::<Waiting>() as u128;
        let words = threads as u128 * 4 * places.len as u128;
        buckets * FEWEST_ROUTES as u128 <= routes as u128 && has_room_for(2 * waiting + 8 * words)
    }

    pub(super) fn new(places: &'a Places<P>, marks: &'a Marks, side: Side) -> Self {
        let len = places.ranks_of(places.usual_row(0)).len();
        let rows = BitRows::new(len.div_ceil(64));
        let before = vec![0; rows.columns() + 1];
        let after = vec![0; before.len()];
        Self {
            buckets: vec![Bucket::default(); places.tables * places.symmetries],
            sender: Sender { places, marks, side, len, rows, before, after, composed: Vec::new() },
        }
    }

    /// Takes the routes from a usual row that lead to usual rows, and leaves the others. The row has `states` states of
    /// the level's side. Returns how many states are new from the buckets that this has filled.
    #[inline(always)]
    pub(super) fn take(
        &mut self,
        row: Row,
        states: usize,
        writes: Writes,
        routes: &mut Vec<Route>,
    ) -> usize {
        let Sender { places, marks, side, len, .. } = self.sender;
        let mut found = 0;
        let mut left = 0;
        for index in 0..routes.len() {
            let route = &routes[index];
            if !places.is_usual(route.to) {
                routes[left] = *route;
                left += 1;
                continue;
            }

            marks.prefetch_from(route.to.first, len);
            let (read, written) = match side {
                Side::Frontier => (row.first, route.to.first),
                Side::Unseen => (route.to.first, row.first),
            };
            let symmetry = route.symmetry.map_or(0, usize::from);
            let bucket = &mut self.buckets[route.table as usize * places.symmetries + symmetry];
            bucket.routes.push(Waiting { read, written, writes });
            bucket.states += states;
            if bucket.routes.len() == FULL {
                found += self.sender.send(route, &bucket.routes);
                bucket.routes.clear();
                bucket.states = 0;
            }
        }
        routes.truncate(left);
        found
    }

    /// Empties every bucket, and returns how many states are new.
    pub(super) fn finish(mut self, lists: &mut Lists<'_, P>) -> usize {
        let Sender { places, side, len, .. } = self.sender;
        let mut found = 0;
        for (index, Bucket { routes, states }) in self.buckets.iter().enumerate() {
            let route_to = |first: usize| Route {
                table: (index / places.symmetries) as u32,
                symmetry: places.has_symmetries().then_some((index % places.symmetries) as _),
                to: places.usual_row(first),
            };
            // A bucket takes as long however few its routes are.
            if *states > len {
                found += self.sender.send(&route_to(0), routes);
                continue;
            }

            for &Waiting { read, written, .. } in routes {
                let (from, to) =
                    if side == Side::Frontier { (read, written) } else { (written, read) };
                lists.read(places.usual_row(from), side);
                found += lists.expand(places.usual_row(from), side, &[route_to(to)]);
            }
        }
        found
    }
}

impl<P: Place> Sender<'_, P> {
    /// Follows routes that have the table and the symmetry of `like`. Returns how many states are new.
    #[inline(never)]
    fn send(&mut self, like: &Route, routes: &[Waiting]) -> usize {
        accelerated(
            #[inline(always)]
            || {
                let Self { marks, len, .. } = *self;
                for (index, route) in routes.iter().enumerate() {
                    let ranks = route.read..route.read + len;
                    match self.side {
                        Side::Frontier => {
                            marks.read_side(ranks, Side::Frontier, self.rows.row(index))
                        }
                        Side::Unseen => marks.read_behind(ranks, self.rows.row(index)),
                    };
                }

                if !self.places.keeps_every_place(like) {
                    self.move_places(like);
                }

                let mut found = 0;
                for (index, route) in routes.iter().enumerate() {
                    let ranks = route.written..route.written + len;
                    let is_shared = route.writes == Writes::Shared;
                    found += marks.open_chosen(ranks, self.rows.row(index), is_shared);
                }
                found
            },
        )
    }

    /// Moves the bits of all the rows along a route, or back along it in a backward level.
    #[inline(always)]
    fn move_places(&mut self, route: &Route) {
        let table = self.places.of_usual_route(route, &mut self.composed);
        self.rows.write_columns(&mut self.before);
        let before = &mut self.before[..=self.len];
        let after = &mut self.after[..=self.len];
        match self.side {
            Side::Frontier => {
                after.fill(0);
                for (word, place) in before.iter().zip(table) {
                    after[place.index()] |= word;
                }
                after[self.len] = 0;
            }
            Side::Unseen => {
                before[self.len] = 0;
                for (word, place) in after.iter_mut().zip(table) {
                    *word = before[place.index()];
                }
            }
        }
        self.rows.read_columns(&self.after);
    }
}
