//! Searching move tables a row at a time.
//!
//! The first parts of a rank are its *row*, and the others its *place* in the row. A move takes a whole row to one other,
//! whose marks fit the cache, and takes each place where one table says.
//!
//! ```text
//! for each row:
//!     list its places that are in the level
//!     for each move:
//!         find the row that it leads to
//!         send the list through the move's table of places, and mark the results there
//! ```
//!
//! Up to symmetry, the rows are the least blocks of the classes, and a move is followed by a symmetry that leads to such a
//! block. The states of a symmetric block are the orbits of its places under its stabiliser.

mod places;
mod sweep;

use super::marks::{Marks, Side};
use crate::base::memory::has_room_for;
use crate::reduced::numbering::Numbering;
use crate::reduced::sets::{self, Set};
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::{NOWHERE, Parts, count_of};
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;
use permrank_runtime::RankInt;
use places::Places;

/// A shorter row does not repay looking its moves up, and a longer one outgrows the cache.
const SHORTEST: u128 = 24;
const IDEAL: u128 = 1 << 11;
const LONGEST: u128 = 1 << 22;
const BYTES_PER_MOVE: u128 = 512;

pub(crate) trait Rows: Sync {
    fn count(&self) -> usize;

    /// The most states in a row.
    fn row_len(&self) -> usize;

    /// Marks the next level from one side of these rows. Returns how many states it expanded and found.
    fn expand(&self, rows: Range<usize>, side: Side, marks: &Marks) -> (usize, usize);
}

#[derive(Clone, Copy)]
struct Row {
    /// The rank of its first state.
    first: usize,
    /// Unless that is only the identity.
    stabiliser: Option<Set>,
}

/// How a move leads from one row to another.
#[derive(Clone, Copy)]
struct Route {
    /// The move.
    index: usize,
    /// What follows the move, if the search has symmetries.
    symmetry: Option<usize>,
    to: Row,
}

trait RowMap: Sync {
    /// A row, and the rank of the first parts that stands for it.
    fn row(&self, index: usize) -> (Row, u64);

    /// For the move with this index, after which the first parts have the rank `lead`.
    fn route(&self, index: usize, lead: u64) -> Route;
}

/// Rows of this length.
struct Plain(usize);

impl RowMap for Plain {
    #[cfg_attr(debug_assertions, inline)]
    fn row(&self, index: usize) -> (Row, u64) {
        (Row { first: index * self.0, stabiliser: None }, index as u64)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn route(&self, index: usize, lead: u64) -> Route {
        let (to, _) = self.row(lead as usize);
        Route { index, symmetry: None, to }
    }
}

impl Row {
    fn of_block<N: RankInt>(first_class: &N, stabiliser: Set) -> Self {
        let stabiliser = sets::only(stabiliser).is_none().then_some(stabiliser);
        Self { first: first_class.to_word() as usize, stabiliser }
    }
}

impl<N: RankInt> RowMap for &Numbering<N> {
    fn row(&self, index: usize) -> (Row, u64) {
        let block = &self.blocks.least[index];
        (Row::of_block(&block.first_class, block.stabiliser), block.lead.into())
    }

    fn route(&self, index: usize, lead: u64) -> Route {
        let (first_class, stabiliser, symmetry) = Numbering::route(self, lead as usize);
        Route {
            index,
            symmetry: Some(symmetry.into()),
            to: Row::of_block(&first_class, stabiliser),
        }
    }
}

/// How the tables are cut into rows and places.
pub(crate) struct Plan {
    leading: Parts,
    places: AnyPlaces,
}

enum AnyPlaces {
    Short(Places<u16>),
    Long(Places<u32>),
}

impl Plan {
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn without_symmetries(tables: &[MoveTable]) -> Option<Self> {
        // Near the ideal, and rather longer than shorter.
        let misfit = |&leading: &usize| match count_of(&tables[leading..]) {
            len @ IDEAL.. => len / IDEAL,
            len => 16 * IDEAL / len.max(1),
        };
        Self::new::<u64>(tables, (0..tables.len()).min_by_key(misfit)?, None)
    }

    /// The rows are the blocks of the classes, so those must start between two of the moves' tables.
    pub(crate) fn for_classes<N: RankInt>(
        tables: &[MoveTable],
        classes: &Numbering<N>,
    ) -> Option<Self> {
        if !classes.has_routes() {
            return None;
        }
        let is_block = |&leading: &usize| {
            count_of(&tables[leading..]) == classes.blocks.split.block_len.to_word()
        };
        Self::new(tables, (0..tables.len()).find(is_block)?, Some(classes))
    }

    fn new<N: RankInt>(
        tables: &[MoveTable],
        leading: usize,
        classes: Option<&Numbering<N>>,
    ) -> Option<Self> {
        let len = count_of(&tables[leading..]);
        if !(SHORTEST..=LONGEST).contains(&len)
            || !(1..=u64::MAX.into()).contains(&count_of(tables))
        {
            return None;
        }

        // Each thread lists where every move leads from a row.
        let moves = tables[0].moves;
        if !has_room_for(moves as u128 * BYTES_PER_MOVE) {
            return None;
        }

        let trailing = Parts::new(&tables[leading..]);
        let places = match len {
            ..0xFFFF => AnyPlaces::Short(Places::new(&trailing, moves, classes)?),
            _ => AnyPlaces::Long(Places::new(&trailing, moves, classes)?),
        };
        Some(Self { leading: Parts::new(&tables[..leading]), places })
    }

    /// `classes` are those that it was made for.
    pub(crate) fn rows<'a, N: RankInt>(
        &'a self,
        classes: Option<&'a Numbering<N>>,
    ) -> Box<dyn Rows + 'a> {
        let (map, count): (Box<dyn RowMap>, _) = match classes {
            Some(classes) => (Box::new(classes), classes.blocks.least.len()),
            None => (Box::new(Plain(self.row_len())), self.leading.count as usize),
        };
        Box::new(Mapped { plan: self, map, count })
    }

    #[cfg_attr(debug_assertions, inline)]
    fn row_len(&self) -> usize {
        match &self.places {
            AnyPlaces::Short(places) => places.len,
            AnyPlaces::Long(places) => places.len,
        }
    }
}

/// A plan with the rows that it is run on.
struct Mapped<'a> {
    plan: &'a Plan,
    map: Box<dyn RowMap + 'a>,
    count: usize,
}

impl Mapped<'_> {
    /// Where each move that applies to the first parts leads from a row. `leads` is working space.
    #[cfg_attr(debug_assertions, inline)]
    fn find_routes(&self, lead: u64, leads: &mut [u64], routes: &mut Vec<Route>) {
        self.plan.leading.after_each(lead, leads);
        let applying = leads.iter().enumerate().filter(|&(_, &lead)| lead != NOWHERE);
        routes.clear();
        routes.extend(applying.map(|(index, &lead)| self.map.route(index, lead)));
    }
}

impl Rows for Mapped<'_> {
    #[cfg_attr(debug_assertions, inline)]
    fn count(&self) -> usize {
        self.count
    }

    #[cfg_attr(debug_assertions, inline)]
    fn row_len(&self) -> usize {
        self.plan.row_len()
    }

    #[cfg_attr(debug_assertions, inline)]
    fn expand(&self, rows: Range<usize>, side: Side, marks: &Marks) -> (usize, usize) {
        match &self.plan.places {
            AnyPlaces::Short(places) => sweep::expand(self, places, rows, side, marks),
            AnyPlaces::Long(places) => sweep::expand(self, places, rows, side, marks),
        }
    }
}
