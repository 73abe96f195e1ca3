//! The swap orders by table: the start of every block of every level, undone.
//!
//! Level k has k rows of k bytes, one for each digit, after a row that gives the digit for each
//! item that can be at position k - 1.

use crate::arch::level_start;

/// The bytes of the table for n items, with padding for the last row's vector load.
#[cfg(feature = "expansion")]
pub(crate) const fn table_len(n: usize) -> usize {
    level_start(n + 1) + 16
}

/// Replaces a valid permutation by its digits.
#[inline]
pub(crate) const fn encode<const N: usize>(table: &[u8], perm: &mut [u32; N]) {
    let mut items = *perm;
    let mut k = N;
    while k > 0 {
        let start = level_start(k);
        let digit = table[start + items[k - 1] as usize];
        let undo = start + (digit as usize + 1) * k;
        let mut position = 0;
        while position < k - 1 {
            items[position] = table[undo + items[position] as usize] as u32;
            position += 1;
        }
        perm[N - k] = digit as u32;
        k -= 1;
    }
}

#[inline]
pub(crate) const fn decode<const N: usize>(table: &[u8], digits: &mut [u32; N]) {
    let mut inverse = [0; N];
    let mut k = 2;
    while k <= N {
        inverse[k - 1] = k as u32 - 1;
        let inner = inverse;
        let undo = level_start(k) + (digits[N - k] as usize + 1) * k;
        let mut position = 0;
        while position < k {
            inverse[position] = inner[table[undo + position] as usize];
            position += 1;
        }
        k += 1;
    }
    crate::families::permutation::orders::digits::write_inverse(&inverse, digits);
}
