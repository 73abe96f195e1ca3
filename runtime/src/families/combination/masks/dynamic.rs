//! k-subsets as masks, of a size known at run time.

use super::quick_rank::QuickRank;
use super::quick_unrank::{LevelTables, MOST_LISTED, levels, mask_by_levels};
use super::tables::{StageTables, stages};
use super::{Coder, Stages, mask_family};
use crate::base::entries::width_for;
use crate::base::int::RankInt;
use crate::base::shared::Shared;
use crate::families::combination::tables::{MASK_BUDGET, binomial_table, term_table};
use crate::families::combination::{Binomials, Choice};
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

/// The k-subsets of [`Combinations::masks`](crate::Combinations::masks): masks of type `M`, in which
/// bit i is element i, with ranks of type `R`. Cloning is cheap.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::{CombinationOrder, Combinations};
///
/// let layer = Combinations::<usize>::new(4, 2, CombinationOrder::Colex)?.masks::<u32>()?;
/// assert!(layer.iter().eq([0b0011, 0b0101, 0b0110, 0b1001, 0b1010, 0b1100]));
/// assert_eq!(layer.rank(&0b1001), 3);
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias = "Bitboards", alias = "SpinBasis")]
pub struct Masks<M = u64, R = u64> {
    tables: Shared<MaskTables>,
    /// A copy of that in `tables`, which saves a load.
    quick: QuickRank,
    types: PhantomData<fn() -> (M, R)>,
}

/// What a macro would emit.
pub(crate) struct MaskTables {
    choice: Choice,
    count: u128,
    binomials: Vec<u8>,
    terms: Vec<u8>,
    quick: QuickRank,
    stages: StageTables,
    /// Every mask, if they are few.
    listed: Vec<u64>,
    /// Where there are no stages.
    levels: Vec<LevelTables>,
}

impl MaskTables {
    /// For n up to 128, without repetition.
    #[inline]
    pub(crate) fn new(choice: Choice) -> Self {
        let count = choice.count().expect("n is at most 128");
        let binomials = binomial_table(choice, count, usize::MAX);
        let mut tables = Self {
            choice,
            count,
            binomials,
            terms: Vec::new(),
            quick: QuickRank::default(),
            stages: StageTables::default(),
            listed: Vec::new(),
            levels: Vec::new(),
        };

        if count > 0 {
            tables.quick = QuickRank::new(tables.coder());
            tables.stages = stages(tables.coder(), MASK_BUDGET).unwrap_or_default();
            tables.terms = term_table(choice, count, tables.coder().binomials);
        }

        if count > 0 && choice.n <= 64 {
            if !tables.coder().stages.exist() {
                tables.levels = levels(tables.coder());
            }
            if count <= MOST_LISTED {
                tables.listed = (0..count).map(|rank| tables.mask_at(rank) as u64).collect();
            }
        }
        tables
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn coder(&self) -> Coder<'_> {
        let Self { choice, count, .. } = self;
        let StageTables { plan, entries, guide, lasts } = &self.stages;
        let width = width_for(*count);
        let binomials = Binomials { table: &self.binomials, width, slack: choice.slack() };
        Coder {
            terms: &self.terms,
            stages: Stages { plan, entries, guide, lasts, width },
            ..Coder::without_tables(*choice, *count, binomials)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn rank(&self, mask: u128) -> (u128, bool) {
        self.quick.rank(mask).map_or_else(|| self.rank_by_bits(mask), |rank| (rank.into(), true))
    }

    /// Out of line, so that the quick paths stay short.
    #[cold]
    #[inline(never)]
    fn rank_by_bits(&self, mask: u128) -> (u128, bool) {
        self.coder().rank_by_bits(mask)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn mask_at(&self, rank: u128) -> u128 {
        if self.choice.n > 64 {
            return self.wide_mask_at(rank);
        }

        match usize::try_from(rank as u64).ok().and_then(|rank| self.listed.get(rank)) {
            Some(&mask) => mask.into(),
            None => self.narrow_mask_at(rank as u64).into(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    fn narrow_mask_at(&self, rank: u64) -> u64 {
        let StageTables { plan, entries, guide, lasts } = &self.stages;
        let count = self.count as u64;
        let remainder = self.choice.first_remainder(count.into(), rank.into()) as u64;

        // With a constant width, the entries are read without a branch.
        let stages = |width| Stages { plan, entries, guide, lasts, width };
        if plan.is_empty() {
            mask_by_levels(&self.levels, self.choice.revolves(), remainder)
        } else if width_for(count.into()) == 4 {
            stages(4).mask_at(remainder)
        } else {
            stages(8).mask_at(remainder)
        }
    }

    #[inline(never)]
    fn wide_mask_at(&self, rank: u128) -> u128 {
        self.coder().unrank_by_search(rank)
    }
}

impl<M: RankInt, R: RankInt> Masks<M, R> {
    pub(crate) fn new(tables: Shared<MaskTables>) -> Self {
        Self { quick: tables.quick.clone(), tables, types: PhantomData }
    }

    /// The number of masks.
    #[must_use]
    pub fn count(&self) -> R {
        R::from_word(self.tables.count)
    }

    crate::__ranker_items!([&self,], [self], M, R);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn coder(&self) -> Coder<'_> {
        self.tables.coder()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_of<const CHECKS: bool>(&self, mask: u128) -> (u128, bool) {
        match self.quick.rank(mask) {
            Some(rank) => (rank.into(), true),
            None => self.tables.rank_by_bits(mask),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_in_batch(&self, mask: u128) -> (u128, bool) {
        self.rank_of::<true>(mask)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mask_at(&self, rank: u128) -> u128 {
        self.tables.mask_at(rank)
    }
}

mask_family!([M: RankInt, R: RankInt] Masks<M, R>);

impl<M, R> fmt::Debug for Masks<M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Choice { n, k, order, .. } = &self.tables.choice;
        f.debug_struct("Masks").field("n", n).field("k", k).field("order", order).finish()
    }
}
