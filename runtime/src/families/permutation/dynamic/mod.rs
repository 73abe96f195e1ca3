//! Permutations and k-arrangements of a size known at run time.

pub(crate) mod arrangements;
pub(super) mod numbering;

use super::fixed::{FixedPerm, PermSpec};
use super::lex::incremental::{move_delta, require_position, swap_delta};
use super::operations::ops::{codes, standardise};
use super::orders::derangements::{self, Ways};
use super::orders::digits::{Coder, WORD_SCRATCH, runs_for};
use super::orders::order::check_permutations;
use super::orders::parity::parity_of_valid;
use super::orders::steps::Walk;
use super::{Parity, PermOrder, lex::lehmer, orders::next};
use crate::base::counting::{MAX_WORD_DIGITS, factorial};
use crate::base::error::{Error, check_length, or_fail};
use crate::base::int::RankInt;
use crate::base::item::{Item, check_distinct};
use crate::base::limits::{MAX_QUADRATIC_N, check_limit};
use crate::base::scratch::{fill_from_codes, with_buffer, with_codes, with_constant_len};
use crate::base::shared::Shared;
use crate::ranker::cell_list::CellList;
use crate::ranker::change::{Change, Direction};
use crate::ranker::fixed::Engine;
use crate::ranker::runs::Run;
use crate::ranker::slice_items::slice_ranker;
use crate::ranker::slices::{self, SliceFamily};
use alloc::vec::Vec;
use arrangements::Free;
use core::fmt;
use core::ops::Range;
use numbering::Numbering;

/// The permutations of `0..n` in any order, its k-arrangements, a parity class or its derangements, with ranks of
/// type `R`. Cloning is cheap.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::{PermOrder, Permutations};
///
/// let perms = Permutations::<u64>::new(8, PermOrder::Lex)?;
/// assert_eq!(perms.rank(&[2, 5, 7, 1, 4, 6, 0, 3]), 13_600);
/// assert_eq!(perms.unrank(1), [0, 1, 2, 3, 4, 5, 7, 6]);
/// assert!(Permutations::<u64>::new(21, PermOrder::Lex).is_err());
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone)]
pub struct Permutations<R = u64> {
    n: usize,
    k: usize,
    order: PermOrder,
    parity: Option<Parity>,
    /// n for whole permutations in lex order, else 0.
    plain_size: usize,
    /// Whether it has arrangements that `arrangements::rank_short` serves.
    is_short: bool,
    numbering: Numbering<R>,
    /// For the swap orders.
    runs: Option<Shared<Vec<u16>>>,
    derangements: Option<Ways<R>>,
}

impl<R: RankInt> Permutations<R> {
    /// All n! permutations, in `order`.
    ///
    /// # Errors
    /// If n! does not fit `R`, or n is over the order's size limit.
    pub fn new(n: usize, order: PermOrder) -> Result<Self, Error> {
        Self::build(n, n, order, None)
    }

    /// The arrangements of k of the n values, in lex order. There are none if k > n.
    ///
    /// # Errors
    /// If their count does not fit `R`, or n is over the size limit. For k up to 3,162, n may be up to 2^32 - 1.
    pub fn partial(n: usize, k: usize) -> Result<Self, Error> {
        Self::build(n, k, PermOrder::Lex, None)
    }

    /// The even or the odd permutations, in lex order.
    ///
    /// # Errors
    /// If n!/2 does not fit `R`, or n is over the size limit.
    pub fn with_parity(n: usize, parity: Parity) -> Result<Self, Error> {
        let mut class = Self::build(n, n, PermOrder::Lex, Some(parity))?;
        if n < 2 && parity.is_odd() {
            class.numbering.count = 0.into();
        }
        Ok(class)
    }

    /// The permutations that leave no value at its own position, in lex order.
    ///
    /// # Errors
    /// If their count does not fit `R`, or n is over 10,000.
    pub fn derangements(n: usize) -> Result<Self, Error> {
        check_limit("n for derangements", n as u128, MAX_QUADRATIC_N as u64)?;
        let ways = Ways::<R>::new(n)?;
        let mut numbering = Numbering::new(PermOrder::Lex.radices(n), n, 0)?;
        numbering.count = ways.count.clone();

        Ok(Self {
            n,
            k: n,
            order: PermOrder::Lex,
            parity: None,
            plain_size: 0,
            is_short: false,
            numbering,
            runs: None,
            derangements: Some(ways),
        })
    }

    fn build(n: usize, k: usize, order: PermOrder, parity: Option<Parity>) -> Result<Self, Error> {
        check_permutations(n, k, order)?;
        // The parity decides the last two items.
        let numbering = Numbering::<R>::new(
            order.radices(n),
            n,
            if parity.is_some() { n.saturating_sub(2) } else { k },
        )?;
        let runs = Some(runs_for(order, n)).filter(|runs| !runs.is_empty()).map(Shared::new);
        let plain_size = if order.is_lex() && k == n && parity.is_none() { n } else { 0 };
        let is_short = k < n && k <= arrangements::SHORT && numbering.count.bit_len() <= 128;
        Ok(Self { n, k, order, parity, plain_size, is_short, numbering, runs, derangements: None })
    }

    /// The number of values.
    #[must_use]
    pub fn n(&self) -> usize {
        self.n
    }

    /// The length of an object.
    #[must_use]
    pub fn k(&self) -> usize {
        self.k
    }

    /// The order.
    #[must_use]
    pub fn order(&self) -> PermOrder {
        self.order
    }

    /// The rank of any distinct items: that of the permutation with the same relative order.
    ///
    /// ```
    /// # use permrank_runtime as permrank;
    /// let perms = permrank::Permutations::<u64>::new(3, permrank::PermOrder::Lex)?;
    /// assert_eq!(perms.rank_items(&["pear", "fig", "lime"]), perms.rank(&[2, 0, 1]));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// # Panics
    /// Where [`try_rank_items`](Self::try_rank_items) gives an error.
    #[must_use]
    #[track_caller]
    pub fn rank_items<T: Ord>(&self, items: &[T]) -> R {
        or_fail(self.try_rank_items(items))
    }

    /// The rank of any distinct items. A ranker of k-arrangements takes all n, and ranks the first k.
    ///
    /// # Errors
    /// If there are not n of them, two are equal, or their parity is wrong.
    pub fn try_rank_items<T: Ord>(&self, items: &[T]) -> Result<R, Error> {
        check_length(self.n, items.len())?;
        self.try_rank(&standardise(items)?[..self.k.min(self.n)])
    }

    /// From an object and its rank, the rank it would have with positions `a` and `b` swapped. If
    /// the object before or after is not valid, or the rank not its own, the result is unspecified.
    ///
    /// In lex order with a count that fits `u128` this takes O(k) time; otherwise it ranks afresh.
    ///
    /// # Panics
    /// If a position is out of range.
    #[must_use]
    #[track_caller]
    pub fn rank_after_swap_unchecked<T: Item>(
        &self,
        object: &[T],
        rank: R,
        a: usize,
        b: usize,
    ) -> R {
        require_position(a.max(b), object.len());
        self.rank_after(
            object,
            rank,
            |weights| swap_delta(object, a, b, |i| weights[i]),
            |items| items.swap(a, b),
        )
    }

    /// Like [`rank_after_swap_unchecked`](Self::rank_after_swap_unchecked), for putting a free
    /// `value` at `position` of a k-arrangement.
    ///
    /// # Panics
    /// If the position is out of range.
    #[must_use]
    #[track_caller]
    pub fn rank_after_move_unchecked<T: Item>(
        &self,
        object: &[T],
        rank: R,
        position: usize,
        value: T,
    ) -> R {
        require_position(position, object.len());
        self.rank_after(
            object,
            rank,
            |weights| move_delta(object, position, value, |i| weights[i]),
            |items| items[position] = value,
        )
    }

    #[inline]
    fn rank_after<T: Item>(
        &self,
        object: &[T],
        rank: R,
        delta: impl FnOnce(&[u128]) -> u128,
        edit: impl FnOnce(&mut [T]),
    ) -> R {
        if (2..=20).contains(&self.plain_size) && object.len() == self.k {
            let edited = &mut [T::ZERO; 20][..self.k];
            edited.copy_from_slice(object);
            edit(edited);
            return self.rank_unchecked(edited);
        }

        let in_words = (1..=128).contains(&self.total().bit_len()) && object.len() == self.k;
        if !(in_words
            && self.order.is_lex()
            && self.parity.is_none()
            && self.derangements.is_none())
        {
            let mut edited = object.to_vec();
            edit(&mut edited);
            return self.rank_unchecked(&edited);
        }

        let mut weights = [1; MAX_WORD_DIGITS];
        for i in (1..self.k).rev() {
            weights[i - 1] = weights[i] * (self.n - i) as u128;
        }
        R::from_word(rank.to_word().wrapping_add(delta(&weights)))
    }

    #[inline]
    fn with_coder(&self, f: impl FnOnce(Coder<'_>, &mut [u32])) {
        let coder = Coder {
            order: self.order,
            n: self.n,
            runs: self.runs.as_deref().map_or(&[], Vec::as_slice),
        };
        with_buffer::<WORD_SCRATCH, ()>(coder.scratch_len(self.k), |scratch| f(coder, scratch));
    }

    fn walk_at<T: Item>(&self, items: &[T]) -> Walk<Vec<u32>> {
        let mut digits = codes(items);
        self.with_coder(|coder, scratch| coder.encode(&mut digits, scratch));
        Walk::new(self.order, digits, codes(items))
    }

    #[inline(never)]
    fn encode_by_digits<T: Item>(&self, items: &[T]) -> Option<R> {
        if self.is_short {
            return with_constant_len!(items, [4 5 6 7 8], |items| arrangements::rank_short(self.n, items)).map(R::from_word);
        }
        check_distinct(items, self.n).ok()?;
        if let Some(ways) = &self.derangements {
            return derangements::check(items).ok().map(|()| ways.rank(items));
        }
        with_codes(items, |digits| {
            self.with_coder(|coder, scratch| coder.encode(digits, scratch));
            let right_parity =
                self.parity.is_none_or(|parity| parity == lehmer::parity_of_digits(digits));
            right_parity.then(|| self.numbering.combine(digits))
        })
    }

    #[inline(never)]
    fn decode_by_digits<T: Item>(&self, rank: R, items: &mut [T]) {
        if self.is_short {
            return arrangements::unrank_short(self.n, rank.to_word(), items);
        }
        if let Some(ways) = &self.derangements {
            return ways.unrank(rank, items);
        }
        fill_from_codes(items, |digits| {
            self.numbering.split(rank, digits);
            if let Some(parity) = self.parity {
                lehmer::set_parity(digits, parity);
            }
            self.with_coder(|coder, scratch| coder.decode(digits, scratch));
        });
    }
}

/// `perm_table!(n = N)` without tables, which small lex rankers jump to.
#[derive(Clone, Copy)]
struct Plain<const N: usize>;

impl<const N: usize> PermSpec for Plain<N> {
    const SIZE: u128 = factorial(N).expect("N is at most 20");
}

impl<const N: usize> Plain<N> {
    #[inline(never)]
    fn rank<T: Item>(items: &[T]) -> Option<u64> {
        crate::ranker::family::Family::rank_if_valid(
            &FixedPerm::<Self, T, u64, N, N>::ENGINE,
            items.first_chunk()?,
        )
    }

    #[inline(never)]
    fn unrank<T: Item>(rank: u64, items: &mut [T]) {
        items.copy_from_slice(&crate::ranker::family::Family::object_at(
            &FixedPerm::<Self, T, u64, N, N>::ENGINE,
            rank,
        ));
    }
}

/// Runs `$kernel` with `$size` as a constant if `$ranker` has one, else `$general`.
macro_rules! by_size {
    ($ranker:ident, |$size:ident| $kernel:expr, $general:expr) => {
        by_size!($ranker, $size, $kernel, $general, 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20)
    };
    ($ranker:ident, $size:ident, $kernel:expr, $general:expr, $($n:literal)*) => {
        match $ranker.plain_size {
            $($n => {
                const $size: usize = $n;
                $kernel
            })*
            _ => $general,
        }
    };
}

#[derive(Clone)]
pub enum PermState {
    /// Lex order steps by the values alone.
    Values,
    Arrangement(Option<Free>),
    Walk(Walk<Vec<u32>>),
}

impl<R: RankInt> SliceFamily for Permutations<R> {
    type Rank = R;
    type State = PermState;

    fn object_len(&self) -> usize {
        self.k
    }

    fn bound(&self) -> usize {
        self.n
    }

    fn total(&self) -> &R {
        &self.numbering.count
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.derangements {
            Some(_) => write!(f, "derangements(n = {})", self.n),
            None => self.order.describe(f, self.n, self.k, self.parity),
        }
    }

    fn cell_list(&self) -> Option<CellList> {
        self.derangements.is_none().then(|| self.order.cell_list(self.n, self.k, self.parity))
    }

    fn validate<T: Item>(&self, items: &[T]) -> Result<(), Error> {
        check_distinct(items, self.n)?;
        self.derangements.iter().try_for_each(|_| derangements::check(items))?;
        self.parity.map_or(Ok(()), |parity| parity.require(parity_of_valid(items)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<T: Item>(&self, items: &[T]) -> Option<R> {
        // A pair or a triple takes so little time that a call would show.
        match *items {
            [a, b] if self.is_short => {
                return arrangements::rank_short(self.n, &[a, b]).map(R::from_word);
            }
            [a, b, c] if self.is_short => {
                return arrangements::rank_short(self.n, &[a, b, c]).map(R::from_word);
            }
            _ => {}
        }
        by_size!(
            self,
            |N| Plain::<N>::rank(items).map(|rank| R::from_word(rank.into())),
            self.encode_by_digits(items)
        )
    }

    #[inline]
    fn decode<T: Item>(&self, rank: R, items: &mut [T]) {
        if let (pair @ [_, _], true) = (&mut *items, self.is_short) {
            return arrangements::unrank_short(self.n, rank.to_word(), pair);
        }
        by_size!(
            self,
            |N| Plain::<N>::unrank(rank.to_word() as u64, items),
            self.decode_by_digits(rank, items)
        );
    }

    fn state<T: Item>(&self, items: &mut [T]) -> PermState {
        if self.k < self.n {
            PermState::Arrangement(None)
        } else if self.order.is_lex() {
            PermState::Values
        } else {
            PermState::Walk(self.walk_at(items))
        }
    }

    #[inline]
    fn advance<T: Item>(
        &self,
        state: &mut PermState,
        items: &mut [T],
        direction: Direction,
    ) -> Option<Change> {
        match state {
            PermState::Walk(walk) => walk.step(self.order, items, direction),
            PermState::Arrangement(free) => {
                arrangements::step(self.n, items, free, direction).map(|()| Change::Other)
            }
            PermState::Values if self.derangements.is_some() => {
                derangements::step(items, direction).map(|()| Change::Other)
            }
            PermState::Values => {
                let mut swaps = next::step(items, direction)?;
                while self.parity.is_some() && swaps % 2 == 1 {
                    swaps += next::step(items, direction)?;
                }
                Some(Change::Other)
            }
        }
    }

    #[inline(always)]
    fn take_run(&self, state: &mut PermState, items: &[usize]) -> Run {
        match state {
            PermState::Walk(walk) => walk.take_run(self.order),
            PermState::Arrangement(_) => arrangements::run(self.n, items),
            PermState::Values => Run::NONE,
        }
    }

    /// Plain changes get a loop of their own, which is short enough to keep its values in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list_with_changes(&self, ranks: Range<R>, f: impl FnMut(&Vec<usize>, Option<Change>)) {
        if self.order != PermOrder::TrotterJohnson {
            return slices::list_changes(self, ranks, f);
        }
        let items = self.unrank(ranks.start.clone());
        self.walk_at(&items).list_changes(PermOrder::TrotterJohnson, ranks, items, f);
    }
}

slice_ranker!(Permutations);

impl<R> fmt::Debug for Permutations<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { n, k, order, parity, .. } = self;
        f.debug_struct("Permutations")
            .field("n", n)
            .field("k", k)
            .field("order", order)
            .field("parity", parity)
            .field("derangements", &self.derangements.is_some())
            .finish()
    }
}
