//! Ranks of k-subsets that fit `u128`, in the combinatorial number system.
//!
//! In every order an element has a level from 1 to k and a height, the number of free values it
//! has passed. The rank is made of the binomials C(level - 1 + height, level).

use super::CombinationOrder;
use crate::base::counting::{binomial, factorial};
use crate::base::item::Item;
#[cfg(feature = "rankers")]
use crate::ranker::cell_list::{CellList, ListKind};
use core::fmt;

/// The ways to choose k of n values, in one order. Elements are ascending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub n: usize,
    pub k: usize,
    pub order: CombinationOrder,
    /// Whether a value may be chosen more than once.
    pub repeat: bool,
}

/// The binomials of a choice, from a table of little-endian entries or computed afresh.
#[derive(Clone, Copy)]
pub(crate) struct Binomials<'a> {
    /// `[level - 1][height]` for heights up to `slack + 1`, or empty.
    pub(crate) table: &'a [u8],
    pub(crate) width: usize,
    pub(crate) slack: usize,
}

impl Binomials<'_> {
    /// Never more than the choice's count.
    #[inline(always)]
    pub(crate) const fn at(self, level: usize, height: usize) -> u128 {
        if self.table.is_empty() {
            computed(level, height)
        } else {
            crate::base::entries::read(
                self.table,
                self.width,
                (level - 1) * (self.slack + 2) + height,
            )
        }
    }

    /// The greatest height whose binomial is at most `remainder`.
    #[inline]
    pub(crate) const fn search(self, level: usize, remainder: u128) -> usize {
        if level == 1 {
            return remainder as usize;
        }
        let mut height = 0;
        let mut candidates = self.slack + 1;
        while candidates > 1 {
            let half = candidates / 2;
            height += if self.at(level, height + half) <= remainder { half } else { 0 };
            candidates -= half;
        }
        height
    }
}

/// Where a table would be too large and the count fits `u128`, no level is higher than this.
pub(super) const MOST_FACTORS: usize = 20;

/// For each level, the twos in its factorial, and the inverse of the rest modulo 2^128.
const FACTORIAL_INVERSES: &[(u32, u128); MOST_FACTORS + 1] = &{
    let mut inverses = [(0, 1); _];
    let mut level = 2;
    while level <= MOST_FACTORS {
        let whole = factorial(level).expect("a small level");
        let odd = whole >> whole.trailing_zeros();

        // Newton's method doubles the bits that are right.
        let mut inverse = odd;
        while odd.wrapping_mul(inverse) != 1 {
            inverse = inverse.wrapping_mul(2u128.wrapping_sub(odd.wrapping_mul(inverse)));
        }
        inverses[level] = (whole.trailing_zeros(), inverse);
        level += 1;
    }
    inverses
};

/// The binomial at level 2.
#[inline(always)]
pub(super) const fn triangle(height: usize) -> u128 {
    height as u128 * (height as u128 + 1) / 2
}

/// `Binomials::at` without a table. The division by `level!` is exact, so multiplying by an inverse does it.
#[inline(always)]
const fn computed(level: usize, height: usize) -> u128 {
    match level {
        1 => height as u128,
        2 => triangle(height),
        3 => {
            triangle(height).wrapping_mul(height as u128 + 2).wrapping_mul(FACTORIAL_INVERSES[3].1)
        }
        4 => {
            // Their product is six times the binomial. The even one is halved first, so that no bit is lost.
            let (low, high) = (triangle(height), triangle(height + 2));
            let (even, other) = if low.is_multiple_of(2) { (low, high) } else { (high, low) };
            (even / 2).wrapping_mul(other).wrapping_mul(FACTORIAL_INVERSES[3].1)
        }
        _ => computed_at_any_level(level, height),
    }
}

#[inline]
const fn computed_at_any_level(level: usize, height: usize) -> u128 {
    if height == 0 {
        return 0;
    } else if level > MOST_FACTORS {
        return binomial(level - 1 + height, level).expect("no larger than the count");
    }

    // The twos are kept apart, so that the bits which overflow are never needed.
    let (factorial_twos, mut product) = FACTORIAL_INVERSES[level];
    let mut twos = 0;
    let mut passed = 0;
    while passed < level {
        let factor = height + passed;
        product = product.wrapping_mul((factor >> factor.trailing_zeros()) as u128);
        twos += factor.trailing_zeros();
        passed += 1;
    }
    product << (twos - factorial_twos)
}

impl Choice {
    /// Adding its position to each element turns a choice with repetition into a subset of this.
    #[inline(always)]
    pub const fn universe(self) -> usize {
        if self.repeat { (self.n + self.k).saturating_sub(1) } else { self.n }
    }

    /// The count, or `None` if it does not fit `u128`.
    #[inline]
    pub const fn count(self) -> Option<u128> {
        binomial(self.universe(), self.k)
    }

    #[inline]
    pub(crate) fn describe(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { n, k, order, repeat } = self;
        write!(
            f,
            "combinations(n = {n}, k = {k}, order = {order}{})",
            if repeat { ", repeat = true" } else { "" }
        )
    }

    #[inline]
    #[cfg(feature = "rankers")]
    pub(crate) fn cell_list(self) -> Option<CellList> {
        let Self { n: cells, k: len, repeat, .. } = self;
        (!repeat).then_some(CellList { cells, len, kind: ListKind::Subset, has_one_parity: false })
    }

    /// The greatest height.
    #[inline(always)]
    pub(crate) const fn slack(self) -> usize {
        self.universe().saturating_sub(self.k)
    }

    #[inline(always)]
    pub(crate) const fn is_lex(self) -> bool {
        matches!(self.order, CombinationOrder::Lex)
    }

    #[inline(always)]
    pub(crate) const fn revolves(self) -> bool {
        matches!(self.order, CombinationOrder::RevolvingDoor)
    }

    #[inline(always)]
    pub(crate) const fn position_of(self, level: usize) -> usize {
        if self.is_lex() { self.k - level } else { level - 1 }
    }

    #[inline(always)]
    pub(crate) const fn level_of(self, position: usize) -> usize {
        if self.is_lex() { self.k - position } else { position + 1 }
    }

    /// The smallest value that this position can hold.
    #[inline(always)]
    pub(crate) const fn floor(self, position: usize) -> usize {
        if self.repeat { 0 } else { position }
    }

    #[inline(always)]
    pub(crate) const fn height_of(self, level: usize, value: usize) -> usize {
        self.mirror(value - self.floor(self.position_of(level)))
    }

    #[inline(always)]
    pub(crate) const fn value_of(self, level: usize, height: usize) -> usize {
        self.mirror(height) + self.floor(self.position_of(level))
    }

    /// Lex is colex with the values and the ranks both mirrored.
    #[inline(always)]
    const fn mirror(self, height: usize) -> usize {
        if self.is_lex() { self.slack() - height } else { height }
    }

    /// What an element adds to the rank, modulo 2^128.
    #[inline(always)]
    pub(crate) const fn term(
        self,
        binomials: Binomials<'_>,
        count: u128,
        level: usize,
        height: usize,
    ) -> u128 {
        match self.order {
            CombinationOrder::Colex => binomials.at(level, height),
            CombinationOrder::Lex => {
                let last_rank = if level == self.k { count - 1 } else { 0 };
                last_rank.wrapping_sub(binomials.at(level, height))
            }
            CombinationOrder::RevolvingDoor => {
                let term = binomials.at(level, height + 1) - 1;
                if (self.k - level).is_multiple_of(2) { term } else { term.wrapping_neg() }
            }
        }
    }

    /// `term` for a value at a position, or 0 if it cannot stand there.
    #[inline(always)]
    pub(crate) const fn term_at(
        self,
        binomials: Binomials<'_>,
        count: u128,
        position: usize,
        value: usize,
    ) -> u128 {
        if position >= self.k || value.wrapping_sub(self.floor(position)) > self.slack() {
            return 0;
        }
        let level = self.level_of(position);
        self.term(binomials, count, level, self.height_of(level, value))
    }

    /// What unranking starts from at level k.
    #[inline(always)]
    pub(crate) const fn first_remainder(self, count: u128, rank: u128) -> u128 {
        if self.is_lex() { count - 1 - rank } else { rank }
    }

    /// What is left for the levels below, once this level's height is found.
    #[inline(always)]
    pub(crate) const fn next_remainder(
        self,
        binomials: Binomials<'_>,
        level: usize,
        height: usize,
        remainder: u128,
    ) -> u128 {
        if self.revolves() {
            binomials.at(level, height + 1) - 1 - remainder
        } else {
            remainder - binomials.at(level, height)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rank<T: Item>(
        self,
        binomials: Binomials<'_>,
        count: u128,
        ascending: &[T],
    ) -> u128 {
        // With a constant order, no term has a branch.
        macro_rules! sum_in {
            ($($order:ident)*) => {
                match self.order {$(CombinationOrder::$order => {
                    let choice = Self { order: CombinationOrder::$order, k: ascending.len(), ..self };
                    let mut rank = 0u128;
                    for (position, element) in ascending.iter().enumerate() {
                        let level = choice.level_of(position);
                        let height = choice.height_of(level, element.index());
                        rank = rank.wrapping_add(choice.term(binomials, count, level, height));
                    }
                    rank
                })*}
            };
        }
        sum_in!(Lex Colex RevolvingDoor)
    }
}

/// Checks the limits, and returns the count if it fits `u128`.
#[cfg(feature = "heap")]
#[inline]
pub fn check_choice(choice: Choice) -> Result<Option<u128>, crate::base::error::Error> {
    use crate::base::limits::{MAX_SIZE, check_limit, check_size, check_sparse_work, check_work};

    if choice.repeat || choice.k <= choice.n {
        check_size("k", choice.k)?;
    }
    if choice.repeat {
        check_limit("n + k", choice.n as u128 + choice.k as u128, usize::MAX as u64)?;
    }
    if choice.k <= choice.universe() {
        check_work(choice.k, &[choice.k, choice.slack()])?;
        if choice.n > MAX_SIZE {
            check_sparse_work(choice.k, choice.slack())?;
        }
    }
    Ok(choice.count())
}
