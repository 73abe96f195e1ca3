//! What solving a game has found.

use super::Verdict;
use crate::base::number;
use crate::base::packed::Packed;
use crate::search::distances::Description;
use crate::table::packed_readers::packed_readers;
use alloc::{boxed::Box, vec::Vec};
use core::fmt;
use permrank_runtime::__solvers::or_fail;
use permrank_runtime::Ranker;
use std::sync::OnceLock;

/// The verdict of each position, from [`Game::solve`](crate::Game::solve).
///
/// With the feature `store` it can be saved, and then loaded or read in place. The *storage* `S` holds its bytes. That is a `Vec` by
/// default, a slice in a `VerdictsView`, and a `Mapping` after `from_bytes`.
#[derive(Clone)]
#[doc(alias = "Tablebase")]
pub struct Verdicts<R, S = Vec<u8>> {
    pub(super) ranker: R,
    pub(super) numbering: Description,
    pub(super) table: Packed<S>,
    pub(super) counts: Box<OnceLock<Vec<(Verdict, u64)>>>,
}

impl<R: Ranker, S: AsRef<[u8]>> Verdicts<R, S> {
    #[cfg(feature = "store")]
    pub(super) fn of(ranker: R, table: Packed<S>) -> Self {
        Self { ranker, numbering: Description::default(), table, counts: Box::default() }
    }

    packed_readers!(
        Verdict,
        Verdict::of,
        position,
        "The verdict of a position",
        "The number is 0 for a draw, 2p + 1 for a loss in p plies, and 2p + 2 for a win in p plies."
    );

    /// The positions with this verdict, in order of rank. It passes over the others a word at a time, and unranks only these.
    pub fn at(&self, verdict: Verdict) -> impl Iterator<Item = R::Object> {
        let ranks = self.table.borrowed().indices_of(verdict.number());
        ranks.map(|rank| self.ranker.object_at(number(rank)))
    }

    /// Each verdict that occurs, and how many positions have it. Draws come first, and then the others by their
    /// plies. The first call reads the whole table.
    #[must_use]
    pub fn counts(&self) -> &[(Verdict, u64)] {
        self.counts.get_or_init(|| {
            let tally = or_fail(self.table.tally()).into_iter();
            tally.map(|(number, count)| (Verdict::of(Some(number)), count)).collect()
        })
    }
}

impl<R: Ranker, S: AsRef<[u8]>> PartialEq for Verdicts<R, S> {
    fn eq(&self, other: &Self) -> bool {
        self.table.borrowed() == other.table.borrowed()
            && self.numbering.of(&self.ranker) == other.numbering.of(&other.ranker)
    }
}

impl<R: Ranker, S: AsRef<[u8]>> Eq for Verdicts<R, S> {}

/// It has the counts only if they are known, since a mapped file may take hours to read.
impl<R: Ranker, S: AsRef<[u8]>> fmt::Debug for Verdicts<R, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Verdicts");
        fields.field("numbering", &self.numbering.of(&self.ranker));
        if let Some(counts) = self.counts.get() {
            fields.field("counts", counts);
        }
        fields.finish_non_exhaustive()
    }
}
