//! What waits at each distance, until a search comes to it.

use super::sparse::WordMap;
use crate::base::memory::{Allowance, has_room_for, try_grow, try_push};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A slot in the map, with room for the first few items.
const BYTES_PER_DISTANCE: usize = 160;
const BYTES_PER_ITEM: usize = 16;

#[derive(Default)]
pub(super) struct Queue<B> {
    slots: Slots,
    buckets: Vec<B>,
}

/// Where the bucket of each distance is. It is not generic, so it is compiled once, and not for each kind of bucket in
/// each program.
#[derive(Default)]
struct Slots {
    by_distance: WordMap<u64, usize>,
    nearest_first: BinaryHeap<Reverse<(u64, usize)>>,
    /// Those of buckets that were removed. It has room for all.
    vacant: Vec<usize>,
    allowance: Allowance,
}

impl Slots {
    /// `None` if the memory runs out.
    #[cfg_attr(debug_assertions, inline)]
    fn for_adding(&mut self, distance: u64, items: usize) -> Option<usize> {
        self.allowance.take(items * BYTES_PER_ITEM)?;
        self.by_distance.get(&distance).copied().or_else(|| self.occupy(distance))
    }

    /// A new distance takes a vacant slot, or else the one after the last.
    #[cold]
    #[cfg_attr(debug_assertions, inline)]
    fn occupy(&mut self, distance: u64) -> Option<usize> {
        let taken = self.by_distance.len();
        self.allowance.take(BYTES_PER_DISTANCE)?;
        if taken == self.by_distance.capacity().min(self.nearest_first.capacity()) {
            if !has_room_for(taken as u128 * BYTES_PER_DISTANCE as u128) {
                return None;
            }
            self.by_distance.try_reserve(1).ok()?;
            self.nearest_first.try_reserve(1).ok()?;
        }
        try_grow(&mut self.vacant, taken + 1)?;

        let slot = self.vacant.pop().unwrap_or(taken);
        self.by_distance.insert(distance, slot);
        self.nearest_first.push(Reverse((distance, slot)));
        Some(slot)
    }

    /// The least distance, and its slot.
    #[inline]
    fn nearest(&self) -> Option<(u64, usize)> {
        self.nearest_first.peek().map(|entry| entry.0)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn vacate_nearest(&mut self) -> Option<usize> {
        let Reverse((distance, slot)) = self.nearest_first.pop()?;
        self.by_distance.remove(&distance);
        self.vacant.push(slot);
        Some(slot)
    }
}

impl<B: Default> Queue<B> {
    /// The bucket of a distance, to add so many items to. `None` if the memory runs out.
    #[inline]
    pub(super) fn at(&mut self, distance: u64, items: usize) -> Option<&mut B> {
        let slot = self.slots.for_adding(distance, items)?;
        if slot == self.buckets.len() {
            try_push(&mut self.buckets, B::default())?;
        }
        // It is missing only if the memory ran out for another thread.
        self.buckets.get_mut(slot)
    }

    pub(super) fn least_distance(&self) -> Option<u64> {
        self.slots.nearest().map(|(distance, _)| distance)
    }

    pub(super) fn remove_nearest(&mut self) -> Option<B> {
        self.slots.vacate_nearest().map(|slot| core::mem::take(&mut self.buckets[slot]))
    }
}

impl<T> Queue<Vec<T>> {
    /// The least distance, and up to `most` of its items.
    pub(super) fn take_nearest(&mut self, most: usize) -> Option<(u64, Vec<T>)> {
        let (distance, slot) = self.slots.nearest()?;
        let bucket = &mut self.buckets[slot];
        match bucket.len().checked_sub(most) {
            Some(left @ 1..) => Some((distance, bucket.split_off(left))),
            _ => Some((distance, self.remove_nearest()?)),
        }
    }
}
