//! Moves that a closure makes on ranks.

use super::{Batch, Edges, Moves, Walker, Walks, made_by, steps_from};
use crate::base::invariance::Step;
use crate::base::number;
use crate::search::marks::Soon;
use alloc::{boxed::Box, vec::Vec};
use permrank_runtime::__solvers::rank_out_of_range;
use permrank_runtime::{Error, RankInt, Ranker};

pub(crate) struct OnRanks<N, F> {
    pub(crate) states: N,
    pub(crate) count: usize,
    pub(crate) make: F,
}

impl<N: RankInt, F: Fn(N, usize) -> Option<N>> OnRanks<N, F> {
    #[inline(always)]
    fn after(&self, from: &N, index: usize) -> Result<Option<N>, Error> {
        match (self.make)(from.clone(), index) {
            Some(target) if target >= self.states => {
                Err(made_by(rank_out_of_range(target, self.states.clone()), index, from.to_word()))
            }
            target => Ok(target),
        }
    }
}

impl<N: RankInt, F: Fn(N, usize) -> Option<N> + Send + Sync> Moves for OnRanks<N, F> {
    fn count(&self) -> usize {
        self.count
    }

    fn batch(&self) -> Box<dyn Batch + '_> {
        Box::new(Ranks { moves: self, ranks: Vec::new(), wide_targets: Vec::new() })
    }

    fn steps(&self, rank: u128, _: Option<usize>, steps: &mut Vec<Step>) -> Result<(), Error> {
        for index in 0..self.count {
            if let Some(target) = self.after(&N::from_word(rank), index)? {
                Step { target: target.to_word(), cost: 1, index }.push_to(steps)?;
            }
        }
        Ok(())
    }
}

impl<R: Ranker, N: RankInt, F: Fn(N, usize) -> Option<N> + Send + Sync> Walks<R> for OnRanks<N, F> {
    fn walker(&self, _: &R::Object, mut rank: u128) -> Walker<'_> {
        Box::new(move |wanted| {
            let steps = steps_from(self, rank)?;
            let Some(step) = steps.iter().find(|step| wanted(step.target, 1)) else {
                return Ok(None);
            };
            rank = step.target;
            Ok(Some(step.index))
        })
    }
}

struct Ranks<'m, N, F> {
    moves: &'m OnRanks<N, F>,
    ranks: Vec<N>,
    /// Only where a rank may not fit `usize`.
    wide_targets: Vec<u128>,
}

impl<N: RankInt, F> Ranks<'_, N, F> {
    const MAY_BE_WIDE: bool = !matches!(N::LARGEST, Some(largest) if largest <= usize::MAX as u128);
}

impl<N: RankInt, F: Fn(N, usize) -> Option<N>> Batch for Ranks<'_, N, F> {
    fn load(&mut self, ranks: &[usize]) {
        self.ranks.clear();
        self.ranks.extend(ranks.iter().map(|&rank| number::<N>(rank)));
    }

    fn load_wide(&mut self, ranks: &[u128]) {
        self.ranks.clear();
        self.ranks.extend(ranks.iter().map(|&rank| N::from_word(rank)));
    }

    fn make(
        &mut self,
        index: usize,
        sources: &[u16],
        edges: &mut Edges,
        soon: Soon<'_>,
    ) -> Result<(), Error> {
        let moves = self.moves;
        let ranks = &self.ranks[..];
        self.wide_targets.clear();

        let mut made = 0;
        for (place, &source) in sources.iter().enumerate() {
            soon.fetch(place);
            let Some(target) = moves.after(&ranks[usize::from(source)], index)? else { continue };
            edges.targets[made] = target.to_word() as usize;
            edges.sources[made] = source;
            made += 1;
            if Self::MAY_BE_WIDE {
                self.wide_targets.push(target.to_word());
            }
        }

        edges.len = made;
        Ok(())
    }

    fn push_wide_targets(&self, edges: &Edges, targets: &mut Vec<u128>) {
        if Self::MAY_BE_WIDE {
            targets.extend_from_slice(&self.wide_targets);
        } else {
            targets.extend(edges.targets().iter().map(|&target| target as u128));
        }
    }
}
