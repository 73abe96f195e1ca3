//! The loops that send the list of a row's places through each move.

use super::places::{Place, Places};
use super::{Mapped, Route, Row};
use crate::search::marks::{Marks, Side, WORD};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use permrank_runtime::__solvers::{accelerated, top_bits};

/// A list with at least one place in so many goes through a byte for each place, and a shorter one
/// straight to the marks. Without the second way, a search whose levels are thin takes over twice as long.
const PLACES_PER_LISTED: usize = 32;
/// The same for the unseen places of a backward level. Without it, the corners of the cube take a quarter longer.
const PLACES_PER_UNSEEN: usize = 8;

struct Sweep<'a, P> {
    places: &'a Places<P>,
    marks: &'a Marks,
    list: Vec<P>,
    /// A byte for each mark of a row, from the start of its first word. All are 0 between moves.
    flags: Vec<u8>,
    /// Likewise, for the row that unseen places ask.
    ahead: Vec<u8>,
}

/// Binds `$place_of` to a closure from a place to the number of its state in the target row, which
/// has `$len` states. The closure gives `$len` where the move does not apply.
macro_rules! through {
    ($places:expr, $route:expr, |$place_of:ident, $len:ident| $body:expr) => {{
        let Route { index, symmetry, to } = $route;
        let after_move = $places.after_move(index);
        let moved = |place: P| after_move[place.index()].index();

        match (symmetry.map(|symmetry| $places.after_symmetry(symmetry)), $places.orbits_of(to)) {
            (None, _) => {
                let $place_of = moved;
                let $len = $places.len;
                $body
            }
            (Some(turned), None) => {
                let $place_of = |place| turned[moved(place)].index();
                let $len = $places.len;
                $body
            }
            (Some(turned), Some(orbits)) => {
                let orbit_of = &orbits.orbit_of[..];
                let $place_of = |place| orbit_of[turned[moved(place)].index()].index();
                let $len = orbits.least.len();
                $body
            }
        }
    }};
}

/// Returns how many states it expanded and found.
pub(super) fn expand<P: Place>(
    rows: &Mapped<'_>,
    places: &Places<P>,
    range: Range<usize>,
    side: Side,
    marks: &Marks,
) -> (usize, usize) {
    let flags = vec![0; (places.len + 2 * 64).next_multiple_of(64)];
    let mut sweep =
        Sweep { places, marks, list: Vec::with_capacity(places.len), ahead: flags.clone(), flags };
    let mut leads = vec![0; places.moves];
    let mut routes = Vec::new();

    let mut expanded = 0;
    let mut found = 0;
    accelerated(
        #[inline(always)]
        || {
            for (row, lead) in range.map(|index| rows.map.row(index)) {
                sweep.list_row(row, side);
                if sweep.list.is_empty() {
                    continue;
                }

                rows.find_routes(lead, &mut leads, &mut routes);
                expanded += sweep.list.len();
                found += match side {
                    Side::Frontier => sweep.forward(&routes),
                    Side::Unseen => sweep.backward(row, &routes),
                };
            }
        },
    );
    (expanded, found)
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

impl<P: Place> Sweep<'_, P> {
    #[inline(always)]
    fn ranks_of(&self, row: Row) -> Range<usize> {
        row.first
            ..row.first
                + self.places.orbits_of(row).map_or(self.places.len, |orbits| orbits.least.len())
    }

    /// Lists the places of a row's states on one side.
    #[inline(always)]
    fn list_row(&mut self, row: Row, side: Side) {
        self.list.clear();
        for (word, mut bits) in self.marks.words_in(self.ranks_of(row), side) {
            let start = (word * WORD).wrapping_sub(row.first);
            self.list.extend((0..bits.count_ones()).map(|_| {
                let place = start.wrapping_add(bits.trailing_zeros() as usize);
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

    /// Starts to fetch the marks of the row that a later move leads to, if the list will touch most of them.
    #[inline(always)]
    fn prefetch(&self, route: Option<&Route>, listed: usize) {
        if let Some(Route { to: row, .. }) = route
            && listed * 256 >= self.places.len
        {
            self.marks.prefetch_from(row.first, self.places.len);
        }
    }

    /// Marks where the listed places lead. Returns how many states are new.
    #[inline(always)]
    fn forward(&mut self, routes: &[Route]) -> usize {
        let mut found = 0;
        self.prefetch(routes.first(), self.list.len());
        for (turn, &route) in routes.iter().enumerate() {
            self.prefetch(routes.get(turn + 1), self.list.len());
            let first = route.to.first;

            if self.list.len() * PLACES_PER_LISTED < self.places.len {
                through!(self.places, route, |place_of, len| {
                    for place in self.list.iter().map(|&place| place_of(place)) {
                        found +=
                            usize::from(place < len && self.marks.open_if_unseen(first + place));
                    }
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
        self.prefetch(routes.first(), left);
        for (turn, &route) in routes.iter().enumerate() {
            self.prefetch(routes.get(turn + 1), left);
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
        let ranks = self.ranks_of(row);
        let flags = &mut self.flags[row.first % 64..][..ranks.len()];
        flags.fill(u8::MAX);
        let orbits = self.places.orbits_of(row);
        for place in &self.list[..left] {
            flags[orbits.map_or(*place, |orbits| orbits.orbit_of[place.index()]).index()] = 0;
        }
        self.open_flagged(ranks)
    }
}
