//! Ranking masks of a size known at run time. No loop would unroll for it, so the cuts are constants
//! wherever they can be, and a few comparisons choose among straight runs of code.

use super::Coder;
use super::chunking::{Chunk, Chunking};
use super::chunks::MOST_SELF_CHECKED;
use crate::arch::BitCounter;
use crate::arch::split::SplitTable;
use crate::base::shared::Shared;
use crate::families::combination::Choice;
use alloc::{vec, vec::Vec};
use core::array::from_fn;

/// A wide mask is cut into these low bits, then bytes, and then at most `HIGH_BITS`.
const LOW_BITS: usize = 12;
const HIGH_BITS: usize = 13;
const MOST_BYTES: usize = 5;

/// At most one of the three ways has tables. It is no enum, so that the test of a table's bounds also chooses the way.
#[derive(Clone, Default)]
pub(super) struct QuickRank {
    /// Two chunks that check themselves.
    halves: SplitTable,
    count: u32,
    /// The low chunk's entries, and then for each byte a row for each number of ones below it.
    rows: Shared<[[u64; 256]]>,
    highs: Shared<[u64]>,
    k: usize,
    /// For few elements: what each adds to the rank, by its position and its value.
    terms: Shared<[[u64; 65]]>,
    outside: u64,
}

/// Where the rows of a byte start.
#[inline]
const fn first_row(byte: usize) -> usize {
    (1 << LOW_BITS) / 256 + byte * (LOW_BITS + 1) + 4 * byte * byte.saturating_sub(1)
}

impl QuickRank {
    #[inline]
    pub(super) fn new(coder: Coder<'_>) -> Self {
        let Choice { n, k, .. } = coder.choice;
        let bytes = n.saturating_sub(LOW_BITS + HIGH_BITS).div_ceil(8);
        match n {
            _ if n > 64 || k > n => Self::default(),
            ..=MOST_SELF_CHECKED => Self::by_halves(coder),
            _ if k < bytes => Self::by_elements(coder),
            _ => Self::by_bytes(coder, bytes),
        }
    }

    #[inline]
    fn by_halves(Coder { choice, count, binomials, .. }: Coder<'_>) -> Self {
        let low_bits = choice.n / 2;
        let chunking = Chunking::new(choice, 2, low_bits, 4);
        let mut table = vec![[0; 4]; chunking.bytes / 4];
        chunking.fill(choice, count, binomials, table.as_flattened_mut());

        let entries: Vec<u32> = table.into_iter().map(u32::from_le_bytes).collect();
        let (highs, lows) = entries.split_at(1 << (choice.n - low_bits));
        Self { halves: SplitTable::new(lows, highs), count: count as u32, ..Self::default() }
    }

    #[inline]
    fn by_bytes(Coder { choice, count, binomials, .. }: Coder<'_>, bytes: usize) -> Self {
        let row_of = |low: usize, bits: usize, counts_below: bool, row: usize| -> Vec<u64> {
            let mut entries = vec![[0; 8]; 1 << bits];
            let chunk = Chunk { low, bits, counts_below };
            chunk.fill_row(choice, count, binomials, row, 8, entries.as_flattened_mut());
            entries.into_iter().map(u64::from_le_bytes).collect()
        };

        let mut entries = row_of(0, LOW_BITS, true, 0);
        let high = LOW_BITS + 8 * bytes;
        for low in (LOW_BITS..high).step_by(8) {
            entries.extend((0..=low).flat_map(|row| row_of(low, 8, true, row)));
        }

        Self {
            rows: entries.as_chunks().0.into(),
            highs: row_of(high, choice.n - high, false, 0).into(),
            k: choice.k,
            ..Self::default()
        }
    }

    #[inline]
    fn by_elements(Coder { choice, count, binomials, .. }: Coder<'_>) -> Self {
        let term = |position, value| choice.term_at(binomials, count, position, value) as u64;
        Self {
            terms: (0..choice.k).map(|position| from_fn(|value| term(position, value))).collect(),
            outside: u64::MAX.unbounded_shl(choice.n as u32),
            ..Self::default()
        }
    }

    /// `None` if the mask is not valid, or needs the general way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn rank(&self, mask: u128) -> Option<u64> {
        let mask = u64::try_from(mask).ok()?;
        if let Some(sum) = self.halves.sum(mask) {
            (sum < self.count).then_some(sum.into())
        } else if self.rows.len() >= first_row(1) {
            self.add_bytes(mask)
        } else {
            self.add_elements(mask)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn add_bytes(&self, mask: u64) -> Option<u64> {
        let counter = BitCounter::detect().filter(|counter| counter.count(mask, 64) == self.k)?;

        let mut sum = self.rows.as_flattened()[mask as usize % (1 << LOW_BITS)];
        let mut rest = mask >> LOW_BITS;
        for byte in 0..MOST_BYTES {
            if self.rows.len() < first_row(byte + 1) {
                break;
            }
            let row = first_row(byte) + counter.count(mask, (LOW_BITS + 8 * byte) as u32);
            sum = sum.wrapping_add(self.rows[row][usize::from(rest as u8)]);
            rest >>= 8;
        }

        Some(sum.wrapping_add(*self.highs.get(usize::try_from(rest).ok()?)?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn add_elements(&self, mask: u64) -> Option<u64> {
        let (first, others) = self.terms.split_first()?;
        let mut rest = mask;
        let mut sum = first[mask.trailing_zeros() as usize];
        for terms in others {
            rest &= rest.wrapping_sub(1);
            sum = sum.wrapping_add(terms[rest.trailing_zeros() as usize]);
        }
        (rest.is_power_of_two() && mask & self.outside == 0).then_some(sum)
    }
}
