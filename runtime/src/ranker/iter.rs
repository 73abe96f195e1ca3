//! The iterator of every family.

use crate::base::int::{Arithmetic, RankInt};
use crate::ranker::Ranker;
use crate::ranker::change::Direction;
use crate::ranker::cursor::Cursor;
use core::convert::Infallible;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::{ControlFlow, Range};

/// The objects in a range of ranks, from `iter` or `range`.
///
/// `nth`, `nth_back` and `last` jump by unranking, and `fold` and `for_each` take the fastest
/// listing. `size_hint` is exact whenever the length fits `usize`; `len` and `count` panic if it
/// does not, and so do the adaptors that call `len`, such as `enumerate().rev()`.
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<R: Ranker> {
    ranker: R,
    ranks: Range<R::Rank>,
    /// On the rank before `ranks.start`.
    front: Option<R::Cursor>,
    /// On the rank `ranks.end`.
    back: Option<R::Cursor>,
}

impl<R: Ranker> Iter<R> {
    #[inline]
    pub(crate) fn new(ranker: R, ranks: Range<R::Rank>) -> Self {
        Self { ranker, ranks, front: None, back: None }
    }

    #[inline]
    fn remaining(&self) -> R::Rank {
        self.ranks.end.minus(&self.ranks.start)
    }

    /// `wanted`, or all that remain if they are fewer.
    fn at_most(&self, wanted: usize) -> R::Rank {
        let remaining = self.remaining();
        match remaining.to_usize() {
            Some(len) if len <= wanted => remaining,
            _ => R::Rank::from_word(wanted as u128),
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn visit<R: Ranker>(
    ranker: &R,
    slot: &mut Option<R::Cursor>,
    rank: &R::Rank,
    direction: Direction,
) -> R::Object {
    let cursor = match slot {
        Some(cursor) => {
            cursor.shift(ranker, direction);
            cursor
        }
        None => {
            core::hint::cold_path();
            slot.insert(R::Cursor::at(ranker, rank))
        }
    };
    cursor.object(ranker)
}

impl<R: Ranker> Iterator for Iter<R> {
    type Item = R::Object;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<R::Object> {
        if self.ranks.start >= self.ranks.end {
            return None;
        }
        let object = visit(&self.ranker, &mut self.front, &self.ranks.start, Direction::Forward);
        self.ranks.start.increment();
        Some(object)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.remaining().to_usize();
        (len.unwrap_or(usize::MAX), len)
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<R::Object> {
        if skipped > 0 {
            self.ranks.start = self.ranks.start.plus(&self.at_most(skipped));
            self.front = None;
        }
        self.next()
    }

    #[track_caller]
    fn count(self) -> usize {
        length_as_usize(&self.remaining())
    }

    fn last(mut self) -> Option<R::Object> {
        self.next_back()
    }

    #[inline]
    fn fold<A, F: FnMut(A, R::Object) -> A>(self, initial: A, mut f: F) -> A {
        // The listing takes a closure, which cannot move the accumulator out and back in directly.
        let mut slot = Some(initial);
        let ControlFlow::Continue(()) = self.ranker.list_owned(self.ranks, |object| {
            slot = slot.take().map(|accumulator| f(accumulator, object));
            ControlFlow::<Infallible>::Continue(())
        });
        slot.expect("each step puts the accumulator back")
    }
}

impl<R: Ranker> DoubleEndedIterator for Iter<R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_back(&mut self) -> Option<R::Object> {
        if self.ranks.start >= self.ranks.end {
            return None;
        }
        self.ranks.end.decrement();
        Some(visit(&self.ranker, &mut self.back, &self.ranks.end, Direction::Backward))
    }

    #[inline]
    fn nth_back(&mut self, skipped: usize) -> Option<R::Object> {
        if skipped > 0 {
            self.ranks.end = self.ranks.end.minus(&self.at_most(skipped));
            self.back = None;
        }
        self.next_back()
    }
}

impl<R: Ranker> ExactSizeIterator for Iter<R> {
    #[inline]
    #[track_caller]
    fn len(&self) -> usize {
        length_as_usize(&self.remaining())
    }
}

impl<R: Ranker> FusedIterator for Iter<R> {}

impl<R: Ranker> fmt::Debug for Iter<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").field("ranks", &self.ranks).finish_non_exhaustive()
    }
}

#[track_caller]
pub(crate) fn length_as_usize<R: RankInt>(len: &R) -> usize {
    match len.to_usize() {
        Some(len) => len,
        None => panic!(
            "the range holds {} objects, more than usize::MAX: take a shard of it",
            len.to_number()
        ),
    }
}
