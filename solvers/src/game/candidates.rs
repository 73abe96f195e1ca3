//! A bit for each position that an un-move has reached, and the chunks that have any.

use super::ledger::CHUNK;
use crate::base::memory;
use crate::search::marks::{WORD, for_each_rank, set_bit};
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::count_ones;

pub(super) struct Candidates {
    words: Vec<[AtomicUsize; CHUNK / WORD]>,
    is_touched: Vec<AtomicBool>,
}

impl Candidates {
    /// `None` if there is no memory for them.
    #[inline]
    pub(super) fn new(chunks: usize) -> Option<Self> {
        Some(Self { words: memory::zeros(chunks)?, is_touched: memory::zeros(chunks)? })
    }

    /// Appends to `touched` each chunk that had no mark before.
    #[inline]
    pub(super) fn mark(&self, ranks: &[usize], is_shared: bool, touched: &mut Vec<usize>) {
        let words = self.words.as_flattened();
        for &rank in ranks {
            let (word, is_touched) = (&words[rank / WORD], &self.is_touched[rank / CHUNK]);
            // A locked instruction costs more than a wrong guess.
            if !is_shared || word.load(Relaxed) >> (rank % WORD) & 1 == 0 {
                set_bit(word, rank, is_shared);
            }
            if !is_touched.load(Relaxed) && !is_touched.swap(true, Relaxed) {
                touched.push(rank / CHUNK);
            }
        }
    }

    #[inline]
    pub(super) fn count_in(&self, chunk: usize) -> usize {
        self.words[chunk].iter().map(|word| count_ones(word.load(Relaxed) as u64)).sum()
    }

    /// Appends the marked positions of a chunk, and clears its marks. No other thread has that chunk.
    #[inline]
    pub(super) fn take(&self, chunk: usize, ranks: &mut Vec<usize>) {
        self.is_touched[chunk].store(false, Relaxed);
        for (index, word) in (chunk * (CHUNK / WORD)..).zip(&self.words[chunk]) {
            for_each_rank(index, word.load(Relaxed), |rank| ranks.push(rank));
            word.store(0, Relaxed);
        }
    }
}
