//! Ranks of multiset permutations past `u128`: one choice of a value for each position.

use crate::base::estimate::Estimate;
use crate::base::item::Item;
use crate::base::shares::{self, Choices, Share};
use alloc::vec::Vec;
use num_bigint::BigUint;

/// The items that are left, as a sorted list. The options of a choice are the places in that list.
struct Rest {
    counts: Vec<u32>,
    /// A Fenwick tree of the counts: entry v has those from `v & (v + 1)` to v.
    sums: Vec<u32>,
    len: usize,
}

impl Rest {
    #[inline]
    fn of(counts: &[usize], len: usize) -> Self {
        let counts: Vec<u32> = counts.iter().map(|&count| count as u32).collect();
        let mut sums = counts.clone();
        for value in 0..sums.len() {
            let sum = sums[value];
            sums.get_mut(value | (value + 1)).into_iter().for_each(|parent| *parent += sum);
        }
        Self { counts, sums, len }
    }

    #[inline]
    fn share(&self, value: usize) -> Share {
        let mut smaller = 0;
        let mut end = value;
        while end > 0 {
            smaller += self.sums[end - 1];
            end = end & (end - 1);
        }
        Share { skipped: smaller.into(), kept: self.counts[value].into(), whole: self.len.into() }
    }

    #[inline]
    fn value_at(&self, mut place: usize) -> usize {
        let mut value = 0;
        for span in (0..=self.sums.len().ilog2()).rev().map(|height| 1 << height) {
            if let Some(rest) =
                self.sums.get(value + span - 1).and_then(|&sum| place.checked_sub(sum as usize))
            {
                value += span;
                place = rest;
            }
        }
        value
    }

    #[inline]
    fn take(&mut self, mut value: usize) {
        self.counts[value] -= 1;
        self.len -= 1;
        while let Some(sum) = self.sums.get_mut(value) {
            *sum -= 1;
            value = value | (value + 1);
        }
    }
}

pub(super) fn rank<T: Item>(counts: &[usize], count: BigUint, items: &[T]) -> BigUint {
    let mut rest = Rest::of(counts, items.len());
    let share_of = |item: &T| {
        let share = rest.share(item.index());
        rest.take(item.index());
        share
    };
    shares::rank(count, items.iter().map(share_of))
}

pub(super) fn unrank<T: Item>(counts: &[usize], count: BigUint, rank: BigUint, items: &mut [T]) {
    shares::unrank(&mut Writer { rest: Rest::of(counts, items.len()), items }, count, rank);
}

struct Writer<'a, T> {
    rest: Rest,
    items: &'a mut [T],
}

impl<T: Item> Choices for Writer<'_, T> {
    fn is_done(&self) -> bool {
        self.rest.len == 0
    }

    fn guess(&self, offset: &BigUint, scale: &BigUint) -> usize {
        ((self.rest.len as f64 / Estimate::inverse_of(offset, scale).value()) as usize)
            .min(self.rest.len - 1)
    }

    fn share(&self, place: usize) -> Share {
        self.rest.share(self.rest.value_at(place))
    }

    fn take(&mut self, place: usize, _: &Share) {
        let value = self.rest.value_at(place);
        self.items[self.items.len() - self.rest.len] = T::from_index(value);
        self.rest.take(value);
    }
}
