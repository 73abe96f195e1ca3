//! Batches of a derived type: one field of many values at a time, so that its kernel serves.

use super::Rank;
use super::mode::Mode;
use crate::base::int::Arithmetic;

/// The most values that `push_many` is given. Their fields are copied together on the stack.
pub(super) const PIECE: usize = 128;

/// `Family::rank_many`, or in a mode that checks, `rank_many_valid`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn rank_in_pieces<M: Mode, T: Rank>(values: &[T], ranks: &mut [T::Repr]) -> usize {
    if const { !T::__BATCHES || T::__SIZE > u64::MAX as u128 } || values.len() < 16 {
        return 0;
    }

    crate::arch::accelerated(
        #[inline(always)]
        move || {
            let mut done = 0;
            for (values, ranks) in values.chunks(PIECE).zip(ranks.chunks_mut(PIECE)) {
                let words = &mut [0; PIECE][..values.len()];
                if !T::__push_many::<M>(values.iter(), words) {
                    break;
                }
                ranks
                    .iter_mut()
                    .zip(words)
                    .for_each(|(rank, word)| *rank = T::Repr::from_word((*word).into()));
                done += values.len();
            }
            done
        },
    )
}

/// `Codec::push_many` without a kernel.
#[inline(always)]
pub fn push_each<M: Mode>(
    digits: impl Iterator<Item = Result<u128, M::Fault>>,
    ranks: &mut [u64],
    size: u128,
) -> bool {
    for (digit, rank) in digits.zip(ranks) {
        let Ok(digit) = digit else { return false };
        *rank = rank.wrapping_mul(size as u64).wrapping_add(digit as u64);
    }
    true
}
