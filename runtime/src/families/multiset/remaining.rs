//! Multiset permutations in lex order.
//!
//! Of the orderings of what remains, each kind starts a share in proportion to its count.

use crate::base::counting::{MAX_WORD_DIGITS, scale};
use crate::base::error::{Cause, Error};
use crate::base::item::{Item, index_below};

/// What is left of a multiset whose count fits `u128`, while one ordering of it is read or written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Remaining {
    /// The values whose count is not 0, ascending, with those counts.
    kinds: [(u32, u32); MAX_WORD_DIGITS],
    len: usize,
    orderings: u128,
}

/// The orderings that start with one of this many items. The usual case makes no call, for which the
/// const evaluator would charge more than for the arithmetic.
macro_rules! share {
    ($remaining:ident, $items:expr) => {
        if $remaining.orderings <= u32::MAX as u128 {
            ($remaining.orderings as u64 * $items as u64 / $remaining.len as u64) as u128
        } else {
            scale($remaining.orderings, $items as usize, $remaining.len)
        }
    };
}

impl Remaining {
    #[inline]
    pub(crate) const fn new(counts: &[usize], orderings: u128) -> Self {
        let mut kinds = [(u32::MAX, 0); MAX_WORD_DIGITS];
        let mut len = 0;
        let mut value = 0;
        let mut kind = 0;
        while value < counts.len() {
            if counts[value] > 0 {
                kinds[kind] = (value as u32, counts[value] as u32);
                kind += 1;
                len += counts[value];
            }
            value += 1;
        }
        Self { kinds, len, orderings }
    }

    /// Removes `value` and returns how many orderings start with a smaller one, or `None` if there
    /// is none of it left.
    #[inline]
    pub(crate) const fn take(&mut self, value: u32) -> Option<u128> {
        let mut kind = 0;
        let mut smaller = 0;
        while kind < MAX_WORD_DIGITS - 1 && self.kinds[kind].0 < value {
            smaller += self.kinds[kind].1;
            kind += 1;
        }

        if self.kinds[kind].0 != value || self.kinds[kind].1 == 0 {
            return None;
        }

        let skipped = share!(self, smaller);
        self.orderings = share!(self, self.kinds[kind].1);
        self.len -= 1;
        self.kinds[kind].1 -= 1;
        Some(skipped)
    }

    /// Removes and returns the first value of the ordering with this rank, and leaves in `rank`
    /// that of the rest.
    #[inline]
    pub(crate) const fn pick(&mut self, rank: &mut u128) -> u32 {
        let mut kind = 0;
        loop {
            let share = share!(self, self.kinds[kind].1);
            if *rank < share {
                self.orderings = share;
                self.len -= 1;
                self.kinds[kind].1 -= 1;
                return self.kinds[kind].0;
            }
            *rank -= share;
            kind += 1;
        }
    }

    #[inline]
    pub(crate) fn rank<T: Item>(mut self, items: &[T]) -> Option<u128> {
        items.iter().try_fold(0, |rank, item| Some(rank + self.take(item.code())?))
    }

    #[inline]
    pub(crate) fn unrank<T: Item>(mut self, mut rank: u128, items: &mut [T]) {
        items.fill_with(|| T::from_index(self.pick(&mut rank) as usize));
    }
}

/// Finds the first fault in items of the right length.
pub(crate) fn check<T: Item>(counts: &[usize], items: &[T]) -> Result<(), Error> {
    #[cfg(feature = "alloc")]
    let mut seen = alloc::vec![0; counts.len()];
    for (position, &item) in items.iter().enumerate() {
        let value = index_below(item, position, counts.len())?;
        #[cfg(feature = "alloc")]
        let copies = {
            seen[value] += 1;
            seen[value]
        };
        #[cfg(not(feature = "alloc"))]
        let copies = items[..=position].iter().filter(|&&other| other == item).count();
        if copies > counts[value] {
            return Err(Cause::TooManyCopies { value, position, allowed: counts[value] }.into());
        }
    }
    Ok(())
}
