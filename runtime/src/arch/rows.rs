//! Tables whose rows are permutations, as the kernels read them.

use crate::base::radix::Fraction;

/// The digits of a fraction fall into a few groups. Each group picks one row, and the permutation
/// is the product of those rows.
#[derive(Clone, Copy)]
pub(crate) struct Shuffles {
    pub(crate) n: usize,
    /// The radix of each group, most significant first. Empty if there is no table.
    pub(crate) groups: &'static [u32],
    pub(crate) rows: &'static [u8],
    /// Whether less significant groups rename values, rather than move positions.
    pub(crate) renames: bool,
    /// Whether all digits after an odd one run backwards.
    pub(crate) reflects: bool,
}

/// For listing: each object of a block of consecutive ranks is the block's first times one row.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "only the vector kernels read it")]
pub(crate) struct BlockRows {
    /// The ranks per block.
    pub(crate) len: usize,
    /// The row for rank r is r modulo their number, a multiple of `len`. Empty if there is no table.
    pub(crate) rows: &'static [u8],
    /// Whether a row renames values, rather than moves positions.
    pub(crate) renames: bool,
}

#[inline(always)]
pub(crate) const fn row_width(n: usize) -> usize {
    if n <= 8 { 8 } else { n.next_power_of_two() }
}

/// Where level k starts in a table for `sift`, in which each level has k + 1 rows of k bytes.
#[inline(always)]
pub const fn level_start(k: usize) -> usize {
    (k - 1) * k * (k + 1) / 3
}

/// The rows that a rank picks, group by group.
pub(super) struct Picks {
    fraction: Fraction,
    first_row: usize,
}

impl Picks {
    /// For a fraction of the shuffles' total.
    #[inline(always)]
    pub(super) const fn new(fraction: Fraction) -> Self {
        Self { fraction, first_row: 0 }
    }
}

impl Shuffles {
    #[inline(always)]
    pub(crate) const fn total(self) -> u64 {
        let mut total = 1;
        let mut group = 0;
        while group < self.groups.len() {
            total *= self.groups[group] as u64;
            group += 1;
        }
        total
    }

    /// The row for `group`, which must be the next one. Whatever the rank, it is one of that group's.
    #[inline(always)]
    pub(super) const fn pick(self, picks: &mut Picks, group: usize) -> usize {
        let radix = self.groups[group] as usize;
        let digit = picks.fraction.take(radix as u64);
        if self.reflects {
            picks.fraction.reflect_if_odd(digit);
        }
        picks.first_row += radix;
        picks.first_row - radix + digit as usize
    }

    /// The product without vector instructions.
    #[inline]
    pub(crate) const fn product<const K: usize>(self, fraction: Fraction) -> [u32; K] {
        let mut picks = Picks::new(fraction);
        let mut starts = [0; 20];
        let groups = self.groups.len();
        let mut group = 0;
        while group < groups {
            let slot = if self.renames { group } else { groups - 1 - group };
            starts[slot] = self.pick(&mut picks, group) * row_width(self.n);
            group += 1;
        }

        let mut items = [0; K];
        let mut position = 0;
        while position < K {
            let mut value = position;
            let mut slot = 0;
            while slot < groups {
                value = self.rows[starts[slot] + value] as usize;
                slot += 1;
            }
            items[position] = value as u32;
            position += 1;
        }
        items
    }
}
