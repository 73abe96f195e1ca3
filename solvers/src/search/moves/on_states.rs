//! Moves that a closure makes on objects.

use super::members;
use super::orbits::Orbits;
use super::{Batch, Edges, Moves, Walker, Walks, made_by};
use crate::base::invariance::Step;
use crate::base::lost_field::require_no_lost_field;
use crate::base::number;
use crate::base::turning::Turns;
use crate::reduced::nesting::Nesting;
use crate::search::batch::BATCH;
use crate::search::marks::Soon;
use crate::search::rows::Rows;
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Error, Ranker};
#[cfg(feature = "store")]
use {
    crate::search::rows::{Plan, PlannedRows},
    core::cell::OnceCell,
};

/// What a user's closure returns.
pub(crate) trait Made {
    const HAS_COST: bool;
    /// `None` if the move does not apply.
    fn cost(self) -> Option<u32>;
}

impl Made for bool {
    const HAS_COST: bool = false;

    #[inline(always)]
    fn cost(self) -> Option<u32> {
        self.then_some(1)
    }
}

impl Made for Option<u32> {
    const HAS_COST: bool = true;

    #[inline(always)]
    fn cost(self) -> Self {
        self
    }
}

/// What can be done without the closure, if its moves are known whole. It is a trait so that a search that has only a
/// closure does not wait for it to compile.
pub(crate) trait Shortcuts: Send + Sync {
    /// Hashes the moves.
    #[cfg(feature = "store")]
    fn digest(&self) -> u64;

    /// Does the work of `Moves::rows`, on the plain ranks inside any filters and classes.
    fn rows(&self, edges: usize) -> Option<Box<dyn Rows + '_>>;

    /// Makes a new plan for those rows, whose tables have at most `bytes` bytes. Each of `processes` makes its own.
    #[cfg(feature = "store")]
    fn plan_within(&self, bytes: usize, processes: usize) -> Option<Plan>;
}

pub(crate) struct OnStates<R, F> {
    pub(crate) ranker: R,
    pub(crate) count: usize,
    pub(crate) make: F,
    pub(crate) shortcuts: Option<Box<dyn Shortcuts>>,
}

impl<R: Ranker<Object: Clone>, M: Made, F: Fn(&mut R::Object, usize) -> M> OnStates<R, F> {
    /// Gives the shortcuts if their plain ranks are the ranker's own, which they are not under a filter or classes.
    fn shortcuts_on_ranks(&self) -> Option<&dyn Shortcuts> {
        self.shortcuts.as_deref().filter(|_| self.ranker.wrapper_depth() == 0)
    }

    /// The state after a move, if that applies.
    fn after(
        &self,
        state: &R::Object,
        from: u128,
        index: usize,
    ) -> Result<Option<(R::Object, Step)>, Error> {
        let mut moved = state.clone();
        let Some(cost) = (self.make)(&mut moved, index).cost() else { return Ok(None) };
        let target = self.ranker.try_rank(&moved).map_err(|error| made_by(error, index, from))?;
        Ok(Some((moved, Step { target: target.to_word(), cost, index })))
    }
}

impl<R, M: Made, F> Moves for OnStates<R, F>
where
    R: Ranker<Object: Clone> + Send + Sync,
    F: Fn(&mut R::Object, usize) -> M + Send + Sync,
{
    fn count(&self) -> usize {
        self.count
    }

    fn have_costs(&self) -> bool {
        M::HAS_COST
    }

    fn batch(&self) -> Box<dyn Batch + '_> {
        Box::new(States::new(self, false))
    }

    fn steps(
        &self,
        rank: u128,
        symmetry: Option<usize>,
        steps: &mut Vec<Step>,
    ) -> Result<(), Error> {
        let state = self.ranker.member_at(R::Rank::from_word(rank), symmetry)?;
        for index in 0..self.count {
            if let Some((_, step)) = self.after(&state, rank, index)? {
                step.push_to(steps)?;
            }
        }
        Ok(())
    }

    fn untested_symmetries(&self) -> usize {
        self.ranker.symmetry_count()
    }

    fn unfolded(&self) -> Option<(Box<dyn Moves + '_>, &dyn Orbits)> {
        if const { R::HAS_MAKEUP } {
            Some((Box::new(OnPlainStates(self)), &self.ranker))
        } else {
            None
        }
    }

    fn require_whole_objects(&self) -> Result<(), Error> {
        require_no_lost_field(&self.ranker)
    }

    #[cfg(feature = "store")]
    fn digest(&self) -> Option<u64> {
        Some(self.shortcuts.as_ref().filter(|_| self.untested_symmetries() == 0)?.digest())
    }

    fn rows(&self, edges: usize) -> Option<Box<dyn Rows + '_>> {
        self.shortcuts_on_ranks()?.rows(edges)
    }

    #[cfg(feature = "store")]
    fn rows_within<'p>(
        &'p self,
        bytes: usize,
        processes: usize,
        own_plan: &'p OnceCell<Plan>,
    ) -> Option<PlannedRows<'p>> {
        let plan = self.shortcuts_on_ranks()?.plan_within(bytes, processes)?;
        Some(own_plan.get_or_init(|| plan).rows::<u64>(None))
    }
}

impl<R, M: Made, F> Walks<R> for OnStates<R, F>
where
    R: Ranker<Object: Clone> + Send + Sync,
    F: Fn(&mut R::Object, usize) -> M + Send + Sync,
{
    fn walker(&self, state: &R::Object, mut rank: u128) -> Walker<'_> {
        let mut state = state.clone();
        Box::new(move |wanted| {
            for index in 0..self.count {
                if let Some((moved, step)) = self.after(&state, rank, index)?
                    && wanted(step.target, step.cost)
                {
                    state = moved;
                    rank = step.target;
                    return Ok(Some(index));
                }
            }
            Ok(None)
        })
    }
}

/// The same moves, on the plain ranks inside the ranker's classes.
struct OnPlainStates<'m, R, F>(&'m OnStates<R, F>);

impl<R, M: Made, F> Moves for OnPlainStates<'_, R, F>
where
    R: Ranker<Object: Clone> + Send + Sync,
    F: Fn(&mut R::Object, usize) -> M + Send + Sync,
{
    fn count(&self) -> usize {
        self.0.count
    }

    fn have_costs(&self) -> bool {
        M::HAS_COST
    }

    fn batch(&self) -> Box<dyn Batch + '_> {
        Box::new(States::new(self.0, true))
    }

    fn steps(&self, rank: u128, _: Option<usize>, steps: &mut Vec<Step>) -> Result<(), Error> {
        let OnStates { ranker, count, make, .. } = self.0;
        let state = ranker.plain_object_at(R::Rank::from_word(rank));
        for index in 0..*count {
            let mut moved = [state.clone()];
            let mut target = [0.into()];
            if let Some(cost) = make(&mut moved[0], index).cost() {
                ranker.plain_ranks(&moved, &mut target)?;
                Step { target: target[0].to_word(), cost, index }.push_to(steps)?;
            }
        }
        Ok(())
    }

    fn rows(&self, edges: usize) -> Option<Box<dyn Rows + '_>> {
        self.0.shortcuts.as_ref()?.rows(edges)
    }
}

/// All vectors but `ranks` have one length, that of the longest batch so far.
struct States<'m, R: Ranker, F> {
    moves: &'m OnStates<R, F>,
    has_plain_ranks: bool,
    ranks: Vec<R::Rank>,
    states: Vec<R::Object>,
    moved: Vec<R::Object>,
    targets: Vec<R::Rank>,
    costs: [u32; BATCH],
}

impl<'m, R: Ranker<Object: Clone>, F> States<'m, R, F> {
    fn new(moves: &'m OnStates<R, F>, has_plain_ranks: bool) -> Self {
        Self {
            moves,
            has_plain_ranks,
            ranks: Vec::new(),
            states: Vec::new(),
            moved: Vec::new(),
            targets: Vec::new(),
            costs: [1; BATCH],
        }
    }

    fn unrank(&mut self) {
        let ranker = &self.moves.ranker;
        let len = self.ranks.len();
        if self.states.len() < len {
            let filler = ranker.unrank(0.into());
            self.states.resize(len, filler.clone());
            self.moved.resize(len, filler);
            self.targets.resize(len, 0.into());
        }

        if const { R::HAS_MAKEUP } && self.has_plain_ranks {
            ranker.plain_objects(&self.ranks, &mut self.states[..len]);
        } else {
            ranker.unrank_batch(&self.ranks, &mut self.states[..len]).expect("ranks of the search");
        }
    }
}

impl<R: Ranker<Object: Clone>, M: Made, F: Fn(&mut R::Object, usize) -> M> Batch
    for States<'_, R, F>
{
    fn load(&mut self, ranks: &[usize]) {
        self.ranks.clear();
        self.ranks.extend(ranks.iter().map(|&rank| number::<R::Rank>(rank)));
        self.unrank();
    }

    fn load_wide(&mut self, ranks: &[u128]) {
        self.ranks.clear();
        self.ranks.extend(ranks.iter().map(|&rank| R::Rank::from_word(rank)));
        self.unrank();
    }

    fn make(
        &mut self,
        index: usize,
        sources: &[u16],
        edges: &mut Edges,
        soon: Soon<'_>,
    ) -> Result<(), Error> {
        let OnStates { ranker, make, .. } = self.moves;
        let states = &self.states[..];
        let moved = &mut self.moved[..sources.len()];

        // Copied first, so that a move never reads what is still being stored.
        for (state, &source) in moved.iter_mut().zip(sources) {
            state.clone_from(&states[usize::from(source)]);
        }

        edges.sources[..sources.len()].copy_from_slice(sources);
        edges.len = make_each(make, index, moved, &mut edges.sources, &mut self.costs, soon);

        let targets = &mut self.targets[..edges.len];
        let ranked = if const { R::HAS_MAKEUP } && self.has_plain_ranks {
            ranker.plain_ranks(&moved[..edges.len], targets)
        } else {
            ranker.rank_batch(&moved[..edges.len], targets)
        };
        if let Err(error) = ranked {
            let source = edges.sources[error.index().unwrap_or(0)];
            return Err(made_by(error, index, self.ranks[usize::from(source)].to_word()));
        }
        for (target, rank) in edges.targets.iter_mut().zip(targets) {
            *target = rank.to_word() as usize;
        }
        Ok(())
    }

    fn push_wide_targets(&self, edges: &Edges, targets: &mut Vec<u128>) {
        targets.extend(self.targets[..edges.len].iter().map(Arithmetic::to_word));
    }

    fn costs(&self) -> &[u32; BATCH] {
        &self.costs
    }

    fn doubtful_classes(&mut self, symmetries: Range<usize>) -> Result<Vec<u128>, Error> {
        let OnStates { ranker, count, make, .. } = self.moves;
        if const { !R::HAS_MAKEUP } {
            return Ok(Vec::new());
        }

        let make = |index, states: &mut [R::Object], sources: &mut _, costs: &mut _| {
            make_each(make, index, states, sources, costs, Soon::NONE)
        };
        let least = &self.states[..self.ranks.len()];
        members::doubtful_classes(ranker, *count, &make, &self.ranks, least, symmetries)
    }
}

/// Leaves the states to which the move applies at the front, and returns how many they are. As
/// arguments of a function of its own, the slices are known to be apart from all that `make` reads.
#[inline(never)]
fn make_each<O, M: Made>(
    make: &impl Fn(&mut O, usize) -> M,
    index: usize,
    states: &mut [O],
    sources: &mut [u16; BATCH],
    costs: &mut [u32; BATCH],
    soon: Soon<'_>,
) -> usize {
    permrank_runtime::__solvers::accelerated(
        #[inline(always)]
        move || {
            let mut made = 0;
            for place in 0..states.len() {
                soon.fetch(place);
                let cost = make(&mut states[place], index).cost();
                if made != place {
                    states.swap(made, place);
                    sources[made] = sources[place];
                }
                if M::HAS_COST {
                    costs[made] = cost.unwrap_or(0);
                }
                made += usize::from(cost.is_some());
            }
            made
        },
    )
}
