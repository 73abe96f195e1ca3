//! A set of ranks, in shards that threads fill side by side and that grow one at a time.
//!
//! A rank's shard stands for its four low bits, so a shard keeps only the others. That lets the 66 bits of
//! Rubik's cube fit a `u64`.

use super::hash;
use crate::base::memory;
use alloc::vec::Vec;
use permrank_runtime::__solvers::prefetch;
use permrank_runtime::RankInt;

pub(super) const SHARDS: usize = 16;
/// A slot is fetched so many ranks before it is read.
const AHEAD: usize = 16;

/// A rank without its low bits, plus one. 0 is an empty slot.
pub(in crate::search) trait Key:
    Copy + Default + Eq + Send + Sync + Into<u128>
{
    fn of(rank: u128) -> Self;
}

impl Key for u64 {
    #[inline(always)]
    fn of(rank: u128) -> Self {
        (rank / SHARDS as u128) as Self + 1
    }
}

impl Key for u128 {
    #[inline(always)]
    fn of(rank: u128) -> Self {
        rank / SHARDS as u128 + 1
    }
}

/// Whether the keys of so many ranks fit `u64`.
pub(in crate::search) fn fits_u64(states: &impl RankInt) -> bool {
    states.bit_len() <= 128 && states.to_word() / (SHARDS as u128) < u64::MAX.into()
}

#[inline(always)]
pub(super) fn shard_of<K: Key>(rank: u128) -> usize {
    (rank as usize ^ hash(K::of(rank).into()) as usize) % SHARDS
}

#[inline(always)]
pub(super) fn rank_of<K: Key>(key: K, shard: usize) -> u128 {
    (key.into() - 1) * SHARDS as u128 + ((shard ^ hash(key.into()) as usize) % SHARDS) as u128
}

/// Open addressing, at most 7/8 full.
#[derive(Default)]
pub(in crate::search) struct Shard<K> {
    slots: Vec<K>,
    pub(super) len: usize,
}

impl<K: Key> Shard<K> {
    #[inline(always)]
    fn home(&self, key: K) -> usize {
        ((u128::from(hash(key.into())) * self.slots.len() as u128) >> 64) as usize
    }

    /// The slot that holds the key, or else the one that would.
    #[inline(always)]
    fn slot_of(&self, key: K) -> usize {
        debug_assert!(self.len < self.slots.len(), "an empty slot ends the search");
        let mut slot = self.home(key);
        while self.slots[slot] != key && self.slots[slot] != K::default() {
            slot = if slot + 1 == self.slots.len() { 0 } else { slot + 1 };
        }
        slot
    }

    /// Makes room for `len` keys in all, at 2/3 full. `None` if there is no memory for that.
    pub(super) fn reserve(&mut self, len: usize) -> Option<()> {
        if len >= self.slots.len() / 8 * 7 {
            let slots = (len.checked_add(len / 2)? + 16).max(self.slots.len() / 2 * 3);
            let old = core::mem::replace(&mut self.slots, memory::zeros(slots)?);
            for key in old.into_iter().filter(|&key| key != K::default()) {
                let slot = self.slot_of(key);
                self.slots[slot] = key;
            }
        }
        Some(())
    }

    #[inline(always)]
    fn fetch(&self, key: Option<&K>) {
        if let Some(&key) = key {
            prefetch(&self.slots[self.home(key)]);
        }
    }

    /// Whether the key is new. `None` if there is no memory for it.
    pub(in crate::search) fn insert(&mut self, key: K) -> Option<bool> {
        self.reserve(self.len + 1)?;
        let slot = self.slot_of(key);
        let is_new = core::mem::replace(&mut self.slots[slot], key) != key;
        self.len += usize::from(is_new);
        Some(is_new)
    }

    /// Leaves only the keys that are new. `None` if there is no memory for them.
    pub(super) fn insert_all(&mut self, keys: &mut Vec<K>) -> Option<()> {
        self.reserve(self.len + keys.len())?;

        let mut new = 0;
        for index in 0..keys.len() {
            self.fetch(keys.get(index + AHEAD));
            let key = keys[index];
            let slot = self.slot_of(key);
            keys[new] = key;
            new += usize::from(core::mem::replace(&mut self.slots[slot], key) != key);
        }

        keys.truncate(new);
        self.len += new;
        Some(())
    }

    /// The first of these keys that it holds.
    pub(super) fn find(&self, keys: &[K]) -> Option<K> {
        if self.len == 0 {
            return None;
        }

        let is_held = |&(index, &key): &(usize, &K)| {
            self.fetch(keys.get(index + AHEAD));
            self.slots[self.slot_of(key)] == key
        };
        keys.iter().enumerate().find(is_held).map(|(_, &key)| key)
    }
}
