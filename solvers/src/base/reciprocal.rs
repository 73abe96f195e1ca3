//! Division by a number that is known only at run time, and then used often.

#[derive(Clone, Copy)]
pub(crate) struct Reciprocal {
    divisor: u64,
    /// The largest `u64` over the divisor, or 0 where that is not precise enough.
    factor: u64,
}

impl Reciprocal {
    /// For dividends up to `bound`.
    #[inline]
    pub(crate) fn new(divisor: u64, bound: u128) -> Self {
        // The factor multiplies one more than the dividend. Its rounding then takes off at most `(bound + 1) / 2^64`, which must
        // stay within the `1 / divisor` that was added.
        let is_precise =
            divisor > 0 && bound.saturating_add(1).saturating_mul(divisor.into()) < 1 << 64;
        Self { divisor, factor: if is_precise { u64::MAX / divisor } else { 0 } }
    }

    #[inline(always)]
    pub(crate) fn divisor(self) -> u64 {
        self.divisor
    }

    #[inline(always)]
    pub(crate) fn is_precise(self) -> bool {
        self.factor != 0
    }

    /// Only where it `is_precise`. Past the bound the result never falls, until it is 0 for the largest `u64`.
    #[inline(always)]
    pub(crate) fn precise_quotient(self, dividend: u64) -> u64 {
        debug_assert!(self.is_precise());
        ((u128::from(dividend.wrapping_add(1)) * u128::from(self.factor)) >> 64) as u64
    }

    #[inline(always)]
    pub(crate) fn div_rem(self, dividend: u64) -> (u64, u64) {
        let quotient = if self.is_precise() {
            self.precise_quotient(dividend)
        } else {
            dividend / self.divisor
        };
        (quotient, dividend - quotient * self.divisor)
    }
}

#[cfg(test)]
mod tests {
    use super::Reciprocal;

    #[test]
    fn it_divides_exactly_up_to_its_bound() {
        for divisor in [1, 2, 3, 7, 2187, 8192, 65_535, (1 << 32) - 1, 1 << 32] {
            for bound in [u64::MAX / divisor - 1, u64::MAX / divisor, u64::MAX] {
                let reciprocal = Reciprocal::new(divisor, bound.into());
                let last_multiple = bound / divisor * divisor;
                for dividend in [0, last_multiple.saturating_sub(1), last_multiple, bound] {
                    assert_eq!(
                        reciprocal.div_rem(dividend),
                        (dividend / divisor, dividend % divisor)
                    );
                }
            }
        }
    }
}
