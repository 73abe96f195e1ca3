//! Verdicts in files.

use super::proof::{self, Source};
use super::{Game, Verdicts};
use crate::base::packed::Packed;
use crate::search::store::packed::{Kind, owning};
use crate::table::store::file::Checks;
use crate::table::store::header::{Format, Header};
use crate::table::store::{StoreError, file};
use permrank_runtime::{ErrorKind, Mapping, Ranker};
use std::path::Path;

const VERDICTS: Kind = Kind { name: "verdicts", widths: &[8, 16, 32, 64] };

#[inline]
fn refuse_notes(header: &Header) -> Result<(), StoreError> {
    if VERDICTS.notes_in(header).is_empty() {
        Ok(())
    } else {
        Err(header.other_contents(VERDICTS.name))
    }
}

impl<R: Ranker, S: AsRef<[u8]>> Verdicts<R, S> {
    /// Writes it to a file in the safetensors format, with a description of its numbering. The old
    /// file stays whole until the new one replaces it. Needs the feature `store`.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), StoreError> {
        let header = VERDICTS.header(&self.ranker, self.table.width, Format::WRITTEN, "");
        file::save(path.as_ref(), header, self.as_bytes(), None)
    }
}

impl<R: Ranker> Verdicts<R> {
    /// Reads what `save` wrote. Needs the feature `store`.
    ///
    /// # Errors
    /// If the file cannot be read, is cut or damaged, holds something else, has another numbering, or
    /// does not fit in memory.
    pub fn load(ranker: R, path: impl AsRef<Path>) -> Result<Self, StoreError> {
        let (table, header) = VERDICTS.load(&ranker, path.as_ref())?;
        refuse_notes(&header).map_err(|error| error.at(path.as_ref()))?;
        Ok(Self::of(ranker, table))
    }
}

impl<R: Ranker + Sync> Game<'_, R> {
    /// [`solve`](Self::solve), kept in a file. If the file is there, it proves the verdicts in it against the moves and
    /// `known`, on every position. Otherwise it solves the game and saves it. Needs the feature `store`.
    ///
    /// After [`unchecked`](Self::unchecked), a file of over 2^17 positions is tested only on a sample.
    ///
    /// ```
    /// # let path = std::env::temp_dir().join(format!("permrank-solve-in-{}", std::process::id()));
    /// use permrank::{ErrorKind, Game, Rank, Verdict};
    ///
    /// let take_up_to = |most: u8| Game::new(u8::ranker(), move |&heap, next| next.extend(heap.saturating_sub(most)..heap), |_| None);
    /// assert_eq!(take_up_to(3).solve_in(&path)?.get(&8), Verdict::Loss(4));
    /// assert_eq!(take_up_to(4).solve_in(&path).unwrap_err().kind(), ErrorKind::Inconsistent);
    /// # std::fs::remove_file(path).unwrap();
    /// # Ok::<(), permrank::StoreError>(())
    /// ```
    ///
    /// # Errors
    /// Where `solve`, [`Verdicts::load`] or [`Verdicts::save`] gives one. Also, with the kind `Inconsistent`, if the table was
    /// made with other rules. The file is then left as it was.
    pub fn solve_in(&self, path: impl AsRef<Path>) -> Result<Verdicts<R>, StoreError> {
        let path = path.as_ref();
        self.require_provable()?;
        let verdicts = match Verdicts::load(self.play.ranker.clone(), path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                file::require_writable(path)?;
                let verdicts = self.solve()?;
                return verdicts.save(path).map(|()| verdicts);
            }
            loaded => loaded?,
        };

        let proved = match self.is_checked {
            true => proof::prove(&self.play, &verdicts.table, Source::File, self.reporter(), 0),
            false => proof::check_sample(&self.play, &verdicts.table),
        };
        proved.map_err(|error| StoreError::from(error).at(path))?;
        Ok(Verdicts { numbering: self.numbering.clone(), ..verdicts })
    }
}

/// [`Verdicts`] on the borrowed bytes of their file, such as a memory map or what `include_table!` embeds. The bytes need no
/// alignment. Needs the feature `store`.
pub type VerdictsView<'a, R> = Verdicts<R, &'a [u8]>;

/// Finds the table and its header among the bytes of a file.
fn table_in<'b>(
    ranker: &impl Ranker,
    bytes: &'b [u8],
    checks: Checks,
) -> Result<(Packed<&'b [u8]>, Header), StoreError> {
    let (table, header) = VERDICTS.view(ranker, bytes, checks)?;
    refuse_notes(&header).map(|()| (table, header))
}

impl<'a, R: Ranker> Verdicts<R, &'a [u8]> {
    /// Makes a [`VerdictsView`] of the bytes of a file. It checks the whole file, which reads it once. Needs the feature `store`.
    ///
    /// # Errors
    /// Where [`load`](Verdicts::load) gives one.
    pub fn new(ranker: R, bytes: &'a [u8]) -> Result<Self, StoreError> {
        table_in(&ranker, bytes, Checks::Whole).map(|(table, _)| Self::of(ranker, table))
    }

    /// [`new`](Self::new) without the checksum of the values, so that only the pages in use are ever
    /// read. Damage to the values then goes unnoticed, but the view is safe.
    ///
    /// # Errors
    /// For every other cause that `new` has.
    pub fn new_unchecked(ranker: R, bytes: &'a [u8]) -> Result<Self, StoreError> {
        table_in(&ranker, bytes, Checks::Header).map(|(table, _)| Self::of(ranker, table))
    }
}

impl<R: Ranker> Verdicts<R, Mapping> {
    /// Does what [`new`](Verdicts::new) does, and keeps the bytes, such as a memory map. Needs the feature `store`.
    ///
    /// # Errors
    /// Where that gives one.
    pub fn from_bytes(
        ranker: R,
        bytes: impl AsRef<[u8]> + Send + Sync + 'static,
    ) -> Result<Self, StoreError> {
        let (table, _) = owning(bytes, |bytes| table_in(&ranker, bytes, Checks::Whole))?;
        Ok(Self::of(ranker, table))
    }

    /// Does what [`new_unchecked`](Verdicts::new_unchecked) does, and keeps the bytes. Needs the feature `store`.
    ///
    /// # Errors
    /// Where that gives one.
    pub fn from_bytes_unchecked(
        ranker: R,
        bytes: impl AsRef<[u8]> + Send + Sync + 'static,
    ) -> Result<Self, StoreError> {
        let (table, _) = owning(bytes, |bytes| table_in(&ranker, bytes, Checks::Header))?;
        Ok(Self::of(ranker, table))
    }
}
