//! Ranks of multiset permutations past `u128`.

use crate::base::item::Item;
use num_bigint::BigUint;

/// The values that occur, with their counts.
fn kinds(counts: &[usize]) -> alloc::vec::Vec<(usize, usize)> {
    counts.iter().copied().enumerate().filter(|&(_, count)| count > 0).collect()
}

pub(crate) fn rank<T: Item>(counts: &[usize], mut orderings: BigUint, items: &[T]) -> BigUint {
    let (mut kinds, mut rank) = (kinds(counts), BigUint::ZERO);
    for (item, len) in items.iter().zip((1..=items.len()).rev()) {
        let kind = kinds.partition_point(|&(value, _)| value < item.index());
        let smaller: usize = kinds[..kind].iter().map(|&(_, count)| count).sum();
        rank += &orderings * smaller / len;
        orderings = orderings * kinds[kind].1 / len;
        kinds[kind].1 -= 1;
    }
    rank
}

pub(crate) fn unrank<T: Item>(
    counts: &[usize],
    mut orderings: BigUint,
    mut rank: BigUint,
    items: &mut [T],
) {
    let (mut kinds, lens) = (kinds(counts), (1..=items.len()).rev());
    for (item, len) in items.iter_mut().zip(lens) {
        // The rank points at this place in the sorted list of the items left.
        let place = (&rank * len / &orderings).iter_u32_digits().next().unwrap_or(0) as usize;
        let (mut kind, mut smaller) = (0, 0);
        while smaller + kinds[kind].1 <= place {
            (kind, smaller) = (kind + 1, smaller + kinds[kind].1);
        }
        rank -= &orderings * smaller / len;
        orderings = orderings * kinds[kind].1 / len;
        kinds[kind].1 -= 1;
        *item = T::from_index(kinds[kind].0);
    }
}
