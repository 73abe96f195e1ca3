//! Lexicographic stepping from the values alone.

use crate::ranker::change::Direction;

/// Rearranges `items` into the next permutation in lexicographic order. Equal items are fine: each
/// distinct arrangement comes once. After the last it sorts them ascending and returns `false`.
///
/// ```
/// # use permrank_runtime as permrank;
/// let mut items = [1, 1, 3];
/// assert!(permrank::next_permutation(&mut items));
/// assert_eq!(items, [1, 3, 1]);
/// ```
#[inline]
pub fn next_permutation<T: Ord>(items: &mut [T]) -> bool {
    step(items, Direction::Forward).is_some()
}

/// The inverse of [`next_permutation`]. Before the first permutation it sorts `items` descending
/// and returns `false`.
#[inline]
pub fn prev_permutation<T: Ord>(items: &mut [T]) -> bool {
    step(items, Direction::Backward).is_some()
}

/// Returns the number of swaps made, or `None` on wrapping round.
#[inline(always)]
pub(crate) fn step<T: Ord>(items: &mut [T], direction: Direction) -> Option<usize> {
    let precedes = |a: &T, b: &T| if direction == Direction::Forward { a < b } else { b < a };
    let mut tail = items.len().saturating_sub(1);
    while tail > 0 && !precedes(&items[tail - 1], &items[tail]) {
        tail -= 1;
    }

    if tail == 0 {
        items.reverse();
        return None;
    }

    let mut heir = items.len() - 1;
    while heir > tail && !precedes(&items[tail - 1], &items[heir]) {
        heir -= 1;
    }

    items.swap(tail - 1, heir);
    items[tail..].reverse();
    Some(1 + (items.len() - tail) / 2)
}
