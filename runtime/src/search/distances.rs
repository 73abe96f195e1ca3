//! What a search has found.

use super::packed::Packed;
use crate::base::error::fail;
use crate::base::int::{Arithmetic, rank_out_of_range};
use crate::ranker::Ranker;
use crate::ranker::family::numbering_of;
use alloc::vec::Vec;
use core::fmt;

/// The distance of each state from the nearest start, from [`Search::distances`](crate::Search::distances).
///
/// With the feature `store` it can be saved and loaded.
#[derive(Clone)]
pub struct Distances<R> {
    pub(super) ranker: R,
    pub(super) table: Packed,
    pub(super) counts: Vec<u64>,
}

impl<R: Ranker> Distances<R> {
    /// The distance of `state`, or `None` if it cannot be reached.
    ///
    /// # Panics
    /// If the state is not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    #[track_caller]
    pub fn get(&self, state: &R::Object) -> Option<u32> {
        self.table.get(self.ranker.rank(state).to_word() as usize)
    }

    /// The distance of the state with this rank, or `None` if it cannot be reached.
    ///
    /// # Panics
    /// If `rank` is not below the count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    #[track_caller]
    pub fn get_by_rank(&self, rank: R::Rank) -> Option<u32> {
        match rank.to_usize() {
            Some(rank) if rank < self.table.states => self.table.get(rank),
            _ => fail(rank_out_of_range(rank, self.ranker.count())),
        }
    }

    /// The number of states at each distance.
    #[must_use]
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }
}

impl<R: Ranker> PartialEq for Distances<R> {
    fn eq(&self, other: &Self) -> bool {
        self.table == other.table && numbering_of(&self.ranker) == numbering_of(&other.ranker)
    }
}

impl<R: Ranker> Eq for Distances<R> {}

impl<R: Ranker> fmt::Debug for Distances<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Distances")
            .field("numbering", &numbering_of(&self.ranker))
            .field("counts", &self.counts)
            .finish()
    }
}
