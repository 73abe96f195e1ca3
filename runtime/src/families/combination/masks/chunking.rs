//! Choosing and filling the tables of `chunks`, in a macro, at run time or in the compiler.
//!
//! Chunks are numbered from both ends inward: the lowest, the highest, the next lowest, and so on. The bits between a chunk
//! and its own end of the mask are *passed*. It has a *row* for each number of ones that those may hold, and a row has an
//! entry for each value of the chunk. The chunks' rows lie end to end, those of the last chunk first.

use super::chunks::{MOST_SELF_CHECKED, SURPLUS};
use crate::base::entries::{read, width_for, write};
use crate::families::combination::{Binomials, Choice};

/// The bytes of a cut whose entries could not be indexed.
const TOO_LARGE: usize = usize::MAX;

/// One way to cut a mask into chunks.
#[derive(Clone, Copy)]
pub(crate) struct Chunking {
    /// For each chunk: its lowest bit, its number of bits and its first entry.
    plan: [[u32; 3]; 64],
    len: usize,
    pub(crate) bytes: usize,
}

/// Some bits of a mask, whose rows go by the number of ones below them, or else above them.
#[derive(Clone, Copy)]
pub(super) struct Chunk {
    pub(super) low: usize,
    pub(super) bits: usize,
    pub(super) counts_below: bool,
}

impl Chunking {
    pub(crate) const NONE: Self = Self { plan: [[0; 3]; 64], len: 0, bytes: 0 };

    /// The fewest chunks that fit the budget, if they beat a loop over bits.
    #[inline]
    pub(crate) const fn best(choice: Choice, count: u128, budget: usize) -> Self {
        if choice.n > 64 || choice.repeat {
            return Self::NONE;
        }

        // An inner chunk takes about eight instructions, and an element three.
        let mut len = 1;
        while len < choice.k && 8 * len < 3 * choice.k + 8 {
            let mut smallest = Self { bytes: TOO_LARGE, ..Self::NONE };
            let mut outer = 1;
            while outer <= 16 {
                let other = Self::new(choice, len, outer, width_for(count));
                if other.bytes < smallest.bytes {
                    smallest = other;
                }
                outer += 1;
            }

            if smallest.bytes <= budget && smallest.bytes < TOO_LARGE {
                return smallest;
            }
            len += 1;
        }
        Self::NONE
    }

    /// The two outermost chunks have `outer` bits, and the others share the rest.
    #[inline]
    pub(super) const fn new(choice: Choice, len: usize, outer: usize, width: usize) -> Self {
        let mut plan = [[0; 3]; 64];
        // The bits that have been given out, at the low end and at the high one.
        let mut passed = [0; 2];
        let mut index = 0;
        while index < len {
            let left = choice.n - passed[0] - passed[1];
            let bits = if index >= 2 || index + 1 == len {
                left / (len - index)
            } else if outer < left {
                outer
            } else {
                left
            };

            let before = passed[index % 2];
            let low = if index % 2 == 0 { before } else { choice.n - before - bits };
            plan[index] = [low as u32, bits as u32, 0];
            passed[index % 2] += bits;
            index += 1;
        }

        let mut chunking = Self { plan, len, bytes: TOO_LARGE };
        // A mask with too many bits reads past a chunk's rows. With the inner chunks first, it stays in the table.
        let mut entries = 0u128;
        let mut reach = 0;
        while index > 0 {
            index -= 1;
            let chunk = chunking.chunk(index);
            chunking.plan[index][2] = entries as u32;
            let end = entries + ((chunk.passed(choice) as u128 + 1) << chunk.bits);
            reach = if end > reach { end } else { reach };
            entries += (chunk.last_row(choice) as u128 + 1) << chunk.bits;
        }

        if reach < 1 << 28 {
            chunking.bytes = reach as usize * width;
        }
        chunking
    }

    #[inline]
    const fn chunk(&self, index: usize) -> Chunk {
        let [low, bits, _] = self.plan[index];
        Chunk { low: low as usize, bits: bits as usize, counts_below: index.is_multiple_of(2) }
    }

    /// `Chunks::plan`.
    #[inline]
    pub(crate) const fn plan(&self) -> &[u32] {
        self.plan.split_at(self.len).0.as_flattened()
    }

    /// `Chunks::entries`, into zeros.
    #[inline]
    pub(crate) const fn fill(
        &self,
        choice: Choice,
        count: u128,
        binomials: Binomials<'_>,
        table: &mut [u8],
    ) {
        let width = width_for(count);
        let mut index = 0;
        while index < self.len {
            let chunk = self.chunk(index);
            let mut row = 0;
            while row <= chunk.last_row(choice) {
                let first = self.plan[index][2] as usize + (row << chunk.bits);
                let entries = table.split_at_mut(first * width).1;
                chunk.fill_row(choice, count, binomials, row, width, entries);
                if self.len <= 2 && choice.n <= MOST_SELF_CHECKED {
                    chunk.add_surplus(choice, entries);
                }
                row += 1;
            }
            index += 1;
        }
    }
}

impl Chunk {
    /// The number of bits that choose its row.
    #[inline]
    const fn passed(self, choice: Choice) -> usize {
        if self.counts_below { self.low } else { choice.n - self.low - self.bits }
    }

    #[inline]
    pub(super) const fn last_row(self, choice: Choice) -> usize {
        if self.passed(choice) < choice.k { self.passed(choice) } else { choice.k }
    }

    /// Writes what each value adds to the rank, where `row` ones are passed, into zeros.
    #[inline]
    pub(super) const fn fill_row(
        self,
        choice: Choice,
        count: u128,
        binomials: Binomials<'_>,
        row: usize,
        width: usize,
        entries: &mut [u8],
    ) {
        let mut value = 1usize;
        while value < 1 << self.bits {
            // Each value is a smaller one and its innermost bit.
            let bit = if self.counts_below { value.ilog2() } else { value.trailing_zeros() };
            let ones = row + value.count_ones() as usize;
            let position = if self.counts_below { ones - 1 } else { choice.k.wrapping_sub(ones) };
            let term = choice.term_at(binomials, count, position, self.low + bit as usize);

            let smaller = read(entries, width, value - (1 << bit));
            write(entries, width, value, smaller.wrapping_add(term));
            value += 1;
        }
    }

    /// See `MOST_SELF_CHECKED`. The low chunk takes off the k bits that a mask should have.
    #[inline]
    const fn add_surplus(self, Choice { n, k, .. }: Choice, entries: &mut [u8]) {
        let mut value = 0usize;
        while value < 1 << self.bits {
            let ones = value.count_ones() as usize;
            let is_possible = ones <= k && k - ones <= n - self.bits;
            let part = if is_possible { read(entries, 4, value) as u32 } else { 0 };
            let surplus = ones.wrapping_sub(if self.counts_below { k } else { 0 }) as u32;
            write(entries, 4, value, part.wrapping_add(surplus.wrapping_mul(SURPLUS)) as u128);
            value += 1;
        }
    }
}
