//! Making a table whose values are in a `Vec`.

use super::dense::Table;
use super::rank_map::RankMap;
use crate::base::error::Cause;
use crate::base::memory;
use alloc::vec::Vec;
use permrank_runtime::__solvers::{Arithmetic, or_fail};
use permrank_runtime::{Error, Rank, Ranker};

/// Gives an empty vector with room for an entry for each object, and the number of objects.
pub(super) fn reserved<V>(ranker: &impl Ranker) -> Result<(Vec<V>, usize), Error> {
    let room = ranker.count().to_usize().and_then(|len| Some((memory::reserved(len)?, len)));
    room.ok_or_else(|| Cause::OutOfMemory { entries: ranker.count().to_number() }.into())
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
        Self::from_values(ranker, values)
    }

    pub(super) fn filled(
        ranker: R,
        fill: impl FnOnce(&R, &mut Vec<V>, usize),
    ) -> Result<Self, Error> {
        let (mut values, len) = reserved(&ranker)?;
        fill(&ranker, &mut values, len);
        Ok(Self::of(ranker, values))
    }

    /// The entries, indexed by rank. [`from_vec`](Self::from_vec) is the way back.
    #[must_use]
    pub fn into_vec(self) -> Vec<V> {
        self.values
    }
}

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

    /// The entries, indexed by rank. [`from_vec`](Self::from_vec) is the way back.
    #[must_use]
    pub fn into_vec(self) -> Vec<V> {
        self.0.values
    }

    /// A table of `f` for every key and its entry, called in order of rank.
    ///
    /// # Panics
    /// If it does not fit in memory.
    #[track_caller]
    pub fn map<W>(self, mut f: impl FnMut(T, V) -> W) -> RankMap<T, W> {
        RankMap(or_fail(Table::filled(T::ranker(), |_, values, _| {
            values.extend(self.into_iter().map(|(key, value)| f(key, value)))
        })))
    }
}

impl<T: Rank, V> TryFrom<Vec<V>> for RankMap<T, V> {
    type Error = Error;

    fn try_from(values: Vec<V>) -> Result<Self, Error> {
        Self::from_vec(values)
    }
}

impl<T: Rank, V: Default> Default for RankMap<T, V> {
    fn default() -> Self {
        Self(or_fail(Table::filled(T::ranker(), |_, values, len| {
            values.resize_with(len, V::default)
        })))
    }
}
