//! What a search has found.

use super::record::{Findings, Notes, Tally, counts_of};
use crate::base::numbering_of;
use crate::base::packed::Packed;
use alloc::sync::Arc;
use alloc::{boxed::Box, string::String, vec::Vec};
use core::fmt;
use permrank_runtime::Ranker;
use std::sync::OnceLock;

/// The distance of each state from the nearest start, from [`Search::distances`](crate::Search::distances).
///
/// With the feature `store` it can be saved, and then loaded or viewed.
#[derive(Clone)]
#[doc(alias = "PatternDatabase", alias = "PruningTable")]
pub struct Distances<R> {
    pub(super) ranker: R,
    pub(super) numbering: Description,
    pub(super) table: Packed,
    pub(super) notes: Notes,
    pub(super) tally: Tally,
    /// Boxed, since a cell in the struct would keep the compiler from holding its other fields in registers.
    counts: Box<OnceLock<Vec<u64>>>,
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

/// The methods that read a field `table`, a `Packed`, by a field `ranker`. `$decode` gives an entry from its number.
macro_rules! packed_readers {
    ($entry:ty, $decode:expr, $object:ident, $what:literal) => {
        #[doc = concat!($what, ".")]
        ///
        /// # Panics
        /// If the argument is not valid.
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        #[track_caller]
        pub fn get(&self, $object: &R::Object) -> $entry {
            use permrank_runtime::__solvers::Arithmetic;
            $decode(self.table.get(self.ranker.rank($object).to_word() as usize))
        }

        /// [`get`](Self::get) for the object with this rank.
        ///
        /// # Panics
        /// If `rank` is not below the count.
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        #[track_caller]
        pub fn get_by_rank(&self, rank: R::Rank) -> $entry {
            use permrank_runtime::__solvers::{Arithmetic, rank_out_of_range};
            match rank.to_usize() {
                Some(rank) if rank < self.table.len => $decode(self.table.get(rank)),
                _ => {
                    permrank_runtime::__solvers::fail(rank_out_of_range(rank, self.ranker.count()))
                }
            }
        }

        /// Each object with what [`get`](Self::get) gives for it, in order of rank.
        pub fn iter(
            &self,
        ) -> impl DoubleEndedIterator<Item = (R::Object, $entry)> + ExactSizeIterator {
            let table = self.table.borrowed();
            self.ranker.iter().zip((0..table.len).map(move |rank| $decode(table.get(rank))))
        }

        /// The ranker that indexes it.
        #[must_use]
        pub fn ranker(&self) -> &R {
            &self.ranker
        }

        /// The number of entries, which is the ranker's count.
        #[must_use]
        pub fn len(&self) -> usize {
            self.table.len
        }

        /// Whether the ranker has no objects.
        #[must_use]
        pub fn is_empty(&self) -> bool {
            self.table.len == 0
        }
    };
}
pub(crate) use packed_readers;

/// What `Distances` and its view have alike.
macro_rules! distance_readers {
    () => {
        $crate::search::distances::packed_readers!(
            Option<u32>,
            |number: Option<u64>| number.map(|distance| distance as u32),
            state,
            "The distance of a state, or `None` if the search did not reach it"
        );

        /// Whether the search ran to its end, so that `None` means that a state cannot be reached. In a partial
        /// table, `None` means that a state is further than the search went.
        #[must_use]
        pub fn is_complete(&self) -> bool {
            self.notes.depth.is_none()
        }
    };
}
#[cfg(feature = "store")]
pub(super) use distance_readers;

impl<R: Ranker> Distances<R> {
    /// For findings that have a table.
    pub(super) fn new(ranker: R, numbering: Description, findings: Findings, notes: Notes) -> Self {
        let table = findings.table.expect("a search that was given a table");
        Self { ranker, numbering, table, notes, tally: findings.tally, counts: Box::default() }
    }

    distance_readers!();

    /// The number of states at each distance, up to the greatest.
    ///
    /// # Panics
    /// If costs have made that distance so great that the list does not fit in memory.
    #[must_use]
    #[track_caller]
    pub fn counts(&self) -> &[u64] {
        self.counts.get_or_init(|| permrank_runtime::__solvers::or_fail(counts_of(&self.tally)))
    }
}

impl<R: Ranker> PartialEq for Distances<R> {
    fn eq(&self, other: &Self) -> bool {
        (&self.table, self.notes.depth) == (&other.table, other.notes.depth)
            && self.numbering.of(&self.ranker) == other.numbering.of(&other.ranker)
    }
}

impl<R: Ranker> Eq for Distances<R> {}

impl<R: Ranker> fmt::Debug for Distances<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts =
            |f: &mut fmt::Formatter<'_>| f.debug_map().entries(self.tally.iter().copied()).finish();
        f.debug_struct("Distances")
            .field("numbering", &self.numbering.of(&self.ranker))
            .field("counts", &fmt::from_fn(counts))
            .field("is_complete", &self.is_complete())
            .finish()
    }
}
