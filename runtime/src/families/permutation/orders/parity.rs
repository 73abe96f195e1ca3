//! Whether a permutation is even or odd.

use super::parity_class::Parity;
use crate::arch;
use crate::base::error::Error;
use crate::base::item::{Item, check_distinct, via_bytes};

/// Whether a permutation is even or odd.
///
/// # Errors
/// If `perm` is not a permutation of `0..perm.len()`.
#[inline]
pub fn parity<T: Item>(perm: &[T]) -> Result<Parity, Error> {
    // Items that stay in place change nothing, so one kernel serves every short length.
    if perm.len() <= 16 {
        let padded: [T; 16] =
            core::array::from_fn(|i| perm.get(i).copied().unwrap_or(T::from_index(i)));
        if arch::is_valid::<T, 16, 16>(&padded) == Some(true) {
            return Ok(parity_of_array(&padded));
        }
    }
    check_distinct(perm, perm.len())?;
    Ok(parity_of_valid(perm))
}

/// Nonsense if it is not a permutation.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn parity_of_array<T: Item, const N: usize>(perm: &[T; N]) -> Parity {
    Parity::of_count(arch::is_odd(perm, || parity_of_valid(perm).is_odd()).into())
}

/// Of the permutations with lex ranks 2r and 2r + 1, which differ in their last two items, the one
/// with this parity.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn in_class<T: Item, const N: usize>(perm: [T; N], parity: Parity) -> [T; N] {
    #[inline]
    fn by_swap<T: Item, const N: usize>(mut perm: [T; N], parity: Parity) -> [T; N] {
        let is_wrong = parity_of_array(&perm) != parity;
        if let [.., a, b] = &mut perm[..] {
            (*a, *b) = core::hint::select_unpredictable(is_wrong, (*b, *a), (*a, *b));
        }
        perm
    }

    via_bytes(
        &perm,
        #[inline(always)]
        |bytes| arch::with_parity(bytes, parity.is_odd(), || by_swap(bytes, parity)),
        || by_swap(perm, parity),
    )
}

#[inline(never)]
pub(crate) fn parity_of_valid<T: Item>(perm: &[T]) -> Parity {
    if perm.len() <= 64 {
        // Each item's inversions are the earlier values above it, and only their parity counts.
        let add = |(seen, above): (u64, u64), item: &T| {
            (seen | 1u64.wrapping_shl(item.code()), above ^ seen.wrapping_shr(item.code()))
        };
        return Parity::of_count(perm.iter().fold((0, 0), add).1.count_ones().into());
    }

    #[cfg(feature = "alloc")]
    if perm.len() > 128 {
        let mut swaps = 0;
        crate::families::permutation::operations::ops::for_each_swap(
            crate::families::permutation::operations::ops::codes(perm),
            |_, _| swaps += 1,
        );
        return Parity::of_count(swaps);
    }

    let inversions =
        |(i, item): (usize, &T)| perm[..i].iter().filter(|&earlier| earlier > item).count() as u64;
    Parity::of_count(perm.iter().enumerate().map(inversions).sum())
}
