//! A dense table indexed by a `Rank` type.

use super::dense::Table;
use alloc::vec::Vec;
use core::fmt;
use core::iter::Zip;
use core::ops::{Index, IndexMut};
use core::slice;
use permrank_runtime::__solvers::or_fail;
#[cfg(feature = "rayon")]
use permrank_runtime::Ranker;
use permrank_runtime::{Error, Iter, Rank, TypeRanker};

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
#[doc(alias = "EnumMap")]
pub struct RankMap<T, V>(pub(super) Table<TypeRanker<T>, V>);

impl<T: Rank, V> RankMap<T, V> {
    /// A table with `value` everywhere.
    ///
    /// # Panics
    /// If it does not fit in memory.
    #[must_use]
    #[track_caller]
    pub fn new(value: V) -> Self
    where
        V: Clone,
    {
        or_fail(Self::try_new(value))
    }

    /// A table with `value` everywhere.
    ///
    /// # Errors
    /// If it does not fit in memory.
    pub fn try_new(value: V) -> Result<Self, Error>
    where
        V: Clone,
    {
        Table::try_new(T::ranker(), value).map(Self)
    }

    /// A table of `f` for every key, called in order of rank.
    ///
    /// # Panics
    /// If it does not fit in memory.
    #[track_caller]
    pub fn from_fn(f: impl FnMut(T) -> V) -> Self {
        Self(or_fail(Table::filled(T::ranker(), |_, values, _| values.extend(T::iter().map(f)))))
    }

    /// [`from_fn`](Self::from_fn) on as many threads as rayon has. Needs the feature `rayon`.
    ///
    /// # Panics
    /// If it does not fit in memory.
    #[cfg(feature = "rayon")]
    #[track_caller]
    pub fn par_from_fn(f: impl Fn(T) -> V + Sync) -> Self
    where
        V: Send,
    {
        Self(Table::in_pieces(T::ranker(), |ranker, ranks, piece| {
            piece.extend(ranker.range(ranks).map(&f))
        }))
    }

    /// A table of these entries, which are in order of rank.
    ///
    /// # Errors
    /// If there is not exactly one for each key.
    pub fn from_vec(values: Vec<V>) -> Result<Self, Error> {
        Table::from_vec(T::ranker(), values).map(Self)
    }

    /// The ranker that indexes it.
    #[must_use]
    pub fn ranker(&self) -> &TypeRanker<T> {
        &self.0.ranker
    }

    /// The number of entries, `T::COUNT`.
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.values.len()
    }

    /// Whether `T` has no values.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.values.is_empty()
    }

    /// The entry for `key`, or `None` if the key is not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, key: &T) -> Option<&V> {
        self.0.get(key)
    }

    /// The entry for `key`, or `None` if the key is not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get_mut(&mut self, key: &T) -> Option<&mut V> {
        self.0.get_mut(key)
    }

    /// The entry for the key with this rank, or `None` if the rank is not below the count.
    #[inline]
    pub fn get_by_rank(&self, rank: T::Repr) -> Option<&V> {
        self.0.get_by_rank(rank)
    }

    /// The entries, indexed by rank.
    #[must_use]
    pub fn as_slice(&self) -> &[V] {
        &self.0.values
    }

    /// The entries, indexed by rank.
    pub fn as_mut_slice(&mut self) -> &mut [V] {
        &mut self.0.values
    }

    /// The entries, indexed by rank. [`from_vec`](Self::from_vec) is the way back.
    #[must_use]
    pub fn into_vec(self) -> Vec<V> {
        self.0.values
    }

    /// Each key with its entry, in order of rank.
    pub fn iter(&self) -> Zip<Iter<TypeRanker<T>>, slice::Iter<'_, V>> {
        self.0.iter()
    }

    /// Each key with its entry, in order of rank.
    pub fn iter_mut(&mut self) -> Zip<Iter<TypeRanker<T>>, slice::IterMut<'_, V>> {
        self.0.iter_mut()
    }
}

impl<T: Rank, V> TryFrom<Vec<V>> for RankMap<T, V> {
    type Error = Error;

    fn try_from(values: Vec<V>) -> Result<Self, Error> {
        Self::from_vec(values)
    }
}

macro_rules! index_by {
    ($($key:ty),*) => {$(
        impl<T: Rank, V> Index<$key> for RankMap<T, V> {
            type Output = V;

            #[inline]
            #[track_caller]
            fn index(&self, key: $key) -> &V {
                &self.0[core::borrow::Borrow::<T>::borrow(&key)]
            }
        }

        impl<T: Rank, V> IndexMut<$key> for RankMap<T, V> {
            #[inline]
            #[track_caller]
            fn index_mut(&mut self, key: $key) -> &mut V {
                &mut self.0[core::borrow::Borrow::<T>::borrow(&key)]
            }
        }
    )*};
}
index_by!(T, &T);

impl<'a, T: Rank, V> IntoIterator for &'a RankMap<T, V> {
    type Item = (T, &'a V);
    type IntoIter = Zip<Iter<TypeRanker<T>>, slice::Iter<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Rank, V> IntoIterator for &'a mut RankMap<T, V> {
    type Item = (T, &'a mut V);
    type IntoIter = Zip<Iter<TypeRanker<T>>, slice::IterMut<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<T: Rank, V: Default> Default for RankMap<T, V> {
    fn default() -> Self {
        Self(or_fail(Table::filled(T::ranker(), |_, values, len| {
            values.resize_with(len, V::default)
        })))
    }
}

impl<T, V: Clone> Clone for RankMap<T, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T, V: PartialEq> PartialEq for RankMap<T, V> {
    fn eq(&self, other: &Self) -> bool {
        self.0.values == other.0.values
    }
}

impl<T, V: Eq> Eq for RankMap<T, V> {}

impl<T: Rank + fmt::Debug, V: fmt::Debug> fmt::Debug for RankMap<T, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
