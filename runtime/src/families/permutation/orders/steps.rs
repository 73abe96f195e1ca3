//! Each order as a step in one of the two frameworks. The steps never look at the items.

use super::digits::{fill_identity, write_inverse};
use super::framework::Turn;
use crate::families::permutation::{Kind, PermOrder, orders::swaps};
use crate::ranker::change::{Change, Direction};
#[cfg(feature = "rankers")]
use {
    crate::base::{int::RankInt, item::Item},
    crate::ranker::runs::{Run, list_runs, never_stopping},
    core::ops::Range,
};

/// A place in an order: the digits of a rank, and what the order's step needs besides.
///
/// `S` is an array or a vector of n numbers.
#[derive(Clone, Debug)]
pub struct Walk<S> {
    digits: S,
    /// In the sorted orders the current permutation; in Myrvold-Ruskey's its inverse.
    labels: S,
    spare: S,
}

impl<S: AsRef<[u32]> + AsMut<[u32]> + Clone> Walk<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(order: PermOrder, digits: S, perm: S) -> Self {
        let mut labels = perm.clone();
        if order.kind() == Kind::MyrvoldRuskey {
            write_inverse(perm.as_ref(), labels.as_mut());
        }
        Self { digits, labels, spare: perm }
    }

    /// Moves `items` to the neighbouring permutation. At an end it leaves them alone and returns
    /// `None`, after which the walk is spent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn step<T>(
        &mut self,
        order: PermOrder,
        items: &mut [T],
        direction: Direction,
    ) -> Option<Change> {
        let turn = order.framework().count(self.digits.as_mut(), direction)?;
        let Turn { k, j } = turn;
        let n = items.len();
        match order.kind() {
            Kind::Swap(rule) => return Some(swap(items, swaps::partner(rule, k, j), k - 1)),
            Kind::TrotterJohnson => {
                let left = plain_change(self.digits.as_ref(), turn);
                return Some(swap(items, left, left + 1));
            }
            Kind::Zaks => {
                items[n - k..].reverse();
                return Some(Change::Reverse(k));
            }
            Kind::Lex => lex(&mut items[n - k..], j, direction),
            Kind::Langdon => langdon(items, k, direction),
            Kind::MyrvoldRuskey => myrvold_ruskey(items, self.labels.as_mut(), turn, direction),
            Kind::Sorted(_) => sorted_next(
                &mut items[n - k..],
                &mut self.labels.as_mut()[n - k..],
                &mut self.spare.as_mut()[..k],
                direction,
                k == n,
            ),
        }
        Some(Change::Other)
    }

    /// Gives the run of steps forward from here, and moves the walk to its end.
    #[cfg(feature = "rankers")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take_run(&mut self, order: PermOrder) -> Run {
        let digits = self.digits.as_mut();
        let n = digits.len();
        match order.kind() {
            // The largest value sweeps to the other end.
            Kind::TrotterJohnson if n >= 2 => {
                let done = core::mem::replace(&mut digits[n - 1], n as u32 - 1) as usize;
                let goes_right = is_odd_sweep(digits, n);
                let len = n - 1 - done;
                Run::sweeping(len, if goes_right { done } else { len }, goes_right)
            }
            // Both steps of level 3 have the same partner, in every rule.
            Kind::Swap(rule) if n >= 3 => {
                let done = 2 * digits[n - 3] + digits[n - 2];
                (digits[n - 3], digits[n - 2]) = (2, 1);
                Run::alternating(done as usize, swaps::partner(rule, 3, 1))
            }
            _ => Run::NONE,
        }
    }

    /// Lists a range that is not empty, whose first `items` are where the walk is. It is fastest with a constant order.
    #[cfg(feature = "rankers")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn list_changes<T: Item, O: AsMut<[T]>>(
        self,
        order: PermOrder,
        ranks: Range<impl RankInt>,
        items: O,
        f: impl FnMut(&O, Option<Change>),
    ) {
        _ = list_runs(
            ranks,
            (items, self),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |walk, _| walk.take_run(order),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |walk, items| walk.step(order, items, Direction::Forward),
            never_stopping(f),
        );
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn swap<T>(items: &mut [T], first: usize, second: usize) -> Change {
    items.swap(first, second);
    Change::Swap(first, second)
}

/// Between two blocks the tail turns from descending to ascending, and the head moves up one.
#[cfg_attr(not(debug_assertions), inline(always))]
fn lex<T>(suffix: &mut [T], j: usize, direction: Direction) {
    suffix[1..].reverse();
    suffix.swap(0, if direction == Direction::Forward { j } else { suffix.len() - j });
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn langdon<T>(items: &mut [T], k: usize, direction: Direction) {
    let starts = 0..=items.len() - k;
    match direction {
        Direction::Forward => starts.for_each(|start| items[start..].rotate_left(1)),
        Direction::Backward => starts.rev().for_each(|start| items[start..].rotate_right(1)),
    }
}

/// Says whether the value k - 1 is on an odd sweep in Trotter-Johnson, and so moves to the right.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_odd_sweep(digits: &[u32], k: usize) -> bool {
    // Of two neighbouring radices one is even, so two digits decide the parity of a rank.
    let smaller = k - 1;
    let mut odd = digits[smaller - 1];
    if smaller % 2 == 1 && smaller > 1 {
        odd ^= digits[smaller - 2];
    }
    odd % 2 == 1
}

/// The left one of the two neighbours that Trotter-Johnson swaps to move the value k - 1.
#[cfg_attr(not(debug_assertions), inline(always))]
fn plain_change(digits: &[u32], Turn { k, j }: Turn) -> usize {
    let mut odd = usize::from(is_odd_sweep(digits, k));
    let mut left = if odd == 1 { j - 1 } else { k - 1 - j };
    // Each larger value waits at one end, the left one if its next sweep is odd.
    odd = (odd * k + j) & 1;
    for larger in k..digits.len() {
        left += odd;
        odd &= larger + 1;
    }
    left
}

/// Myrvold and Ruskey's least significant digits are the swaps made first, so changing them
/// exchanges values. A level on its last digit swaps nothing.
#[cfg_attr(not(debug_assertions), inline(always))]
fn myrvold_ruskey<T>(
    items: &mut [T],
    positions: &mut [u32],
    Turn { k, j }: Turn,
    direction: Direction,
) {
    let carried = k..items.len();
    let mut exchange = |a: usize, b: usize| {
        items.swap(positions[a] as usize, positions[b] as usize);
        positions.swap(a, b);
    };

    if direction == Direction::Forward {
        exchange(k - 1, j - 1);
        exchange(k - 1, j);
        carried.for_each(|last| exchange(last, 0));
    } else {
        carried.rev().for_each(|last| exchange(last, 0));
        exchange(k - 1, j);
        exchange(k - 1, j - 1);
    }
}

/// Replaces each item by the one with the next label, the largest by the smallest.
#[cfg_attr(not(debug_assertions), inline(always))]
fn sorted_next<T>(
    items: &mut [T],
    labels: &mut [u32],
    by_label: &mut [u32],
    direction: Direction,
    whole: bool,
) {
    if whole {
        write_inverse(labels, by_label);
    } else {
        fill_identity(by_label);
        by_label.sort_unstable_by_key(|&position| labels[position as usize]);
    }

    if direction == Direction::Backward {
        by_label.reverse();
    }

    for pair in by_label.windows(2) {
        items.swap(pair[0] as usize, pair[1] as usize);
        labels.swap(pair[0] as usize, pair[1] as usize);
    }
}
