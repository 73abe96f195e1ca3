//! Sending the bits of 64 rows through one table of places together.
//!
//! A thread *holds* a copy of each dense row whose routes wait in its buckets. In a forward level the copy has the states of
//! the level. In a backward level it gathers the places that have a neighbour in the level, and is marked once at the end.

use super::accelerated_apart;
use super::lists::PlaceLists;
use super::outlet::Outlet;
use super::places::{Place, Places};
use super::plan::PlannedRows;
use super::routes::{Route, Row};
use crate::search::marks::{Marks, Side};
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::{BitRows, Quad};

/// The routes that go together: one for each bit of a word.
const FULL: usize = 64;
/// With fewer routes than this in a bucket, lists are as quick even for full rows.
const FEWEST_ROUTES: usize = 8;
/// A thread holds enough rows to fill each bucket this many times, so that few are sent half empty.
const FILLINGS: usize = 8;
/// But all the threads together hold at most one row in this many...
const ROWS_PER_HELD: usize = 8;
/// ... or each holds as many as fit this many bits, if that is more.
const FREELY_HELD_BITS: usize = 1 << 24;

/// The marks of about this many states are being fetched while one row is read or written.
const STATES_AHEAD: usize = 1 << 12;

/// A row that is held.
struct Held {
    first: usize,
    /// The number of its states on the level's side.
    states: usize,
}

/// A route that waits in a bucket.
#[derive(Clone, Copy)]
struct PendingRoute {
    /// The number of its own row among those that are held.
    held: usize,
    /// The first rank of the row that it leads to.
    to: usize,
}

/// One thread's buckets.
pub(super) struct RouteBuckets<'a> {
    /// There is one for each table of places and each symmetry.
    buckets: Vec<Vec<PendingRoute>>,
    held: Vec<Held>,
    most_held: usize,
    sender: Sender<'a>,
}

/// Sends the bits of a bucket.
struct Sender<'a> {
    places: &'a Places,
    /// The number of states in each row.
    len: usize,
    /// The marks of a row are fetched this many routes before they are needed.
    routes_ahead: usize,
    /// The copies of the rows that are held, one after another.
    copies: Vec<Quad>,
    rows: BitRows,
    /// A word for each place, before and after the move. Each has a spare word, for a move that does not apply.
    before: Vec<u64>,
    after: Vec<u64>,
    /// In a forward level, the held rows whose columns `before` has.
    transposed: Vec<usize>,
    /// Working space for `Places::of_usual_route`.
    composed: Vec<Place>,
}

/// The rows that each thread holds before it empties its buckets.
pub(super) struct Holding {
    pub(super) rows: usize,
    /// The memory of one thread's buckets.
    pub(super) bytes: u128,
}

#[inline]
pub(super) fn bits_per_held_row(places: &Places) -> usize {
    places.len.next_multiple_of(8 * size_of::<Quad>())
}

/// Gives how many rows each of `threads` threads may hold beside the marks of all states.
#[inline]
pub(super) fn allowed_rows(rows: &PlannedRows<'_>, threads: usize) -> usize {
    let share = rows.map.count() / ROWS_PER_HELD / threads;
    share.max(FREELY_HELD_BITS / bits_per_held_row(rows.places))
}

impl Holding {
    /// Gives `None` if `threads` threads cannot fill their buckets well enough with about `allowed` rows each.
    #[inline]
    pub(super) fn of(rows: &PlannedRows<'_>, threads: usize, allowed: usize) -> Option<Self> {
        let count = rows.map.count();
        let moves = rows.leading.moves;
        let buckets = rows.places.tables.checked_mul(rows.places.symmetries)?;
        let wanted = buckets.checked_mul(FILLINGS * FULL)?.div_ceil(moves.max(1));
        let held = wanted.min(allowed).clamp(1, count.max(1)).next_multiple_of(FULL);

        let routes = held.min(count / threads).saturating_mul(moves);
        let waiting = 2 * routes.min(buckets * FULL) as u128 * size_of::<PendingRoute>() as u128;
        let bits = (held + 4 * FULL) as u128 * bits_per_held_row(rows.places) as u128;
        (buckets * FEWEST_ROUTES <= routes)
            .then_some(Self { rows: held, bytes: waiting + bits / 8 })
    }
}

impl<'a> RouteBuckets<'a> {
    #[inline]
    pub(super) fn new(places: &'a Places, most_held: usize) -> Self {
        let len = places.ranks_of(places.usual_row(0)).len();
        let rows = BitRows::new(len);
        let copies = Vec::with_capacity(most_held * rows.quads());
        let before = vec![0; rows.columns() + 1];
        let after = vec![0; before.len()];
        Self {
            buckets: vec![Vec::new(); places.tables * places.symmetries],
            held: Vec::new(),
            most_held,
            sender: Sender {
                places,
                len,
                routes_ahead: (STATES_AHEAD / len).clamp(2, FULL / 4),
                copies,
                rows,
                before,
                after,
                transposed: Vec::new(),
                composed: Vec::new(),
            },
        }
    }

    /// Takes the routes from a usual row that lead to usual rows, and leaves the others. The row has `states` states on
    /// the level's side, which `bits` gives. Returns how many states are new from the buckets that this has filled.
    #[inline(always)]
    pub(super) fn take(
        &mut self,
        row: Row,
        states: usize,
        bits: &[Quad],
        routes: &mut Vec<Route>,
        outlet: &mut impl Outlet,
    ) -> usize {
        let Sender { places, ref mut copies, .. } = self.sender;
        let is_forward = outlet.backward_marks().is_none();
        let held = self.held.len();
        self.held.push(Held { first: row.first, states });
        let bits = &bits[..self.sender.rows.quads()];
        copies.extend(bits.iter().map(|&quad| if is_forward { quad } else { [0; _] }));

        let mut found = 0;
        let mut left = 0;
        let all = &mut routes[..];
        for index in 0..all.len() {
            let Route { table, symmetry, to } = all[index];
            if !places.is_usual(to) {
                all[left] = all[index];
                left += 1;
                continue;
            }

            let bucket =
                &mut self.buckets[table as usize * places.symmetries + usize::from(symmetry)];
            bucket.push(PendingRoute { held, to: to.first });
            if bucket.len() == FULL {
                found += self.sender.send(&all[index], bucket, outlet);
                bucket.clear();
            }
        }
        routes.truncate(left);
        found
    }

    /// Whether it holds as many rows as it should.
    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.held.len() >= self.most_held
    }

    /// Sends all that waits and lets go of the rows. Returns how many states are new.
    #[inline]
    pub(super) fn empty(&mut self, lists: &mut PlaceLists<'_>, outlet: &mut impl Outlet) -> usize {
        let Sender { places, len, .. } = self.sender;
        let quads = self.sender.rows.quads();
        let mut found = 0;
        for (index, bucket) in self.buckets.iter_mut().enumerate() {
            let route_to = |first: usize| Route {
                table: (index / places.symmetries) as u32,
                symmetry: (index % places.symmetries) as _,
                to: places.usual_row(first),
            };
            // A bucket takes as long however few its routes are.
            if bucket.iter().map(|route| self.held[route.held].states).sum::<usize>() > len {
                found += self.sender.send(&route_to(0), bucket, outlet);
                bucket.clear();
            }
            for PendingRoute { held, to } in bucket.drain(..) {
                let row = places.usual_row(self.held[held].first);
                if let Some(marks) = outlet.backward_marks() {
                    marks.read_side(
                        places.ranks_of(row),
                        Side::Unseen,
                        lists.bits.as_flattened_mut(),
                    );
                } else {
                    lists.bits[..quads]
                        .copy_from_slice(&self.sender.copies[held * quads..][..quads]);
                }
                found += lists.expand(row, &[route_to(to)], outlet);
            }
        }

        if let Some(marks) = outlet.backward_marks() {
            found += self.sender.open_copies(&self.held, marks);
        }
        self.held.clear();
        self.sender.copies.clear();
        self.sender.transposed.clear();
        found
    }
}

impl Sender<'_> {
    /// Follows routes that have the table and the symmetry of `like`. Returns how many states are new.
    #[inline]
    fn send(&mut self, like: &Route, routes: &[PendingRoute], outlet: &mut impl Outlet) -> usize {
        accelerated_apart(
            #[inline(always)]
            || {
                for route in routes.iter().take(self.routes_ahead) {
                    self.prefetch(Some(route), outlet);
                }
                match outlet.backward_marks() {
                    None => self.send_forward(like, routes, outlet),
                    Some(marks) => {
                        self.fetch_back(like, routes, marks, outlet);
                        0
                    }
                }
            },
        )
    }

    /// Starts to fetch the marks of the row that a route leads to.
    #[inline(always)]
    fn prefetch(&self, route: Option<&PendingRoute>, outlet: &impl Outlet) {
        if let Some(route) = route {
            outlet.prefetch_row(route.to, self.len);
        }
    }

    /// Marks what the copies have gathered in a backward level, and returns how many states are new.
    #[inline]
    fn open_copies(&self, held: &[Held], marks: &Marks) -> usize {
        accelerated_apart(
            #[inline(always)]
            || {
                let mut copies = self.copies.chunks(self.rows.quads());
                let mut found = 0;
                for run in held.chunk_by(|row, next| row.first + self.len == next.first) {
                    let own = run[0].first..run[0].first + run.len() * self.len;
                    for (&Held { first, .. }, copy) in run.iter().zip(&mut copies) {
                        found += marks.open_own_chosen(
                            first..first + self.len,
                            copy.as_flattened(),
                            &own,
                        );
                    }
                }
                found
            },
        )
    }

    #[inline(always)]
    fn send_forward(
        &mut self,
        like: &Route,
        routes: &[PendingRoute],
        outlet: &mut impl Outlet,
    ) -> usize {
        let len = self.len;
        let quads = self.rows.quads();
        let copy = |route: &PendingRoute| &self.copies[route.held * quads..][..quads];
        let keeps_places = self.places.keeps_every_place(like);

        // Where each move has one table, one bucket after another has the same rows.
        if keeps_places
            || !routes.iter().map(|route| route.held).eq(self.transposed.iter().copied())
        {
            for (index, route) in routes.iter().enumerate() {
                self.rows
                    .row(index)
                    .iter_mut()
                    .zip(copy(route))
                    .for_each(|(quad, &own)| *quad = own);
            }
            if !keeps_places {
                self.rows.write_columns(&mut self.before);
                self.transposed.clear();
                self.transposed.extend(routes.iter().map(|route| route.held));
            }
        }

        if !keeps_places {
            let after = &mut self.after[..=len];
            after.fill(0);
            let table = self.places.of_usual_route(like, &mut self.composed);
            for (word, &place) in self.before.iter().zip(table) {
                after[place as usize] |= word;
            }
            after[len] = 0;
            self.rows.read_columns(&self.after);
        }

        let mut found = 0;
        for (index, route) in routes.iter().enumerate() {
            self.prefetch(routes.get(index + self.routes_ahead), outlet);
            found +=
                outlet.take_bits(route.to..route.to + len, self.rows.row(index).as_flattened());
        }
        found
    }

    #[inline(always)]
    fn fetch_back(
        &mut self,
        like: &Route,
        routes: &[PendingRoute],
        marks: &Marks,
        outlet: &impl Outlet,
    ) {
        let len = self.len;
        for (index, route) in routes.iter().enumerate() {
            self.prefetch(routes.get(index + self.routes_ahead), outlet);
            marks.read_behind(route.to..route.to + len, self.rows.row(index).as_flattened_mut());
        }

        if !self.places.keeps_every_place(like) {
            self.rows.write_columns(&mut self.before);
            let before = &mut self.before[..=len];
            before[len] = 0;
            for (word, &place) in
                self.after.iter_mut().zip(self.places.of_usual_route(like, &mut self.composed))
            {
                *word = before[place as usize];
            }
            self.rows.read_columns(&self.after);
        }

        let quads = self.rows.quads();
        for (index, route) in routes.iter().enumerate() {
            let copy = &mut self.copies[route.held * quads..][..quads];
            for (own, quad) in copy.iter_mut().zip(self.rows.row(index)) {
                *own = core::array::from_fn(|word| own[word] | quad[word]);
            }
        }
    }
}
