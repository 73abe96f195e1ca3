//! Fields that have no part in the rank.

use super::Codec;
use crate::derived::mode::Mode;

/// `skip`.
pub struct Skip;

impl<T: Default> Codec<T> for Skip {
    const SIZE: u128 = 1;

    #[inline(always)]
    fn encode<M: Mode>(_: &T) -> Result<u128, M::Fault> {
        Ok(0)
    }

    #[inline(always)]
    fn decode(_: u128) -> T {
        T::default()
    }
}
