//! Two masks of any size, the second `disjoint_from` the first. They make one digit together.

use super::Interval;
use super::disjoint::require_free;
use super::range::Ends;
use super::shifted::Shifted;
use crate::base::int::RankInt;
use crate::derived::mode::Mode;
use crate::derived::sizes::power;
use crate::families::subset::gaps::Gaps;
use crate::families::subset::pairs::Pairs;
use core::marker::PhantomData;

/// Masks on the cells `B`. Both avoid `taken`, a mask of `pieces` cells.
pub struct Colours<B, const FIRST_MIRRORED: bool, const SECOND_MIRRORED: bool>(PhantomData<B>);

impl<B: Ends, const FIRST_MIRRORED: bool, const SECOND_MIRRORED: bool>
    Colours<B, FIRST_MIRRORED, SECOND_MIRRORED>
{
    const START: usize = Interval::<B>::FIRST_CELL;
    const LEN: usize = Interval::<B>::LEN;

    pub const fn size(pieces: usize) -> u128 {
        power(3, Self::LEN.saturating_sub(pieces))
    }

    /// Refuses a first mask on other cells, with this message.
    #[track_caller]
    pub const fn check<First: Ends>(message: &str) {
        assert!(
            Interval::<First>::FIRST_CELL == Self::START && Interval::<First>::LEN == Self::LEN,
            "{}",
            message
        );
    }

    #[inline(always)]
    fn pairs(pieces: usize) -> Pairs<FIRST_MIRRORED, SECOND_MIRRORED> {
        Pairs { n: Self::LEN - pieces }
    }

    #[inline(always)]
    fn gaps(taken: u128, pieces: usize) -> Gaps {
        Gaps { n: Self::LEN, pieces, taken: taken.wrapping_shr(Self::START as u32) }
    }

    /// The first mask has been checked.
    #[inline(always)]
    pub fn encode<M: Mode>(
        first: &impl RankInt,
        second: &impl RankInt,
        taken: u128,
        pieces: usize,
    ) -> Result<u128, M::Fault> {
        let second = Shifted::<(), B>::lowered::<M>(second.to_word())?;
        require_free::<M>(second, Self::START, Self::gaps(taken | first.to_word(), pieces))?;
        let first = first.to_word().wrapping_shr(Self::START as u32);
        let gaps = Self::gaps(taken, pieces);
        Ok(Self::pairs(pieces).rank(gaps.close(first), gaps.close(second)))
    }

    /// Both masks. The second is for `narrowed`, since the fields may differ in type.
    #[inline(always)]
    pub fn decode<W: RankInt>(rank: u128, taken: u128, pieces: usize) -> (W, u128) {
        let (first, second) = Self::pairs(pieces).unrank(rank);
        let placed = |mask| Self::gaps(taken, pieces).open(mask).wrapping_shl(Self::START as u32);
        (W::from_word(placed(first)), placed(second))
    }

    #[inline(always)]
    pub fn narrowed<W: RankInt>(mask: u128) -> W {
        W::from_word(mask)
    }
}
