//! Sending a list of a row's places along each of its routes. It serves rows with few states, and those that fill no bucket.

use super::places::{Place, Places, through};
use super::routes::{Route, Row};
use crate::search::marks::{Marks, Side};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use permrank_runtime::__solvers::{Chunk, accelerated, top_bits};

/// A list with at least one place in so many goes through a byte for each place, and a shorter one
/// straight to the marks. Without the second way, a search whose levels are thin takes over twice as long.
const PLACES_PER_LISTED: usize = 32;
/// The same for the unseen places of a backward level. Without it, the corners of the cube take a quarter longer.
const PLACES_PER_UNSEEN: usize = 8;

/// The marks of a row are fetched this many routes before they are needed.
const ROUTES_AHEAD: usize = 4;

/// One thread's working space.
pub(super) struct Lists<'a, P> {
    places: &'a Places<P>,
    marks: &'a Marks,
    /// The states of the row that was last read, as bits.
    pub(super) bits: Vec<Chunk>,
    list: Vec<P>,
    /// A byte for each mark of a row, from the start of its first word. All are 0 between moves.
    flags: Vec<u8>,
    /// The same for the row that unseen places ask.
    ahead: Vec<u8>,
}

/// Moves the places for which `stays` gives 1 to the front, and returns how many they are.
#[inline(always)]
fn keep<P: Place>(list: &mut [P], stays: impl Fn(P) -> usize) -> usize {
    let mut left = 0;
    for read in 0..list.len() {
        let place = list[read];
        list[left] = place;
        left += stays(place);
    }
    left
}

impl<'a, P: Place> Lists<'a, P> {
    pub(super) fn new(places: &'a Places<P>, marks: &'a Marks) -> Self {
        let flags = || vec![0; (places.len + 2 * 64).next_multiple_of(64)];
        let list = Vec::with_capacity(places.len);
        Self {
            places,
            marks,
            bits: vec![[0; _]; places.len.div_ceil(8 * size_of::<Chunk>())],
            list,
            flags: flags(),
            ahead: flags(),
        }
    }

    /// Reads the states of one side in a row, and returns how many they are.
    #[inline(always)]
    pub(super) fn read(&mut self, row: Row, side: Side) -> usize {
        self.marks.read_side(self.places.ranks_of(row), side, self.bits.as_flattened_mut())
    }

    /// Sends the states that were last read along these routes from their row. Returns how many states are new.
    #[inline(never)]
    pub(super) fn expand(&mut self, row: Row, side: Side, routes: &[Route]) -> usize {
        accelerated(
            #[inline(always)]
            || {
                self.list_places(row);
                match side {
                    Side::Frontier => self.forward(routes),
                    Side::Unseen => self.backward(row, routes),
                }
            },
        )
    }

    #[inline(always)]
    fn list_places(&mut self, row: Row) {
        self.list.clear();
        let words = &self.bits.as_flattened()[..self.places.ranks_of(row).len().div_ceil(64)];
        for (word, mut bits) in words.iter().copied().enumerate() {
            self.list.extend((0..bits.count_ones()).map(|_| {
                let place = 64 * word + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                P::of(place)
            }));
        }

        if let Some(orbits) = self.places.orbits_of(row) {
            for place in &mut self.list {
                *place = orbits.least[place.index()];
            }
        }
    }

    /// Starts to fetch the marks of the rows that some later routes lead to, if the list will touch most of them.
    #[inline(always)]
    fn prefetch(&self, routes: &[Route], which: Range<usize>, listed: usize) {
        if listed * 256 >= self.places.len {
            for Route { to, .. } in routes.iter().take(which.end).skip(which.start) {
                self.marks.prefetch_from(to.first, self.places.ranks_of(*to).len());
            }
        }
    }

    /// Marks where the listed places lead. Returns how many states are new.
    #[inline(always)]
    fn forward(&mut self, routes: &[Route]) -> usize {
        let mut found = 0;
        self.prefetch(routes, 0..ROUTES_AHEAD, self.list.len());
        for (turn, &route) in routes.iter().enumerate() {
            self.prefetch(routes, turn + ROUTES_AHEAD..turn + ROUTES_AHEAD + 1, self.list.len());
            let first = route.to.first;

            if self.list.len() * PLACES_PER_LISTED < self.places.len {
                through!(self.places, route, |place_of, len| {
                    let places = self.list.iter().map(|&place| place_of(place));
                    found += self
                        .marks
                        .open_each(places.filter(|&place| place < len).map(|place| first + place));
                });
                continue;
            }

            let flags = &mut self.flags[first % 64..];
            let len = through!(self.places, route, |place_of, len| {
                self.list.iter().for_each(|&place| flags[place_of(place)] = u8::MAX);
                len
            });
            flags[len] = 0;
            found += self.open_flagged(first..first + len);
        }
        found
    }

    /// Puts the unseen states whose flags are set in the next level, and returns how many they are.
    #[inline(always)]
    fn open_flagged(&mut self, ranks: Range<usize>) -> usize {
        let mut found = 0;
        let sixty_fours = ranks.start / 64..ranks.end.div_ceil(64);
        for (index, flags) in sixty_fours.zip(self.flags.as_chunks_mut().0) {
            found += self.marks.open_unseen_among(64 * index, top_bits(flags));
            *flags = [0; 64];
        }
        found
    }

    /// Each place of the list drops out at its first move into the level.
    #[inline(always)]
    fn backward(&mut self, row: Row, routes: &[Route]) -> usize {
        let mut left = self.list.len();
        self.prefetch(routes, 0..ROUTES_AHEAD, left);
        for (turn, &route) in routes.iter().enumerate() {
            self.prefetch(routes, turn + ROUTES_AHEAD..turn + ROUTES_AHEAD + 1, left);
            let list = &mut self.list[..left];
            left = through!(self.places, route, |place_of, len| {
                let ranks = route.to.first..route.to.first + len;
                if list.len() * PLACES_PER_UNSEEN < len {
                    let is_behind = self.marks.behind_from(ranks.start);
                    keep(list, |place| {
                        usize::from(place_of(place) == len || !is_behind(place_of(place)))
                    })
                } else {
                    let ahead = self.marks.spread_ahead(ranks, &mut self.ahead);
                    keep(list, |place| ahead[place_of(place)].into())
                }
            });
            if left == 0 {
                break;
            }
        }
        if left == self.list.len() {
            return 0;
        }

        // Those that dropped out are the next level.
        let ranks = self.places.ranks_of(row);
        let flags = &mut self.flags[row.first % 64..][..ranks.len()];
        flags.fill(u8::MAX);
        let orbits = self.places.orbits_of(row);
        for place in &self.list[..left] {
            flags[orbits.map_or(*place, |orbits| orbits.orbit_of[place.index()]).index()] = 0;
        }
        self.open_flagged(ranks)
    }
}
