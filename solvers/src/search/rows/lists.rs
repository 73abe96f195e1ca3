//! Sending a list of a row's places along each of its routes. It serves rows with few states, and those that fill no bucket.

use super::outlet::{Outlet, ToMarks};
use super::places::{Place, Places, through};
use super::routes::{Route, Row};
use crate::search::marks::Marks;
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::{Quad, accelerated};

/// A list with fewer than one place in this many touches too few of a row's marks to fetch them all.
const PLACES_PER_FETCHING: usize = 256;
/// The marks of a row are fetched this many routes before they are needed.
const ROUTES_AHEAD: usize = 4;

/// One thread's working space.
pub(super) struct PlaceLists<'a> {
    places: &'a Places,
    /// The states of one row. `expand` uses them up.
    pub(super) bits: Vec<Quad>,
    list: Vec<Place>,
}

impl<'a> PlaceLists<'a> {
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn new(places: &'a Places) -> Self {
        let bits = vec![[0; _]; places.len.div_ceil(8 * size_of::<Quad>())];
        Self { places, bits, list: Vec::new() }
    }

    /// Sends the states that `bits` has along these routes from their row. Returns how many states are new.
    #[inline(always)]
    pub(super) fn expand(&mut self, row: Row, routes: &[Route], outlet: &mut impl Outlet) -> usize {
        match outlet.in_memory() {
            Some(outlet) => self.expand_in_memory(row, routes, outlet),
            None => self.expand_to(row, routes, outlet),
        }
    }

    /// It is not generic, and so is compiled with the library and not with each program.
    #[cfg_attr(debug_assertions, inline)]
    fn expand_in_memory(&mut self, row: Row, routes: &[Route], mut outlet: ToMarks<'_>) -> usize {
        self.expand_to(row, routes, &mut outlet)
    }

    fn expand_to(&mut self, row: Row, routes: &[Route], outlet: &mut impl Outlet) -> usize {
        accelerated(
            #[inline(always)]
            || {
                self.list_places(row);
                for route in routes.iter().take(ROUTES_AHEAD) {
                    self.prefetch(Some(route), outlet);
                }
                match outlet.backward_marks() {
                    None => self.forward(routes, outlet),
                    Some(marks) => self.backward(row, routes, marks, outlet),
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
                place as Place
            }));
        }

        if let Some(orbits) = self.places.orbits_of(row) {
            for place in &mut self.list {
                *place = orbits.least[*place as usize];
            }
        }
    }

    /// Starts to fetch the marks of the row that a route leads to, if the list will touch most of them.
    #[inline(always)]
    fn prefetch(&self, route: Option<&Route>, outlet: &impl Outlet) {
        if let Some(Route { to, .. }) = route
            && self.list.len() * PLACES_PER_FETCHING >= self.places.len
        {
            outlet.prefetch_row(to.first, self.places.ranks_of(*to).len());
        }
    }

    /// Gives the outlet the states that the listed places lead to. Returns how many states are new.
    #[inline(always)]
    fn forward(&mut self, routes: &[Route], outlet: &mut impl Outlet) -> usize {
        let gathers = outlet.prefers_bits(self.list.len(), self.places.len);
        let mut found = 0;
        for (turn, &route) in routes.iter().enumerate() {
            self.prefetch(routes.get(turn + ROUTES_AHEAD), outlet);
            let first = route.to.first;
            through!(self.places, route, |place_of, len| {
                let places = self.list.iter().map(|&place| place_of(place)).filter(|&it| it < len);
                if gathers {
                    let words = self.bits.as_flattened_mut();
                    words.fill(0);
                    places.for_each(|place| words[place / 64] |= 1 << (place % 64));
                    found += outlet.take_bits(first..first + len, words);
                } else {
                    found += outlet.take_each(places.map(|place| first + place));
                }
            });
        }
        found
    }

    /// Each place of the list drops out at its first move into the level. Returns how many states are new.
    #[inline(always)]
    fn backward(
        &mut self,
        row: Row,
        routes: &[Route],
        marks: &Marks,
        outlet: &impl Outlet,
    ) -> usize {
        let unseen = self.list.len();
        for (turn, &route) in routes.iter().enumerate() {
            self.prefetch(routes.get(turn + ROUTES_AHEAD), outlet);
            let is_behind = marks.behind_from(route.to.first);
            let list = &mut self.list[..];
            let mut left = 0;
            through!(self.places, route, |place_of, len| {
                for read in 0..list.len() {
                    let place = list[read];
                    list[left] = place;
                    left += usize::from(place_of(place) == len || !is_behind(place_of(place)));
                }
            });
            self.list.truncate(left);
            if left == 0 {
                break;
            }
        }
        if self.list.len() == unseen {
            return 0;
        }

        // Those that dropped out are the next level.
        let words = self.bits.as_flattened_mut();
        let orbits = self.places.orbits_of(row);
        for place in &self.list {
            let state = orbits.map_or(*place, |orbits| orbits.orbit_of[*place as usize]) as usize;
            words[state / 64] ^= 1 << (state % 64);
        }
        let ranks = self.places.ranks_of(row);
        marks.open_own_chosen(ranks.clone(), words, &ranks)
    }
}
