//! The engine of `subset_table!` without `k`.

use crate::base::error::Error;
use crate::base::int::RankInt;
use crate::families::subset::{SubsetOrder, masks};
use crate::ranker::Ranker;
use crate::ranker::change::{Change, Direction};
use crate::ranker::cursor::{ByRank, list_steps};
use crate::ranker::family::Family;
use crate::ranker::fixed::{engine, require_rank};
use crate::ranker::ranges::neighbour;
use core::fmt;
use core::ops::Range;

pub trait SubsetSpec: Copy + 'static {
    const ORDER: SubsetOrder;
}

engine! {
    /// Masks of N bits in the type `M`, with ranks of type `R`.
    FixedSubset<S, M, R; const N>
}

impl<S: SubsetSpec, M: RankInt, R: RankInt, const N: usize> FixedSubset<S, M, R, N> {
    #[track_caller]
    pub const fn const_rank(mask: u128) -> u128 {
        assert!(
            masks::fits(N, mask),
            "a bit of the mask is out of range: elements must be below n"
        );
        masks::rank(S::ORDER, N, mask)
    }

    #[track_caller]
    pub const fn const_unrank(rank: u128) -> u128 {
        // Calls are slow in the evaluator, so this makes as few as it can.
        if rank > const { u128::MAX.unbounded_shr(128 - N as u32) } {
            require_rank(rank, 0);
        }
        match S::ORDER {
            SubsetOrder::Colex => rank,
            SubsetOrder::Lex => masks::reversed(N, rank),
            _ => masks::unrank(S::ORDER, N, rank),
        }
    }

    #[inline(always)]
    fn move_to(&self, mask: &mut M, rank: R) -> Change {
        let before = core::mem::replace(mask, self.object_at(rank));
        let flipped = (before.to_word() ^ mask.to_word()).trailing_zeros() as usize;
        if S::ORDER.is_gray() { Change::Flip(flipped) } else { Change::Other }
    }
}

impl<S: SubsetSpec, M: RankInt, R: RankInt, const N: usize> Family for FixedSubset<S, M, R, N> {
    type Number = R;
    type Member = M;
    type Cursor = ByRank<R>;

    #[inline(always)]
    fn member_count(&self) -> R {
        R::from_word(u128::MAX.unbounded_shr(128 - N as u32)).plus(&1.into())
    }

    #[inline(always)]
    fn rank_if_valid(&self, mask: &M) -> Option<R> {
        masks::fits(N, mask.to_word()).then(|| self.rank_unchecked(mask))
    }

    #[inline(always)]
    fn rank_trusting(&self, mask: &M) -> R {
        R::from_word(masks::rank(S::ORDER, N, mask.to_word()))
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        S::ORDER.describe(f, N)
    }

    fn check(&self, mask: &M) -> Result<(), Error> {
        masks::check_fits(N, mask.to_word())
    }

    #[inline(always)]
    fn object_at(&self, rank: R) -> M {
        M::from_word(masks::unrank(S::ORDER, N, rank.to_word()))
    }

    #[inline]
    fn step(&self, mask: &mut M, direction: Direction) -> Option<Change> {
        let (rank, inside) = neighbour(self.rank(mask), self.count(), direction);
        let change = self.move_to(mask, rank);
        inside.then_some(change)
    }

    #[inline]
    fn list_changes(&self, ranks: Range<R>, f: impl FnMut(&M, Option<Change>)) {
        let mut rank = ranks.start.clone();
        let first = self.object_at(rank.clone());
        let step = |mask: &mut M| {
            rank.increment();
            Some(self.move_to(mask, rank.clone()))
        };
        list_steps(ranks, first, step, f);
    }
}
