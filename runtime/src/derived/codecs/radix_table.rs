//! Unranking digits by one load.

use super::{DigitSpec, Digits};
use core::marker::PhantomData;

/// Every tuple of K digits in a table, if that is small.
pub(super) struct Spread<S, const K: usize>(PhantomData<S>);

impl<S: DigitSpec, const K: usize> Spread<S, K> {
    const LEN: u128 = Digits::<S>::size(K);
    pub(super) const FITS: bool = K > 3
        && K <= 16
        && S::RADIX <= 256
        && Self::LEN > 1
        && Self::LEN <= 4096
        && Self::ROWS * K <= S::BUDGET;
    /// Arrays cannot take a computed length, so tables come in a few.
    const ROWS: usize = if Self::LEN <= 256 {
        256
    } else if Self::LEN <= 2187 {
        2187
    } else {
        4096
    };

    #[inline(always)]
    pub(super) fn digits(rank: usize) -> [u8; K] {
        let rows: &[[u8; K]] = match Self::ROWS {
            256 => const { &Self::table::<256>() },
            2187 => const { &Self::table::<2187>() },
            _ => const { &Self::table::<4096>() },
        };
        crate::base::item::leading(&rows[rank])
    }

    /// Counts up, which takes the const evaluator a fraction of the time that dividing would.
    const fn table<const ROWS: usize>() -> [[u8; K]; ROWS] {
        let mut rows = [[0; K]; ROWS];
        let mut rank = 0;
        if !Self::FITS || ROWS != Self::ROWS {
            return rows;
        }

        let free = Digits::<S>::free(K);
        let mut row = [0u8; K];
        let mut last = S::SUM % S::RADIX;
        while rank < Self::LEN as usize {
            rows[rank] = row;
            if free < K {
                rows[rank][K - 1] = last as u8;
            }
            let mut position = free;
            while position > 0 {
                position -= 1;
                row[position] = ((row[position] as u32 + 1) % S::RADIX) as u8;
                last = (last + S::RADIX - 1) % S::RADIX;
                if row[position] != 0 {
                    break;
                }
            }
            rank += 1;
        }
        rows
    }
}
