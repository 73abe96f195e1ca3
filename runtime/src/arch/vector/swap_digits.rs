//! The swaps that take a permutation apart from its end, without the inverse permutation that scalar code keeps.

use super::lanes::{Lane, Lanes, V128, in_order};
use super::layout::UNUSED;
use crate::base::item::{Item, array_of};

/// For a valid permutation. The last item is its own digit, and takes the place of the largest value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn swap_digits<T: Item, const N: usize>(perm: &[T; N]) -> Option<[u32; N]> {
    if const { N > 16 } {
        return None;
    }
    let mut items = in_order(perm);
    unroll!(done < N => {
        let last = N - 1 - done;
        let largest = V128::from_bytes(const { &LARGEST }[last]);
        let change = V128::splat(items.to_bytes()[last]).xor(largest);
        items = items.xor(items.equal(largest).and(change));
    });
    let digits = items.to_bytes();
    Some(array_of(|position| digits[position].into()))
}

/// Row i holds i before position i, and then a byte that no finished digit equals.
const LARGEST: [[u8; 16]; 16] = {
    let mut rows = [[UNUSED; 16]; 16];
    let mut byte = 0;
    while byte < 16 * 16 {
        if byte % 16 < byte / 16 {
            rows[byte / 16][byte % 16] = (byte / 16) as u8;
        }
        byte += 1;
    }
    rows
};
