//! A user's moves, made on a batch of states at a time. Only this is compiled for each search.

mod members;
pub(super) mod on_ranks;
pub(super) mod on_states;
pub(super) mod on_tables;
pub(super) mod orbits;

use super::batch::{BATCH, PLACES};
use super::marks::Soon;
use super::rows::Rows;
use crate::base::error::{Origin, WithOrigin};
use crate::base::invariance::Step;
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;
use orbits::Orbits;
use permrank_runtime::Error;
#[cfg(feature = "store")]
use {
    super::rows::{Plan, PlannedRows},
    core::cell::OnceCell,
};

pub(super) trait Moves: Send + Sync {
    /// The number of moves.
    fn count(&self) -> usize;

    fn have_costs(&self) -> bool {
        false
    }

    /// Working space for one thread.
    fn batch(&self) -> Box<dyn Batch + '_>;

    /// Appends the steps from one state, or from its image under a symmetry.
    fn steps(
        &self,
        rank: u128,
        symmetry: Option<usize>,
        steps: &mut Vec<Step>,
    ) -> Result<(), Error>;

    /// How many symmetries have yet to be tested against the moves.
    fn untested_symmetries(&self) -> usize {
        0
    }

    /// Gives the same moves on the plain ranks inside the classes, with those classes. It is asked only if the symmetries
    /// are untested.
    fn unfolded(&self) -> Option<(Box<dyn Moves + '_>, &dyn Orbits)> {
        None
    }

    /// Refuses moves that would be made on objects which unranking has robbed of some data.
    fn require_whole_objects(&self) -> Result<(), Error> {
        Ok(())
    }

    /// A hash of every move on every state, if tables or generators have them all and no symmetry is left to test.
    #[cfg(feature = "store")]
    fn digest(&self) -> Option<u64> {
        None
    }

    /// Gives the moves as rows, if that is the faster way to expand a level that would otherwise make `edges` moves.
    fn rows(&self, _edges: usize) -> Option<Box<dyn Rows + '_>> {
        None
    }

    /// Gives the moves as rows for a search in shards by this many `processes`. If that takes new tables, they go in `own_plan`, and have at most
    /// `bytes` bytes.
    #[cfg(feature = "store")]
    fn rows_within<'p>(
        &'p self,
        _bytes: usize,
        _processes: usize,
        _own_plan: &'p OnceCell<Plan>,
    ) -> Option<PlannedRows<'p>> {
        None
    }
}

/// Takes the first move that leads to a wanted rank at a wanted cost, and gives its index.
pub(super) type Walker<'m> =
    Box<dyn FnMut(&dyn Fn(u128, u32) -> bool) -> Result<Option<usize>, Error> + 'm>;

/// The bound is on the method so that `Search` needs none, which would repeat the error for what is no ranker.
pub(super) trait Walks<R>: Moves {
    /// It moves the state itself: in a class, `unrank` may give another member, whose moves differ.
    fn walker(&self, state: &R::Object, rank: u128) -> Walker<'_>
    where
        R: permrank_runtime::Ranker;
}

/// The states that one move has made from a batch.
pub(super) struct Edges {
    len: usize,
    /// A rank past `usize` is cut short here.
    targets: [usize; BATCH],
    /// The place in the batch of the state that each came from.
    sources: [u16; BATCH],
}

impl Edges {
    pub(super) const NONE: Self = Self { len: 0, targets: [0; BATCH], sources: [0; BATCH] };

    #[inline]
    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn targets(&self) -> &[usize] {
        &self.targets[..self.len]
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn sources(&self) -> &[u16] {
        &self.sources[..self.len]
    }
}

pub(super) trait Batch {
    /// Takes up to `BATCH` states.
    fn load(&mut self, ranks: &[usize]);

    fn load_wide(&mut self, ranks: &[u128]);

    /// Makes one move on the states at these places, with an edge for each to which it applies.
    /// Meanwhile it fetches the marks that will be needed next.
    fn make(
        &mut self,
        index: usize,
        sources: &[u16],
        edges: &mut Edges,
        soon: Soon<'_>,
    ) -> Result<(), Error>;

    /// Appends the whole targets of the edges just made.
    fn push_wide_targets(&self, edges: &Edges, targets: &mut Vec<u128>);

    /// Starts with the costs of the edges just made.
    fn costs(&self) -> &[u32; BATCH] {
        &[1; BATCH]
    }

    /// Gives the ranks of those of its states whose images under these symmetries may have other neighbours than they
    /// have. Every move must have been made on its states, since that shows their own neighbours to be valid.
    fn doubtful_classes(&mut self, _symmetries: Range<usize>) -> Result<Vec<u128>, Error> {
        Ok(Vec::new())
    }
}

/// Makes every move on up to `BATCH` states, and gives `f` each edge with the place of its source.
pub(super) fn for_each_step(
    moves: &dyn Moves,
    batch: &mut dyn Batch,
    ranks: &[u128],
    mut f: impl FnMut(usize, Step) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut edges = Edges::NONE;
    let mut targets = Vec::new();
    batch.load_wide(ranks);
    for index in 0..moves.count() {
        batch.make(index, &PLACES[..ranks.len()], &mut edges, Soon::NONE)?;
        targets.clear();
        batch.push_wide_targets(&edges, &mut targets);
        for ((&source, &target), &cost) in edges.sources().iter().zip(&targets).zip(batch.costs()) {
            f(source.into(), Step { target, cost, index })?;
        }
    }
    Ok(())
}

#[cfg_attr(debug_assertions, inline)]
pub(super) fn steps_from(moves: &dyn Moves, rank: u128) -> Result<Vec<Step>, Error> {
    let mut steps = Vec::new();
    moves.steps(rank, None, &mut steps).map(|()| steps)
}

#[cold]
#[cfg_attr(debug_assertions, inline)]
fn made_by(error: Error, index: usize, from: u128) -> Error {
    error.with_origin(Origin::Move { index, from })
}
