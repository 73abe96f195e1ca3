//! Arrays whose items are independent.

use super::Codec;
use crate::derived::mode::Mode;
use crate::derived::sizes::{pop, power, push};
use core::marker::PhantomData;

/// An array, with one codec for every item.
pub struct Each<C>(PhantomData<C>);

impl<T, C: Codec<T>, const N: usize> Codec<[T; N]> for Each<C> {
    const SIZE: u128 = power(C::SIZE, N);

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
