//! Choosing and filling the tables of `chunks`, in a macro, at run time or in the compiler.

use super::Chunks;
use crate::base::entries::{read, write};
use crate::families::combination::{Binomials, Choice};

/// One way to cut a mask into chunks.
#[derive(Clone, Copy)]
pub(crate) struct Chunking {
    plan: [[u32; 3]; 64],
    len: usize,
    pub(crate) bytes: usize,
}

impl Chunking {
    pub(crate) const NONE: Self = Self { plan: [[0; 3]; 64], len: 0, bytes: 0 };

    /// The fewest chunks that fit the budget, if they beat a loop over bits.
    pub(crate) const fn best(
        Choice { n, k, repeat, .. }: Choice,
        count: u128,
        budget: usize,
    ) -> Self {
        let mut len = 1;
        while len < k && n <= 64 && !repeat && count <= 1 << 56 {
            let (mut best, mut outer) = (Self { bytes: usize::MAX, ..Self::NONE }, 1);
            while outer <= 16 {
                let other = Self::new(n, len, outer, Chunks::width_for(count));
                (best, outer) = (if other.bytes < best.bytes { other } else { best }, outer + 1);
            }
            if best.bytes <= budget && best.bytes < usize::MAX {
                return best;
            }
            len += 1;
        }
        Self::NONE
    }

    /// The two outermost chunks have `outer` bits, and the others share the rest.
    const fn new(n: usize, len: usize, outer: usize, width: usize) -> Self {
        let (mut plan, mut passed, mut entries, mut index) = ([[0; 3]; 64], [0; 2], 0u128, 0);
        while index < len {
            let (left, before) = (n - passed[0] - passed[1], passed[index % 2]);
            let bits = if index >= 2 || index + 1 == len {
                left / (len - index)
            } else if outer < left {
                outer
            } else {
                left
            };
            let low = if index % 2 == 0 { before } else { n - before - bits };
            plan[index] = [low as u32, bits as u32, entries as u32];
            (passed[index % 2], entries, index) =
                (before + bits, entries + ((before as u128 + 1) << bits), index + 1);
        }
        Self {
            plan,
            len,
            bytes: if entries < 1 << 28 { entries as usize * width } else { usize::MAX },
        }
    }

    /// `Chunks::plan`.
    pub(crate) const fn plan(&self) -> &[u32] {
        self.plan.split_at(self.len).0.as_flattened()
    }

    /// `Chunks::entries`, into zeros.
    pub(crate) const fn fill(
        &self,
        choice: Choice,
        count: u128,
        binomials: Binomials<'_>,
        table: &mut [u8],
    ) {
        let (width, mut chunk, mut index) = (Chunks::width_for(count), 0, 0);
        while index * width < table.len() {
            while chunk + 1 < self.len && self.plan[chunk + 1][2] as usize <= index {
                chunk += 1;
            }
            let ([low, bits, first], is_low) = (self.plan[chunk], chunk % 2 == 0);
            let (row, value) =
                ((index - first as usize) >> bits, (index - first as usize) % (1 << bits));
            // Each value is a smaller one and its innermost bit.
            if value > 0 {
                let (bit, passed) = (
                    if is_low { value.ilog2() } else { value.trailing_zeros() },
                    row + value.count_ones() as usize,
                );
                let position = if is_low { passed - 1 } else { choice.k.wrapping_sub(passed) };
                let term = choice.term_at(binomials, count, position, (low + bit) as usize);
                write(
                    table,
                    width,
                    index,
                    read(table, width, index - (1 << bit)).wrapping_add(term << 8 | 1),
                );
            }
            index += 1;
        }
    }
}
