//! K-arrangements of a run-time n: stepping them at a cost in k, and ranking short ones.

use crate::base::item::Item;
use crate::base::radix::{Radices, pop_digit};
use crate::families::permutation::lex::lehmer;
use crate::ranker::change::Direction;
use crate::ranker::runs::Run;
use alloc::collections::BTreeSet;
use alloc::{vec, vec::Vec};

/// Up to so many items are compared with each other, which needs no working space.
pub(super) const SHORT: usize = 8;

/// The values that no item before the last holds. Going backward is going forward with the values
/// mirrored, so they are mirrored here then.
#[derive(Clone)]
pub enum Free {
    /// Where n is not far above k, and the free values are close together.
    Flags(Vec<bool>),
    /// Where most values are held.
    Listed(BTreeSet<u32>),
    /// Where very few are.
    AllBut(BTreeSet<u32>),
}

impl Free {
    fn of(n: usize, held: impl ExactSizeIterator<Item = usize>) -> Self {
        let k = held.len();
        if n > 4096 + 16 * k {
            return Self::AllBut(held.map(|value| value as u32).collect());
        }
        let mut flags = vec![true; n];
        held.for_each(|value| flags[value] = false);
        match n > 256 && n < 2 * k {
            true => Self::Listed((0..n as u32).filter(|&value| flags[value as usize]).collect()),
            false => Self::Flags(flags),
        }
    }

    #[inline]
    fn set(&mut self, value: usize, is_free: bool) {
        match (self, is_free) {
            (Self::Flags(flags), _) => flags[value] = is_free,
            (Self::Listed(values), true) | (Self::AllBut(values), false) => {
                _ = values.insert(value as u32)
            }
            (Self::Listed(values) | Self::AllBut(values), _) => _ = values.remove(&(value as u32)),
        }
    }

    #[inline]
    fn first_in(&self, from: usize, n: usize) -> Option<usize> {
        match self {
            Self::Flags(flags) => (from..n).find(|&value| flags[value]),
            Self::Listed(free) => free.range(from as u32..).next().map(|&value| value as usize),
            Self::AllBut(held) => (from..n).find(|&value| !held.contains(&(value as u32))),
        }
    }
}

/// Returns `None` at an end. `free` starts as `None`, and serves one direction.
#[inline]
pub(crate) fn step<T: Item>(
    n: usize,
    items: &mut [T],
    free: &mut Option<Free>,
    direction: Direction,
) -> Option<()> {
    let mirror = |value: usize| if direction == Direction::Forward { value } else { n - 1 - value };
    let last = items.len().checked_sub(1)?;
    let free = free
        .get_or_insert_with(|| Free::of(n, items[..last].iter().map(|item| mirror(item.index()))));
    let mut position = last;
    let mut old = mirror(items[position].index());
    let mut value = free.first_in(old + 1, n);

    while value.is_none() {
        // The value of the item just passed is the largest free one.
        position = position.checked_sub(1)?;
        let largest = core::mem::replace(&mut old, mirror(items[position].index()));
        value = (old < largest).then(|| free.first_in(old + 1, n)).flatten();
        free.set(old, true);
    }

    let mut from = 0;
    for (position, item) in items.iter_mut().enumerate().skip(position) {
        let next = match value.take() {
            Some(value) => value,
            None => {
                let least = free.first_in(from, n)?;
                from = least + 1;
                least
            }
        };
        if position < last {
            free.set(next, false);
        }
        *item = T::from_index(mirror(next));
    }
    Some(())
}

/// The last item rises until it meets the value of another. Finding that value pays only if runs are longer than objects.
#[inline(always)]
pub(super) fn run(n: usize, items: &[usize]) -> Run {
    match items.split_last() {
        Some((&last, others)) if others.len() <= SHORT || items.len().saturating_pow(2) <= n => {
            let gap = |&other: &usize| other.wrapping_sub(last);
            Run::rising(
                items,
                others.len(),
                last + others.iter().map(gap).fold(n - last, usize::min),
            )
        }
        _ => Run::NONE,
    }
}

/// For `SHORT` items or fewer, whose count fits `u128`. It gives `None` if a value is repeated or out of range.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn rank_short<T: Item>(n: usize, items: &[T]) -> Option<u128> {
    let digits = &mut [0; SHORT][..items.len()];
    let mut is_valid = true;
    for (position, item) in items.iter().enumerate() {
        is_valid &= item.index() < n;
        items[..position].iter().for_each(|other| is_valid &= other != item);
        digits[position] = item.index() as u32;
    }
    let rank = rank_of_arrangement(n, digits);
    is_valid.then_some(rank)
}

/// Gives the lex rank of a short arrangement of n values, and overwrites it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn rank_of_arrangement(n: usize, values: &mut [u32]) -> u128 {
    lehmer::encode_by_pairs(values);
    Radices::Falling(n).combine(values)
}

/// The reverse of `rank_short`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn unrank_short<T: Item>(n: usize, rank: u128, items: &mut [T]) {
    let values = &mut [0; SHORT][..items.len()];
    arrangement_at(n, rank, values);
    items.iter_mut().zip(values).for_each(|(item, code)| *item = T::from_index(*code as usize));
}

/// Writes the short arrangement of n values that has this lex rank.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn arrangement_at(n: usize, rank: u128, digits: &mut [u32]) {
    if let Some((first, others)) = digits.split_first_mut() {
        // What is left of the rank is the first digit, so that needs no division.
        let mut rank = rank;
        for (position, digit) in others.iter_mut().enumerate().rev() {
            *digit = pop_digit(&mut rank, Radices::Falling(n).at(position + 1));
        }
        *first = rank as u32;
    }
    lehmer::decode_by_pairs(digits);
}
