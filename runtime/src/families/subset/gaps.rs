//! Numbering cells among those that are free. `taken` has `pieces` bits, of a board of n cells.

use super::masks::narrow;
use crate::arch::{BitMover, count_ones};

/// Up to this many pieces, a few operations for each beat asking the CPU for one that does all.
const FEW: usize = 1;

#[derive(Clone, Copy)]
pub(crate) struct Gaps {
    pub(crate) n: usize,
    pub(crate) pieces: usize,
    pub(crate) taken: u128,
}

impl Gaps {
    /// Folds over the taken cells, ascending, each as the mask of the cells below it.
    #[inline(always)]
    fn fold<A>(self, mut value: A, f: impl Fn(A, u128) -> A) -> A {
        let mut rest = narrow(self.n, self.taken);
        for _ in 0..self.pieces {
            let without = narrow(self.n, rest.wrapping_sub(1));
            value = f(value, without & !rest);
            rest &= without;
        }
        value
    }

    #[inline(always)]
    fn mover(self) -> Option<BitMover> {
        if self.n <= 64 && self.pieces > FEW { BitMover::detect() } else { None }
    }

    #[inline(always)]
    pub(crate) fn bit(self, cell: usize) -> u128 {
        super::masks::mask_of(self.n, &[cell])
    }

    /// A mask of free cells, by their numbers.
    #[inline(always)]
    pub(crate) fn close(self, mask: u128) -> u128 {
        match self.mover() {
            Some(mover) => mover.extract(mask as u64, !self.taken as u64).into(),
            None => self.close_one_by_one(mask),
        }
    }

    /// Doubling the bits below a gap fills it.
    #[inline(always)]
    fn close_one_by_one(self, mask: u128) -> u128 {
        let lifted = self.fold(mask, |mask, below| narrow(self.n, mask.wrapping_add(mask & below)));
        lifted.unbounded_shr(self.pieces as u32)
    }

    #[inline(always)]
    pub(crate) fn open(self, mask: u128) -> u128 {
        match self.mover() {
            Some(mover) => mover.deposit(mask as u64, !self.taken as u64).into(),
            None => self.open_one_by_one(mask),
        }
    }

    #[inline(always)]
    fn open_one_by_one(self, mask: u128) -> u128 {
        self.fold(mask, |mask, below| narrow(self.n, mask.wrapping_add(mask & !below)))
    }

    /// The number of a free cell.
    #[inline(always)]
    pub(crate) fn number_of(self, cell: usize) -> usize {
        let bit = self.bit(cell);
        cell.wrapping_sub(match self.pieces {
            ..=FEW => self.fold(0, |passed, below| passed + usize::from(below < bit)),
            _ if self.n <= 64 => count_ones((self.taken & (bit - 1)) as u64),
            _ => (self.taken & (bit - 1)).count_ones() as usize,
        })
    }

    #[inline(always)]
    pub(crate) fn cell_at(self, number: usize) -> usize {
        let bit = self.open(self.bit(number));
        (if self.n <= 64 { (bit as u64).trailing_zeros() } else { bit.trailing_zeros() }) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::Gaps;
    use crate::families::subset::next_seed;

    #[test]
    fn both_ways_of_moving_bits_number_the_free_cells() {
        let mut seed = 1u128;
        for n in [1, 5, 24, 63, 64, 65, 128].into_iter().cycle().take(2000) {
            let mut random = || {
                seed = next_seed(seed);
                seed.rotate_left(64) >> (128 - n)
            };
            let taken = random() & random();
            let gaps = Gaps { n, pieces: taken.count_ones() as usize, taken };
            let mask = random() & !taken;
            let mut closed = 0;
            for (number, cell) in (0..n).filter(|cell| taken >> cell & 1 == 0).enumerate() {
                closed |= (mask >> cell & 1) << number;
                assert_eq!(gaps.number_of(cell), number);
                assert_eq!(gaps.cell_at(number), cell);
            }
            assert_eq!([gaps.close(mask), gaps.close_one_by_one(mask)], [closed; 2]);
            assert_eq!([gaps.open(closed), gaps.open_one_by_one(closed)], [mask; 2]);
        }
    }
}
