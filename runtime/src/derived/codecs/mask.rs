//! k-subsets held as masks.

use super::Codec;
use super::With;
use crate::base::int::Arithmetic;
use crate::derived::mode::Mode;
use crate::families::subset::masks;
use crate::ranker::family::Family;
use crate::ranker::fixed::Counted;
use core::fmt::{self, Formatter};
use core::marker::PhantomData;

/// `subset` with `k`, on an integer.
pub struct MaskOfK<F, const N: usize, const K: usize>(PhantomData<F>);

impl<F, W: Arithmetic, const N: usize, const K: usize> Codec<W> for MaskOfK<F, N, K>
where
    F: Counted<Engine: Family<Member = [u8; K]>>,
{
    const SIZE: u128 = F::SIZE;

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        With::<F>::describe(f)
    }

    #[inline(always)]
    fn encode<M: Mode>(mask: &W) -> Result<u128, M::Fault> {
        let (mask, mut elements) = (mask.to_word(), [0; K]);
        let valid = masks::fits(N, mask) & masks::unpack(N, mask, &mut elements);
        M::require(valid, || masks::unpack_checked(N, mask, &mut elements))?;
        With::<F>::encode::<M>(&elements)
    }

    #[inline(always)]
    fn decode(rank: u128) -> W {
        W::from_word(masks::mask_of(N, &With::<F>::decode(rank)))
    }
}
