//! The engine of `composition_table!` where no part has a maximum of its own, and the total is exact or
//! starts at 0. `FixedWords` serves the rest.
//!
//! Each running total plus its position is then an element of a subset, in the same order.

use super::totals::{Marks, Totals, pair_stride};
use crate::base::entries::read;
use crate::base::error::Error;
use crate::base::int::RankInt;
use crate::base::item::{Item, codes_of, items_of};
use crate::families::combination::fixed::{CombinationSpec, FixedCombination};
use crate::families::words::rule::Rule;
use crate::ranker::change::{Change, Direction};
use crate::ranker::cursor::{InPlace, Steps};
use crate::ranker::family::Family;
use crate::ranker::fixed::{Engine, engine};
use core::fmt;

pub trait CompositionSpec: CombinationSpec {
    const TOTALS: Totals<'static>;
}

engine! {
    /// K parts of type `T`, with ranks of type `R`. `FREE` is K, or K - 1 if the total is exact.
    FixedComposition<S, T, R; const K, const FREE>
}

impl<S: CompositionSpec, T: Item, R: RankInt, const K: usize, const FREE: usize>
    FixedComposition<S, T, R, K, FREE>
{
    #[track_caller]
    pub const fn const_rank(parts: [u32; K]) -> u128 {
        Self::encode(&parts).expect("the parts have the wrong total")
    }

    #[track_caller]
    pub const fn const_unrank(rank: u128) -> [u32; K] {
        Self::parts_of(&FixedCombination::<S, u32, R, FREE>::const_unrank(rank))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn encode(parts: &[u32; K]) -> Option<u128> {
        let mut elements = [0; FREE];
        let mut total = 0;
        let mut i = 0;
        while i < K {
            total += parts[i] as u64;
            if i < FREE {
                elements[i] = (total + i as u64) as u32;
            }
            i += 1;
        }

        if total < S::TOTALS.least as u64 || total > S::TOTALS.most as u64 {
            return None;
        }
        Some(FixedCombination::<S, u32, R, FREE>::rank_ascending(&elements))
    }

    /// `encode` by `TOTAL_PAIRS`. One multiplication makes eight running totals.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_bytes(parts: &[u8]) -> Option<u128> {
        const ONES: u64 = u64::MAX / 255;
        let stride = pair_stride(S::TOTALS.most);
        let allowed = ONES * (stride as u64 - 1);
        let mut rank = 0u32;
        let mut total = 0;
        let mut used = 0;
        for first in (0..K).step_by(8) {
            let mut bytes = [0; 8];
            let len = 8.min(K - first);
            bytes[..len].copy_from_slice(&parts[first..first + len]);
            let word = u64::from_le_bytes(bytes);
            let totals = word.wrapping_add(total).wrapping_mul(ONES);
            // The first total that is too large is still below 256, so it shows here.
            total = totals >> 56;
            used = used | word | totals;
            for pair in 0..FREE.saturating_sub(first).min(8).div_ceil(2) {
                let index = (first / 2 + pair) * stride
                    + usize::from(((totals & allowed) >> (16 * pair)) as u16);
                rank = rank.wrapping_add(read(S::TOTAL_PAIRS, 4, index) as u32);
            }
        }

        let is_valid =
            (used & !allowed == 0) & (S::TOTALS.least..=S::TOTALS.most).contains(&(total as usize));
        is_valid.then_some(rank.into())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn parts_of(elements: &[u32; FREE]) -> [u32; K] {
        let mut parts = [0; K];
        let mut floor = 0;
        let mut i = 0;
        while i < K {
            let element = if i < FREE { elements[i] } else { S::CHOICE.n as u32 };
            parts[i] = element - floor;
            floor = element + 1;
            i += 1;
        }
        parts
    }
}

impl<S: CompositionSpec, T: Item, R: RankInt, const K: usize, const FREE: usize> Family
    for FixedComposition<S, T, R, K, FREE>
{
    type Number = R;
    type Member = [T; K];
    type Cursor = InPlace<Self>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member_count(&self) -> R {
        R::from_word(S::SIZE)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_if_valid(&self, parts: &[T; K]) -> Option<R> {
        let rank = match T::as_bytes(parts) {
            Some(parts) if const { !S::TOTAL_PAIRS.is_empty() } => Self::encode_bytes(parts),
            _ => Self::encode(&codes_of(parts)),
        };
        rank.map(R::from_word)
    }

    fn check(&self, parts: &[T; K]) -> Result<(), Error> {
        S::TOTALS.check(parts)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object_at(&self, rank: R) -> [T; K] {
        items_of(&Self::parts_of(&FixedCombination::<S, u32, R, FREE>::ENGINE.object_at(rank)))
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        S::TOTALS.describe(f)
    }
}

impl<S: CompositionSpec, T: Item, R: RankInt, const K: usize, const FREE: usize> Steps
    for FixedComposition<S, T, R, K, FREE>
{
    type State = Marks;

    #[inline]
    fn start(&self, parts: &mut [T; K]) -> Marks {
        Totals::marks(parts)
    }

    #[inline]
    fn advance(
        &self,
        marks: &mut Marks,
        parts: &mut [T; K],
        direction: Direction,
    ) -> Option<Change> {
        S::TOTALS.step(marks, parts, direction)
    }
}
