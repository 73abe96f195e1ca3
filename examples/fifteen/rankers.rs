//! The index of a pattern's tiles, by permrank and by hand.

use permrank::perm_table;

/// The cell of each tile of a pattern, one per byte.
///
/// A word, not an array: a move is then one XOR in a register, where a store of one byte would stall
/// the wide load that follows it.
#[derive(Clone, Copy, Default)]
pub struct Places(pub u64);

impl Places {
    pub fn of(cells: &[u8]) -> Self {
        Self(cells.iter().rev().fold(0, |word, &cell| word << 8 | u64::from(cell)))
    }

    #[inline(always)]
    pub fn cells<const K: usize>(self) -> [u8; K] {
        std::array::from_fn(|slot| (self.0 >> (8 * slot)) as u8)
    }

    #[inline(always)]
    pub fn moved(self, slot: usize, from: u8, to: u8) -> Self {
        Self(self.0 ^ u64::from(from ^ to) << (8 * slot))
    }
}

/// Lex ranks of 3, 6, 7 or 8 tiles on 16 cells.
pub trait Rankers {
    fn rank(tiles: usize, places: Places) -> usize;
}

perm_table!(struct Three, n = 16, k = 3, repr = usize);
perm_table!(struct Six, n = 16, k = 6, repr = usize);
perm_table!(struct Seven, n = 16, k = 7, repr = usize);
perm_table!(struct Eight, n = 16, k = 8, repr = usize);

pub struct Permrank;

impl Rankers for Permrank {
    #[inline(always)]
    fn rank(tiles: usize, places: Places) -> usize {
        match tiles {
            3 => Three::rank_unchecked(&places.cells()),
            6 => Six::rank_unchecked(&places.cells()),
            7 => Seven::rank_unchecked(&places.cells()),
            _ => Eight::rank_unchecked(&places.cells()),
        }
    }
}

/// The fastest baseline of the benchmarks at these sizes: sixteen 4-bit counters in a word.
pub struct HandWritten;

impl HandWritten {
    #[inline(always)]
    fn rank_of<const K: usize>(places: Places) -> usize {
        let mut counters = 0xFEDC_BA98_7654_3210u64;
        let mut rank = 0;
        for (slot, cell) in places.cells::<K>().into_iter().enumerate() {
            let shift = u32::from(cell) * 4;
            rank = rank * (16 - slot) + (counters.wrapping_shr(shift) & 15) as usize;
            counters = counters.wrapping_sub(0x1111_1111_1111_1110u64.wrapping_shl(shift));
        }
        rank
    }
}

impl Rankers for HandWritten {
    #[inline(always)]
    fn rank(tiles: usize, places: Places) -> usize {
        match tiles {
            3 => Self::rank_of::<3>(places),
            6 => Self::rank_of::<6>(places),
            7 => Self::rank_of::<7>(places),
            _ => Self::rank_of::<8>(places),
        }
    }
}
