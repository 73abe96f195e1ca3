//! Digits by multiplication, for radices that are known at compile time.

use super::Radices;
use crate::base::counting::MAX_WORD_DIGITS;

/// Turns ranks below `total` into fractions of it.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    reciprocal: u64,
    /// How far a rank can move left, or `None` if one multiplication is precise enough.
    headroom: Option<u32>,
}

impl Scale {
    /// Totals up to this leave room for the rounding in `fraction`.
    pub(crate) const MAX_TOTAL: u128 = (1 << 62) - 1;

    /// A total of 0 or over `MAX_TOTAL` gives a scale that must not be used.
    #[inline]
    pub(crate) const fn new(total: u128) -> Self {
        if total == 0 || total > Self::MAX_TOTAL {
            Self { reciprocal: 0, headroom: None }
        } else if total <= 1 << 32 {
            Self { reciprocal: (1u128 << 64).div_ceil(total) as u64, headroom: None }
        } else {
            let bits = (total - 1).ilog2() + 1;
            Self { reciprocal: ((1 << (63 + bits)) / total) as u64, headroom: Some(64 - bits) }
        }
    }

    /// A fraction at least `rank / total` and below `(rank + 1) / total`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn fraction(self, rank: u64) -> Fraction {
        Fraction(match self.headroom {
            // Too large by less than `rank`, and one rank spans 2^64 / total >= total.
            None => rank.wrapping_mul(self.reciprocal),
            // Half the fraction, too small by less than 2; one rank spans more than 4.
            Some(shift) => {
                let half = (((rank << shift) as u128 * self.reciprocal as u128) >> 64) as u64;
                half.wrapping_mul(2).wrapping_add(4)
            }
        })
    }
}

/// A number below 1, in units of 2^-64.
#[derive(Clone, Copy)]
pub(crate) struct Fraction(u64);

impl Fraction {
    /// Removes the most significant digit. It is below `radix` whatever the fraction is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn take(&mut self, radix: u64) -> u64 {
        let product = self.0 as u128 * radix as u128;
        self.0 = product as u64;
        (product >> 64) as u64
    }

    /// If `flag` is odd, turns every digit d of radix r into r - 1 - d. This moves the fraction down
    /// by one unit from its mirror image, for which `Scale::fraction` leaves room up to a total of 20!.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn reflect_if_odd(&mut self, flag: u64) {
        self.0 ^= (flag & 1).wrapping_neg();
    }
}

/// Division of a `u128` by a constant, which the compiler would leave to a library call.
#[derive(Clone, Copy)]
pub(crate) struct Divisor {
    value: u64,
    reciprocal: u128,
}

impl Divisor {
    /// For `value` from 1 to 2^62.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn new(value: u64) -> Self {
        Self { value, reciprocal: u128::MAX / value as u128 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn div_rem(self, dividend: u128) -> (u128, u64) {
        let a_high = dividend >> 64;
        let a_low = dividend as u64 as u128;
        let b_high = self.reciprocal >> 64;
        let b_low = self.reciprocal as u64 as u128;
        // The dropped fractions leave the estimate at most 3 too small.
        let estimate = a_high * b_high + ((a_high * b_low) >> 64) + ((a_low * b_high) >> 64);
        let excess = (dividend as u64).wrapping_sub((estimate as u64).wrapping_mul(self.value));
        (estimate + (excess / self.value) as u128, excess % self.value)
    }
}

/// The most runs of at most 2^62 that radices up to 2^16 with a product below 2^128 need.
const MAX_RUNS: usize = 3;

/// Splits a rank into digits: one division per run of digits, then one multiplication per digit.
pub(crate) struct Splitter {
    radices: Radices,
    len: usize,
    fits_u64: bool,
    /// Least significant first.
    runs: [Run; MAX_RUNS],
}

#[derive(Clone, Copy)]
struct Run {
    start: usize,
    end: usize,
    divisor: Divisor,
    scale: Scale,
}

impl Splitter {
    /// For the first `len` radices, whose product must fit `u128`.
    #[inline]
    pub(crate) const fn new(radices: Radices, len: usize) -> Self {
        let empty = Run { start: 0, end: 0, divisor: Divisor::new(1), scale: Scale::new(1) };
        let mut runs = [empty; MAX_RUNS];
        let mut run = 0;
        let mut end = len;
        let mut total = 1u128;
        while run < MAX_RUNS {
            let mut start = end;
            let mut product = 1;
            while start > 0 && product * radices.at(start - 1) as u128 <= Scale::MAX_TOTAL {
                start -= 1;
                product *= radices.at(start) as u128;
            }
            runs[run] = Run {
                start,
                end,
                divisor: Divisor::new(product as u64),
                scale: Scale::new(product),
            };
            run += 1;
            end = start;
            total = total.saturating_mul(product);
        }
        Self { radices, len, fits_u64: total <= u64::MAX as u128, runs }
    }

    /// One for each run, least significant first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fractions(&self, rank: u128) -> [Fraction; MAX_RUNS] {
        let (rest, low) = self.pop_run(0, rank);
        let (rest, middle) = self.pop_run(1, rest);
        let (_, high) = self.pop_run(2, rest);
        [low, middle, high]
    }

    /// Calls `f` with each digit's index and value, most significant first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn for_each_digit(&self, rank: u128, mut f: impl FnMut(usize, u64)) {
        let [low, middle, high] = self.fractions(rank);
        self.split_run(2, high, &mut f);
        self.split_run(1, middle, &mut f);
        self.split_run(0, low, &mut f);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn digits<const K: usize>(&self, rank: u128) -> [u32; K] {
        debug_assert!(self.len == K && K <= MAX_WORD_DIGITS);
        let mut digits = [0; K];
        self.for_each_digit(rank, |index, digit| digits[index] = digit as u32);
        digits
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop_run(&self, run: usize, rank: u128) -> (u128, Fraction) {
        let Run { start, divisor, scale, .. } = self.runs[run];
        let (rest, value) = if start == 0 {
            (0, rank as u64)
        } else if self.fits_u64 {
            ((rank as u64 / divisor.value).into(), rank as u64 % divisor.value)
        } else {
            divisor.div_rem(rank)
        };
        (rest, scale.fraction(value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split_run(&self, run: usize, mut fraction: Fraction, f: &mut impl FnMut(usize, u64)) {
        for index in self.runs[run].start..self.runs[run].end {
            f(index, fraction.take(self.radices.at(index).into()));
        }
    }
}

/// Digits one or two at a time. They must be taken in order, from the `fractions` of a rank.
#[allow(dead_code, reason = "only the vector kernels take digits this way")]
impl Splitter {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take(&self, fractions: &mut [Fraction], index: usize) -> u64 {
        fractions[self.run_of(index)].take(self.radices.at(index).into())
    }

    /// The number that this digit and the next form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take_two(&self, fractions: &mut [Fraction], index: usize) -> u64 {
        let run = self.run_of(index);
        let next_radix = u64::from(self.radices.at(index + 1));
        if run == self.run_of(index + 1) {
            fractions[run].take(u64::from(self.radices.at(index)) * next_radix)
        } else {
            self.take(fractions, index) * next_radix + self.take(fractions, index + 1)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_of(&self, index: usize) -> usize {
        usize::from(index < self.runs[0].start) + usize::from(index < self.runs[1].start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    #[test]
    fn a_fraction_gives_its_rank_back() {
        let mut rng = StdRng::seed_from_u64(1);
        for bits in 1..=61 {
            let random: Vec<u64> =
                (0..200).map(|_| rng.random_range(1 << (bits - 1)..1 << bits)).collect();
            for total in
                random.into_iter().chain([(2 << bits) - 1, 1 << bits, (1 << (bits - 1)) + 1])
            {
                for rank in [0, total / 2, total - 1, rng.random_range(0..total)] {
                    assert_eq!(
                        Scale::new(total.into()).fraction(rank).take(total),
                        rank,
                        "of {total}"
                    );
                    if u128::from(total) <= crate::base::counting::factorial(20).unwrap() {
                        let mut reflected = Scale::new(total.into()).fraction(rank);
                        reflected.reflect_if_odd(1);
                        assert_eq!(reflected.take(total), total - 1 - rank, "of {total}");
                    }
                }
            }
        }
    }

    #[test]
    fn a_divisor_agrees_with_division() {
        let mut rng = StdRng::seed_from_u64(2);
        for _ in 0..100_000 {
            let value = rng.random_range(1..=1u64 << 62) >> rng.random_range(0..62) | 1;
            for dividend in
                [u128::MAX, rng.random::<u128>(), rng.random::<u128>() >> rng.random_range(0..128)]
            {
                let expected =
                    (dividend / u128::from(value), (dividend % u128::from(value)) as u64);
                assert_eq!(Divisor::new(value).div_rem(dividend), expected);
            }
        }
    }
}
