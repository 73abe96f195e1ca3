//! The swap orders by table: the start of every block of every level, undone.
//!
//! Level k has k rows of k bytes, one for each digit, after a row that gives the digit for each
//! item that can be at position k - 1.

use crate::arch::level_start;

/// The bytes of the table for n items, with padding for the last row's vector load.
#[cfg(feature = "alloc")]
pub(crate) const fn table_len(n: usize) -> usize {
    level_start(n + 1) + 16
}

#[inline(always)]
fn row(table: &[u8], k: usize, index: usize) -> &[u8] {
    &table[level_start(k) + index * k..][..k]
}

/// Replaces a valid permutation by its digits.
#[inline]
pub(crate) fn encode<const N: usize>(table: &[u8], perm: &mut [u32; N]) {
    for k in (1..=N).rev() {
        let digit = row(table, k, 0)[perm[k - 1] as usize];
        let undo = row(table, k, usize::from(digit) + 1);
        for item in &mut perm[..k - 1] {
            *item = undo[*item as usize].into();
        }
        perm[k - 1] = digit.into();
    }
    perm.reverse();
}

#[inline]
pub(crate) fn decode<const N: usize>(table: &[u8], digits: &mut [u32; N]) {
    let mut inverse = [0; N];
    super::digits::fill_identity(&mut inverse);
    for k in 2..=N {
        let inner = inverse;
        for (position, &source) in inverse.iter_mut().zip(row(table, k, digits[N - k] as usize + 1))
        {
            *position = inner[usize::from(source)];
        }
    }
    super::digits::write_inverse(&inverse, digits);
}
