//! The searches that suit a kind of moves.
//!
//! A `Search` is given its method when it is made. The one for plain moves is compiled with this crate. The others are
//! `inline` for the most part, so only the programs that name them wait for them to compile.

use super::job::Job;
use super::record::{Checkpoint, Record, Tally};
use super::sparse::{dijkstra, waves};
use super::{costs, levels};
use alloc::vec::Vec;
use permrank_runtime::{Error, RankInt};

/// Takes the starts, and goes on from what the record has.
type WithMarks =
    fn(&mut Job<'_, '_>, &[usize], &mut Record<'_>, Checkpoint<'_>) -> Result<(), Error>;
/// Takes the starts, and gives `None` if it reaches more than so many states.
type WithSet = fn(&mut Job<'_, '_>, &[u128], usize) -> Result<Option<Tally>, Error>;
/// Gives the states of a shortest way between two that differ.
type Between = fn(&mut Job<'_, '_>, [u128; 2]) -> Result<Option<Vec<u128>>, Error>;

#[derive(Clone, Copy)]
pub(super) struct Method {
    pub(super) with_marks: WithMarks,
    pub(super) with_set: WithSet,
    pub(super) between: Between,
}

impl Method {
    pub(super) const WITH_COSTS: Self =
        Self { with_marks: costs::search, with_set: dijkstra::tally, between: dijkstra::shortest };

    /// For moves that all cost 1, on ranks of type `N`.
    pub(super) fn plain<N: RankInt>(count: &N) -> Self {
        if const { !N::FITS_U64 } && !super::sparse::seen::fits_u64(count) {
            let with_set = waves::tally::<u128>;
            let between = waves::shortest::<u128>;
            return Self { with_marks: levels::search, with_set, between };
        }
        Self::narrow()
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(never))]
    fn narrow() -> Self {
        let with_set = waves::tally::<u64>;
        let between = waves::shortest::<u64>;
        Self { with_marks: levels::search, with_set, between }
    }
}
