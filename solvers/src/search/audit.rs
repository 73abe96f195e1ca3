//! Testing a user's claims: that moves are reversible, and that symmetries turn moves into moves.
//!
//! Symmetries are tested on every member of each class that is expanded, unless the search is unchecked. A small space has
//! both claims tested whole in any case. All else is tested on a sample of each level, which is the same on every run.

use super::batch::BATCH;
use super::moves::{Batch, Moves, for_each_step, steps_from};
use super::pairing::{Edge, List, unpaired};
use super::progress::Reporter;
use crate::base::error::Cause;
use crate::base::invariance::{
    self, SAMPLED_SYMMETRIES, Step, WHOLE_MOVES, runs_of_symmetries, sampled_symmetries,
};
use crate::base::limits::check_members_listed;
use crate::base::memory::try_push;
use crate::base::scatter::{mixed, scattered};
use alloc::{vec, vec::Vec};
use permrank_runtime::Error;

/// Moves that may be tried before any work has earned them.
const FIRST_ALLOWANCE: usize = 200_000;
/// A move that is tried alone costs several in a batch, so this keeps a test to a few percent.
const MOVES_PER_TRIAL: usize = 512;
/// Each step from a state takes a try of every move, to find its way back. So where a state has very many steps, only
/// as many are tested as take this many moves.
const MOVES_PER_STATE: usize = 1 << 24;
/// Testing members reports progress of its own where it makes this many moves for each class.
const MOVES_WORTH_A_REPORT: usize = 256;

/// Keeps a test to a share of the work. The search earns moves for it, and each state that is tested spends some.
#[derive(Clone)]
struct Sampler {
    allowance: usize,
    /// The moves that testing one state takes.
    cost: usize,
}

impl Sampler {
    #[cfg_attr(debug_assertions, inline)]
    fn new(cost: usize) -> Self {
        Self { allowance: FIRST_ALLOWANCE, cost: cost.max(1) }
    }

    /// How many of a level's states to test. Half of the allowance is kept for later levels.
    #[cfg_attr(debug_assertions, inline)]
    fn size(&mut self, states: usize, moves: usize) -> usize {
        let earned = states.saturating_mul(moves) / MOVES_PER_TRIAL;
        self.allowance = self.allowance.saturating_add(earned);

        // Where even one state costs more than that, one is still tested now and then.
        let affordable = self.allowance / 2 / self.cost;
        let fewest = usize::from(self.allowance >= self.cost.min(FIRST_ALLOWANCE));
        let size = affordable.max(fewest).min(states);

        self.allowance = self.allowance.saturating_sub(size.saturating_mul(self.cost));
        size
    }
}

#[derive(Clone)]
pub(super) struct Audit<'m> {
    moves: &'m dyn Moves,
    /// `None` if reversal needs no test, or has been tested whole.
    reversal: Option<Sampler>,
    symmetry: Coverage,
}

#[derive(Clone)]
enum Coverage {
    /// There are no symmetries, or tables have shown that they turn moves into moves.
    Needless,
    /// Every state that is expanded is tested with every symmetry.
    Whole {
        is_small: bool,
    },
    Sampled(Sampler),
}

impl<'m> Audit<'m> {
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn new(
        moves: &'m dyn Moves,
        states: u128,
        tests_reversal: bool,
        is_checked: bool,
    ) -> Result<Self, Error> {
        let count = moves.count();
        let symmetries = moves.untested_symmetries();
        let edges = states.saturating_mul(count.max(1) as u128);
        let is_small = |each: usize| edges.saturating_mul(each as u128) <= WHOLE_MOVES as u128;

        let is_reversal_sampled = tests_reversal && !is_small(1);
        let reversal = is_reversal_sampled.then(|| Sampler::new(count.saturating_mul(count)));
        let symmetry = if symmetries == 0 {
            Coverage::Needless
        } else if is_checked || is_small(symmetries) && check_members_listed(symmetries).is_ok() {
            check_members_listed(symmetries)?;
            Coverage::Whole { is_small: is_small(symmetries) }
        } else {
            let members = symmetries.min(SAMPLED_SYMMETRIES) + 1;
            Coverage::Sampled(Sampler::new(count.saturating_mul(members)))
        };

        let audit = Self { moves, reversal, symmetry };
        if tests_reversal && is_small(1) {
            audit.check_every_reversal(states as usize)?;
        }
        Ok(audit)
    }

    /// Tests some of `len` states, of which `sample` gives a wanted number.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn check_level(
        &mut self,
        len: usize,
        sample: &dyn Fn(usize) -> Vec<u128>,
    ) -> Result<(), Error> {
        let count = self.moves.count();
        let symmetries = self.moves.untested_symmetries();
        if let Coverage::Sampled(sampler) = &mut self.symmetry {
            for rank in sample(sampler.size(len, count)) {
                self.check_symmetries(rank, &mut sampled_symmetries(rank, symmetries))?;
            }
        }

        let Some(sampler) = &mut self.reversal else { return Ok(()) };
        sample(sampler.size(len, count)).into_iter().try_for_each(|rank| self.check_reversal(rank))
    }

    /// Tests a sample of states that no level lists, since a free move led to them.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn check_unlisted(&self, ranks: &[usize]) -> Result<(), Error> {
        let Coverage::Sampled(_) = self.symmetry else { return Ok(()) };
        let one_in = self.moves.untested_symmetries() as u64 * 256;
        let mut sample = ranks.iter().filter(|&&rank| mixed(rank as u64).is_multiple_of(one_in));
        sample.try_for_each(|&rank| self.check_every_symmetry(rank as u128))
    }

    #[inline]
    pub(super) fn tests_every_member(&self) -> bool {
        matches!(self.symmetry, Coverage::Whole { .. })
    }

    /// Whether testing every member is so much work that it pays to search the members in place of the classes.
    #[inline]
    pub(super) fn is_worth_unfolding(&self) -> bool {
        matches!(self.symmetry, Coverage::Whole { is_small: false })
    }

    /// Tests every member of the classes that `batch` has just expanded, if the search tests them all.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn check_members(
        &self,
        batch: &mut dyn Batch,
        reporter: &Reporter<'_, '_>,
    ) -> Result<(), Error> {
        if !self.tests_every_member() {
            return Ok(());
        }

        let all = self.moves.untested_symmetries();
        for symmetries in runs_of_symmetries(all) {
            for rank in batch.doubtful_classes(symmetries.clone())? {
                self.check_symmetries(rank, &mut symmetries.clone())?;
            }
            if all.saturating_mul(self.moves.count()) >= MOVES_WORTH_A_REPORT {
                reporter.add(0, 0)?;
            }
        }
        Ok(())
    }

    #[cfg_attr(debug_assertions, inline)]
    fn check_every_symmetry(&self, rank: u128) -> Result<(), Error> {
        self.check_symmetries(rank, &mut (0..self.moves.untested_symmetries()))
    }

    #[cfg_attr(debug_assertions, inline)]
    fn check_symmetries(
        &self,
        rank: u128,
        symmetries: &mut dyn Iterator<Item = usize>,
    ) -> Result<(), Error> {
        let steps = |rank, symmetry, steps: &mut Vec<Step>| self.moves.steps(rank, symmetry, steps);
        invariance::check(&steps, rank, symmetries, &mut |_, _, _, _| ())
    }

    /// Refuses a move from this state that no move undoes.
    #[cfg_attr(debug_assertions, inline)]
    fn check_reversal(&self, from: u128) -> Result<(), Error> {
        let steps = steps_from(self.moves, from)?;
        let tested = steps.len().min(MOVES_PER_STATE.div_ceil(self.moves.count().max(1)));
        (0..tested).try_for_each(|index| {
            self.cost_back(from, &steps[scattered(index, tested, &steps.len())]).map(drop)
        })
    }

    /// The least cost of undoing a step from a state.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn cost_back(&self, from: u128, step: &Step) -> Result<u32, Error> {
        let back = steps_from(self.moves, step.target)?;
        let cost = back.iter().filter(|back| back.target == from).map(|back| back.cost).min();
        cost.ok_or_else(|| self.no_way_back(from, step))
    }

    /// Among classes a way back is also lost if a symmetry is at fault, which is then the cause to name.
    #[cold]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn no_way_back(&self, from: u128, step: &Step) -> Error {
        let cause = Cause::NoWayBack {
            index: step.index as u32,
            from: from.into(),
            to: step.target.into(),
        };
        self.check_every_symmetry(step.target).err().unwrap_or_else(|| cause.into())
    }

    /// Why a member of the class with this rank lacks a move that its least member has.
    #[cold]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn members_differ(&self, rank: u128) -> Error {
        let fault = self.check_every_symmetry(rank).err();
        fault.unwrap_or_else(|| Cause::MovesVary { rank: rank.into() }.into())
    }

    /// Refuses a move that no move undoes, from any state of a small space.
    #[cfg_attr(debug_assertions, inline)]
    fn check_every_reversal(&self, states: usize) -> Result<(), Error> {
        let (from, to) = match unpaired(states, &|each| self.list_edges(states, each))? {
            None => return Ok(()),
            Some(Edge { list: List::Moves, from, to }) => (from as u128, to as u128),
            Some(Edge { list: List::Backs, from, to }) => (to as u128, from as u128),
        };
        let step = steps_from(self.moves, from)?.into_iter().find(|step| step.target == to);
        let varies = Cause::MovesVary { rank: from.into() }.into();
        Err(step.map_or(varies, |step| self.no_way_back(from, &step)))
    }

    /// Gives each edge as a move, and as the way back of the opposite edge.
    #[cfg_attr(debug_assertions, inline)]
    fn list_edges(&self, states: usize, each: &mut dyn FnMut(Edge)) -> Result<(), Error> {
        let mut batch = self.moves.batch();
        let mut targets = vec![Vec::new(); BATCH];
        for start in (0..states).step_by(BATCH) {
            let ranks: Vec<u128> = (start as u128..states as u128).take(BATCH).collect();
            for_each_step(self.moves, &mut *batch, &ranks, |place, step| {
                try_push(&mut targets[place], step.target as usize)
                    .ok_or_else(|| Cause::TooManySteps { index: step.index }.into())
            })?;

            for (from, targets) in (start..).zip(&mut targets) {
                targets.sort_unstable();
                targets.dedup();
                for to in targets.drain(..) {
                    each(Edge { list: List::Moves, from, to });
                    each(Edge { list: List::Backs, from: to, to: from });
                }
            }
        }
        Ok(())
    }
}
