//! Fields without an attribute.

use super::Codec;
use crate::derived::Rank;
use crate::derived::mode::Mode;
use core::fmt::{self, Formatter};

/// A field without an attribute.
pub struct Own;

impl<T: Rank> Codec<T> for Own {
    const SIZE: u128 = T::__SIZE;

    const BATCHES: bool = T::__BATCHES;

    #[inline(always)]
    fn push_many<'a, M: Mode>(
        values: impl Iterator<Item = &'a T> + Clone,
        ranks: &mut [u64],
    ) -> bool
    where
        T: 'a,
    {
        T::__push_many::<M>(values, ranks)
    }

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        T::__describe(f)
    }

    #[inline(always)]
    fn encode<M: Mode>(value: &T) -> Result<u128, M::Fault> {
        value.__encode::<M>()
    }

    #[inline(always)]
    fn decode(rank: u128) -> T {
        T::__decode(rank)
    }
}
