//! Arrays whose items are independent.

use super::Codec;
use crate::derived::lost_field::LostField;
use crate::derived::mode::Mode;
use crate::derived::sizes::{pop, power, push};
use core::fmt::{self, Formatter};
use core::marker::PhantomData;

/// An array, with one codec for every item.
pub struct Each<C>(PhantomData<C>);

impl<T, C: Codec<T>, const N: usize> Codec<[T; N]> for Each<C> {
    const SIZE: u128 = power(C::SIZE, N);
    const LOST_FIELD: LostField = C::LOST_FIELD;

    const BATCHES: bool = C::BATCHES;

    #[inline(always)]
    fn push_many<'a, M: Mode>(
        values: impl Iterator<Item = &'a [T; N]> + Clone,
        ranks: &mut [u64],
    ) -> bool
    where
        [T; N]: 'a,
    {
        (0..N).all(|i| C::push_many::<M>(values.clone().map(move |value| &value[i]), ranks))
    }

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        C::describe(f)?;
        write!(f, "; {N}]")
    }

    #[inline(always)]
    fn encode<M: Mode>(values: &[T; N]) -> Result<u128, M::Fault> {
        let mut rank = 0;
        for value in values {
            rank = push(rank, C::SIZE, C::encode::<M>(value)?);
        }
        Ok(rank)
    }

    #[inline(always)]
    fn decode(mut rank: u128) -> [T; N] {
        let mut digits = [0; N];
        for digit in digits.iter_mut().rev() {
            *digit = pop(&mut rank, <Self as Codec<[T; N]>>::SIZE, C::SIZE);
        }
        digits.map(C::decode)
    }
}
