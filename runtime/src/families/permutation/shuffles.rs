//! Unranking and listing by tables of shuffles, for up to 32 items and counts below 2^62.
//!
//! The digits of a rank fall into a few groups. Each group picks one row of a table, and the
//! permutation is the product of those rows. `tables::shuffles` builds the tables; the kernels in
//! `arch` multiply rows with one instruction.

use super::{Kind, PermOrder};
use crate::base::radix::{Fraction, Radices, Scale};

#[derive(Clone, Copy)]
pub struct Shuffles {
    pub order: PermOrder,
    pub n: usize,
    /// The radix of each group, most significant first. Empty if there is no table.
    pub groups: &'static [u32],
    pub rows: &'static [u8],
}

/// For listing: each object of a block of consecutive ranks is the block's first times one row.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "only the vector kernels read it")]
pub struct Blocks {
    /// The ranks per block.
    pub len: usize,
    /// The row for rank r is r modulo their number, a multiple of `len`. Empty if there is no table.
    pub rows: &'static [u8],
}

#[inline(always)]
pub(crate) const fn row_width(n: usize) -> usize {
    if n <= 8 { 8 } else { n.next_power_of_two() }
}

/// Whether less significant groups rename values, rather than move positions.
#[inline(always)]
pub(crate) const fn groups_rename(order: PermOrder) -> bool {
    matches!(order.kind(), Kind::MyrvoldRuskey)
}

/// The same for the rows of `Blocks`.
#[inline(always)]
pub(crate) const fn blocks_rename(order: PermOrder) -> bool {
    groups_rename(order) || matches!(order, PermOrder::SortedRight)
}

/// The rows that a rank picks, group by group.
pub(crate) struct Picks {
    fraction: Fraction,
    first_row: usize,
}

impl Picks {
    /// For a fraction of the shuffles' total.
    #[inline(always)]
    pub(crate) const fn new(fraction: Fraction) -> Self {
        Self { fraction, first_row: 0 }
    }
}

impl Shuffles {
    #[inline(always)]
    pub(crate) const fn total(self) -> u64 {
        let (mut total, mut group) = (1, 0);
        while group < self.groups.len() {
            total *= self.groups[group] as u64;
            group += 1;
        }
        total
    }

    /// The fraction of `total()` that picks this rank's rows. `scale` is that of `total()`.
    #[inline(always)]
    pub(crate) const fn fraction(self, scale: Scale, rank: u64) -> Fraction {
        let rank = if matches!(self.order.kind(), Kind::Sorted(_)) {
            self.as_rotations(rank)
        } else {
            rank
        };
        scale.fraction(rank)
    }

    /// The row for `group`, which must be the next one. Whatever the rank, it is one of that group's.
    #[inline(always)]
    pub(crate) const fn pick(self, picks: &mut Picks, group: usize) -> usize {
        let radix = self.groups[group] as usize;
        let digit = picks.fraction.take(radix as u64);
        if matches!(self.order, PermOrder::TrotterJohnson) {
            // A reflected code: after an odd digit, all later ones run backwards.
            picks.fraction.reflect_if_odd(digit);
        }
        picks.first_row += radix;
        picks.first_row - radix + digit as usize
    }

    /// The sorted orders use the table of Zaks' order. This is `offset_by_prefixes` on a whole rank.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn as_rotations(self, rank: u64) -> u64 {
        let radices = self.order.radices(self.n);
        let (mut rotations, mut prefix) = (0, 0);
        // Unrolled by hand: only then does every divisor become a constant.
        macro_rules! digits {
            ($($i:literal)*) => {$(
                if $i < self.n {
                    let radix = radices.at($i) as usize;
                    let weight = match radices {
                        Radices::Falling(_) => FACTORIALS[radix - 1],
                        Radices::Rising => FACTORIALS[self.n] / FACTORIALS[radix],
                    };
                    let longer = self.divide(rank, weight);
                    let steps = longer - core::mem::replace(&mut prefix, longer);
                    rotations += (steps - self.divide(steps, radix as u64) * radix as u64) * FACTORIALS[radix - 1];
                }
            )*};
        }
        digits!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19);
        rotations
    }

    #[inline(always)]
    const fn divide(self, dividend: u64, divisor: u64) -> u64 {
        if self.n <= 12 { (dividend as u32 / divisor as u32) as u64 } else { dividend / divisor }
    }

    /// The product without vector instructions.
    #[inline]
    pub(crate) const fn unrank<const K: usize>(self, scale: Scale, rank: u64) -> [u32; K] {
        let mut picks = Picks::new(self.fraction(scale, rank));
        let (mut starts, groups, mut group) = ([0; 20], self.groups.len(), 0);
        while group < groups {
            let slot = if groups_rename(self.order) { group } else { groups - 1 - group };
            starts[slot] = self.pick(&mut picks, group) * row_width(self.n);
            group += 1;
        }
        let (mut items, mut position) = ([0; K], 0);
        while position < K {
            let (mut value, mut slot) = (position, 0);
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

const FACTORIALS: [u64; 21] = {
    let (mut factorials, mut n) = ([1; 21], 1);
    while n < factorials.len() {
        factorials[n] = factorials[n - 1] * n as u64;
        n += 1;
    }
    factorials
};
