//! Ranks of k-subsets past `u128`: one choice of a height for each level, from level k down.

use super::Choice;
use crate::base::big_counting::{self, binomial, divide};
use crate::base::estimate::Estimate;
use crate::base::item::Item;
use crate::base::shares::{self, Choices, Share};
use num_bigint::BigUint;
use num_integer::Integer;

/// Above this height, an `Estimate` may not tell one height from the next.
const MOST_ESTIMATED: u64 = 1 << 40;

/// What is left to choose: C(level + ceiling, level) objects.
struct Rest {
    choice: Choice,
    level: usize,
    /// The greatest height.
    ceiling: usize,
    /// Their number, kept where the gaps are so wide that a tree of fractions would gain nothing.
    count: Option<BigUint>,
}

impl Rest {
    #[inline]
    fn of(choice: Choice, count: &BigUint) -> Self {
        let level = choice.k;
        let ceiling = choice.slack();
        let is_sparse = (level as u128).pow(2) <= 16 * ceiling as u128;
        Self { choice, level, ceiling, count: is_sparse.then(|| count.clone()) }
    }

    /// Whether greater heights have smaller ranks.
    #[inline]
    fn descends(&self) -> bool {
        self.choice.is_lex() || self.choice.revolves() && (self.choice.k - self.level) % 2 == 1
    }

    /// From a height to its option, and back.
    #[inline]
    fn mirror(&self, height: usize) -> usize {
        if self.descends() { self.ceiling - height } else { height }
    }

    #[inline]
    fn share(&self, height: usize) -> Share {
        let Self { level, ceiling, .. } = *self;
        // The objects with no greater height are `part / all` of those left. Both are products of
        // as many neighbours, whose factorial is worth taking out of long ones.
        let top = level + ceiling;
        let factors = level.min(ceiling - height);
        let falling = |from: usize| match factors {
            _ if factors < 32 || self.count.is_some() => big_counting::falling(from, factors),
            _ => binomial(from, factors),
        };

        let (part, kept, whole) = if let Some(count) = &self.count {
            let part = match 4 * factors >= level {
                true => binomial(level + height, level),
                false => divide(count * falling(ceiling), &falling(top)),
            };
            let kept = &part * level / (level + height);
            (part, kept, count.clone())
        } else {
            let part = falling(height + factors);
            (&part * (level + height), part * level, falling(top) * (level + height))
        };
        let skipped = if self.descends() { &whole - part } else { part - &kept };
        Share { skipped, kept, whole }
    }

    #[inline]
    fn take(&mut self, height: usize, share: &Share) {
        self.count.iter_mut().for_each(|count| count.clone_from(&share.kept));
        self.level -= 1;
        self.ceiling = height;
    }

    /// The least height such that those up to it have over `1 / inverse` of the objects.
    #[inline]
    fn height_at(&self, inverse: Estimate) -> usize {
        let level = self.level;
        let ceiling = self.ceiling;
        let mut scaled = inverse;
        let mut low = 0;
        let mut height = ceiling;

        if ceiling > 128 * level {
            // The part for a height is the product of these, which is at least that of the first
            // and the last, to half the power. So bisection on that ends a little too high.
            let factor = |height: usize, i: usize| Estimate::ratio(height + i, ceiling + i);
            while low < height {
                let middle = low.midpoint(height);
                let squared =
                    (factor(middle, 1) * factor(middle, level)).pow(level) * inverse * inverse;
                if squared.value() > 1.0 { height = middle } else { low = middle + 1 }
            }
            if height as u64 > MOST_ESTIMATED {
                return height;
            }
            let gap = ceiling - height;
            scaled = (1..=level.min(gap)).fold(inverse, |scaled, i| {
                scaled * Estimate::ratio(height + i, height + level.max(gap) + i)
            });
        }

        while height > 0 {
            scaled = scaled * Estimate::ratio(height, level + height);
            if scaled.value() <= 1.0 {
                break;
            }
            height -= 1;
        }
        height
    }
}

pub(super) fn rank<T: Item>(choice: Choice, count: BigUint, ascending: &[T]) -> BigUint {
    let mut rest = Rest::of(choice, &count);
    let share_at = |level: usize| {
        let height = choice.height_of(level, ascending[choice.position_of(level)].index());
        let share = rest.share(height);
        rest.take(height, &share);
        share
    };
    shares::rank(count, (1..=choice.k).rev().map(share_at))
}

pub(super) fn unrank<T: Item>(choice: Choice, count: BigUint, rank: BigUint, elements: &mut [T]) {
    let mut writer = Writer { rest: Rest::of(choice, &count), elements };
    shares::unrank(&mut writer, count, rank);
}

struct Writer<'a, T> {
    rest: Rest,
    elements: &'a mut [T],
}

impl<T: Item> Choices for Writer<'_, T> {
    fn is_done(&self) -> bool {
        self.rest.level == 0
    }

    fn guess(&self, offset: &BigUint, scale: &BigUint) -> usize {
        let inverse = match self.rest.descends() {
            true => Estimate::inverse_of(&(scale - offset - 1u32), scale),
            false => Estimate::inverse_of(offset, scale),
        };
        let height = self.rest.height_at(inverse);
        let option = self.rest.mirror(height);
        if height as u64 <= MOST_ESTIMATED {
            return option;
        }

        // Neighbouring options here keep almost equally many objects, so a division finds the right one.
        let Share { skipped, kept, whole } = self.rest.share(height);
        let target = offset * whole / scale;
        let saturated = |options: BigUint| usize::try_from(options).unwrap_or(usize::MAX);
        if target >= skipped {
            option.saturating_add(saturated((target - skipped) / kept)).min(self.rest.ceiling)
        } else {
            option.saturating_sub(saturated((skipped - target).div_ceil(&kept)))
        }
    }

    fn share(&self, option: usize) -> Share {
        self.rest.share(self.rest.mirror(option))
    }

    fn take(&mut self, option: usize, share: &Share) {
        let choice = self.rest.choice;
        let level = self.rest.level;
        let height = self.rest.mirror(option);
        self.elements[choice.position_of(level)] = T::from_index(choice.value_of(level, height));
        self.rest.take(height, share);
    }
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use super::{BigUint, Choice, Choices, Rest, Writer, binomial};
    use crate::families::combination::CombinationOrder;

    /// A guess that is off by one still unranks correctly, but takes ten times as long.
    #[test]
    fn a_guess_is_exact_where_a_float_is_too_coarse() {
        let k = 40;
        let choice = Choice { n: usize::MAX, k, order: CombinationOrder::Colex, repeat: false };
        let count = binomial(choice.n, k);
        let writer = Writer::<usize> { rest: Rest::of(choice, &count), elements: &mut [] };

        for step in 1..100 {
            // In colex, the subsets with this greatest element start at C(greatest, k).
            let greatest = usize::MAX / 101 * step;
            let middle: BigUint = binomial(greatest, k) + binomial(greatest, k - 1) / 2u32;
            assert_eq!(writer.guess(&middle, &count), greatest - (k - 1));
        }
    }
}
