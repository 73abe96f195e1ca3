//! Numbering the distinct states of one position. Without `std` there is no `HashMap`.

use alloc::{vec, vec::Vec};
use core::hash::{Hash, Hasher};

const EMPTY: u32 = u32::MAX;

pub(super) struct Interner<S> {
    pub(super) states: Vec<S>,
    /// Indices into `states`, by open addressing. At most half are in use.
    slots: Vec<u32>,
}

struct Mixer(u64);

impl Hasher for Mixer {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let word = chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
            let product = u128::from(self.0 ^ word) * 0x9E37_79B9_7F4A_7C15;
            self.0 = (product >> 64) as u64 ^ product as u64;
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

impl<S: Hash + Eq> Interner<S> {
    pub(super) fn new() -> Self {
        Self { states: Vec::new(), slots: vec![EMPTY; 8] }
    }

    /// The slot that holds the state, or else the one that would.
    fn slot_of(&self, state: &S) -> usize {
        let mut mixer = Mixer(0x243F_6A88_85A3_08D3);
        state.hash(&mut mixer);
        // A second round spreads the last word's high bits too.
        mixer.write(&[0]);
        let mut slot = mixer.finish() as usize % self.slots.len();
        while self.states.get(self.slots[slot] as usize).is_some_and(|other| other != state) {
            slot = (slot + 1) % self.slots.len();
        }
        slot
    }

    pub(super) fn index_of(&mut self, state: S) -> usize {
        if 2 * self.states.len() >= self.slots.len() {
            self.slots = vec![EMPTY; 2 * self.slots.len()];
            for index in 0..self.states.len() {
                let slot = self.slot_of(&self.states[index]);
                self.slots[slot] = index as u32;
            }
        }

        let slot = self.slot_of(&state);
        if self.slots[slot] == EMPTY {
            self.slots[slot] = self.states.len() as u32;
            self.states.push(state);
        }
        self.slots[slot] as usize
    }
}
