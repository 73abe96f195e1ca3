//! A bit for each position. The rules look positions up in these and never in the table, which is eight times as large.

use super::ledger::CHUNK;
use crate::base::memory;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use permrank_runtime::__solvers::accelerated;

/// Every target has atomics of this width.
pub(super) const WORD: usize = 32;

/// The bits of one chunk.
pub(super) type Words = [u32; CHUNK / WORD];

pub(super) struct Bits(Vec<[AtomicU32; CHUNK / WORD]>);

/// A loop holds this in registers.
#[derive(Clone, Copy)]
pub(super) struct Reader<'b>(pub(super) &'b [AtomicU32]);

impl Reader<'_> {
    #[inline(always)]
    pub(super) fn has(self, rank: usize) -> bool {
        self.0[rank / WORD].load(Relaxed) >> (rank % WORD) & 1 == 1
    }

    /// Clears the position's bit, and says whether it was set. No other thread may write this position's chunk.
    #[inline(always)]
    pub(super) fn try_remove(self, rank: usize) -> bool {
        let word = &self.0[rank / WORD];
        let (bits, bit) = (word.load(Relaxed), 1 << (rank % WORD));
        if bits & bit != 0 {
            word.store(bits ^ bit, Relaxed);
        }
        bits & bit != 0
    }
}

impl Bits {
    /// `None` if there is no memory for them.
    #[inline]
    pub(super) fn new(chunks: usize) -> Option<Self> {
        memory::zeros(chunks).map(Self)
    }

    #[inline(always)]
    pub(super) fn reader(&self) -> Reader<'_> {
        Reader(self.0.as_flattened())
    }

    #[inline]
    pub(super) fn read(&self, chunk: usize) -> Words {
        core::array::from_fn(|word| self.0[chunk][word].load(Relaxed))
    }

    /// No other thread may write that chunk.
    #[inline]
    pub(super) fn write(&self, chunk: usize, words: Words) {
        for (word, bits) in self.0[chunk].iter().zip(words) {
            word.store(bits, Relaxed);
        }
    }

    /// No other thread may write this position's chunk.
    #[inline(always)]
    pub(super) fn insert(&self, rank: usize) {
        let word = &self.0.as_flattened()[rank / WORD];
        word.store(word.load(Relaxed) | 1 << (rank % WORD), Relaxed);
    }

    /// No other thread may write this position's chunk.
    #[inline(always)]
    pub(super) fn remove(&self, rank: usize) {
        let word = &self.0.as_flattened()[rank / WORD];
        word.store(word.load(Relaxed) & !(1 << (rank % WORD)), Relaxed);
    }
}

/// Appends the positions that these bits of a chunk stand for.
#[inline]
pub(super) fn push_ranks(chunk: usize, words: &Words, ranks: &mut Vec<usize>) {
    accelerated(
        #[inline(always)]
        || {
            for (pair, &[low, high]) in words.as_chunks().0.iter().enumerate() {
                let mut bits = u64::from(low) | u64::from(high) << WORD;
                let first = chunk * CHUNK + pair * 2 * WORD;
                ranks.extend((0..bits.count_ones()).map(|_| {
                    let rank = first + bits.trailing_zeros() as usize;
                    bits &= bits - 1;
                    rank
                }));
            }
        },
    );
}

#[inline(always)]
pub(super) fn both(first: Words, second: Words) -> Words {
    core::array::from_fn(|word| first[word] & second[word])
}

#[inline(always)]
pub(super) fn either(first: Words, second: Words) -> Words {
    core::array::from_fn(|word| first[word] | second[word])
}

/// Those of a chunk that has so many positions.
#[inline]
pub(super) fn first_bits(len: usize) -> Words {
    core::array::from_fn(|word| !u32::MAX.unbounded_shl(len.saturating_sub(word * WORD) as u32))
}
