//! What solving a game has found.

use super::Verdict;
use crate::base::packed::Packed;
use crate::search::distances::Description;
use alloc::{boxed::Box, vec::Vec};
use core::fmt;
use permrank_runtime::Ranker;
use std::sync::OnceLock;

/// The verdict of each position, from [`Game::solve`](crate::Game::solve).
///
/// With the feature `store` it can be saved, and then loaded or viewed.
#[derive(Clone)]
#[doc(alias = "Tablebase")]
pub struct Verdicts<R> {
    pub(super) ranker: R,
    pub(super) numbering: Description,
    pub(super) table: Packed,
    pub(super) counts: Box<OnceLock<Vec<(Verdict, u64)>>>,
}

/// What `Verdicts` and its view have alike.
macro_rules! verdict_readers {
    () => {
        $crate::search::distances::packed_readers!(
            Verdict,
            Verdict::of,
            position,
            "The verdict of a position"
        );

        /// Each verdict that occurs, and how many positions have it. Draws come first, and then the others by their
        /// plies. The first call reads the whole table.
        #[must_use]
        pub fn counts(&self) -> &[(Verdict, u64)] {
            self.counts.get_or_init(|| {
                let tally = permrank_runtime::__solvers::or_fail(self.table.tally()).into_iter();
                tally.map(|(number, count)| (Verdict::of(Some(number)), count)).collect()
            })
        }
    };
}
#[cfg(feature = "store")]
pub(super) use verdict_readers;

impl<R: Ranker> Verdicts<R> {
    verdict_readers!();
}

impl<R: Ranker> PartialEq for Verdicts<R> {
    fn eq(&self, other: &Self) -> bool {
        self.table == other.table
            && self.numbering.of(&self.ranker) == other.numbering.of(&other.ranker)
    }
}

impl<R: Ranker> Eq for Verdicts<R> {}

impl<R: Ranker> fmt::Debug for Verdicts<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Verdicts")
            .field("numbering", &self.numbering.of(&self.ranker))
            .field("counts", &self.counts())
            .finish()
    }
}
