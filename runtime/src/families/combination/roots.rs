//! Unranking one element at a time, where a root gives each element's first guess.
//!
//! The height at a level is the greatest h for which the product h (h + 1) ... of `level` factors is
//! at most `level!` times the remainder. That product is just under the `level`-th power of its middle
//! factor. So the root of the right-hand side nearly always gives h, and exact binomials correct it.

use super::choice::{MOST_FACTORS, triangle};
use super::{Binomials, Choice};
use crate::arch;
use crate::base::entries::truncate;
use crate::base::item::Item;

/// Up to this height, bisection in a table is as fast as a root.
const MOST_BISECTED: usize = 255;

const FACTORIALS: [f64; MOST_FACTORS + 1] = {
    let mut factorials = [1.0; _];
    let mut level = 1;
    while level <= MOST_FACTORS {
        factorials[level] = factorials[level - 1] * level as f64;
        level += 1;
    }
    factorials
};

/// `1 / level`, in units of 2^-32.
const FRACTIONS: [i64; MOST_FACTORS + 1] = {
    let mut fractions = [0; _];
    let mut level = 1;
    while level <= MOST_FACTORS {
        fractions[level] = (1 << 32) / level as i64;
        level += 1;
    }
    fractions
};

impl Choice {
    /// Whether there are so many heights that roots are the fastest way to find them.
    #[inline(always)]
    pub(crate) const fn is_sparse(self) -> bool {
        self.slack() > MOST_BISECTED
    }

    /// Writes the k elements of the object with this rank.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unrank<T: Item>(
        self,
        binomials: Binomials<'_>,
        count: u128,
        rank: u128,
        elements: &mut [T],
    ) {
        // The compiler often knows the length where it cannot know k.
        let choice = Self { k: elements.len(), ..self };
        let mut put = |level: usize, height: usize| {
            elements[level - 1] = T::from_index(choice.value_of(level, height));
        };

        let mut remainder = truncate(choice.first_remainder(count, rank), binomials.width);
        let mut level = choice.k;
        while level > 2 {
            let (height, below, above) = binomials.bracket(level, remainder);
            put(level, height);
            remainder = if choice.revolves() { above - 1 - remainder } else { remainder - below };
            remainder = truncate(remainder, binomials.width);
            level -= 1;
        }

        let mut last = remainder as usize;
        if level == 2 {
            let (height, rest) = pair(remainder);
            put(2, height);
            last = if choice.revolves() { height - rest } else { rest };
        }
        if level > 0 {
            put(1, last);
        }

        // Writing at positions that depend on the order would keep a pair out of registers.
        if choice.is_lex() {
            elements.reverse();
        }
    }
}

impl Binomials<'_> {
    /// The height that `search` finds, with its binomial and that of the next height.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bracket(self, level: usize, remainder: u128) -> (usize, u128, u128) {
        let is_bisected = self.slack <= MOST_BISECTED && !self.table.is_empty();
        let mut height = if is_bisected || level > MOST_FACTORS {
            self.search(level, remainder)
        } else {
            let middle = root(float(remainder) * FACTORIALS[level] + 1.0, level);
            let first = middle - 0.5 * (level - 1) as i32 as f64;
            (first as i64).clamp(0, self.slack.min(i64::MAX as usize) as i64) as usize
        };

        loop {
            let below = self.at(level, height);
            // By Pascal's rule, since a lower level is cheaper to compute.
            let above = below + self.at(level - 1, height + 1);
            if (below..above).contains(&remainder) {
                return (height, below, above);
            }
            core::hint::cold_path();
            height = if remainder < below { height - 1 } else { height + 1 };
        }
    }
}

/// The height at level 2, and what is left of the remainder.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pair(remainder: u128) -> (usize, usize) {
    if remainder < 1 << 60 {
        let doubled = (2 * remainder as i64 + 1) as f64;
        let middle = arch::square_root(doubled).unwrap_or_else(|| root(doubled, 2));

        // The height is the whole number nearest to `middle - 1`. A float from 2^52 up has that
        // number as its low bits, which spares the tests of range that `as` would make.
        let height = u64::from((middle + ((1u64 << 52) - 1) as f64).to_bits() as u32);
        let rest = (remainder as u64).wrapping_sub(height * (height + 1) / 2);
        if rest <= height {
            return (height as usize, rest as usize);
        }
    }
    exact_pair(remainder)
}

/// `pair` where a float is too coarse.
#[inline(never)]
fn exact_pair(remainder: u128) -> (usize, usize) {
    // There are fewer than 2^127 pairs of `usize`, so this does not overflow.
    let mut height = (2 * remainder).isqrt() as usize;
    if triangle(height) > remainder {
        height -= 1;
    }
    (height, (remainder - triangle(height)) as usize)
}

#[inline(always)]
fn float(number: u128) -> f64 {
    // The CPU converts only signed words, and the compiler's own way for the rest is a slow call.
    match i64::try_from(number) {
        Ok(word) => word as f64,
        Err(_) => (number >> 64) as u64 as f64 * (1u128 << 64) as f64 + number as u64 as f64,
    }
}

/// The root of a positive number, to well within 1. `core` has no `powf`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn root(number: f64, level: usize) -> f64 {
    // A float's bits are nearly its logarithm, so dividing them gives the root within 3%.
    const ONE: i64 = 0x3FEF_127F;
    let logarithm = (number.to_bits() >> 32) as i64 - ONE;
    let mut root = f64::from_bits(((((logarithm * FRACTIONS[level]) >> 32) + ONE) << 32) as u64);

    // Each step of Halley's method triples the digits that are right.
    let fewer = (level - 1) as i32 as f64;
    let more = fewer + 2.0;
    for precise_up_to in [1e3, 1e11, f64::INFINITY] {
        let power = (1..level).fold(root, |power, _| power * root);
        root *= (fewer * power + more * number) / (more * power + fewer * number);
        if root < precise_up_to {
            break;
        }
    }
    root
}
