//! A dense table indexed by a `Rank` type.

use super::dense::Table;
#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::iter::Zip;
use core::ops::{Index, IndexMut};
use core::{fmt, slice};
use permrank_runtime::{Iter, Rank, TypeRanker};

/// One `V` for every value of `T`, stored in order of rank with nothing between them.
///
/// Index it by a `T` or a `&T`; like [`Rank::rank`], that panics on a key that is not valid. The
/// slices give access by rank. It is a [`Table`] that needs no ranker passed, and has the same files.
///
/// ```
/// let mut wins = permrank::RankMap::<(bool, Option<bool>), u32>::new(0);
/// wins[(true, None)] += 1;
/// assert_eq!(wins.as_slice(), [0, 0, 0, 1, 0, 0]);
/// ```
///
/// The *storage* `S` holds the values, and is a `Vec` by default. With an array, from [`from_array`](Self::from_array), the map needs no
/// allocator and may be a `static` or a `const`. Without the feature `alloc`, `S` has no default.
#[doc(alias = "EnumMap")]
pub struct RankMap<T, V, #[cfg(feature = "alloc")] S = Vec<V>, #[cfg(not(feature = "alloc"))] S>(
    pub(super) Table<TypeRanker<T>, V, S>,
);

impl<T: Rank, V, S: AsRef<[V]>> RankMap<T, V, S> {
    /// The ranker that indexes it.
    #[must_use]
    pub fn ranker(&self) -> &TypeRanker<T> {
        self.0.ranker()
    }

    /// The number of entries, `T::COUNT`.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether `T` has no values.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The entry for `key`, or `None` if the key is not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, key: &T) -> Option<&V> {
        self.0.get(key)
    }

    /// The entry for `key`, or `None` if the key is not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get_mut(&mut self, key: &T) -> Option<&mut V>
    where
        S: AsMut<[V]>,
    {
        self.0.get_mut(key)
    }

    /// The entry for the key with this rank, or `None` if the rank is not below the count.
    #[inline]
    pub fn get_by_rank(&self, rank: T::Repr) -> Option<&V> {
        self.0.get_by_rank(rank)
    }

    /// Starts to bring the entry with this rank into the cache, and returns at once. Any rank is safe.
    #[inline(always)]
    pub fn prefetch(&self, rank: T::Repr) {
        self.0.prefetch(rank);
    }

    /// The entries, indexed by rank.
    #[must_use]
    pub fn as_slice(&self) -> &[V] {
        self.0.as_slice()
    }

    /// The entries, indexed by rank.
    pub fn as_mut_slice(&mut self) -> &mut [V]
    where
        S: AsMut<[V]>,
    {
        self.0.as_mut_slice()
    }

    /// Each key with its entry, in order of rank.
    pub fn iter(&self) -> Zip<Iter<TypeRanker<T>>, slice::Iter<'_, V>> {
        self.0.iter()
    }

    /// Each key with its entry, in order of rank.
    pub fn iter_mut(&mut self) -> Zip<Iter<TypeRanker<T>>, slice::IterMut<'_, V>>
    where
        S: AsMut<[V]>,
    {
        self.0.iter_mut()
    }
}

macro_rules! index_by {
    ($($key:ty),*) => {$(
        impl<T: Rank, V, S: AsRef<[V]>> Index<$key> for RankMap<T, V, S> {
            type Output = V;

            #[inline]
            #[track_caller]
            fn index(&self, key: $key) -> &V {
                &self.0[core::borrow::Borrow::<T>::borrow(&key)]
            }
        }

        impl<T: Rank, V, S: AsRef<[V]> + AsMut<[V]>> IndexMut<$key> for RankMap<T, V, S> {
            #[inline]
            #[track_caller]
            fn index_mut(&mut self, key: $key) -> &mut V {
                &mut self.0[core::borrow::Borrow::<T>::borrow(&key)]
            }
        }
    )*};
}
index_by!(T, &T);

impl<T: Rank, V, S: IntoIterator<Item = V>> IntoIterator for RankMap<T, V, S> {
    type Item = (T, V);
    type IntoIter = Zip<Iter<TypeRanker<T>>, S::IntoIter>;

    fn into_iter(self) -> Self::IntoIter {
        T::iter().zip(self.0.values)
    }
}

impl<'a, T: Rank, V, S: AsRef<[V]>> IntoIterator for &'a RankMap<T, V, S> {
    type Item = (T, &'a V);
    type IntoIter = Zip<Iter<TypeRanker<T>>, slice::Iter<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Rank, V, S: AsRef<[V]> + AsMut<[V]>> IntoIterator for &'a mut RankMap<T, V, S> {
    type Item = (T, &'a mut V);
    type IntoIter = Zip<Iter<TypeRanker<T>>, slice::IterMut<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<T, V, S: Clone> Clone for RankMap<T, V, S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T, V, S: Copy> Copy for RankMap<T, V, S> {}

impl<T, V: PartialEq, S: AsRef<[V]>> PartialEq for RankMap<T, V, S> {
    fn eq(&self, other: &Self) -> bool {
        self.0.values.as_ref() == other.0.values.as_ref()
    }
}

impl<T, V: Eq, S: AsRef<[V]>> Eq for RankMap<T, V, S> {}

impl<T, V: Hash, S: AsRef<[V]>> Hash for RankMap<T, V, S> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.values.as_ref().hash(hasher);
    }
}

impl<T: Rank + fmt::Debug, V: fmt::Debug, S: AsRef<[V]>> fmt::Debug for RankMap<T, V, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
