//! Ranks of k-subsets past `u128`. Each binomial is made from the one before it.

use super::Choice;
use crate::base::big_counting::{self, product};
use crate::base::item::Item;
use num_bigint::BigUint;

/// C(level + excess, level), where both only ever shrink.
struct Binomial {
    level: usize,
    excess: usize,
    value: BigUint,
}

impl Binomial {
    fn of(choice: Choice, count: &BigUint) -> Self {
        Self { level: choice.k, excess: choice.slack(), value: count.clone() }
    }

    fn shrink(&mut self, level: usize, excess: usize) {
        let (old_top, top) = (self.level + self.excess, level + excess);
        if old_top - top > level.min(excess) {
            self.value = big_counting::binomial(top, level);
        } else if old_top > top {
            self.value *= product(level + 1..self.level + 1) * product(excess + 1..self.excess + 1);
            self.value /= product(top + 1..old_top + 1);
        }
        (self.level, self.excess) = (level, excess);
    }

    /// The binomial with one less excess.
    fn below(&self) -> BigUint {
        &self.value * self.excess / (self.level + self.excess)
    }

    /// Shrinks the excess as far as the value stays above `bound`, and returns the binomial below.
    fn close_in_on(&mut self, bound: &BigUint) -> BigUint {
        loop {
            self.shrink(self.level, self.excess - self.safe_jump(bound));
            let below = self.below();
            if below <= *bound {
                return below;
            }
            (self.excess, self.value) = (self.excess - 1, below);
        }
    }

    /// How far the excess can surely shrink, by floating-point estimates that err toward too little.
    fn safe_jump(&self, bound: &BigUint) -> usize {
        let target = ratio_at_least(bound, &self.value) * (1.0 + 1e-8);
        let top = self.level + self.excess;
        let stays_above = |jump: usize| {
            let (factors, drop) = (jump.min(self.level), jump.max(self.level));
            jump <= self.excess
                && (0..factors).map(|i| (top - drop - i) as f64 / (top - i) as f64).product::<f64>()
                    > target
        };
        let mut stride = 1;
        while stays_above(stride) {
            stride *= 2;
        }
        let mut jump = 0;
        while stride > 1 {
            stride /= 2;
            jump += if stays_above(jump + stride) { stride } else { 0 };
        }
        jump
    }
}

/// An upper bound for `small / large`, close unless the ratio is too small for a float.
fn ratio_at_least(small: &BigUint, large: &BigUint) -> f64 {
    let leading = |number: &BigUint| {
        let dropped = number.bits().saturating_sub(60);
        ((number >> dropped).iter_u64_digits().next().unwrap_or(0) as f64, dropped)
    };
    let ((small, small_dropped), (large, large_dropped)) = (leading(small), leading(large));
    let halvings = (large_dropped - small_dropped).min(900);
    (small + 1.0) / large * f64::from_bits((1023 - halvings) << 52)
}

pub(crate) fn rank<T: Item>(choice: Choice, count: &BigUint, ascending: &[T]) -> BigUint {
    let mut binomial = Binomial::of(choice, count);
    let (mut added, mut subtracted) = (BigUint::ZERO, BigUint::ZERO);
    for level in (1..=choice.k).rev() {
        let height = choice.height_of(level, ascending[choice.position_of(level)].index());
        if choice.revolves() {
            binomial.shrink(level, height);
            let sum =
                if (choice.k - level).is_multiple_of(2) { &mut added } else { &mut subtracted };
            *sum += &binomial.value - 1u32;
        } else if let Some(excess) = height.checked_sub(1) {
            binomial.shrink(level, excess);
            added += &binomial.value;
        }
    }
    if choice.is_lex() { count - 1u32 - added } else { added - subtracted }
}

pub(crate) fn unrank<T: Item>(choice: Choice, count: &BigUint, rank: BigUint, elements: &mut [T]) {
    let mut binomial = Binomial::of(choice, count);
    let mut remainder = if choice.is_lex() { count - 1u32 - rank } else { rank };
    for level in (1..=choice.k).rev() {
        let below = binomial.close_in_on(&remainder);
        elements[choice.position_of(level)] =
            T::from_index(choice.value_of(level, binomial.excess));
        remainder =
            if choice.revolves() { &binomial.value - 1u32 - remainder } else { remainder - &below };
        // Pascal's rule gives the next level's start.
        binomial.value -= below;
        binomial.level -= 1;
    }
}
