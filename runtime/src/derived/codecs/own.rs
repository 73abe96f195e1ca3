//! Fields without an attribute.

use super::Codec;
use crate::derived::Rank;
use crate::derived::mode::Mode;

/// A field without an attribute.
pub struct Own;

impl<T: Rank> Codec<T> for Own {
    const SIZE: u128 = T::__SIZE;

    #[inline(always)]
    fn encode<M: Mode>(value: &T) -> Result<u128, M::Fault> {
        value.__encode::<M>()
    }

    #[inline(always)]
    fn decode(rank: u128) -> T {
        T::__decode(rank)
    }
}
