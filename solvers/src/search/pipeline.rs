//! Making every move on a batch of states, and handing the targets to a *sink*.
//!
//! The sink gets the targets of each move one move late. Their marks are fetched meanwhile, so that it does not wait for them.

use super::batch::{BATCH, PLACES};
use super::marks::Soon;
use super::moves::{Batch, Edges};
use permrank_runtime::Error;

/// Takes the targets of moves.
pub(super) trait Sink {
    /// Whether `take` reads the costs. Otherwise they are all given as 1.
    const READS_COSTS: bool;

    /// Says what to fetch, so that `take` will find it in the cache.
    fn soon<'a>(&'a self, targets: &'a [usize]) -> Soon<'a>;

    /// Takes the edges of one move, with a cost for each.
    fn take(&mut self, edges: &Edges, costs: &[u32]) -> Result<(), Error>;
}

/// One task's working space.
pub(super) struct Pipeline {
    /// The edges of the move that is being made, and of the one before it.
    edges: [Edges; 2],
    /// The costs of the earlier edges.
    costs: [u32; BATCH],
}

impl Pipeline {
    pub(super) const EMPTY: Self = Self { edges: [Edges::NONE; 2], costs: [1; BATCH] };

    /// Makes each of `moves` moves on up to `BATCH` states.
    #[inline]
    pub(super) fn expand<S: Sink>(
        &mut self,
        batch: &mut dyn Batch,
        moves: usize,
        ranks: &[usize],
        sink: &mut S,
    ) -> Result<(), Error> {
        let [mut edges, mut earlier] = self.edges.each_mut();
        earlier.clear();
        batch.load(ranks);
        for index in 0..moves {
            batch.make(index, &PLACES[..ranks.len()], edges, sink.soon(earlier.targets()))?;
            sink.take(earlier, &self.costs[..earlier.targets().len()])?;
            if S::READS_COSTS {
                let len = edges.targets().len();
                self.costs[..len].copy_from_slice(&batch.costs()[..len]);
            }
            core::mem::swap(&mut edges, &mut earlier);
        }
        sink.take(earlier, &self.costs[..earlier.targets().len()])
    }
}
