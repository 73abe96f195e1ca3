//! Positive numbers with the precision of a float and any exponent, for guesses about big ones.

use core::ops::Mul;
use num_bigint::BigUint;

/// `mantissa * 2^exponent`, with a mantissa from 1 to below 2.
#[derive(Clone, Copy)]
pub(crate) struct Estimate {
    mantissa: f64,
    exponent: i64,
}

impl Estimate {
    #[inline]
    pub(crate) fn ratio(numerator: usize, denominator: usize) -> Self {
        Self::scaled(numerator as f64 / denominator as f64, 0)
    }

    /// `scale / (offset + 1/2)`.
    #[inline]
    pub(crate) fn inverse_of(offset: &BigUint, scale: &BigUint) -> Self {
        let leading = |number: &BigUint| {
            let mut words = number.iter_u64_digits().rev().map(|word| word as f64);
            let high = words.next().unwrap_or(0.0);
            let low = words.next();
            (low.map_or(high, |low| high * u64::MAX as f64 + low), 64 * words.len() as i64)
        };
        let (offset, offset_exponent) = leading(offset);
        let (scale, scale_exponent) = leading(scale);
        Self::scaled(scale / (offset + 0.5), scale_exponent - offset_exponent)
    }

    #[inline]
    fn scaled(value: f64, exponent: i64) -> Self {
        let mantissa = f64::from_bits(value.to_bits() & ((1 << 52) - 1) | 1f64.to_bits());
        Self { mantissa, exponent: exponent + (value.to_bits() >> 52) as i64 - 1023 }
    }

    #[inline]
    pub(crate) fn pow(self, power: usize) -> Self {
        let bits = (0..usize::BITS - power.leading_zeros()).rev();
        bits.fold(Self::ratio(1, 1), |result, bit| {
            if power >> bit & 1 == 1 { result * result * self } else { result * result }
        })
    }

    /// Saturates far from 1.
    #[inline]
    pub(crate) fn value(self) -> f64 {
        self.mantissa * f64::from_bits(((self.exponent.clamp(-1000, 1000) + 1023) as u64) << 52)
    }
}

impl Mul for Estimate {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::scaled(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}
