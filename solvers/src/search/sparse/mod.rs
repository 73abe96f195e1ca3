//! Searches that take memory only for the states that they reach.

pub(super) mod dijkstra;
pub(super) mod seen;
pub(super) mod waves;

use crate::base::scatter::mixed;
use core::hash::{BuildHasherDefault, Hasher};
use std::collections::HashMap;

#[inline(always)]
fn hash(word: u128) -> u64 {
    mixed(word as u64 ^ ((word >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15))
}

/// A map whose keys are ranks or distances.
pub(super) type WordMap<K, V> = HashMap<K, V, BuildHasherDefault<WordHasher>>;

#[derive(Default)]
pub(super) struct WordHasher(u64);

impl Hasher for WordHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.write_u128(bytes.iter().fold(0, |word, &byte| word << 8 | u128::from(byte)));
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.write_u128(word.into());
    }

    #[inline]
    fn write_u128(&mut self, word: u128) {
        self.0 = hash(word);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
