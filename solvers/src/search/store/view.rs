//! Stored distances, read in place.

use super::DISTANCES;
use super::packed::owning;
use crate::base::packed::Packed;
use crate::search::distances::{Description, Distances};
use crate::search::record::Notes;
use crate::table::store::StoreError;
use crate::table::store::file::Checks;
use alloc::boxed::Box;
use permrank_runtime::{Mapping, Ranker};

/// [`Distances`] on the borrowed bytes of their file, such as a memory map or what `include_table!` embeds. The bytes need no
/// alignment. Needs the feature `store`.
pub type DistancesView<'a, R> = Distances<R, &'a [u8]>;

/// Finds the table and its notes among the bytes of a file.
fn table_in<'b>(
    ranker: &impl Ranker,
    bytes: &'b [u8],
    checks: Checks,
) -> Result<(Packed<&'b [u8]>, Notes), StoreError> {
    let (table, header) = DISTANCES.view(ranker, bytes, checks)?;
    let notes = Notes::read(&header)?;

    // Nothing contradicts the header of a finished table with more states than its width has numbers.
    let may_contradict =
        notes.depth.is_some() || notes.starts.is_some() || (table.len as u64) >> table.width == 0;
    if checks == Checks::Whole && may_contradict {
        notes.check(table, &table.tally()?, header.format)?;
    }
    Ok((table, notes))
}

impl<R: Ranker, S> Distances<R, S> {
    fn in_place(ranker: R, (table, notes): (Packed<S>, Notes)) -> Self {
        Self { ranker, numbering: Description::default(), table, notes, counts: Box::default() }
    }
}

impl<'a, R: Ranker> Distances<R, &'a [u8]> {
    /// Makes a [`DistancesView`] of the bytes of a file. It checks the whole file, which reads it once. Needs the feature `store`.
    ///
    /// # Errors
    /// Where [`load`](Distances::load) gives one.
    pub fn new(ranker: R, bytes: &'a [u8]) -> Result<Self, StoreError> {
        table_in(&ranker, bytes, Checks::Whole).map(|found| Self::in_place(ranker, found))
    }

    /// [`new`](Self::new) without the checks of the values, so that only the pages in use are ever
    /// read. Damage to the values then goes unnoticed, but the view is safe.
    ///
    /// # Errors
    /// For every other cause that `new` has.
    pub fn new_unchecked(ranker: R, bytes: &'a [u8]) -> Result<Self, StoreError> {
        table_in(&ranker, bytes, Checks::Header).map(|found| Self::in_place(ranker, found))
    }
}

impl<R: Ranker> Distances<R, Mapping> {
    /// Does what [`new`](Distances::new) does, and keeps the bytes, such as a memory map. Needs the feature `store`.
    ///
    /// # Errors
    /// Where that gives one.
    pub fn from_bytes(
        ranker: R,
        bytes: impl AsRef<[u8]> + Send + Sync + 'static,
    ) -> Result<Self, StoreError> {
        let found = owning(bytes, |bytes| table_in(&ranker, bytes, Checks::Whole))?;
        Ok(Self::in_place(ranker, found))
    }

    /// Does what [`new_unchecked`](Distances::new_unchecked) does, and keeps the bytes. Needs the feature `store`.
    ///
    /// # Errors
    /// Where that gives one.
    pub fn from_bytes_unchecked(
        ranker: R,
        bytes: impl AsRef<[u8]> + Send + Sync + 'static,
    ) -> Result<Self, StoreError> {
        let found = owning(bytes, |bytes| table_in(&ranker, bytes, Checks::Header))?;
        Ok(Self::in_place(ranker, found))
    }
}
