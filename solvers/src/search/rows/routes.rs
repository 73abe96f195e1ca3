//! Where the rows lie among the ranks, and where moves lead from them.

use crate::reduced::Symmetry;
use crate::reduced::numbering::Numbering;
use crate::reduced::sets::{self, Set};
use crate::tabulated::parts::NOWHERE;
use alloc::vec::Vec;
use permrank_runtime::RankInt;

#[derive(Clone, Copy)]
pub(super) struct Row {
    /// The rank of its first state.
    pub(super) first: usize,
    /// It is `None` if only the identity keeps the row.
    pub(super) stabiliser: Option<Set>,
}

/// How a move leads from one row to another.
#[derive(Clone, Copy)]
pub(super) struct Route {
    /// The number of its table of places.
    pub(super) table: u32,
    /// What follows the move, if the search has symmetries.
    pub(super) symmetry: Option<Symmetry>,
    pub(super) to: Row,
}

/// A row's *lead* is the rank of the first parts that stands for it.
pub(super) trait RowMap: Sync {
    fn count(&self) -> usize;

    /// Gives a row and its lead.
    fn row(&self, index: usize) -> (Row, u64);

    /// Appends a route for each move that applies. It takes the lead after each move, and the move's table of places.
    fn push_routes(&self, leads: &[u64], tables: &[u32], routes: &mut Vec<Route>);
}

#[inline(always)]
fn applying(leads: &[u64], tables: &[u32]) -> impl Iterator<Item = (usize, u32)> {
    let moves = leads.iter().zip(tables).filter(|&(&lead, _)| lead != NOWHERE);
    moves.map(|(&lead, &table)| (lead as usize, table))
}

/// Rows of one length, without symmetry.
pub(super) struct Plain {
    pub(super) count: usize,
    pub(super) len: usize,
}

impl RowMap for Plain {
    #[inline]
    fn count(&self) -> usize {
        self.count
    }

    #[inline]
    fn row(&self, index: usize) -> (Row, u64) {
        (Row { first: index * self.len, stabiliser: None }, index as u64)
    }

    #[inline]
    fn push_routes(&self, leads: &[u64], tables: &[u32], routes: &mut Vec<Route>) {
        let route = |(lead, table)| Route { table, symmetry: None, to: self.row(lead).0 };
        routes.extend(applying(leads, tables).map(route));
    }
}

impl Row {
    pub(super) fn of_block<N: RankInt>(first_class: &N, stabiliser: Set) -> Self {
        let stabiliser = sets::only(stabiliser).is_none().then_some(stabiliser);
        Self { first: first_class.to_word() as usize, stabiliser }
    }
}

impl<N: RankInt> RowMap for &Numbering<N> {
    fn count(&self) -> usize {
        self.blocks.least.len()
    }

    fn row(&self, index: usize) -> (Row, u64) {
        let block = &self.blocks.least[index];
        (Row::of_block(&block.first_class, block.stabiliser), block.lead.into())
    }

    fn push_routes(&self, leads: &[u64], tables: &[u32], routes: &mut Vec<Route>) {
        routes.extend(applying(leads, tables).map(|(lead, table)| {
            let (first_class, stabiliser, symmetry) = self.route(lead);
            Route { table, symmetry: Some(symmetry), to: Row::of_block(&first_class, stabiliser) }
        }));
    }
}
