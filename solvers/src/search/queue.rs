//! What waits at each distance, until a search comes to it.

use crate::base::memory::Allowance;
use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::vec::Vec;

/// A place in the map, with room for the first few items.
const BYTES_PER_DISTANCE: usize = 160;
const BYTES_PER_ITEM: usize = 16;

#[derive(Default)]
pub(super) struct Queue<B> {
    buckets: BTreeMap<u64, B>,
    allowance: Allowance,
}

impl<B: Default> Queue<B> {
    /// The bucket of a distance, to add so many items to. `None` if the memory runs out.
    #[inline]
    pub(super) fn at(&mut self, distance: u64, items: usize) -> Option<&mut B> {
        let entry = self.buckets.entry(distance);
        let is_new = matches!(entry, Entry::Vacant(_));
        self.allowance.take(usize::from(is_new) * BYTES_PER_DISTANCE + items * BYTES_PER_ITEM)?;
        Some(entry.or_default())
    }

    pub(super) fn least_distance(&self) -> Option<u64> {
        self.buckets.keys().next().copied()
    }

    pub(super) fn remove(&mut self, distance: u64) -> Option<B> {
        self.buckets.remove(&distance)
    }
}

impl<T> Queue<Vec<T>> {
    /// The least distance, and up to `most` of its items.
    pub(super) fn take_nearest(&mut self, most: usize) -> Option<(u64, Vec<T>)> {
        let mut bucket = self.buckets.first_entry()?;
        let distance = *bucket.key();
        match bucket.get().len().checked_sub(most) {
            Some(left @ 1..) => Some((distance, bucket.get_mut().split_off(left))),
            _ => Some((distance, bucket.remove())),
        }
    }
}
