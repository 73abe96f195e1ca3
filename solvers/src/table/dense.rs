//! A dense table for any ranker.

use crate::base::error::Cause;
use crate::base::numbering_of;
use alloc::vec::Vec;
use core::fmt;
use core::iter::Zip;
use core::ops::{Index, IndexMut};
use core::slice;
use permrank_runtime::__solvers::{Arithmetic, check_length, or_fail};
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
#[derive(Clone)]
#[doc(alias = "RankTable")]
pub struct Table<R, V> {
    pub(super) ranker: R,
    pub(super) values: Vec<V>,
}

/// The count as a length.
pub(super) fn entries(ranker: &impl Ranker) -> Result<usize, Error> {
    ranker.count().to_usize().ok_or_else(|| too_large(ranker))
}

fn too_large(ranker: &impl Ranker) -> Error {
    Cause::OutOfMemory { entries: ranker.count().to_number() }.into()
}

/// An empty vector with room for an entry for each object, and their number.
pub(super) fn reserved<V>(ranker: &impl Ranker) -> Result<(Vec<V>, usize), Error> {
    let len = entries(ranker)?;
    Ok((crate::base::memory::reserved(len).ok_or_else(|| too_large(ranker))?, len))
}

impl<R: Ranker, V> Table<R, V> {
    /// A table with `value` everywhere.
    ///
    /// # Panics
    /// If it does not fit in memory.
    #[must_use]
    #[track_caller]
    pub fn new(ranker: R, value: V) -> Self
    where
        V: Clone,
    {
        or_fail(Self::try_new(ranker, value))
    }

    /// A table with `value` everywhere.
    ///
    /// # Errors
    /// If it does not fit in memory.
    pub fn try_new(ranker: R, value: V) -> Result<Self, Error>
    where
        V: Clone,
    {
        Self::filled(ranker, |_, values, len| values.resize(len, value))
    }

    /// A table of `f` for every object, called in order of rank.
    ///
    /// # Panics
    /// If it does not fit in memory.
    #[track_caller]
    pub fn from_fn(ranker: R, mut f: impl FnMut(&R::Object) -> V) -> Self {
        or_fail(Self::filled(ranker, |ranker, values, _| {
            ranker.for_each(|object| values.push(f(object)))
        }))
    }

    /// [`from_fn`](Self::from_fn) on as many threads as rayon has. Needs the feature `rayon`.
    ///
    /// # Panics
    /// If it does not fit in memory.
    #[cfg(feature = "rayon")]
    #[track_caller]
    pub fn par_from_fn(ranker: R, f: impl Fn(&R::Object) -> V + Sync) -> Self
    where
        R: Sync,
        V: Send,
    {
        Self::in_pieces(ranker, |ranker, ranks, piece| {
            ranker.for_each_in(ranks, |object| piece.push(f(object)))
        })
    }

    /// `fill` appends the entries for a range of ranks.
    #[cfg(feature = "rayon")]
    #[track_caller]
    pub(super) fn in_pieces(
        ranker: R,
        fill: impl Fn(&R, core::ops::Range<R::Rank>, &mut Vec<V>) + Sync,
    ) -> Self
    where
        R: Sync,
        V: Send,
    {
        use crate::base::threads::ShareTasks;
        let helpers = permrank_runtime::__solvers::Helpers::when(true);
        or_fail(Self::filled(ranker, |ranker, values, len| {
            // Pieces are appended a round at a time, so only a few are ever held twice.
            let round = 32 * helpers.threads();
            let pieces =
                len.div_ceil(((1 << 17) / size_of::<V>().max(1)).max(1)).max(round.min(len));
            for first in (0..pieces).step_by(round) {
                let Ok(made) = helpers.map(first..pieces.min(first + round), |index| {
                    let mut piece = Vec::with_capacity(len / pieces + 1);
                    fill(ranker, ranker.shard(index, pieces), &mut piece);
                    Ok::<_, core::convert::Infallible>(piece)
                });
                made.into_iter().for_each(|piece| values.extend(piece));
            }
        }))
    }

    /// A table of these entries, which are in order of rank.
    ///
    /// # Errors
    /// If there is not exactly one for each object.
    pub fn from_vec(ranker: R, values: Vec<V>) -> Result<Self, Error> {
        check_length(entries(&ranker)?, values.len())?;
        Ok(Self { ranker, values })
    }

    pub(super) fn filled(
        ranker: R,
        fill: impl FnOnce(&R, &mut Vec<V>, usize),
    ) -> Result<Self, Error> {
        let (mut values, len) = reserved(&ranker)?;
        fill(&ranker, &mut values, len);
        Ok(Self { ranker, values })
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

    /// The entry for `object`, or `None` if the object is not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, object: &R::Object) -> Option<&V> {
        self.values.get(self.ranker.rank_if_valid(object)?.to_word() as usize)
    }

    /// The entry for `object`, or `None` if the object is not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get_mut(&mut self, object: &R::Object) -> Option<&mut V> {
        self.values.get_mut(self.ranker.rank_if_valid(object)?.to_word() as usize)
    }

    /// The entry for the object with this rank, or `None` if the rank is not below the count.
    #[inline]
    pub fn get_by_rank(&self, rank: R::Rank) -> Option<&V> {
        self.values.get(rank.to_usize()?)
    }

    /// The entries, indexed by rank.
    #[must_use]
    pub fn as_slice(&self) -> &[V] {
        &self.values
    }

    /// The entries, indexed by rank.
    pub fn as_mut_slice(&mut self) -> &mut [V] {
        &mut self.values
    }

    /// The entries, indexed by rank. [`from_vec`](Self::from_vec) is the way back.
    #[must_use]
    pub fn into_vec(self) -> Vec<V> {
        self.values
    }

    /// Each object with its entry, in order of rank.
    pub fn iter(&self) -> Zip<Iter<R>, slice::Iter<'_, V>> {
        self.ranker.iter().zip(&self.values)
    }

    /// Each object with its entry, in order of rank.
    pub fn iter_mut(&mut self) -> Zip<Iter<R>, slice::IterMut<'_, V>> {
        self.ranker.iter().zip(&mut self.values)
    }
}

impl<R: Ranker, V> Index<&R::Object> for Table<R, V> {
    type Output = V;

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index(&self, object: &R::Object) -> &V {
        &self.values[self.ranker.rank(object).to_word() as usize]
    }
}

impl<R: Ranker, V> IndexMut<&R::Object> for Table<R, V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index_mut(&mut self, object: &R::Object) -> &mut V {
        &mut self.values[self.ranker.rank(object).to_word() as usize]
    }
}

impl<'a, R: Ranker, V> IntoIterator for &'a Table<R, V> {
    type Item = (R::Object, &'a V);
    type IntoIter = Zip<Iter<R>, slice::Iter<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, R: Ranker, V> IntoIterator for &'a mut Table<R, V> {
    type Item = (R::Object, &'a mut V);
    type IntoIter = Zip<Iter<R>, slice::IterMut<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

/// Equal tables have the same numbering, and the same entries.
impl<R: Ranker, V: PartialEq> PartialEq for Table<R, V> {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values && numbering_of(&self.ranker) == numbering_of(&other.ranker)
    }
}

impl<R: Ranker, V: Eq> Eq for Table<R, V> {}

impl<R: Ranker<Object: fmt::Debug>, V: fmt::Debug> fmt::Debug for Table<R, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}
