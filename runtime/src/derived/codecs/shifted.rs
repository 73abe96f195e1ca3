//! `subset` on a mask whose cells lie in a range.

use super::range::Ends;
use super::{Codec, Interval, With};
use crate::base::error::Cause;
use crate::base::int::RankInt;
use crate::derived::links::Question;
use crate::derived::mode::Mode;
use crate::families::subset::masks::{fits, narrow};
use crate::ranker::area::Area;
use crate::ranker::family::Family;
use crate::ranker::fixed::Counted;
use core::fmt::{self, Formatter};
use core::marker::PhantomData;

/// `F` ranks the bits that lie in `B`, moved down.
pub struct Shifted<F, B>(PhantomData<(F, B)>);

impl<F, B: Ends> Shifted<F, B> {
    pub(super) const START: usize = Interval::<B>::FIRST_CELL;
    pub(super) const END: usize = Self::START.saturating_add(Interval::<B>::LEN);

    #[inline(always)]
    pub(super) fn lowered<M: Mode>(mask: u128) -> Result<u128, M::Fault> {
        let lowered = narrow(Self::END, mask).wrapping_shr(Self::START as u32);
        let is_low = mask & ((1 << (Self::START % 128)) - 1) != 0;
        M::require(!is_low & fits(Self::END, mask), || {
            let bit = if is_low { mask.trailing_zeros() } else { mask.ilog2() };
            let [value, start, end] =
                [bit as usize, Self::START, Self::END - 1].map(|cell| (cell as u128).into());
            Err(Cause::OutsideInterval { value, start, end }.into())
        })?;
        Ok(lowered)
    }
}

impl<F: Counted<Engine: Family<Member = W>>, B: Ends, W: RankInt> Codec<W> for Shifted<F, B> {
    const SIZE: u128 = {
        assert!(Self::END <= 8 * size_of::<W>(), "the range does not fit the bits of the mask");
        F::SIZE
    };
    const AREA: Option<Area> = match F::AREA {
        Some(area) => Area::new(Self::START, Self::END - Self::START, area.pieces, false),
        None => None,
    };

    #[inline(always)]
    fn ask(mask: &W, _: &[u64], _: Question) -> Option<u128> {
        Some(mask.to_word())
    }

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        With::<F>::describe(f)?;
        Interval::<B>::describe_start(f)
    }

    #[inline(always)]
    fn encode<M: Mode>(mask: &W) -> Result<u128, M::Fault> {
        With::<F>::encode::<M>(&W::from_word(Self::lowered::<M>(mask.to_word())?))
    }

    #[inline(always)]
    fn decode(rank: u128) -> W {
        W::from_word(With::<F>::decode(rank).to_word().wrapping_shl(Self::START as u32))
    }
}
