//! Stepping k-arrangements of a run-time n, at a cost in k.

use crate::base::item::Item;
use crate::ranker::change::Direction;
use alloc::collections::BTreeSet;
use alloc::{vec, vec::Vec};

/// The values that an arrangement does not hold. Going backward is going forward with the values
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
    let free =
        free.get_or_insert_with(|| Free::of(n, items.iter().map(|item| mirror(item.index()))));
    let mut position = items.len().checked_sub(1)?;
    let mut old = mirror(items[position].index());
    let mut value = free.first_in(old + 1, n);
    free.set(old, true);

    while value.is_none() {
        // The value just freed is the largest free one.
        position = position.checked_sub(1)?;
        let largest = core::mem::replace(&mut old, mirror(items[position].index()));
        value = (old < largest).then(|| free.first_in(old + 1, n)).flatten();
        free.set(old, true);
    }

    let mut from = 0;
    for item in &mut items[position..] {
        let next = match value.take() {
            Some(value) => value,
            None => {
                let least = free.first_in(from, n)?;
                from = least + 1;
                least
            }
        };
        free.set(next, false);
        *item = T::from_index(mirror(next));
    }
    Some(())
}
