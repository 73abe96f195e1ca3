//! Stored distances, read in place.

use super::DISTANCES;
use crate::base::numbering_of;
use crate::base::packed::Packed;
use crate::search::distances::distance_readers;
use crate::search::record::{Notes, counts_of};
use crate::table::store::header::Header;
use crate::table::store::{StoreError, file};
use alloc::{boxed::Box, vec::Vec};
use core::fmt;
use permrank_runtime::__solvers::or_fail;
use permrank_runtime::Ranker;
use std::sync::OnceLock;

/// The bytes of saved [`Distances`](crate::Distances), read without a copy: a memory map, or what
/// `include_table!` embeds. The bytes need no alignment. Needs the feature `store`.
#[derive(Clone)]
pub struct DistancesView<'a, R> {
    ranker: R,
    table: Packed<&'a [u8]>,
    notes: Notes,
    counts: Box<OnceLock<Vec<u64>>>,
}

impl<'a, R: Ranker> DistancesView<'a, R> {
    /// Checks the whole file, which reads it once.
    ///
    /// # Errors
    /// Where [`Distances::load`](crate::Distances::load) gives one.
    pub fn new(ranker: R, bytes: &'a [u8]) -> Result<Self, StoreError> {
        let (view, header) = Self::with_header(ranker, bytes)?;
        file::require_checksum(header.checksum, view.table.bytes)?;
        // Nothing contradicts the header of a finished table with more states than its width has numbers.
        let Notes { depth, starts, .. } = &view.notes;
        if depth.is_some() || starts.is_some() || (view.table.len as u64) >> view.table.width == 0 {
            view.notes.check(view.table, &view.table.tally()?, header.format)?;
        }
        Ok(view)
    }

    /// [`new`](Self::new) without the checks of the values, so that only the pages in use are ever
    /// read. Damage to the values then goes unnoticed, but the view is safe.
    ///
    /// # Errors
    /// For every other cause that `new` has.
    pub fn new_unchecked(ranker: R, bytes: &'a [u8]) -> Result<Self, StoreError> {
        Self::with_header(ranker, bytes).map(|(view, _)| view)
    }

    fn with_header(ranker: R, bytes: &'a [u8]) -> Result<(Self, Header), StoreError> {
        let (table, header) = DISTANCES.view(&ranker, bytes)?;
        let notes = Notes::read(&header)?;
        Ok((Self { ranker, table, notes, counts: Box::default() }, header))
    }

    distance_readers!();

    /// The number of states at each distance, up to the greatest. The first call reads the whole table.
    ///
    /// # Panics
    /// If costs have made that distance so great that the list does not fit in memory.
    #[must_use]
    #[track_caller]
    pub fn counts(&self) -> &[u64] {
        self.counts.get_or_init(|| or_fail(self.table.tally().and_then(|tally| counts_of(&tally))))
    }
}

impl<R: Ranker> fmt::Debug for DistancesView<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DistancesView")
            .field("numbering", &numbering_of(&self.ranker))
            .field("is_complete", &self.is_complete())
            .finish_non_exhaustive()
    }
}
