//! Ranks of k-subsets past `u128`: one choice of a height for each level, from level k down.

use super::Choice;
use crate::base::big_counting::product;
use crate::base::item::Item;
use crate::base::shares::{self, Choices, Estimate, Share};
use num_bigint::BigUint;

/// What is left to choose: C(level + ceiling, level) objects.
#[derive(Clone, Copy)]
struct Rest {
    choice: Choice,
    level: usize,
    /// The greatest height.
    ceiling: usize,
}

impl Rest {
    fn of(choice: Choice) -> Self {
        Self { choice, level: choice.k, ceiling: choice.slack() }
    }

    /// Whether greater heights have smaller ranks.
    fn descends(self) -> bool {
        self.choice.is_lex() || self.choice.revolves() && (self.choice.k - self.level) % 2 == 1
    }

    /// From a height to its option, and back.
    fn mirror(self, height: usize) -> usize {
        if self.descends() { self.ceiling - height } else { height }
    }

    fn share(self, height: usize) -> Share {
        let Self { level, ceiling, .. } = self;
        // The objects with no greater height are `part / all` of those left.
        let (factors, top) = (level.min(ceiling - height), level + ceiling);
        let (part, all) =
            (product(height + 1..height + factors + 1), product(top - factors + 1..top + 1));
        let (kept, whole) = (&part * level, all * (level + height));
        let skipped =
            if self.descends() { &whole - part * (level + height) } else { part * height };
        Share { skipped, kept, whole }
    }

    fn take(&mut self, height: usize) {
        (self.level, self.ceiling) = (self.level - 1, height);
    }

    /// The least height such that those up to it have over `1 / inverse` of the objects.
    fn height_at(self, inverse: Estimate) -> usize {
        let (Self { level, ceiling, .. }, mut scaled) = (self, inverse);
        // Stepping down costs the distance, and bisection some twenty times the level.
        let farthest = ceiling.saturating_sub(20 * level);
        for height in (farthest + 1..=ceiling).rev() {
            scaled = scaled.times(height as f64 / (level + height) as f64);
            if scaled.value() <= 1.0 {
                return height;
            }
        }
        let (mut low, mut high) = (0, farthest);
        while low < high {
            let middle = low.midpoint(high);
            let factor = |scaled: Estimate, i: usize| {
                scaled.times((middle + i) as f64 / (ceiling + i) as f64)
            };
            if (1..=level).fold(inverse, factor).value() > 1.0 {
                high = middle
            } else {
                low = middle + 1
            }
        }
        low
    }
}

pub(super) fn rank<T: Item>(choice: Choice, count: BigUint, ascending: &[T]) -> BigUint {
    let mut rest = Rest::of(choice);
    let share_at = |level: usize| {
        let height = choice.height_of(level, ascending[choice.position_of(level)].index());
        let share = rest.share(height);
        rest.take(height);
        share
    };
    shares::rank(count, (1..=choice.k).rev().map(share_at))
}

pub(super) fn unrank<T: Item>(choice: Choice, count: BigUint, rank: BigUint, elements: &mut [T]) {
    shares::unrank(&mut Writer { rest: Rest::of(choice), elements }, count, rank);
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
        self.rest.mirror(self.rest.height_at(inverse))
    }

    fn share(&self, option: usize) -> Share {
        self.rest.share(self.rest.mirror(option))
    }

    fn take(&mut self, option: usize) {
        let (Rest { choice, level, .. }, height) = (self.rest, self.rest.mirror(option));
        self.elements[choice.position_of(level)] = T::from_index(choice.value_of(level, height));
        self.rest.take(height);
    }
}
