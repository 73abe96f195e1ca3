//! Division by a number that is known only at run time, and then used often.

#[derive(Clone, Copy)]
pub(crate) struct Reciprocal {
    divisor: u64,
    /// 2^64 over the divisor, rounded up, or 0 where that is not precise enough.
    factor: u64,
}

impl Reciprocal {
    /// For dividends below `bound`.
    pub(crate) fn new(divisor: u64, bound: u128) -> Self {
        // The rounding adds less than `dividend / 2^64`, which must stay under `1 / divisor`.
        let is_precise = divisor > 1 && bound.saturating_mul(divisor.into()) <= 1 << 64;
        Self { divisor, factor: if is_precise { u64::MAX / divisor + 1 } else { 0 } }
    }

    #[inline(always)]
    pub(crate) fn div_rem(self, dividend: u64) -> (u64, u64) {
        let quotient = match self.factor {
            0 => dividend / self.divisor,
            factor => ((u128::from(dividend) * u128::from(factor)) >> 64) as u64,
        };
        (quotient, dividend - quotient * self.divisor)
    }
}
