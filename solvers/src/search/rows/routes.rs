//! Where the rows lie among the ranks, and where moves lead from them.

use crate::reduced::Symmetry;
use crate::reduced::numbering::Numbering;
use crate::reduced::sets::{self, Set};
use crate::tabulated::parts::NOWHERE;
use alloc::vec::Vec;
use core::ops::Range;
use permrank_runtime::RankInt;

/// Stands for the stabiliser of a row that only the identity keeps.
pub(super) const TRIVIAL: Set = 0;

#[derive(Clone, Copy)]
pub(super) struct Row {
    /// The rank of its first state.
    pub(super) first: usize,
    pub(super) stabiliser: Set,
}

/// How a move leads from one row to another.
#[derive(Clone, Copy)]
pub(super) struct Route {
    /// The number of its table of places.
    pub(super) table: u32,
    /// The symmetry that follows the move. It is 0 if the search has none.
    pub(super) symmetry: Symmetry,
    pub(super) to: Row,
}

/// A row's *lead* is the rank of the first parts that stands for it.
pub(super) trait RowMap: Sync {
    fn count(&self) -> usize;

    /// Gives the number of the row that has this rank.
    #[cfg(feature = "store")]
    fn number_of(&self, rank: usize) -> usize;

    /// Appends the rows with these numbers, each with its lead.
    fn push_rows(&self, numbers: Range<usize>, rows: &mut Vec<(Row, u64)>);

    /// Appends a route for each move that applies. It takes the lead after each move, and the move's table of places.
    fn push_routes(&self, leads: &[u64], tables: &[u32], routes: &mut Vec<Route>);
}

#[inline(always)]
fn push_applying(
    leads: &[u64],
    tables: &[u32],
    routes: &mut Vec<Route>,
    route: impl Fn(usize, u32) -> Route,
) {
    // Where every move applies, the length is known, and no push needs a test.
    if leads.iter().fold(true, |all, &lead| all & (lead != NOWHERE)) {
        routes.extend(leads.iter().zip(tables).map(|(&lead, &table)| route(lead as usize, table)));
        return;
    }
    for (&lead, &table) in leads.iter().zip(tables).filter(|&(&lead, _)| lead != NOWHERE) {
        routes.push(route(lead as usize, table));
    }
}

/// Rows of one length, without symmetry.
pub(super) struct Plain {
    pub(super) count: usize,
    pub(super) len: usize,
}

impl Plain {
    #[inline(always)]
    fn row(&self, lead: usize) -> Row {
        Row { first: lead * self.len, stabiliser: TRIVIAL }
    }
}

impl RowMap for Plain {
    #[inline]
    fn count(&self) -> usize {
        self.count
    }

    #[cfg(feature = "store")]
    #[inline]
    fn number_of(&self, rank: usize) -> usize {
        rank / self.len
    }

    #[inline]
    fn push_rows(&self, numbers: Range<usize>, rows: &mut Vec<(Row, u64)>) {
        rows.extend(numbers.map(|lead| (self.row(lead), lead as u64)));
    }

    #[inline]
    fn push_routes(&self, leads: &[u64], tables: &[u32], routes: &mut Vec<Route>) {
        push_applying(leads, tables, routes, |lead, table| Route {
            table,
            symmetry: 0,
            to: self.row(lead),
        });
    }
}

impl Row {
    pub(super) fn of_block<N: RankInt>(first_class: &N, stabiliser: Set) -> Self {
        let stabiliser = if sets::only(stabiliser).is_some() { TRIVIAL } else { stabiliser };
        Self { first: first_class.to_word() as usize, stabiliser }
    }
}

impl<N: RankInt> RowMap for &Numbering<N> {
    fn count(&self) -> usize {
        self.blocks.least.len()
    }

    #[cfg(feature = "store")]
    fn number_of(&self, rank: usize) -> usize {
        self.blocks.least.partition_point(|it| it.first_class.to_word() <= rank as u128) - 1
    }

    fn push_rows(&self, numbers: Range<usize>, rows: &mut Vec<(Row, u64)>) {
        let blocks = self.blocks.least[numbers].iter();
        rows.extend(
            blocks.map(|it| (Row::of_block(&it.first_class, it.stabiliser), it.lead.into())),
        );
    }

    fn push_routes(&self, leads: &[u64], tables: &[u32], routes: &mut Vec<Route>) {
        push_applying(leads, tables, routes, |lead, table| {
            let (first_class, stabiliser, symmetry) = self.route(lead);
            Route { table, symmetry, to: Row::of_block(&first_class, stabiliser) }
        });
    }
}
