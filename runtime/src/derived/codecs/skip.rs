//! Fields that have no part in the rank.

use super::Codec;
use crate::derived::mode::Mode;
use core::fmt::{self, Formatter};

/// `skip`.
pub struct Skip;

impl<T: Default> Codec<T> for Skip {
    const SIZE: u128 = 1;

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("()")
    }

    #[inline(always)]
    fn encode<M: Mode>(_: &T) -> Result<u128, M::Fault> {
        Ok(0)
    }

    #[inline(always)]
    fn decode(_: u128) -> T {
        T::default()
    }
}
