//! Unranking and listing by tables of shuffles, for up to 32 items and counts below 2^62.
//!
//! `tables::shuffles` builds the tables, and `arch` multiplies their rows. This says how each order
//! reads them.

use super::groups::groups_rename;
use crate::arch::Shuffles;
use crate::base::radix::{Fraction, Radices, Scale};
use crate::families::permutation::{Kind, PermOrder};

/// The shuffles of one order.
#[derive(Clone, Copy)]
pub(crate) struct Composer {
    order: PermOrder,
    n: usize,
    scale: Scale,
    pub(crate) shuffles: Shuffles,
}

impl Composer {
    #[inline]
    pub(crate) const fn new(
        order: PermOrder,
        n: usize,
        groups: &'static [u32],
        rows: &'static [u8],
    ) -> Self {
        let reflects = matches!(order, PermOrder::TrotterJohnson);
        let shuffles = Shuffles { n, groups, rows, renames: groups_rename(order), reflects };
        Self { order, n, scale: Scale::new(shuffles.total() as u128), shuffles }
    }

    /// The fraction that picks this rank's rows.
    #[inline(always)]
    pub(crate) const fn fraction(self, rank: u64) -> Fraction {
        let sorted = matches!(self.order.kind(), Kind::Sorted(_));
        self.scale.fraction(if sorted { self.as_rotations(rank) } else { rank })
    }

    /// Unranks without vector instructions.
    #[inline]
    pub(crate) const fn unrank<const K: usize>(self, rank: u64) -> [u32; K] {
        self.shuffles.product(self.fraction(rank))
    }

    /// The sorted orders use the table of Zaks' order. This is `offset_by_prefixes` on a whole rank.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn as_rotations(self, rank: u64) -> u64 {
        let radices = self.order.radices(self.n);
        let mut rotations = 0;
        let mut prefix = 0;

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
}

const FACTORIALS: [u64; 21] = {
    let mut factorials = [1; 21];
    let mut n = 1;
    while n < factorials.len() {
        factorials[n] = factorials[n - 1] * n as u64;
        n += 1;
    }
    factorials
};
