//! k-subsets, and combinations with repetition, of a size known at run time.

use super::choice::check_choice;
use super::masks::dynamic::{MaskTables, Masks};
use super::tables::binomial_table;
use super::{Binomials, Choice, CombinationOrder};
use crate::base::entries::{truncate, width_for};
use crate::base::error::{Cause, Error, or_fail};
use crate::base::int::big;
use crate::base::int::{RankInt, check_count};
use crate::base::item::Item;
use crate::base::scratch::{with_codes, with_constant_len};
use crate::base::shared::Shared;
use crate::families::subset::masks;
use crate::ranker::cell_list::CellList;
use crate::ranker::change::{Change, Direction};
use crate::ranker::runs::Run;
use crate::ranker::slice_items::slice_ranker;
use crate::ranker::slices::SliceFamily;
use alloc::vec::Vec;
use core::fmt;

/// A larger table of binomials would cost more to build and to cache than it saves.
const TABLE_BYTES: usize = 256 << 10;
/// Up to so many elements, `sort_into` is the faster sort.
const FEW: usize = 8;

/// The ways to choose k of the values `0..n`, with ranks of type `R`. `rank` takes the elements in
/// any order; everything else gives them ascending. Cloning is cheap.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::{CombinationOrder, Combinations};
///
/// let hands = Combinations::<u64>::new(52, 5, CombinationOrder::Colex)?;
/// assert_eq!(hands.count(), 2_598_960);
/// assert_eq!(hands.rank(&[5, 0, 1, 2, 3]), 1);
///
/// let dice = Combinations::<u64>::with_repetition(6, 2)?;
/// assert_eq!(dice.unrank(6), [1, 1]);
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone)]
pub struct Combinations<R = u64> {
    choice: Choice,
    count: R,
    table: Shared<Vec<u8>>,
    /// Built when a mask is first met. Without `std` there is no lock, so only `masks` has them.
    #[cfg(feature = "std")]
    mask_tables: Shared<std::sync::OnceLock<Shared<MaskTables>>>,
}

impl<R: RankInt> Combinations<R> {
    /// The k-subsets of n elements, in `order`. There are none if k > n.
    ///
    /// # Errors
    /// If their count does not fit `R`, or the size is over a limit.
    pub fn new(n: usize, k: usize, order: CombinationOrder) -> Result<Self, Error> {
        Self::build(Choice { n, k, order, repeat: false })
    }

    /// The ways to choose k of n values if each may be chosen again, in lex order.
    ///
    /// # Errors
    /// If their count does not fit `R`, or the size is over a limit.
    pub fn with_repetition(n: usize, k: usize) -> Result<Self, Error> {
        Self::build(Choice { n, k, order: CombinationOrder::Lex, repeat: true })
    }

    fn build(choice: Choice) -> Result<Self, Error> {
        let count = check_choice(choice)?;
        check_count::<R>(count)?;
        let (count, table) = match count {
            Some(count) => (R::from_word(count), binomial_table(choice, count, TABLE_BYTES)),
            None => big!((
                R::from_big(crate::base::big_counting::binomial(choice.universe(), choice.k)),
                Vec::new()
            )),
        };

        Ok(Self {
            choice,
            count,
            table: Shared::new(table),
            #[cfg(feature = "std")]
            mask_tables: Shared::default(),
        })
    }

    /// The number of values.
    #[must_use]
    pub fn n(&self) -> usize {
        self.choice.n
    }

    /// The length of an object.
    #[must_use]
    pub fn k(&self) -> usize {
        self.choice.k
    }

    /// The order.
    #[must_use]
    pub fn order(&self) -> CombinationOrder {
        self.choice.order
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
    /// Unless exactly k bits are set, all below n.
    pub fn try_rank_mask(&self, mask: u128) -> Result<R, Error> {
        if let Some(tables) = self.mask_tables()
            && let (rank, true) = tables.rank(mask)
        {
            return Ok(R::from_word(rank));
        }
        masks::check_size(self.choice.n, self.choice.k, mask)?;
        let elements = &mut [0u8; 128][..self.choice.k];
        masks::unpack(self.choice.n, mask, elements);
        self.try_rank(elements)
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
    /// If `rank` is not below the count, n is over 128, or the object repeats a value.
    pub fn try_unrank_mask(&self, rank: R) -> Result<u128, Error> {
        let Choice { n, k, repeat, .. } = self.choice;
        if n > 128 {
            return Err(Cause::MaskTooNarrow { n, bits: 128 }.into());
        }

        if repeat {
            let elements = self.try_unrank(rank)?;
            return crate::base::item::check_distinct(&elements, n)
                .map(|()| masks::mask_of(n, &elements));
        }

        if let Some(tables) = self.mask_tables()
            && rank < self.count
        {
            return Ok(tables.mask_at(rank.to_word()));
        }

        let elements = &mut [0u8; 128][..k.min(128)];
        self.try_unrank_into(rank, elements)?;
        Ok(masks::mask_of(n, elements))
    }

    /// The same subsets, with the same ranks, as masks of an unsigned type. It builds up to about 750 KiB of
    /// tables, which clones share.
    ///
    /// # Errors
    /// If `M` has fewer than n bits, n is over 128, or values may repeat.
    pub fn masks<M: RankInt>(&self) -> Result<Masks<M, R>, Error> {
        let n = self.choice.n;
        let bits = M::LARGEST.map_or(128, u128::count_ones);
        if self.choice.repeat {
            return Err(Cause::MaskOfRepeats.into());
        } else if n > bits as usize {
            return Err(Cause::MaskTooNarrow { n, bits }.into());
        }
        Ok(Masks::new(
            self.mask_tables()
                .cloned()
                .unwrap_or_else(|| Shared::new(MaskTables::new(self.choice))),
        ))
    }

    #[inline]
    fn mask_tables(&self) -> Option<&Shared<MaskTables>> {
        cfg_select! {
            feature = "std" => {
                let build = || Shared::new(MaskTables::new(self.choice));
                (self.choice.n <= 128 && !self.choice.repeat).then(|| self.mask_tables.get_or_init(build))
            }
            _ => { None }
        }
    }

    fn binomials(&self) -> Binomials<'_> {
        Binomials {
            table: &self.table,
            width: width_for(self.count.to_word()),
            slack: self.choice.slack(),
        }
    }

    #[inline(never)]
    fn decode_any<T: Item>(&self, rank: R, elements: &mut [T]) {
        let choice = self.choice;
        if self.count.bit_len() > 128 {
            return big!(super::big::unrank(
                choice,
                self.count.clone().into_big(),
                rank.into_big(),
                elements
            ));
        }

        // With a constant width, the table is read without a branch.
        let count = self.count.to_word();
        let of_width = |width: usize| Binomials { width, ..self.binomials() };
        match width_for(count) {
            4 => choice.unrank(
                of_width(4),
                truncate(count, 4),
                truncate(rank.to_word(), 4),
                elements,
            ),
            8 => choice.unrank(
                of_width(8),
                truncate(count, 8),
                truncate(rank.to_word(), 8),
                elements,
            ),
            _ => choice.unrank(of_width(16), count, rank.to_word(), elements),
        }
    }

    /// It computes the binomials, which for so few elements is quicker than reading them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_few<T: Item, const K: usize>(&self, given: [T; K]) -> Option<R> {
        let mut elements = given;
        sort_into(&given, &mut elements);
        let choice = Choice { k: K, ..self.choice };
        let binomials = Binomials { table: &[], ..self.binomials() };
        let count = self.count.to_word();
        choice.is_ascending(&elements).then(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || R::from_word(choice.rank(binomials, count, &elements)),
        )
    }

    #[inline(never)]
    fn encode_any<T: Item>(&self, elements: &[T]) -> Option<R> {
        if let (&[a, b, c, d], true) = (elements, self.count.bit_len() <= 128) {
            return self.encode_few([a, b, c, d]);
        }
        if elements.len() <= FEW {
            let mut buffer = [T::ZERO; FEW];
            with_constant_len!(elements, [5 6 7 8], |elements| sort_into(elements, &mut buffer));
            let sorted = &buffer[..elements.len()];
            return self.choice.is_ascending(sorted).then(|| self.encode_ascending(sorted));
        }
        if self.choice.is_ascending(elements) {
            return Some(self.encode_ascending(elements));
        }
        match u32::try_from(self.choice.n) {
            Ok(_) => with_codes(elements, |codes| self.encode_unsorted(codes)),
            Err(_) => self.encode_unsorted(&mut elements.to_vec()),
        }
    }

    fn encode_unsorted<T: Item>(&self, elements: &mut [T]) -> Option<R> {
        elements.sort_unstable();
        self.choice.is_ascending(elements).then(|| self.encode_ascending(elements))
    }

    #[inline]
    fn encode_ascending<T: Item>(&self, elements: &[T]) -> R {
        let choice = self.choice;
        if self.count.bit_len() > 128 {
            return big!(R::from_big(super::big::rank(
                choice,
                self.count.clone().into_big(),
                elements
            )));
        }
        R::from_word(choice.rank(self.binomials(), self.count.to_word(), elements))
    }
}

/// Writes the elements to the start of `sorted`, ascending. It makes every comparison, so that no branch depends on them.
#[cfg_attr(not(debug_assertions), inline(always))]
fn sort_into<T: Item>(elements: &[T], sorted: &mut [T]) {
    for (end, &element) in elements.iter().enumerate() {
        let mut carried = element;
        for earlier in &mut sorted[..end] {
            (*earlier, carried) = (carried.min(*earlier), carried.max(*earlier));
        }
        sorted[end] = carried;
    }
}

impl<R: RankInt> SliceFamily for Combinations<R> {
    type Rank = R;
    type State = usize;

    fn object_len(&self) -> usize {
        self.choice.k
    }

    fn bound(&self) -> usize {
        self.choice.n
    }

    fn total(&self) -> &R {
        &self.count
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.choice.describe(f)
    }

    fn cell_list(&self) -> Option<CellList> {
        self.choice.cell_list()
    }

    fn validate<T: Item>(&self, elements: &[T]) -> Result<(), Error> {
        if self.choice.is_ascending(elements) { Ok(()) } else { self.choice.check(elements) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<T: Item>(&self, elements: &[T]) -> Option<R> {
        // A pair or a triple takes so little time that a call would show.
        match *elements {
            [a, b] => self.encode_few([a, b]),
            [a, b, c] if self.count.bit_len() <= 128 => self.encode_few([a, b, c]),
            _ => self.encode_any(elements),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode<T: Item>(&self, rank: R, elements: &mut [T]) {
        // A pair takes so little time that a call would show.
        match <&mut [T; 2]>::try_from(&mut *elements) {
            Ok(pair) => {
                self.choice.unrank(self.binomials(), self.count.to_word(), rank.to_word(), pair)
            }
            Err(_) => self.decode_any(rank, elements),
        }
    }

    fn state<T: Item>(&self, elements: &mut [T]) -> usize {
        elements.sort_unstable();
        0
    }

    #[inline]
    fn advance<T: Item>(
        &self,
        stuck: &mut usize,
        elements: &mut [T],
        direction: Direction,
    ) -> Option<Change> {
        self.choice.step_held(elements, false, direction, stuck)
    }

    #[inline(always)]
    fn take_run(&self, stuck: &mut usize, elements: &[usize]) -> Run {
        let (fastest, end) = match self.choice.order {
            _ if elements.is_empty() => return Run::NONE,
            CombinationOrder::Lex => (elements.len() - 1, self.choice.n),
            CombinationOrder::Colex => (0, self.choice.ceiling(elements, 0)),
            CombinationOrder::RevolvingDoor => return Run::NONE,
        };
        *stuck = 1.max(*stuck);
        Run::rising(elements, fastest, end)
    }
}

slice_ranker!(Combinations);

impl<R> fmt::Debug for Combinations<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Choice { n, k, order, repeat } = &self.choice;
        f.debug_struct("Combinations")
            .field("n", n)
            .field("k", k)
            .field("order", order)
            .field("repeat", repeat)
            .finish()
    }
}
