//! What a search has found.

use super::record::{Findings, Notes, Tally, counts_of};
use crate::base::packed::Packed;
use crate::base::{number, numbering_of};
use crate::table::packed_readers::packed_readers;
use alloc::sync::Arc;
use alloc::{boxed::Box, string::String, vec::Vec};
use core::fmt;
use permrank_runtime::__solvers::or_fail;
use permrank_runtime::Ranker;
use std::sync::OnceLock;

/// The distance of each state from the nearest start, from [`Search::distances`](crate::Search::distances).
///
/// With the feature `store` it can be saved, and then loaded or read in place. The *storage* `S` holds its bytes. That is a `Vec` by
/// default, a slice in a `DistancesView`, and a `Mapping` after `from_bytes`.
#[derive(Clone)]
#[doc(alias = "PatternDatabase", alias = "PruningTable")]
pub struct Distances<R, S = Vec<u8>> {
    pub(super) ranker: R,
    pub(super) numbering: Description,
    pub(super) table: Packed<S>,
    pub(super) notes: Notes,
    /// Boxed, since a cell in the struct would keep the compiler from holding its other fields in registers.
    pub(super) counts: Box<Counts>,
}

/// How many states have each distance. Each form is made when it is first needed.
#[derive(Clone, Default)]
pub(super) struct Counts {
    tally: OnceLock<Tally>,
    list: OnceLock<Vec<u64>>,
}

/// A ranker's description, which may be long, and so is written once and shared.
#[derive(Clone, Default)]
pub(crate) struct Description(Arc<OnceLock<String>>);

impl Description {
    pub(crate) fn of(&self, ranker: &impl Ranker) -> &str {
        self.0.get_or_init(|| numbering_of(ranker))
    }

    #[track_caller]
    pub(crate) fn require_same<R: Ranker>(&self, ranker: &R, other: &Self, others: &R) {
        if !Arc::ptr_eq(&self.0, &other.0) {
            let own = self.of(ranker);
            let other = other.of(others);
            assert!(own == other, "the moves are for {own}, but the table is of {other}");
        }
    }
}

impl<R: Ranker> Distances<R> {
    /// Takes the table of these findings, which must have one.
    pub(super) fn found(
        ranker: R,
        numbering: Description,
        findings: Findings,
        notes: Notes,
    ) -> Self {
        let table = findings.table.expect("a search that was given a table");
        let counts = Box::new(Counts { tally: findings.tally.into(), list: OnceLock::new() });
        Self { ranker, numbering, table, notes, counts }
    }
}

impl<R: Ranker, S: AsRef<[u8]>> Distances<R, S> {
    packed_readers!(
        Option<u32>,
        |number: Option<u64>| number.map(|distance| distance as u32),
        state,
        "The distance of a state, or `None` if the search did not reach it",
        "The number is the distance, or all ones if the state was not reached. With 4 bits, an even rank has the low half of its byte."
    );

    /// The states at this distance, in order of rank. It passes over the others a word at a time, and unranks only these.
    ///
    /// ```
    /// use permrank::{Perm, Search};
    ///
    /// let flips = [[1, 0, 2, 3], [2, 1, 0, 3], [3, 2, 1, 0]];
    /// let distances = Search::on_generators(Perm::<4>::new(), &flips)?.distances(&[[0, 1, 2, 3]])?;
    /// assert!(distances.at(4).eq([[1, 3, 0, 2], [2, 0, 3, 1], [3, 1, 2, 0]]));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn at(&self, distance: u32) -> impl Iterator<Item = R::Object> {
        let ranks = self.table.borrowed().indices_of(distance.into());
        ranks.map(|rank| self.ranker.object_at(number(rank)))
    }

    /// Whether the search ran to its end, so that `None` means that a state cannot be reached. In a partial
    /// table, `None` means that a state is further than the search went.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.notes.depth.is_none()
    }

    /// The number of states at each distance, up to the greatest. On the bytes of a file, the first call reads the whole table.
    ///
    /// # Panics
    /// If costs have made that distance so great that the list does not fit in memory.
    #[must_use]
    #[track_caller]
    pub fn counts(&self) -> &[u64] {
        let Counts { tally, list } = &*self.counts;
        list.get_or_init(|| or_fail(counts_of(tally.get_or_init(|| or_fail(self.table.tally())))))
    }
}

impl<R: Ranker, S: AsRef<[u8]>> PartialEq for Distances<R, S> {
    fn eq(&self, other: &Self) -> bool {
        (self.table.borrowed(), self.notes.depth) == (other.table.borrowed(), other.notes.depth)
            && self.numbering.of(&self.ranker) == other.numbering.of(&other.ranker)
    }
}

impl<R: Ranker, S: AsRef<[u8]>> Eq for Distances<R, S> {}

/// It has the counts only if they are known, since a mapped file may take hours to read.
impl<R: Ranker, S: AsRef<[u8]>> fmt::Debug for Distances<R, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Distances");
        fields.field("numbering", &self.numbering.of(&self.ranker));
        if let Some(tally) = self.counts.tally.get() {
            let counts =
                |f: &mut fmt::Formatter<'_>| f.debug_map().entries(tally.iter().copied()).finish();
            fields.field("counts", &fmt::from_fn(counts));
        }
        fields.field("is_complete", &self.is_complete()).finish()
    }
}
