//! Tuples of digits.

use crate::base::error::{Cause, Error};
use crate::base::int::{RankInt, check_count};
use crate::base::item::{Item, index_below};
use crate::base::limits::{check_limit, check_size};
use crate::base::radix::{FixedSum, pop_digit};
use crate::base::shared::Shared;
use crate::ranker::change::{Change, Direction};
use crate::ranker::runs::Run;
use crate::ranker::slice_items::slice_ranker;
use crate::ranker::slices::SliceFamily;
use alloc::vec::Vec;
use core::fmt;
#[cfg(feature = "bigint")]
use {
    crate::base::radix::ProductTree,
    crate::base::scratch::{fill_from_codes, with_codes},
};

/// Tuples in which digit i is below radix i, in lex order, with ranks of type `R`. Cloning is cheap.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::MixedRadix;
///
/// let clock = MixedRadix::<u32>::new(&[24, 60, 60])?;
/// assert_eq!(clock.rank(&[1, 2, 3]), 3723);
///
/// let twists = MixedRadix::<u32>::with_sum(3, 8, 0)?;
/// assert_eq!(twists.count(), 2187);
/// assert_eq!(twists.unrank(1), [0, 0, 0, 0, 0, 0, 1, 2]);
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone)]
pub struct MixedRadix<R = u64> {
    radices: Shared<[u32]>,
    /// The positions of the digits that count up, least significant first.
    counting: Shared<[u32]>,
    bound: usize,
    /// With one, the last digit follows from the others and has no part in the rank.
    sum: Option<FixedSum>,
    count: R,
    /// Only for a count past `u128`.
    #[cfg(feature = "bigint")]
    tree: Option<Shared<ProductTree>>,
}

impl<R: RankInt> MixedRadix<R> {
    /// All tuples with these radices, the first most significant. A radix of 0 leaves none.
    ///
    /// # Errors
    /// If their count does not fit `R`, or the size is over a limit.
    pub fn new(radices: &[usize]) -> Result<Self, Error> {
        Self::build(radices.len(), |i| radices[i], None)
    }

    /// The tuples of `len` digits below `radix` whose sum modulo `radix` is `sum`.
    ///
    /// # Errors
    /// If `sum` is not below `radix`, the count does not fit `R`, or the size is over a limit.
    pub fn with_sum(radix: usize, len: usize, sum: usize) -> Result<Self, Error> {
        if sum >= radix {
            return Err(Cause::SumOutOfRange { sum, radix }.into());
        }
        check_radix(radix)?;
        let mut tuples =
            Self::build(len, |_| radix, Some(FixedSum { radix: radix as u32, sum: sum as u32 }))?;
        if len == 0 && sum != 0 {
            tuples.count = 0.into();
        }
        Ok(tuples)
    }

    fn build(
        len: usize,
        radix: impl Fn(usize) -> usize,
        sum: Option<FixedSum>,
    ) -> Result<Self, Error> {
        check_size("the length", len)?;
        let bound = (0..len).map(&radix).max().unwrap_or(0);
        check_radix(bound)?;
        let free = (0..len.saturating_sub(sum.is_some().into())).map(|i| radix(i) as u32);
        let count = match free.clone().any(|radix| radix == 0) {
            true => Some(0),
            false => free.clone().try_fold(1u128, |count, radix| count.checked_mul(radix.into())),
        };
        check_count::<R>(count)?;
        let counting = (0..free.len()).rev().filter(|&i| radix(i) > 1).map(|i| i as u32).collect();
        let radices = (0..len).map(|i| radix(i) as u32).collect();

        #[cfg(feature = "bigint")]
        if count.is_none() {
            let (tree, count) = ProductTree::new(free.collect());
            return Ok(Self {
                radices,
                counting,
                bound,
                sum,
                count: R::from_big(count),
                tree: Some(Shared::new(tree)),
            });
        }

        Ok(Self {
            radices,
            counting,
            bound,
            sum,
            count: R::from_word(count.unwrap_or(0)),
            #[cfg(feature = "bigint")]
            tree: None,
        })
    }

    /// The radices of the digits that make the rank.
    fn free(&self) -> &[u32] {
        &self.radices[..self.radices.len().saturating_sub(self.sum.is_some().into())]
    }

    #[inline(never)]
    fn encode_any<T: Item>(&self, digits: &[T]) -> Option<R> {
        self.validate(digits).ok()?;
        #[cfg(feature = "bigint")]
        if let Some(tree) = &self.tree {
            return Some(R::from_big(with_codes(digits, |digits| tree.combine(digits))));
        }
        combine(digits, self.free()).map(R::from_word)
    }

    fn complete<T: Item>(&self, digits: &mut [T]) {
        if let (Some(sum), Some((last, others))) = (self.sum, digits.split_last_mut()) {
            *last = T::from_index(sum.last_digit(total_of(others)) as usize);
        }
    }
}

fn check_radix(radix: usize) -> Result<(), Error> {
    check_limit("a radix", radix as u128, u32::MAX.into())
}

/// The number that these digits make, or `None` if one is not below its radix.
#[cfg_attr(not(debug_assertions), inline(always))]
fn combine<T: Item>(digits: &[T], radices: &[u32]) -> Option<u128> {
    let mut rank = 0u128;
    for (digit, &radix) in digits.iter().zip(radices) {
        let digit = Some(digit.index()).filter(|&digit| digit < radix as usize)?;
        // It wraps only before a radix of 0, which no digit is below.
        rank = rank.wrapping_mul(radix.into()).wrapping_add(digit as u128);
    }
    Some(rank)
}

fn total_of<T: Item>(digits: &[T]) -> u64 {
    digits.iter().map(|digit| u64::from(digit.code())).sum()
}

impl<R: RankInt> SliceFamily for MixedRadix<R> {
    type Rank = R;
    type State = ();

    fn object_len(&self) -> usize {
        self.radices.len()
    }

    fn bound(&self) -> usize {
        self.bound
    }

    fn total(&self) -> &R {
        &self.count
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::base::radix::describe(f, self.radices.iter().copied(), self.sum)
    }

    fn validate<T: Item>(&self, digits: &[T]) -> Result<(), Error> {
        for (position, (&digit, &radix)) in digits.iter().zip(&*self.radices).enumerate() {
            index_below(digit, position, radix as usize)?;
        }
        self.sum.map_or(Ok(()), |sum| sum.check(total_of(digits)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<T: Item>(&self, digits: &[T]) -> Option<R> {
        if self.sum.is_some() || self.count.bit_len() > 128 {
            return self.encode_any(digits);
        }
        combine(digits, &self.radices).map(R::from_word)
    }

    fn decode<T: Item>(&self, rank: R, digits: &mut [T]) {
        #[cfg(feature = "bigint")]
        if let Some(tree) = &self.tree {
            fill_from_codes(digits, |digits| tree.split(rank.into_big(), digits));
            return self.complete(digits);
        }
        let mut rank = rank.to_word();
        for (digit, &radix) in digits.iter_mut().zip(self.free()).rev() {
            *digit = T::from_index(pop_digit(&mut rank, radix) as usize);
        }
        self.complete(digits);
    }

    fn state<T: Item>(&self, _: &mut [T]) {}

    #[inline]
    fn advance<T: Item>(
        &self,
        (): &mut (),
        digits: &mut [T],
        direction: Direction,
    ) -> Option<Change> {
        let forward = direction == Direction::Forward;
        let carries = self.counting.iter().position(|&position| {
            let digit = &mut digits[position as usize];
            let last = self.radices[position as usize] as usize - 1;
            let old = digit.index();
            let (end, restart) = if forward { (last, 0) } else { (0, last) };
            *digit = T::from_index(if old == end {
                restart
            } else if forward {
                old + 1
            } else {
                old - 1
            });
            old != end
        })?;

        if let (Some(FixedSum { radix, .. }), Some(last)) = (self.sum, digits.last_mut()) {
            // Each digit that changed moved by one, modulo the radix.
            let radix = u64::from(radix);
            let moved = (carries as u64 + 1) % radix;
            let shifted = u64::from(last.code()) + if forward { radix - moved } else { moved };
            *last = T::from_index((shifted % radix) as usize);
        }
        Some(Change::Other)
    }

    #[inline(always)]
    fn take_run(&self, (): &mut (), digits: &[usize]) -> Run {
        match (self.counting.first(), self.sum) {
            (Some(&last), None) => {
                Run::rising(digits, last as usize, self.radices[last as usize] as usize)
            }
            _ => Run::NONE,
        }
    }
}

slice_ranker!(MixedRadix);

impl<R> fmt::Debug for MixedRadix<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MixedRadix")
            .field("radices", &self.radices)
            .field("sum", &self.sum.map(|sum| sum.sum))
            .finish()
    }
}
