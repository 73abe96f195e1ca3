//! The engine of `subset_table!` with a range for `k`: masks by size, and then in the order given.

use super::{Coder, steps};
use crate::base::counting::binomial;
use crate::base::entries::width_for;
use crate::base::error::{Cause, Error};
use crate::base::int::RankInt;
use crate::families::combination::basic_tables::{binomial_bytes, fill_binomials};
use crate::families::combination::{Binomials, Choice};
use crate::families::subset::masks::check_fits;
use crate::ranker::change::{Change, Direction};
use crate::ranker::constant_sizes::{MOST_COMPUTED_BYTES, computed_table};
use crate::ranker::cursor::{InPlace, Steps};
use crate::ranker::family::Family;
use crate::ranker::fixed::{engine, require_rank};
use core::fmt;

pub trait SizesSpec: Copy + 'static {
    const SIZE: u128;
    /// Its k is the greatest size.
    const CHOICE: Choice;
    const LEAST: usize;
    const BUDGET: usize;
}

engine! {
    /// Masks of the type `M`, with ranks of type `R`.
    FixedSizes<S, M, R>
}

impl<S: SizesSpec, M: RankInt, R: RankInt> FixedSizes<S, M, R> {
    const WIDTH: usize = width_for(S::SIZE);
    /// One table has the heights of every size.
    const TALLEST: Choice = Choice { n: S::CHOICE.n - S::LEAST + S::CHOICE.k, ..S::CHOICE };
    pub const BYTES: usize = binomial_bytes(
        Self::TALLEST,
        S::SIZE,
        if S::BUDGET < MOST_COMPUTED_BYTES { S::BUDGET } else { MOST_COMPUTED_BYTES },
    );
    const BINOMIALS: &'static [u8] =
        computed_table!(Self::BYTES, |table| fill_binomials(Self::TALLEST, Self::WIDTH, table));
    /// The first rank of each size, and the count.
    const STARTS: &'static [u128; 130] = &{
        let mut starts = [0; 130];
        let mut k = S::LEAST;
        while k <= S::CHOICE.k {
            starts[k + 1] = starts[k] + binomial(S::CHOICE.n, k).expect("no larger than the count");
            k += 1;
        }
        starts
    };

    #[track_caller]
    pub const fn const_rank(mask: u128) -> u128 {
        Self::encode(mask)
            .expect("the mask has the wrong number of bits, or one that is not below n")
    }

    #[track_caller]
    pub const fn const_unrank(rank: u128) -> u128 {
        require_rank(rank, S::SIZE);
        Self::decode(rank)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn coder(k: usize) -> Coder<'static> {
        let choice = Choice { k, ..S::CHOICE };
        let slack = if Self::BYTES == 0 { choice.slack() } else { Self::TALLEST.slack() };
        let binomials = Binomials { table: Self::BINOMIALS, width: Self::WIDTH, slack };
        Coder::without_tables(choice, Self::STARTS[k + 1] - Self::STARTS[k], binomials)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn encode(mask: u128) -> Option<u128> {
        let k = mask.count_ones() as usize;
        if k < S::LEAST || k > S::CHOICE.k {
            return None;
        }
        let (rank, is_valid) = Self::coder(k).rank_by_bits(mask);
        if is_valid { Some(Self::STARTS[k] + rank) } else { None }
    }

    #[inline]
    const fn decode(rank: u128) -> u128 {
        let mut k = S::CHOICE.k;
        while Self::STARTS[k] > rank {
            k -= 1;
        }
        Self::coder(k).unrank_by_search(rank - Self::STARTS[k])
    }
}

impl<S: SizesSpec, M: RankInt, R: RankInt> Family for FixedSizes<S, M, R> {
    type Number = R;
    type Member = M;
    type Cursor = InPlace<Self>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member_count(&self) -> R {
        R::from_word(S::SIZE)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_if_valid(&self, mask: &M) -> Option<R> {
        Self::encode(mask.to_word()).map(R::from_word)
    }

    fn check(&self, mask: &M) -> Result<(), Error> {
        check_fits(S::CHOICE.n, mask.to_word())?;
        match (mask.to_word().count_ones(), S::LEAST, S::CHOICE.k) {
            (found, least, most) if (least..=most).contains(&(found as usize)) => Ok(()),
            (found, least, most) => Err(Cause::WrongBitRange { found, least, most }.into()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object_at(&self, rank: R) -> M {
        M::from_word(Self::decode(rank.to_word()))
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Choice { n, k, order, .. } = S::CHOICE;
        if S::LEAST == k {
            S::CHOICE.describe(f)
        } else {
            write!(f, "combinations(n = {n}, k = {}..={k}, order = {order})", S::LEAST)
        }
    }
}

impl<S: SizesSpec, M: RankInt, R: RankInt> Steps for FixedSizes<S, M, R> {
    type State = ();

    fn start(&self, _: &mut M) {}

    #[inline]
    fn advance(&self, (): &mut (), mask: &mut M, direction: Direction) -> Option<Change> {
        let mut word = mask.to_word();
        let k = mask.to_word().count_ones() as usize;
        if steps::step(Choice { k, ..S::CHOICE }, &mut word, direction).is_none() {
            word = Self::decode(match direction {
                Direction::Forward => Some(Self::STARTS[k + 1]).filter(|&rank| rank < S::SIZE)?,
                Direction::Backward => Self::STARTS[k].checked_sub(1)?,
            });
        }
        *mask = M::from_word(word);
        Some(Change::Other)
    }
}
