//! A dense table for any ranker, on any storage.

#[cfg(feature = "alloc")]
use crate::base::numbering_of;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::iter::Zip;
use core::marker::PhantomData;
use core::ops::{Index, IndexMut};
use core::{fmt, slice};
use permrank_runtime::__solvers::{Arithmetic, check_length, prefetch, table_len};
use permrank_runtime::{Error, Iter, Ranker};

/// One `V` for every object of a ranker, stored in order of rank with nothing between them.
///
/// Index it by a reference to an object; like `rank`, that panics on one that is not valid. The
/// slices give access by rank. With the feature `store` it can be saved and loaded.
///
/// ```
/// use permrank::{Permutations, Table};
///
/// let podiums = Permutations::<u64>::partial(3, 2)?;
/// let mut wins = Table::new(podiums, 0u32);
/// wins[&vec![1, 0]] += 1;
/// assert_eq!(wins.as_slice(), [0, 0, 1, 0, 0, 0]);
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// The *storage* `S` holds the values. It is a `Vec` by default, and may be anything with `AsRef<[V]>`, such as an array, a slice, or
/// the `Mapping` of a file. Without the feature `alloc` it has no default.
#[doc(alias = "RankTable")]
pub struct Table<R, V, #[cfg(feature = "alloc")] S = Vec<V>, #[cfg(not(feature = "alloc"))] S> {
    pub(super) ranker: R,
    pub(super) values: S,
    value_type: PhantomData<fn() -> V>,
}

impl<R, V, S> Table<R, V, S> {
    /// Makes a table of values that are known to be one for each object.
    #[inline(always)]
    pub(super) const fn of(ranker: R, values: S) -> Self {
        Self { ranker, values, value_type: PhantomData }
    }
}

impl<R: Ranker, V, S: AsRef<[V]>> Table<R, V, S> {
    /// A table of these entries, which are in order of rank. They may be in an array, a slice or any other storage.
    ///
    /// ```
    /// use permrank::{Perm, Table};
    ///
    /// let inversions = Table::from_values(Perm::<3>::new(), [0, 1, 1, 2, 2, 3])?;
    /// assert_eq!(inversions[&[2, 0, 1]], 2);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is not exactly one for each object.
    pub fn from_values(ranker: R, values: S) -> Result<Self, Error> {
        check_length(table_len(ranker.count())?, values.as_ref().len())?;
        Ok(Self::of(ranker, values))
    }

    /// The ranker that indexes it.
    #[must_use]
    pub fn ranker(&self) -> &R {
        &self.ranker
    }

    /// The number of entries, which is the ranker's count.
    #[must_use]
    pub fn len(&self) -> usize {
        self.as_slice().len()
    }

    /// Whether the ranker has no objects.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.as_slice().is_empty()
    }

    /// Gives the index of an object's entry, or `None` if the object is not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn index_of(&self, object: &R::Object) -> Option<usize> {
        Some(self.ranker.rank_if_valid(object)?.to_word() as usize)
    }

    /// The entry for `object`, or `None` if the object is not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, object: &R::Object) -> Option<&V> {
        self.as_slice().get(self.index_of(object)?)
    }

    /// The entry for `object`, or `None` if the object is not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get_mut(&mut self, object: &R::Object) -> Option<&mut V>
    where
        S: AsMut<[V]>,
    {
        let index = self.index_of(object)?;
        self.as_mut_slice().get_mut(index)
    }

    /// The entry for the object with this rank, or `None` if the rank is not below the count.
    #[inline]
    pub fn get_by_rank(&self, rank: R::Rank) -> Option<&V> {
        self.as_slice().get(rank.to_usize()?)
    }

    /// Starts to bring the entry with this rank into the cache, and returns at once. Any rank is safe.
    #[inline(always)]
    pub fn prefetch(&self, rank: R::Rank) {
        prefetch(self.as_slice().as_ptr().wrapping_add(rank.to_word() as usize));
    }

    /// The entries, indexed by rank.
    #[inline(always)]
    #[must_use]
    pub fn as_slice(&self) -> &[V] {
        self.values.as_ref()
    }

    /// The entries, indexed by rank.
    #[inline(always)]
    pub fn as_mut_slice(&mut self) -> &mut [V]
    where
        S: AsMut<[V]>,
    {
        self.values.as_mut()
    }

    /// Each object with its entry, in order of rank.
    pub fn iter(&self) -> Zip<Iter<R>, slice::Iter<'_, V>> {
        self.ranker.iter().zip(self.as_slice())
    }

    /// Each object with its entry, in order of rank.
    pub fn iter_mut(&mut self) -> Zip<Iter<R>, slice::IterMut<'_, V>>
    where
        S: AsMut<[V]>,
    {
        self.ranker.iter().zip(self.values.as_mut())
    }
}

impl<R: Ranker, V, S: AsRef<[V]>> Index<&R::Object> for Table<R, V, S> {
    type Output = V;

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index(&self, object: &R::Object) -> &V {
        &self.as_slice()[self.ranker.rank(object).to_word() as usize]
    }
}

impl<R: Ranker, V, S: AsRef<[V]> + AsMut<[V]>> IndexMut<&R::Object> for Table<R, V, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index_mut(&mut self, object: &R::Object) -> &mut V {
        &mut self.values.as_mut()[self.ranker.rank(object).to_word() as usize]
    }
}

impl<'a, R: Ranker, V, S: AsRef<[V]>> IntoIterator for &'a Table<R, V, S> {
    type Item = (R::Object, &'a V);
    type IntoIter = Zip<Iter<R>, slice::Iter<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, R: Ranker, V, S: AsRef<[V]> + AsMut<[V]>> IntoIterator for &'a mut Table<R, V, S> {
    type Item = (R::Object, &'a mut V);
    type IntoIter = Zip<Iter<R>, slice::IterMut<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<R: Clone, V, S: Clone> Clone for Table<R, V, S> {
    fn clone(&self) -> Self {
        Self::of(self.ranker.clone(), self.values.clone())
    }
}

impl<R: Copy, V, S: Copy> Copy for Table<R, V, S> {}

/// Equal tables have the same numbering, and the same entries. Needs the feature `alloc`.
#[cfg(feature = "alloc")]
impl<R: Ranker, V: PartialEq, S: AsRef<[V]>> PartialEq for Table<R, V, S> {
    fn eq(&self, other: &Self) -> bool {
        self.as_slice() == other.as_slice()
            && numbering_of(&self.ranker) == numbering_of(&other.ranker)
    }
}

#[cfg(feature = "alloc")]
impl<R: Ranker, V: Eq, S: AsRef<[V]>> Eq for Table<R, V, S> {}

impl<R: Ranker<Object: fmt::Debug>, V: fmt::Debug, S: AsRef<[V]>> fmt::Debug for Table<R, V, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}
