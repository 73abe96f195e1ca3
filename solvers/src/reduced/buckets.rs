//! For each *bucket*, a stretch of ranks, the few symmetries that take its objects to their least members.
//!
//! Neighbouring ranks have the same leading fields, which mostly decide the symmetry. So ranking tries one or two
//! symmetries in place of all.

use super::Symmetry;
use super::sets::{Numberer, Set, Sets};
use alloc::{vec, vec::Vec};

const MOST_BUCKETS: usize = 1 << 15;
/// Buckets times symmetries, which bounds what their sets take.
const MOST_PAIRS: usize = 1 << 19;

pub(super) struct Buckets {
    /// A bucket has 2^shift ranks.
    shift: u32,
    needed: Vec<Set>,
    pub(super) sets: Sets,
}

impl Buckets {
    #[inline(always)]
    pub(super) fn needed_by(&self, rank: usize) -> Set {
        self.needed[rank >> self.shift]
    }

    /// One bucket, with every symmetry.
    #[inline]
    pub(super) fn with_all(all: &[Symmetry]) -> Self {
        let mut numberer = Numberer::new(all);
        Self { shift: usize::BITS - 1, needed: vec![numberer.number(all); 2], sets: numberer.sets }
    }
}

/// Buckets in the making: a bit for each symmetry of each.
pub(super) struct Notes<'a> {
    inverses: &'a [Symmetry],
    shift: u32,
    words_each: usize,
    bits: Vec<u64>,
    ways_back: Vec<(usize, Symmetry)>,
}

impl<'a> Notes<'a> {
    #[inline]
    pub(super) fn new(ranks: usize, inverses: &'a [Symmetry]) -> Self {
        let most = MOST_BUCKETS.min(MOST_PAIRS / inverses.len());
        let shift = ranks.div_ceil(most).next_power_of_two().ilog2();
        let words_each = inverses.len().div_ceil(64);
        let bits = vec![0; ((ranks >> shift) + 1) * words_each];
        Self { inverses, shift, words_each, bits, ways_back: Vec::new() }
    }

    /// Takes the ranks of a least member's images, one for each symmetry. Says whether they all differ.
    #[inline]
    pub(super) fn add(&mut self, images: &[usize]) -> bool {
        debug_assert_eq!(images.len(), self.inverses.len());
        let ways_back = images.iter().copied().zip(self.inverses.iter().copied());
        let mut note = |(rank, back): (usize, Symmetry)| {
            let word = (rank >> self.shift) * self.words_each + usize::from(back / 64);
            self.bits[word] |= 1 << (back % 64);
        };

        if images.iter().filter(|&&image| image == images[0]).count() == 1 {
            ways_back.for_each(note);
            return true;
        }

        // Several symmetries take each member back, and only the first is needed.
        self.ways_back.clear();
        self.ways_back.extend(ways_back);
        self.ways_back.sort_unstable();
        for ways in self.ways_back.chunk_by(|(first, _), (second, _)| first == second) {
            note(ways[0]);
        }
        false
    }

    /// For a class whose ways back are not known.
    #[inline]
    pub(super) fn add_with_every_symmetry(&mut self, images: &[usize]) {
        for rank in images {
            self.bits[(rank >> self.shift) * self.words_each..][..self.words_each].fill(u64::MAX);
        }
    }

    #[inline]
    pub(super) fn finish(self, all: &[Symmetry]) -> Buckets {
        let mut numberer = Numberer::new(all);
        let mut members = Vec::new();
        let set_of = |bits: &[u64]| {
            let is_noted = |&&symmetry: &&Symmetry| {
                bits[usize::from(symmetry / 64)] >> (symmetry % 64) & 1 == 1
            };
            members.clear();
            members.extend(all.iter().filter(is_noted));
            if members.is_empty() { 0 } else { numberer.number(&members) }
        };

        let needed = self.bits.chunks(self.words_each).map(set_of).collect();
        Buckets { shift: self.shift, needed, sets: numberer.sets }
    }
}
