//! Ranking a mask with one load for each chunk of it, however many bits are set.
//!
//! What a chunk adds to the rank depends on its bits, and on how many are set below it, or equally
//! above it. So the chunks are taken from both ends inward, and the outermost need only one row. An
//! entry has its chunk's number of bits in its low byte, so the sum so far picks the next row.

use crate::base::entries::read;

#[derive(Clone, Copy)]
pub(crate) struct Chunks<'a> {
    /// For each chunk its lowest bit, its width and its first entry: low, high, next lowest and so on.
    pub(crate) plan: &'a [u32],
    pub(crate) entries: &'a [u8],
    pub(crate) width: usize,
}

impl Chunks<'_> {
    /// The bytes of an entry.
    pub(crate) const fn width_for(count: u128) -> usize {
        if count <= 1 << 24 { 4 } else { 8 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn exist(self) -> bool {
        !self.plan.is_empty()
    }

    /// The rank, and the number of bits that are set in the chunks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn add_up(self, mask: u64) -> (u64, usize) {
        let entry = |&[low, bits, first]: &[u32; 3], row: u64| {
            let index = ((row & 0xFF) << bits) + (mask >> low & ((1 << bits) - 1));
            read(self.entries, self.width, first as usize + index as usize) as u64
        };
        let (mut near, mut far) = (0u64, 0);
        for chunk in self.plan.as_chunks().0 {
            (near, far) = (far, near.wrapping_add(entry(chunk, near)));
        }
        let sum = near.wrapping_add(far);
        (
            if self.width == 4 { u64::from(sum as u32 >> 8) } else { sum >> 8 },
            usize::from(sum as u8),
        )
    }
}

/// Two chunks with entries of four bytes: the usual case at run time, where no loop would unroll.
#[cfg(feature = "alloc")]
#[derive(Clone)]
pub(super) struct Halves {
    low_bits: u32,
    k: usize,
    /// The low half's entries, and then the high half's.
    entries: crate::base::shared::Shared<[u32]>,
}

#[cfg(feature = "alloc")]
impl Halves {
    /// Of no mask, unless the chunks are two such.
    pub(super) fn new(Chunks { plan, entries, width }: Chunks<'_>, k: usize) -> Self {
        let (&[_, low_bits, _, _, _, _], 4) = (plan, width) else {
            return Self { low_bits: 1, k, entries: [].into() };
        };
        let entries = entries.as_chunks().0.iter().map(|&entry| u32::from_le_bytes(entry));
        Self { low_bits, k, entries: entries.collect() }
    }

    /// `None` unless the mask is valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn rank(&self, mask: u128) -> Option<u32> {
        let (mask, lows) = (u32::try_from(mask).ok()? as usize, 1 << self.low_bits);
        let high = self.entries.get((mask >> self.low_bits) + lows)?;
        let sum = high.wrapping_add(self.entries[mask & (lows - 1)]);
        (usize::from(sum as u8) == self.k).then_some(sum >> 8)
    }
}
