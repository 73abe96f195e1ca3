//! Permutations that leave nothing in its place, in lex order.
//!
//! D(m, j) counts the ways to fill m positions of which j could still get their own value. Two identities,
//! D(m, j) = D(m, j - 1) - D(m - 1, j - 1) and D(m, j) = (m - j) D(m - 1, j) + j D(m - 1, j - 1), take a
//! pair of neighbouring values from one position to the next, so there is no table.

use super::next;
use crate::base::counting::MAX_WORD_DIGITS;
use crate::base::error::{Cause, Error};
use crate::base::int::{RankInt, check_count};
use crate::base::item::Item;
use crate::base::scratch::with_buffer;
use crate::ranker::change::Direction;

/// D(m, j), and D(m, j - 1) unless j is 0.
#[derive(Clone)]
pub(crate) struct Ways<R> {
    pub(crate) count: R,
    with_one_fewer: R,
}

/// The numbers of derangements of n and of n - 1, unless they overflow.
fn counts<R: RankInt>(n: usize) -> Option<(R, R)> {
    let longer = |(last, before): (R, R), len: usize| {
        Some((last.checked_plus(&before)?.checked_times(len)?, last))
    };
    (0..n).try_fold((1.into(), 0.into()), longer)
}

impl<R: RankInt> Ways<R> {
    pub(crate) fn new(n: usize) -> Result<Self, Error> {
        check_count::<R>(counts::<u128>(n).map(|counts| counts.0))?;
        let (count, shorter) = counts::<R>(n).expect("a count that fits");
        // No rank type's largest value lies between the count and this sum.
        Ok(Self { with_one_fewer: count.plus(&shorter), count })
    }

    /// Fills each position with what `choose` picks from the free values, ascending, without its own. It is
    /// told how many are below the position, and the ways on after one of those and after a later one.
    fn walk(&self, n: usize, mut choose: impl FnMut(usize, &[u32], usize, [&R; 2]) -> usize) {
        with_buffer::<MAX_WORD_DIGITS, ()>(n, |mut free| {
            free.iter_mut().zip(0..).for_each(|(slot, value)| *slot = value);
            let Self { mut count, mut with_one_fewer } = self.clone();
            for position in 0..n {
                let m = n - position;
                let below = free.partition_point(|&value| (value as usize) < position);
                let own = usize::from(free.get(below) == Some(&(position as u32)));
                let j = m - below;
                let later = m - below - own;
                let [after_low, after_high] = match (j, own) {
                    (0, _) => [count.over(m), 0.into()],
                    (1, 1) => [with_one_fewer.minus(&count), 0.into()],
                    (_, 1) => {
                        let low = with_one_fewer.minus(&count);
                        let high = with_one_fewer.minus(&low.times(below + 1)).over(later);
                        [low, high]
                    }
                    _ => {
                        let high = with_one_fewer.minus(&count);
                        [count.minus(&high.times(j)).over(below), high]
                    }
                };
                // The position's own value goes to the front, out of the way.
                free[..below + own].rotate_right(own);
                let chosen = choose(position, &free[own..], below, [&after_low, &after_high]);
                free[..below + own].rotate_left(own);
                free[..=if chosen < below { chosen } else { chosen + own }].rotate_right(1);
                free = &mut free[1..];
                (count, with_one_fewer) = match later {
                    _ if chosen < below => (after_low, after_high),
                    ..=1 => (after_high, 0.into()),
                    _ => {
                        let rest = after_high.minus(&after_high.minus(&after_low).times(m - later));
                        let next = after_high.plus(&rest.over(later - 1));
                        (after_high, next)
                    }
                };
            }
        });
    }

    /// For a derangement.
    pub(crate) fn rank<T: Item>(&self, items: &[T]) -> R {
        let mut rank = R::from(0);
        self.walk(items.len(), |position, free, below, [low, high]| {
            let chosen = free.partition_point(|&value| value < items[position].code());
            rank = rank
                .plus(&low.times(chosen.min(below)))
                .plus(&high.times(chosen.saturating_sub(below)));
            chosen
        });
        rank
    }

    pub(crate) fn unrank<T: Item>(&self, mut rank: R, items: &mut [T]) {
        self.walk(items.len(), |position, free, below, [low, high]| {
            let lows = low.times(below);
            let chosen = if rank < lows {
                rank.take_multiples(low)
            } else {
                rank = rank.minus(&lows);
                below + rank.take_multiples(high)
            };
            items[position] = T::from_index(free[chosen] as usize);
            chosen
        });
    }
}

fn fixed_point<T: Item>(items: &[T], from: usize) -> Option<usize> {
    (from..items.len()).find(|&position| items[position].index() == position)
}

pub(crate) fn check<T: Item>(items: &[T]) -> Result<(), Error> {
    fixed_point(items, 0).map_or(Ok(()), |position| Err(Cause::FixedPoint { position }.into()))
}

/// Steps in lex order, and leaps over all that share a prefix with a fixed point.
pub(crate) fn step<T: Item>(items: &mut [T], direction: Direction) -> Option<()> {
    loop {
        let changed = items.len().saturating_sub(2 * next::step(items, direction)?);
        let Some(position) = fixed_point(items, changed) else { return Some(()) };
        items[position + 1..].reverse();
    }
}
