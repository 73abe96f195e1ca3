//! A stored table, read in place.

use super::file::Checks;
use super::header::Header;
use super::tables::table_header;
use super::{StoreError, StoredValue, file};
use crate::base::numbering_of;
use crate::table::dense::Table;
use crate::table::rank_map::RankMap;
use core::iter::Zip;
use core::ops::{Deref, Index};
use core::{fmt, slice};
use permrank_runtime::__solvers::{Arithmetic, mapping_of};
use permrank_runtime::{ErrorKind, Iter, Mapping, Rank, Ranker};

/// Finds the values among the bytes of a file, and refuses a file that is not this ranker's table of `V`.
fn values_in<'b, V: StoredValue>(
    ranker: &impl Ranker,
    mut bytes: &'b [u8],
    checks: Checks,
) -> Result<&'b [V], StoreError> {
    let len = bytes.len() as u64;
    let header = Header::read(&mut bytes, len)?;
    header.require(&table_header::<V>(ranker, header.format))?;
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
    checks.require_checksum(&header, bytes)?;
    file::as_values(bytes)
}

impl<R: Ranker, V: StoredValue> Table<R, V, Mapping<V>> {
    /// Does what [`TableView::new`] does, and keeps the bytes, such as a memory map. Needs the feature `store`.
    ///
    /// # Errors
    /// Where that gives one.
    pub fn from_bytes(
        ranker: R,
        bytes: impl AsRef<[u8]> + Send + Sync + 'static,
    ) -> Result<Self, StoreError> {
        let values = mapping_of(bytes, |bytes| values_in(&ranker, bytes.as_ref(), Checks::Whole))?;
        Ok(Self::of(ranker, values))
    }

    /// Does what [`TableView::new_unchecked`] does, and keeps the bytes. Needs the feature `store`.
    ///
    /// # Errors
    /// Where that gives one.
    pub fn from_bytes_unchecked(
        ranker: R,
        bytes: impl AsRef<[u8]> + Send + Sync + 'static,
    ) -> Result<Self, StoreError> {
        let values = mapping_of(bytes, |bytes| values_in(&ranker, bytes.as_ref(), Checks::Header))?;
        Ok(Self::of(ranker, values))
    }
}

impl<T: Rank, V: StoredValue> RankMap<T, V, Mapping<V>> {
    /// As [`Table::from_bytes`]. Needs the feature `store`.
    ///
    /// # Errors
    /// Where that gives one.
    pub fn from_bytes(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self, StoreError> {
        Table::from_bytes(T::ranker(), bytes).map(Self)
    }

    /// As [`Table::from_bytes_unchecked`]. Needs the feature `store`.
    ///
    /// # Errors
    /// Where that gives one.
    pub fn from_bytes_unchecked(
        bytes: impl AsRef<[u8]> + Send + Sync + 'static,
    ) -> Result<Self, StoreError> {
        Table::from_bytes_unchecked(T::ranker(), bytes).map(Self)
    }
}

/// A [`Table`] on the borrowed bytes of its file, such as a memory map or what `include_table!` embeds. It also reads the file
/// of a [`RankMap`]. Needs the feature `store`.
///
/// It dereferences to that `Table`, and so serves wherever a table on any storage does. Its own methods give references that
/// last as long as the bytes.
// As an alias, it would give `Table` a second function `new`, and every call of `Table::new` would be ambiguous.
#[derive(Clone, Copy)]
#[doc(alias = "mmap")]
pub struct TableView<'a, R, V>(Table<R, V, &'a [V]>);

impl<'a, R: Ranker, V: StoredValue> TableView<'a, R, V> {
    /// Checks the whole file, which reads it once.
    ///
    /// # Errors
    /// Where `Table::load` gives one. Also if the bytes are not aligned for `V`, as a memory map's are,
    /// or if this machine is big-endian and `V`'s numbers have more than one byte.
    pub fn new(ranker: R, bytes: &'a [u8]) -> Result<Self, StoreError> {
        values_in(&ranker, bytes, Checks::Whole).map(|values| Self(Table::of(ranker, values)))
    }

    /// [`new`](Self::new) without the checksum of the values, so that only the pages in use are ever
    /// read, unless the values are `bool`, which must all be checked. Damage to the values then goes unnoticed, but the view is safe.
    ///
    /// # Errors
    /// For every other cause that `new` has.
    pub fn new_unchecked(ranker: R, bytes: &'a [u8]) -> Result<Self, StoreError> {
        values_in(&ranker, bytes, Checks::Header).map(|values| Self(Table::of(ranker, values)))
    }

    /// As [`Table::as_slice`].
    #[must_use]
    pub fn as_slice(&self) -> &'a [V] {
        self.0.values
    }

    /// As [`Table::get`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, object: &R::Object) -> Option<&'a V> {
        self.as_slice().get(self.index_of(object)?)
    }

    /// As [`Table::get_by_rank`].
    #[inline]
    pub fn get_by_rank(&self, rank: R::Rank) -> Option<&'a V> {
        self.as_slice().get(rank.to_usize()?)
    }

    /// As [`Table::iter`].
    pub fn iter(&self) -> Zip<Iter<R>, slice::Iter<'a, V>> {
        self.ranker().iter().zip(self.as_slice())
    }
}

impl<'a, R, V> Deref for TableView<'a, R, V> {
    type Target = Table<R, V, &'a [V]>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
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
        &self.0[object]
    }
}

impl<R: Ranker, V> fmt::Debug for TableView<'_, R, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TableView")
            .field("numbering", &numbering_of(self.ranker()))
            .finish_non_exhaustive()
    }
}
