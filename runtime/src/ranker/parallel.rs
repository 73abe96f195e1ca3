//! Parallel iteration, which splits by rank.

use crate::base::int::Arithmetic;
use crate::ranker::Ranker;
use crate::ranker::iter::{Iter, length_as_usize};
use core::fmt;
use core::ops::Range;
use rayon::iter::plumbing::{Consumer, Producer, ProducerCallback, UnindexedConsumer, bridge};
use rayon::iter::{IndexedParallelIterator, ParallelIterator};

/// The objects in a range of ranks as an indexed parallel iterator, from `par_iter` or
/// `par_range`. Each thread unranks once for each of its pieces, and steps from there.
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct ParIter<R: Ranker>(Piece<R>);

#[derive(Clone)]
struct Piece<R: Ranker> {
    ranker: R,
    ranks: Range<R::Rank>,
}

impl<R: Ranker> ParIter<R> {
    #[track_caller]
    pub(crate) fn new(ranker: R, ranks: Range<R::Rank>) -> Self {
        length_as_usize(&ranks.end.minus(&ranks.start));
        Self(Piece { ranker, ranks })
    }
}

impl<R: Ranker> fmt::Debug for ParIter<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParIter").field("ranks", &self.0.ranks).finish_non_exhaustive()
    }
}

impl<R: Ranker<Object: Send> + Send> ParallelIterator for ParIter<R> {
    type Item = R::Object;

    fn drive_unindexed<C: UnindexedConsumer<R::Object>>(self, consumer: C) -> C::Result {
        bridge(self, consumer)
    }

    fn opt_len(&self) -> Option<usize> {
        Some(self.len())
    }
}

impl<R: Ranker<Object: Send> + Send> IndexedParallelIterator for ParIter<R> {
    fn len(&self) -> usize {
        length_as_usize(&self.0.ranks.end.minus(&self.0.ranks.start))
    }

    fn drive<C: Consumer<R::Object>>(self, consumer: C) -> C::Result {
        bridge(self, consumer)
    }

    fn with_producer<C: ProducerCallback<R::Object>>(self, callback: C) -> C::Output {
        callback.callback(self.0)
    }
}

impl<R: Ranker + Send> Producer for Piece<R> {
    type Item = R::Object;
    type IntoIter = Iter<R>;

    fn into_iter(self) -> Iter<R> {
        Iter::new(self.ranker, self.ranks)
    }

    fn split_at(self, index: usize) -> (Self, Self) {
        let middle = self.ranks.start.plus(&R::Rank::from_word(index as u128));
        let left = Self { ranker: self.ranker.clone(), ranks: self.ranks.start..middle.clone() };
        (left, Self { ranker: self.ranker, ranks: middle..self.ranks.end })
    }
}
