//! Listing the orderings of a long multiset, at a cost that follows the changes.
//!
//! `next_permutation` scans and reverses whole runs of equal items. This finds their ends by
//! bisection, and remembers where the items ascend: the last such place is the one that moves.

use crate::base::item::Item;

/// Shorter objects are faster by `next_permutation`.
pub(super) const SHORT: usize = 64;

/// Whether one kind has so many items that `next_permutation` mostly scans them, even in a short object.
pub(super) const fn is_nearly_uniform(counts: &[usize]) -> bool {
    let len = crate::base::counting::total_of(counts);
    let mut kind = 0;
    while kind < counts.len() {
        if counts[kind] >= 24 && counts[kind] >= len - len / 8 {
            return true;
        }
        kind += 1;
    }
    false
}

/// The positions whose item is smaller than the next, as a stack. `S` needs one entry for each item
/// that is not of the most common kind.
#[derive(Clone)]
pub struct Ascents<S> {
    positions: S,
    len: usize,
}

impl<S: AsMut<[u32]>> Ascents<S> {
    pub(super) fn of<T: Item>(items: &[T], positions: S) -> Self {
        let mut ascents = Self { positions, len: 0 };
        (1..items.len())
            .filter(|&next| items[next - 1] < items[next])
            .for_each(|next| ascents.push(next - 1));
        ascents
    }

    fn push(&mut self, position: usize) {
        self.positions.as_mut()[self.len] = position as u32;
        self.len += 1;
    }

    /// Steps to the next ordering, or returns `None` at the last.
    pub(super) fn step<T: Item>(&mut self, items: &mut [T]) -> Option<()> {
        self.len = self.len.checked_sub(1)?;
        let pivot = self.positions.as_mut()[self.len] as usize;
        let old = items[pivot];
        items.swap(pivot, pivot + run_len(&items[pivot + 1..], |item| item > old));

        // The tail descends, so once its two ends are equal, so is all between.
        let mut tail = &mut items[pivot + 1..];
        while let [first, between @ .., last] = tail
            && first != last
        {
            core::mem::swap(first, last);
            tail = between;
        }

        if pivot > 0 && (old..items[pivot]).contains(&items[pivot - 1]) {
            self.push(pivot - 1);
        }

        let mut start = pivot + 1;
        while items[start] != items[items.len() - 1] {
            start += run_len(&items[start..], |item| item == items[start]);
            self.push(start - 1);
        }
        Some(())
    }
}

/// How many leading items `holds` for. It is true of the first, and mostly of no other.
#[inline]
fn run_len<T: Item>(items: &[T], holds: impl Fn(T) -> bool) -> usize {
    if items.get(1).is_some_and(|&second| holds(second)) {
        items.partition_point(|&item| holds(item))
    } else {
        1
    }
}
