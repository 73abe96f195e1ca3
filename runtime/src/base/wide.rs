//! The rank types of products: `u64`, or a part's type if that is wider.

use super::int::RankInt;

pub trait Wide: RankInt {
    /// The wider of the two.
    type With<Other: Wide>: Wide;
    type WithU128: Wide;

    fn checked_product(&self, other: &Self) -> Option<Self>;
    /// `self * radix + digit`, where that fits.
    fn pushed(self, radix: &Self, digit: Self) -> Self;
    /// Divides by the radix, and returns the remainder.
    fn pop(&mut self, radix: &Self) -> Self;
}

macro_rules! wide {
    ($($wide:ty: $with:ty, $with_u128:ty, |$a:ident, $b:ident| $checked:expr;)*) => {$(
        impl Wide for $wide {
            type With<Other: Wide> = $with;
            type WithU128 = $with_u128;

            fn checked_product(&self, other: &Self) -> Option<Self> {
                let $a = self;
                let $b = other;
                $checked
            }

            #[inline(always)]
            fn pushed(self, radix: &Self, digit: Self) -> Self {
                self * radix + digit
            }

            #[inline(always)]
            fn pop(&mut self, radix: &Self) -> Self {
                let digit = &*self % radix;
                *self /= radix;
                digit
            }
        }
    )*};
}

wide! {
    u64: Other, u128, |a, b| a.checked_mul(*b);
    u128: Other::WithU128, u128, |a, b| a.checked_mul(*b);
}
#[cfg(feature = "bigint")]
wide! {
    num_bigint::BigUint: Self, Self, |a, b| Some(a * b);
}

/// For a number that fits.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn converted<A: RankInt, B: RankInt>(number: A) -> B {
    if A::LARGEST.is_some() || B::LARGEST.is_some() {
        return B::from_word(number.to_word());
    }
    super::int::big!(B::from_big(number.into_big()))
}
