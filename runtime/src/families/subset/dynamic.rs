//! All subsets of a set whose size is known at run time.

use crate::base::error::{Cause, Error, or_fail};
use crate::base::int::{RankInt, check_count, rank_out_of_range};
use crate::base::item::{Item, check_distinct, check_width};
use crate::base::limits::check_size;
use crate::families::subset::{SubsetOrder, masks};
use crate::ranker::change::{Change, Direction};
use crate::ranker::cursor::{InPlace, Steps};
use crate::ranker::family::Family;
use crate::ranker::ranges::wrapped;
use crate::ranker::slice_items::shared_methods;
use alloc::{vec, vec::Vec};
use core::fmt;

/// The 2^n subsets of `0..n`, with ranks of type `R`.
///
/// An object is a list of elements: `rank` takes them in any order, and everything else gives them
/// ascending. For n up to 128 there are masks too.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::{SubsetOrder, Subsets};
///
/// let lights = Subsets::<u64>::new(3, SubsetOrder::Gray)?;
/// assert_eq!(lights.unrank(2), [1, 2]);
/// assert_eq!(lights.rank_mask(0b110), 2);
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subsets<R = u64> {
    n: usize,
    order: SubsetOrder,
    count: R,
}

impl<R: RankInt> Subsets<R> {
    /// The subsets of n elements, in `order`.
    ///
    /// # Errors
    /// If 2^n does not fit `R`, or n is over the size limit.
    pub fn new(n: usize, order: SubsetOrder) -> Result<Self, Error> {
        check_size("n", n)?;
        check_count::<R>(1u128.checked_shl(n as u32))?;
        let count = R::from_limbs(core::iter::repeat_n(0, n / 32).chain([1 << (n % 32)]));
        Ok(Self { n, order, count })
    }

    /// The number of elements.
    #[must_use]
    pub fn n(&self) -> usize {
        self.n
    }

    /// The order.
    #[must_use]
    pub fn order(&self) -> SubsetOrder {
        self.order
    }

    /// The rank of the subset with these elements.
    ///
    /// # Errors
    /// If one is out of range or repeated.
    pub fn try_rank<T: Item>(&self, elements: &[T]) -> Result<R, Error> {
        check_distinct(elements, self.n)?;
        if self.n <= 128 {
            return self.try_rank_mask(masks::mask_of(self.n, elements));
        }

        let mut limbs = vec![0u32; self.n.div_ceil(32)];
        for bit in elements.iter().map(|element| self.mirror(element.index())) {
            limbs[bit / 32] |= 1 << (bit % 32);
        }

        if self.order.is_gray() {
            // An odd number of ones above a limb inverts its rank.
            let mut inverted = 0;
            for limb in limbs.iter_mut().rev() {
                *limb = masks::rank(SubsetOrder::ColexGray, 32, (*limb).into()) as u32 ^ inverted;
                inverted = (*limb & 1).wrapping_neg();
            }
        }
        Ok(R::from_limbs(limbs.into_iter()))
    }

    /// Replaces the contents of `elements` by the subset with this rank.
    ///
    /// # Errors
    /// If `rank` is not below the count, or `T` cannot hold every element.
    pub fn try_unrank_into<T: Item>(&self, rank: R, elements: &mut Vec<T>) -> Result<(), Error> {
        if rank >= self.count {
            return Err(rank_out_of_range(rank, self.count()));
        }
        check_width::<T>(self.n)?;
        let holds =
            |bit: usize| rank.has_bit(bit) != (self.order.is_gray() && rank.has_bit(bit + 1));
        elements.clear();
        elements
            .extend((0..self.n).filter(|&element| holds(self.mirror(element))).map(T::from_index));
        Ok(())
    }

    /// The rank of the subset in which bit i of `mask` is element i.
    ///
    /// # Panics
    /// Where [`try_rank_mask`](Self::try_rank_mask) gives an error.
    #[must_use]
    #[track_caller]
    pub fn rank_mask(&self, mask: u128) -> R {
        or_fail(self.try_rank_mask(mask))
    }

    /// The rank of the subset in which bit i of `mask` is element i.
    ///
    /// # Errors
    /// If a bit is not below n, or n is over 128.
    pub fn try_rank_mask(&self, mask: u128) -> Result<R, Error> {
        self.check_masks()?;
        masks::check_fits(self.n, mask)?;
        Ok(R::from_word(masks::rank(self.order, self.n, mask)))
    }

    /// The subset with this rank, as a mask.
    ///
    /// # Panics
    /// Where [`try_unrank_mask`](Self::try_unrank_mask) gives an error.
    #[must_use]
    #[track_caller]
    pub fn unrank_mask(&self, rank: R) -> u128 {
        or_fail(self.try_unrank_mask(rank))
    }

    /// The subset with this rank, as a mask.
    ///
    /// # Errors
    /// If `rank` is not below the count, or n is over 128.
    pub fn try_unrank_mask(&self, rank: R) -> Result<u128, Error> {
        self.check_masks()?;
        if rank >= self.count {
            return Err(rank_out_of_range(rank, self.count()));
        }
        Ok(masks::unrank(self.order, self.n, rank.to_word()))
    }

    shared_methods!(Vec<T>);
    crate::__listing_items!([&self,], [self], Vec<usize>, R, [usize]);

    fn rank_of_valid<T: Item>(&self, elements: &[T]) -> Option<R> {
        self.try_rank(elements).ok()
    }

    fn check_masks(&self) -> Result<(), Error> {
        if self.n <= 128 {
            Ok(())
        } else {
            Err(Cause::MaskTooNarrow { n: self.n, bits: 128 }.into())
        }
    }

    /// From an element to its bit of the rank, and back.
    fn mirror(&self, index: usize) -> usize {
        if self.order.is_mirrored() { self.n - 1 - index } else { index }
    }

    #[track_caller]
    fn step_items<T: Item>(&self, elements: &mut Vec<T>, direction: Direction) -> Option<Change> {
        or_fail(check_distinct(elements, self.n).and(check_width::<T>(self.n)));
        elements.sort_unstable();
        let change = self.advance(elements, direction);
        if change.is_none() {
            self.unrank_into(wrapped(&self.count, direction), elements);
        }
        change
    }

    /// Steps ascending elements. At an end it leaves them alone and returns `None`.
    fn advance<T: Item>(&self, elements: &mut Vec<T>, direction: Direction) -> Option<Change> {
        // The set bits from the least significant, and a way to replace the first few of them.
        let len = elements.len();
        let mirrored = self.order.is_mirrored();
        let set_bit = |i: usize| {
            (i < len).then(|| self.mirror(elements[if mirrored { len - 1 - i } else { i }].index()))
        };

        let flipped = match (self.order.is_gray(), direction) {
            (true, _) if len.is_multiple_of(2) == (direction == Direction::Forward) => 0,
            (true, _) => set_bit(0)? + 1,
            (false, Direction::Forward) => (0..len).take_while(|&i| set_bit(i) == Some(i)).count(),
            (false, Direction::Backward) => set_bit(0)?,
        };

        if flipped >= self.n {
            return None;
        }

        let element = |bit: usize| T::from_index(self.mirror(bit));
        if self.order.is_gray() {
            match elements.binary_search(&element(flipped)) {
                Ok(position) => _ = elements.remove(position),
                Err(position) => elements.insert(position, element(flipped)),
            }
            return Some(Change::Flip(self.mirror(flipped)));
        }

        // Counting flips that bit and all below it.
        let (cleared, set) = if direction == Direction::Forward {
            (flipped, flipped..flipped + 1)
        } else {
            (1, 0..flipped)
        };

        if mirrored {
            elements.splice(len - cleared.., set.rev().map(element));
        } else {
            elements.splice(..cleared, set.map(element));
        }
        Some(Change::Other)
    }
}

impl<R: RankInt> Family for Subsets<R> {
    type Number = R;
    type Member = Vec<usize>;
    type Cursor = InPlace<Self>;

    fn member_count(&self) -> R {
        self.count.clone()
    }

    fn rank_if_valid(&self, elements: &Vec<usize>) -> Option<R> {
        self.rank_of_valid(elements)
    }

    fn heap_bytes_per_member(&self) -> usize {
        // A `Vec` that grows by doubling holds half the elements in up to this.
        (self.n + 8) * size_of::<usize>()
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.order.describe(f, self.n)
    }

    fn check(&self, elements: &Vec<usize>) -> Result<(), Error> {
        check_distinct(elements, self.n)
    }

    fn object_at(&self, rank: R) -> Vec<usize> {
        let mut elements = Vec::new();
        self.unrank_into(rank, &mut elements);
        elements
    }
}

impl<R: RankInt> Steps for Subsets<R> {
    type State = ();

    fn accepts(&self, elements: &Vec<usize>) -> bool {
        self.check(elements).is_ok()
    }

    fn start(&self, elements: &mut Vec<usize>) {
        elements.sort_unstable();
    }

    fn advance(
        &self,
        (): &mut (),
        elements: &mut Vec<usize>,
        direction: Direction,
    ) -> Option<Change> {
        self.advance(elements, direction)
    }
}
