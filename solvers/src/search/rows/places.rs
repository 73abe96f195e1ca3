//! What moves and symmetries do to the places of a row.
//!
//! Each list has one more place than a row has. A move that does not apply leads there, and nothing leads away.

use super::routes::{Route, Row, TRIVIAL};
use crate::base::memory::{has_room_for, reserved};
use crate::reduced::Symmetry;
use crate::reduced::numbering::Numbering;
use crate::reduced::sets::{self, Set};
use crate::tabulated::parts::{column_of, tables_before};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::can_allocate;
use permrank_runtime::RankInt;

/// The most entries for the symmetries, and for the orbits under all stabilisers.
const MOST_ENTRIES: usize = 1 << 25;

/// The number of a place in its row.
pub(super) type Place = u32;

pub(super) struct Places {
    pub(super) len: usize,
    /// The number of tables of places.
    pub(super) tables: usize,
    /// The number of symmetries, or 1 if there are none.
    pub(super) symmetries: usize,
    after_moves: Vec<Place>,
    /// Whether each table leaves every place where it is.
    is_identity: Vec<bool>,
    after_symmetries: Vec<Place>,
    /// By the number of a set among the larger ones.
    orbits: Vec<Option<Orbits>>,
    /// The smallest stabiliser that a row has. The rows that have it are *usual*, and are mostly nearly all.
    usual: Set,
    pub(super) unusual_rows: usize,
    /// The most bytes of working space that the system has had free.
    granted: AtomicUsize,
}

/// The orbits of the places under one stabiliser. They are the states of a row that has it.
pub(super) struct Orbits {
    pub(super) orbit_of: Vec<Place>,
    /// The least place of each.
    pub(super) least: Vec<Place>,
}

/// Binds `$place_of` to a closure from a place to the number of its state in the target row, which
/// has `$len` states. The closure gives `$len` where the move does not apply.
macro_rules! through {
    ($places:expr, $route:expr, |$place_of:ident, $len:ident| $body:expr) => {{
        let Route { table, symmetry, to } = $route;
        let after_move = $places.after_move(table);
        let moved = |place: Place| after_move[place as usize] as usize;

        match (
            $places.has_symmetries().then(|| $places.after_symmetry(symmetry)),
            $places.orbits_of(to),
        ) {
            (None, _) => {
                let $place_of = moved;
                let $len = $places.len;
                $body
            }
            (Some(turned), None) => {
                let $place_of = |place| turned[moved(place)] as usize;
                let $len = $places.len;
                $body
            }
            (Some(turned), Some(orbits)) => {
                let orbit_of = &orbits.orbit_of[..];
                let $place_of = |place| orbit_of[turned[moved(place)] as usize] as usize;
                let $len = orbits.least.len();
                $body
            }
        }
    }};
}
pub(super) use through;

/// Takes the number of a table or a symmetry, and gives the place after it for each place, as `column_of` does.
type After<'a> = &'a dyn Fn(usize) -> Option<Vec<u32>>;

/// Lists where each of `count` tables or symmetries in turn takes the `len` places.
#[cfg_attr(debug_assertions, inline)]
fn columns(len: usize, count: usize, after: After<'_>) -> Option<Vec<Place>> {
    let mut columns = reserved((len + 1).checked_mul(count)?)?;
    for index in 0..count {
        columns.extend(after(index)?.iter().map(|&place| len.min(place as usize) as Place));
        columns.push(len as Place);
    }
    Some(columns)
}

impl Places {
    /// Makes `tables` tables of `len` places. It gives `None` if they would be too large.
    pub(super) fn new<N: RankInt>(
        len: usize,
        tables: usize,
        after: After<'_>,
        classes: Option<&Numbering<N>>,
    ) -> Option<Self> {
        let after_moves: Vec<Place> = columns(len, tables, after)?;
        let is_identity = |table: &[Place]| table.iter().map(|&place| place as usize).eq(0..=len);
        let mut places = Self {
            len,
            tables,
            symmetries: 1,
            is_identity: after_moves.chunks(len + 1).map(is_identity).collect(),
            after_moves,
            after_symmetries: Vec::new(),
            orbits: Vec::new(),
            usual: TRIVIAL,
            unusual_rows: 0,
            granted: AtomicUsize::new(0),
        };
        let Some(Numbering { all, blocks, tables: Some(tables), .. }) = classes else {
            return Some(places);
        };

        if all.len() > MOST_ENTRIES / len {
            return None;
        }
        let trailing = &tables.given[tables_before(&tables.given, len as u128)?..];
        places.symmetries = all.len();
        places.after_symmetries =
            columns(len, all.len(), &|symmetry| column_of(trailing, symmetry, symmetry))?;

        let smallest =
            blocks.least.iter().min_by_key(|it| blocks.sets.members(it.stabiliser).len());
        places.usual = Row::of_block(&0u64, smallest?.stabiliser).stabiliser;
        let rows = blocks.least.iter().map(|it| Row::of_block(&it.first_class, it.stabiliser));
        places.unusual_rows = rows.filter(|&row| !places.is_usual(row)).count();

        let mut room = MOST_ENTRIES / len;
        for block in blocks.least.iter().filter(|block| block.is_symmetric()) {
            let number = sets::number_among_larger(block.stabiliser);
            if places.orbits.len() <= number {
                places.orbits.resize_with(number + 1, || None);
            }
            if places.orbits[number].is_none() {
                room = room.checked_sub(1)?;
                places.orbits[number] =
                    Some(places.orbits_under(blocks.sets.members(block.stabiliser)));
            }
        }
        Some(places)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn orbits_under(&self, stabiliser: &[Symmetry]) -> Orbits {
        let mut orbit_of = vec![Place::MAX; self.len + 1];
        let mut least = Vec::new();
        for place in 0..self.len {
            if orbit_of[place] == Place::MAX {
                for &symmetry in stabiliser {
                    let image = self.after_symmetry(symmetry)[place];
                    orbit_of[image as usize] = least.len() as Place;
                }
                least.push(place as Place);
            }
        }

        orbit_of[self.len] = least.len() as Place;
        Orbits { orbit_of, least }
    }

    #[inline]
    pub(super) fn after_move(&self, table: u32) -> &[Place] {
        &self.after_moves[table as usize * (self.len + 1)..][..self.len + 1]
    }

    #[inline]
    pub(super) fn after_symmetry(&self, symmetry: Symmetry) -> &[Place] {
        &self.after_symmetries[usize::from(symmetry) * (self.len + 1)..][..self.len + 1]
    }

    #[inline]
    pub(super) fn orbits_of(&self, row: Row) -> Option<&Orbits> {
        if row.stabiliser == TRIVIAL {
            return None;
        }
        self.orbits[sets::number_among_larger(row.stabiliser)].as_ref()
    }

    #[inline(always)]
    pub(super) fn ranks_of(&self, row: Row) -> Range<usize> {
        row.first..row.first + self.orbits_of(row).map_or(self.len, |orbits| orbits.least.len())
    }

    /// Whether a level may take this many bytes while it runs. Asking the system what is free would slow a deep search, so
    /// only the allocator is asked again.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn has_room_to_work(&self, bytes: u128) -> bool {
        if bytes <= self.granted.load(Relaxed) as u128 {
            return can_allocate(bytes);
        }
        let has_room = has_room_for(bytes);
        self.granted.fetch_max(if has_room { bytes as usize } else { 0 }, Relaxed);
        has_room
    }

    #[inline]
    pub(super) fn has_symmetries(&self) -> bool {
        !self.after_symmetries.is_empty()
    }

    #[inline(always)]
    pub(super) fn is_usual(&self, row: Row) -> bool {
        row.stabiliser == self.usual
    }

    #[inline]
    pub(super) fn usual_row(&self, first: usize) -> Row {
        Row { first, stabiliser: self.usual }
    }

    #[inline]
    pub(super) fn keeps_every_place(&self, route: &Route) -> bool {
        !self.has_symmetries() && self.is_identity[route.table as usize]
    }

    /// Gives where a route between two usual rows takes each state of the first. It may use `composed` to hold that.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn of_usual_route<'p>(
        &'p self,
        route: &Route,
        composed: &'p mut Vec<Place>,
    ) -> &'p [Place] {
        if !self.has_symmetries() {
            return &self.after_move(route.table)[..self.len];
        }

        composed.clear();
        match self.orbits_of(route.to) {
            Some(orbits) => composed.extend_from_slice(&orbits.least),
            None => composed.extend((0..self.len).map(|place| place as Place)),
        }
        through!(self, *route, |place_of, _len| {
            composed.iter_mut().for_each(|place| *place = place_of(*place) as Place);
        });
        composed
    }
}
