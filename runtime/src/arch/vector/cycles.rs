//! Parity, and products of permutations, by byte shuffles.

use super::compose::{shuffle_wide, spread};
use super::lanes::{Lane, Shuffler, V128, in_order, leading};
use crate::base::item::Item;

const IDENTITY: [u8; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Whether a permutation is odd; nonsense if it is not one. `otherwise` serves without a shuffle.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn is_odd<T: Item, const N: usize>(
    perm: &[T; N],
    otherwise: impl FnOnce() -> bool,
) -> bool {
    match Shuffler::detect() {
        Some(shuffler) if const { N <= 16 } => {
            is_odd_by_cycles::<N>(shuffler, in_order(&perm[..N.min(16)]))
        }
        _ => otherwise(),
    }
}

/// The permutation with its last two items swapped, unless it is already odd or even as wanted.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn with_parity<const N: usize>(
    perm: [u8; N],
    odd: bool,
    otherwise: impl FnOnce() -> [u8; N],
) -> [u8; N] {
    if const { N < 2 || N > 16 } {
        return otherwise();
    }

    let items = in_order(&perm[..N.min(16)]);
    leading(match Shuffler::detect() {
        Some(shuffler) => {
            let rows = const { &[IDENTITY, swapping_last(N)] };
            [shuffler.shuffle(
                items,
                V128::from_bytes(rows[usize::from(is_odd_by_cycles::<N>(shuffler, items) != odd)]),
            ); 2]
        }
        None => spread(&otherwise()),
    })
}

const fn swapping_last(n: usize) -> [u8; 16] {
    let mut row = IDENTITY;
    if 2 <= n && n <= 16 {
        row.swap(n - 2, n - 1);
    }
    row
}

/// Each position takes the least label on its cycle, looking twice as far each round. Those that keep
/// their own count the cycles. The bytes past N lead to 0, so they keep none.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_odd_by_cycles<const N: usize>(shuffler: Shuffler, mut power: V128) -> bool {
    let own = V128::from_bytes(IDENTITY);
    let mut labels = own.least(power);
    for _ in 1..N.next_power_of_two().ilog2() {
        power = shuffler.shuffle(power, power);
        labels = labels.least(shuffler.shuffle(labels, power));
    }
    N > 0 && labels.equal(own).has_odd_count() != (N % 2 == 1)
}

/// `items[from[i]]` for each i, for indices that are in range.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn gather<const K: usize>(
    items: &[u8; K],
    from: &[u8; K],
    otherwise: impl FnOnce() -> [u8; K],
) -> [u8; K] {
    if const { K > 32 } {
        return otherwise();
    }
    let table = spread(items);
    let [low, high] = spread(from);
    leading(match Shuffler::detect() {
        Some(shuffler) if K <= 16 => [shuffler.shuffle(table[0], low); 2],
        Some(shuffler) => [shuffle_wide(shuffler, table, low), shuffle_wide(shuffler, table, high)],
        None => spread(&otherwise()),
    })
}
