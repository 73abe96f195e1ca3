//! The lex rank after a small change, from the digits that the change touches.
//!
//! Both functions return what to add to the rank, modulo 2^128. `weight(i)` is the weight of digit i.

use crate::base::error::{Cause, fail};
use crate::base::item::Item;

#[inline(always)]
#[track_caller]
pub(crate) fn require_position(position: usize, len: usize) {
    if position >= len {
        fail(Cause::PositionOutOfRange { position, len });
    }
}

/// How the digit of `other` changes when a value before it changes from `old` to `new`.
#[inline(always)]
fn shift_of<T: Item>(other: T, old: T, new: T) -> i64 {
    i64::from(old < other) - i64::from(new < other)
}

/// How a digit changes when its own value changes from `old` to `new`.
#[inline(always)]
fn own_shift<T: Item>(before: &[T], old: T, new: T) -> i64 {
    let passed: i64 =
        before.iter().map(|&other| i64::from(other < new) - i64::from(other < old)).sum();
    i64::from(new.code()) - i64::from(old.code()) - passed
}

#[inline(always)]
fn weighted(shift: i64, weight: u128) -> u128 {
    (i128::from(shift) as u128).wrapping_mul(weight)
}

/// Only the digits from one position to the other change.
#[inline(always)]
pub(crate) fn swap_delta<T: Item>(
    items: &[T],
    a: usize,
    b: usize,
    weight: impl Fn(usize) -> u128,
) -> u128 {
    let left = a.min(b);
    let right = a.max(b);
    let old = items[left];
    let new = items[right];
    let first = own_shift(&items[..left], old, new);

    let mut delta = weighted(first, weight(left));
    let mut between = 0;
    for (position, &other) in items[..right].iter().enumerate().skip(left + 1) {
        let shift = shift_of(other, old, new);
        between += shift;
        delta = delta.wrapping_add(weighted(shift, weight(position)));
    }

    // The right digit passes the same values the other way, and the left value too.
    let last = between - first + i64::from(old < new) - i64::from(new < old);
    delta.wrapping_add(weighted(last, weight(right)))
}

/// The digits from `position` on change.
#[inline(always)]
pub(crate) fn move_delta<T: Item>(
    items: &[T],
    position: usize,
    new: T,
    weight: impl Fn(usize) -> u128,
) -> u128 {
    // One pass of fixed length, so that a position known only at run time costs no misprediction.
    let old = items[position];
    let mut own = i64::from(new.code()) - i64::from(old.code());
    let mut later = 0u128;
    for (index, &other) in items.iter().enumerate() {
        let shift = shift_of(other, old, new);
        own -= if index < position { shift } else { 0 };
        later =
            later.wrapping_add(weighted(if index > position { shift } else { 0 }, weight(index)));
    }
    later.wrapping_add(weighted(own, weight(position)))
}
