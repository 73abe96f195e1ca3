//! Ranking, unranking and listing masks with whichever tables there are.

use super::Coder;
use super::chunks::MOST_SELF_CHECKED;
use super::stages::Run;
use super::steps::{self, Mover};
use crate::arch::BitCounter;
use crate::base::entries::{read, truncate};
use crate::base::item::lowest;
use crate::families::combination::Choice;
use crate::families::subset::masks::{fits, narrow};
use crate::ranker::change::Direction;
use core::ops::{ControlFlow, Range};

impl Coder<'_> {
    /// The rank, and with `CHECKS` whether the mask is valid. If it is not, the rank is nonsense.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rank<const CHECKS: bool>(self, mask: u128) -> (u128, bool) {
        let needs_counter = if CHECKS { self.counts_bits() } else { self.chunks.have_rows() };
        if !needs_counter {
            return self.rank_by::<CHECKS>(mask, |_, _| 0);
        }

        match BitCounter::detect() {
            Some(counter) => self.rank_by::<CHECKS>(mask, |bits, width| counter.count(bits, width)),
            None => {
                core::hint::cold_path();
                self.rank_plainly(mask)
            }
        }
    }

    /// `rank` with whatever the code around it is compiled for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn rank_plainly(self, mask: u128) -> (u128, bool) {
        self.rank_by::<true>(mask, |bits, width| lowest(bits, width).count_ones() as usize)
    }

    /// Whether a checked rank by chunks needs to count ones.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn counts_bits(self) -> bool {
        self.chunks.have_rows() || self.chunks.exist() && self.choice.n > MOST_SELF_CHECKED
    }

    /// `count` counts the ones among so many low bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_by<const CHECKS: bool>(
        self,
        mask: u128,
        count: impl Fn(u64, u32) -> usize + Copy,
    ) -> (u128, bool) {
        if !self.chunks.exist() {
            return self.rank_by_bits(mask);
        }

        let Choice { n, k, .. } = self.choice;
        let rank = self.chunks.add_up(n, mask as u64, count);
        let has_k = if CHECKS && self.counts_bits() {
            count(mask as u64, 64) == k
        } else {
            rank < self.count
        };
        (rank, has_k & fits(n, mask))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) const fn rank_by_bits(self, mask: u128) -> (u128, bool) {
        let Choice { n, k, .. } = self.choice;
        if k > n {
            return (0, false);
        }

        let mut rest = narrow(n, mask);
        let mut rank = 0u128;
        let mut enough = true;
        let mut position = 0;
        while position < k {
            enough = rest != 0;
            let value = if n <= 64 { (rest as u64).trailing_zeros() } else { rest.trailing_zeros() }
                as usize;
            rank = rank.wrapping_add(self.term(position, value));
            rest &= narrow(n, rest.wrapping_sub(1));
            position += 1;
        }

        (truncate(rank, self.binomials.width), enough & (rest == 0) & fits(n, mask))
    }

    /// What an element adds to the rank. The value may be the width of an empty mask.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    const fn term(self, position: usize, value: usize) -> u128 {
        if self.terms.is_empty() {
            return self.choice.term_at(self.binomials, self.count, position, value);
        }
        let row = self.choice.level_of(position) - 1;
        read(self.terms, self.binomials.width, row * self.choice.n + value)
    }

    /// `otherwise` serves where there are no stages.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unrank(self, rank: u128, otherwise: impl FnOnce() -> u128) -> u128 {
        if !self.stages.exist() {
            return otherwise();
        }
        self.stages.mask_at(self.choice.first_remainder(self.count, rank) as u64).into()
    }

    /// Unranks with no table but the binomials, by a search for each element.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) const fn unrank_by_search(self, rank: u128) -> u128 {
        let Self { choice, count, binomials, .. } = self;
        let mut remainder = choice.first_remainder(count, rank);
        let mut mask = 0;
        let mut level = choice.k;
        while level > 0 {
            let height = binomials.search(level, remainder);
            mask |= 1 << choice.value_of(level, height);
            remainder = choice.next_remainder(binomials, level, height, remainder);
            level -= 1;
        }
        mask
    }

    /// Lists runs of masks that differ in only a few bits. `mask_at` unranks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn list<B>(
        self,
        ranks: Range<u128>,
        mask_at: impl Fn(u128) -> u128,
        f: impl FnMut(u128) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if self.stages.have_long_runs() {
            self.list_by_stages(ranks, f)
        } else {
            self.list_by_steps(ranks, mask_at, f)
        }
    }

    /// Each run shares the bits of all its stages, and reads the last bits from their table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list_by_stages<B>(
        self,
        ranks: Range<u128>,
        mut f: impl FnMut(u128) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let choice = self.choice;
        let mut left = truncate(ranks.end - ranks.start, self.binomials.width);
        while left > 0 {
            let remainder = choice.first_remainder(self.count, ranks.end - left);
            let Run { shared, lasts, place } = self.stages.run_at(remainder as u64);

            // Lex goes through the tables backward.
            let here = lasts.start + place;
            let most = left.min(1 << 20) as usize;
            let wanted = match choice.is_lex() {
                true => (here + 1).saturating_sub(most).max(lasts.start)..here + 1,
                false => here..lasts.end.min(here + most),
            };

            left -= wanted.len() as u128;
            self.stages.for_each_last(wanted, choice.is_lex(), |bits| f((shared | bits).into()))?;
        }
        ControlFlow::Continue(())
    }

    /// In each run one bit moves alone, and a step leads to the next run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list_by_steps<B>(
        self,
        ranks: Range<u128>,
        mask_at: impl Fn(u128) -> u128,
        mut f: impl FnMut(u128) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let choice = self.choice;
        let mut left = truncate(ranks.end - ranks.start, self.binomials.width);
        if left == 0 {
            return ControlFlow::Continue(());
        }

        let has_runs = choice.n <= 64 && choice.k > 0 && choice.k < choice.n && !choice.revolves();
        let mut mask = narrow(choice.n, mask_at(ranks.start));
        loop {
            f(mask)?;
            left -= 1;

            if has_runs {
                let Mover { mut bit, others, room } = steps::fastest(choice, mask as u64);
                let run = left.min(room.into()) as u32;
                for _ in 0..run {
                    bit = if steps::is_dense(choice) { bit >> 1 } else { bit << 1 };
                    f((others ^ bit).into())?;
                }
                mask = (others ^ bit).into();
                left -= u128::from(run);
            }

            if left == 0 {
                return ControlFlow::Continue(());
            }
            steps::step(choice, &mut mask, Direction::Forward);
        }
    }
}

/// `Family` and `Steps` for a type with the methods `coder`, `rank_of`, `rank_in_batch` and `mask_at`, masks `M` and ranks `R`.
macro_rules! mask_family {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $crate::ranker::family::Family for $type {
            type Number = R;
            type Member = M;
            type Cursor = $crate::ranker::cursor::InPlace<Self>;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn member_count(&self) -> R {
                R::from_word(self.coder().count)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn rank_if_valid(&self, mask: &M) -> Option<R> {
                let (rank, is_valid) = self.rank_of::<true>(mask.to_word());
                is_valid.then(|| R::from_word(rank))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn rank_trusting(&self, mask: &M) -> R {
                R::from_word(self.rank_of::<false>(mask.to_word()).0)
            }

            #[inline]
            fn rank_many(&self, masks: &[M], ranks: &mut [R]) -> usize {
                $crate::ranker::batches::map_all(masks, ranks, #[inline(always)] |mask| {
                    (R::from_word(self.rank_in_batch(mask.to_word()).0), true)
                })
            }

            #[inline]
            fn rank_many_valid(&self, masks: &[M], ranks: &mut [R]) -> usize {
                $crate::ranker::batches::map_all(masks, ranks, #[inline(always)] |mask| {
                    let (rank, is_valid) = self.rank_in_batch(mask.to_word());
                    (R::from_word(rank), is_valid)
                })
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn cells_of_member(&self, mask: &M) -> u128 {
                mask.to_word()
            }

            fn check(&self, mask: &M) -> Result<(), $crate::base::error::Error> {
                let choice = self.coder().choice;
                $crate::families::subset::masks::check_size(choice.n, choice.k, mask.to_word())
            }

            fn write_numbering(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                self.coder().choice.describe(f)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn object_at(&self, rank: R) -> M {
                M::from_word(self.mask_at(rank.to_word()))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn list<B>(&self, ranks: core::ops::Range<R>, mut f: impl FnMut(&M) -> core::ops::ControlFlow<B>) -> core::ops::ControlFlow<B> {
                self.list_owned(ranks, |mask| f(&mask))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn list_owned<B>(&self, ranks: core::ops::Range<R>, mut f: impl FnMut(M) -> core::ops::ControlFlow<B>) -> core::ops::ControlFlow<B> {
                let ranks = ranks.start.to_word()..ranks.end.to_word();
                self.coder().list(ranks, |rank| self.mask_at(rank), |mask| f(M::from_word(mask)))
            }
        }

        impl<$($generics)*> $crate::ranker::cursor::Steps for $type {
            type State = ();

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn start(&self, _: &mut M) {}

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn advance(&self, (): &mut (), mask: &mut M, direction: $crate::ranker::change::Direction) -> Option<$crate::ranker::change::Change> {
                let mut word = mask.to_word();
                let change = super::steps::step(self.coder().choice, &mut word, direction);
                *mask = M::from_word(word);
                change
            }
        }
    };
}
pub(super) use mask_family;
