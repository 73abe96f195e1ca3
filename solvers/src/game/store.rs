//! Verdicts in files.

use super::verdicts::verdict_readers;
use super::{Verdict, Verdicts};
use crate::base::numbering_of;
use crate::base::packed::Packed;
use crate::search::store::packed::Kind;
use crate::table::store::header::{Format, Header};
use crate::table::store::{StoreError, file};
use alloc::{boxed::Box, vec::Vec};
use core::fmt;
use permrank_runtime::Ranker;
use std::path::Path;
use std::sync::OnceLock;

const VERDICTS: Kind = Kind { name: "verdicts", widths: &[8, 16, 32, 64] };

#[inline]
fn refuse_notes(header: &Header) -> Result<(), StoreError> {
    if VERDICTS.notes_in(header).is_empty() {
        Ok(())
    } else {
        Err(header.other_contents(VERDICTS.name))
    }
}

impl<R: Ranker> Verdicts<R> {
    /// Writes it to a file in the safetensors format, with a description of its numbering. The old
    /// file stays whole until the new one replaces it. Needs the feature `store`.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), StoreError> {
        let header = VERDICTS.header(&self.ranker, self.table.width, Format::Two, "");
        file::save(path.as_ref(), header, &self.table.bytes, None)
    }

    /// Reads what `save` wrote. Needs the feature `store`.
    ///
    /// # Errors
    /// If the file cannot be read, is cut or damaged, holds something else, has another numbering, or
    /// does not fit in memory.
    pub fn load(ranker: R, path: impl AsRef<Path>) -> Result<Self, StoreError> {
        let (table, header) = VERDICTS.load(&ranker, path.as_ref())?;
        refuse_notes(&header).map_err(|error| error.at(path.as_ref()))?;
        Ok(Self { ranker, numbering: Default::default(), table, counts: Box::default() })
    }
}

/// The bytes of saved [`Verdicts`], read without a copy: a memory map, or what `include_table!` embeds. The
/// bytes need no alignment. Needs the feature `store`.
#[derive(Clone)]
pub struct VerdictsView<'a, R> {
    ranker: R,
    table: Packed<&'a [u8]>,
    checksum: u32,
    counts: Box<OnceLock<Vec<(Verdict, u64)>>>,
}

impl<'a, R: Ranker> VerdictsView<'a, R> {
    /// Checks the whole file, which reads it once.
    ///
    /// # Errors
    /// Where [`Verdicts::load`] gives one.
    pub fn new(ranker: R, bytes: &'a [u8]) -> Result<Self, StoreError> {
        let view = Self::new_unchecked(ranker, bytes)?;
        file::require_checksum(view.checksum, view.table.bytes).map(|()| view)
    }

    /// [`new`](Self::new) without the checksum of the values, so that only the pages in use are ever
    /// read. Damage to the values then goes unnoticed, but the view is safe.
    ///
    /// # Errors
    /// For every other cause that `new` has.
    pub fn new_unchecked(ranker: R, bytes: &'a [u8]) -> Result<Self, StoreError> {
        let (table, header) = VERDICTS.view(&ranker, bytes)?;
        refuse_notes(&header)?;
        Ok(Self { ranker, table, checksum: header.checksum, counts: Box::default() })
    }

    verdict_readers!();
}

impl<R: Ranker> fmt::Debug for VerdictsView<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VerdictsView")
            .field("numbering", &numbering_of(&self.ranker))
            .finish_non_exhaustive()
    }
}
