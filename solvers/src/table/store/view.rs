//! A stored table, read in place.

use super::header::Header;
use super::tables::table_header;
use super::{StoreError, StoredValue, file};
use crate::base::numbering_of;
use core::iter::Zip;
use core::ops::Index;
use core::{fmt, slice};
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{ErrorKind, Iter, Ranker};

/// The bytes of a saved [`Table`](crate::Table) or [`RankMap`](crate::RankMap), read without a copy:
/// a memory map, or what `include_table!` embeds. Needs the feature `store`.
#[derive(Clone, Copy)]
#[doc(alias = "mmap")]
pub struct TableView<'a, R, V> {
    ranker: R,
    values: &'a [V],
}

impl<'a, R: Ranker, V: StoredValue> TableView<'a, R, V> {
    /// Checks the whole file, which reads it once.
    ///
    /// # Errors
    /// Where `Table::load` gives one. Also if the bytes are not aligned for `V`, as a memory map's are,
    /// or if this machine is big-endian and `V`'s numbers have more than one byte.
    pub fn new(ranker: R, bytes: &'a [u8]) -> Result<Self, StoreError> {
        let (header, view) = Self::with_header(ranker, bytes)?;
        file::require_checksum(header.checksum, bytemuck::cast_slice(view.values)).map(|()| view)
    }

    /// [`new`](Self::new) without the checksum of the values, so that only the pages in use are ever
    /// read, unless the values are `bool`, which must all be checked. Damage to the values then goes unnoticed, but the view is safe.
    ///
    /// # Errors
    /// For every other cause that `new` has.
    pub fn new_unchecked(ranker: R, bytes: &'a [u8]) -> Result<Self, StoreError> {
        Self::with_header(ranker, bytes).map(|(_, view)| view)
    }

    fn with_header(ranker: R, mut bytes: &'a [u8]) -> Result<(Header, Self), StoreError> {
        let len = bytes.len() as u64;
        let header = Header::read(&mut bytes, len)?;
        header.require(&table_header::<V>(&ranker, header.format))?;
        let misaligned = |why: &str| {
            Err(StoreError::new(ErrorKind::Misaligned, format_args!("{why}: use `Table::load`")))
        };

        if cfg!(target_endian = "big") && V::DTYPE.bytes > 1 {
            return misaligned("the values are little-endian, and this machine is not");
        } else if !bytes.as_ptr().cast::<V>().is_aligned() {
            return misaligned(
                "the bytes are not aligned for the values, as those of a memory map or `include_table!` are",
            );
        }
        Ok((header, Self { ranker, values: file::as_values(bytes)? }))
    }

    /// The entry for `object`, or `None` if the object is not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, object: &R::Object) -> Option<&'a V> {
        self.values.get(self.ranker.rank_if_valid(object)?.to_word() as usize)
    }

    /// The entries, indexed by rank.
    #[must_use]
    pub fn as_slice(&self) -> &'a [V] {
        self.values
    }

    /// The entry for the object with this rank, or `None` if the rank is not below the count.
    #[inline]
    pub fn get_by_rank(&self, rank: R::Rank) -> Option<&'a V> {
        self.values.get(rank.to_usize()?)
    }

    /// Each object with its entry, in order of rank.
    pub fn iter(&self) -> Zip<Iter<R>, slice::Iter<'a, V>> {
        self.ranker.iter().zip(self.values)
    }

    /// The ranker that indexes it.
    #[must_use]
    pub fn ranker(&self) -> &R {
        &self.ranker
    }

    /// The number of entries, which is the ranker's count.
    #[must_use]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether the ranker has no objects.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }
}

impl<'a, R: Ranker, V: StoredValue> IntoIterator for &TableView<'a, R, V> {
    type Item = (R::Object, &'a V);
    type IntoIter = Zip<Iter<R>, slice::Iter<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<R: Ranker, V> Index<&R::Object> for TableView<'_, R, V> {
    type Output = V;

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index(&self, object: &R::Object) -> &V {
        &self.values[self.ranker.rank(object).to_word() as usize]
    }
}

impl<R: Ranker, V> fmt::Debug for TableView<'_, R, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TableView")
            .field("numbering", &numbering_of(&self.ranker))
            .finish_non_exhaustive()
    }
}
