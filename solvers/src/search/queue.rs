//! What waits at each distance, until a search comes to it.

use super::sparse::WordMap;
use crate::base::memory::{Allowance, has_room_for, try_grow, try_push};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A place in the map, with room for the first few items.
const BYTES_PER_DISTANCE: usize = 160;
const BYTES_PER_ITEM: usize = 16;

#[derive(Default)]
pub(super) struct Queue<B> {
    places: Places,
    buckets: Vec<B>,
}

/// Where the bucket of each distance is. It is not generic, so it is compiled once, and not for each kind of bucket in
/// each program.
#[derive(Default)]
struct Places {
    by_distance: WordMap<u64, usize>,
    nearest_first: BinaryHeap<Reverse<(u64, usize)>>,
    /// Those of buckets that were removed. It has room for all.
    vacant: Vec<usize>,
    allowance: Allowance,
}

impl Places {
    /// `None` if the memory runs out.
    #[cfg_attr(debug_assertions, inline)]
    fn for_adding(&mut self, distance: u64, items: usize) -> Option<usize> {
        self.allowance.take(items * BYTES_PER_ITEM)?;
        self.by_distance.get(&distance).copied().or_else(|| self.occupy(distance))
    }

    /// A new distance takes a vacant place, or else the one after the last.
    #[cold]
    #[cfg_attr(debug_assertions, inline)]
    fn occupy(&mut self, distance: u64) -> Option<usize> {
        let taken = self.by_distance.len();
        self.allowance.take(BYTES_PER_DISTANCE)?;
        if taken == self.by_distance.capacity().min(self.nearest_first.capacity()) {
            has_room_for(taken as u128 * BYTES_PER_DISTANCE as u128).then_some(())?;
            self.by_distance.try_reserve(1).ok()?;
            self.nearest_first.try_reserve(1).ok()?;
        }
        try_grow(&mut self.vacant, taken + 1)?;

        let place = self.vacant.pop().unwrap_or(taken);
        self.by_distance.insert(distance, place);
        self.nearest_first.push(Reverse((distance, place)));
        Some(place)
    }

    /// The least distance, and its place.
    #[inline]
    fn nearest(&self) -> Option<(u64, usize)> {
        self.nearest_first.peek().map(|entry| entry.0)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn vacate_nearest(&mut self) -> Option<usize> {
        let Reverse((distance, place)) = self.nearest_first.pop()?;
        self.by_distance.remove(&distance);
        self.vacant.push(place);
        Some(place)
    }
}

impl<B: Default> Queue<B> {
    /// The bucket of a distance, to add so many items to. `None` if the memory runs out.
    #[inline]
    pub(super) fn at(&mut self, distance: u64, items: usize) -> Option<&mut B> {
        let place = self.places.for_adding(distance, items)?;
        if place == self.buckets.len() {
            try_push(&mut self.buckets, B::default())?;
        }
        // It is missing only if the memory ran out for another thread.
        self.buckets.get_mut(place)
    }

    pub(super) fn least_distance(&self) -> Option<u64> {
        self.places.nearest().map(|(distance, _)| distance)
    }

    pub(super) fn remove_nearest(&mut self) -> Option<B> {
        self.places.vacate_nearest().map(|place| core::mem::take(&mut self.buckets[place]))
    }
}

impl<T> Queue<Vec<T>> {
    /// The least distance, and up to `most` of its items.
    pub(super) fn take_nearest(&mut self, most: usize) -> Option<(u64, Vec<T>)> {
        let (distance, place) = self.places.nearest()?;
        let bucket = &mut self.buckets[place];
        match bucket.len().checked_sub(most) {
            Some(left @ 1..) => Some((distance, bucket.split_off(left))),
            _ => Some((distance, self.remove_nearest()?)),
        }
    }
}
