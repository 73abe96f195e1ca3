//! A user's moves, made on a block of states at a time. Only this is compiled for each search.

use super::marks::Soon;
use crate::base::error::{Error, Origin};
use crate::base::int::{Arithmetic, RankInt, number, rank_out_of_range};
use crate::ranker::Ranker;
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

/// Enough for cache misses to overlap, and few enough to stay in the first-level cache.
pub(super) const BLOCK: usize = 512;

pub(super) trait Moves: Send + Sync {
    /// Working space for one thread.
    fn block(&self) -> Box<dyn Block + '_>;
}

/// Takes the first of so many moves that leads to a wanted rank, and gives its index.
pub(super) type Walker<'m> =
    Box<dyn FnMut(&dyn Fn(usize) -> bool) -> Result<Option<usize>, Error> + 'm>;

pub(super) trait Walks<O>: Moves {
    fn walker(&self, state: &O, rank: usize, moves: usize) -> Walker<'_>;
}

/// The states that one move has made from a block.
pub(super) struct Edges {
    len: usize,
    targets: [usize; BLOCK],
    /// The place in the block of the state that each came from.
    sources: [u16; BLOCK],
}

impl Edges {
    pub(super) const NONE: Self = Self { len: 0, targets: [0; BLOCK], sources: [0; BLOCK] };

    pub(super) fn targets(&self) -> &[usize] {
        &self.targets[..self.len]
    }

    pub(super) fn sources(&self) -> &[u16] {
        &self.sources[..self.len]
    }
}

pub(super) trait Block {
    /// Takes up to `BLOCK` states.
    fn load(&mut self, ranks: &[usize]);

    /// Makes one move on the states at these places, with an edge for each to which it applies.
    /// Meanwhile it fetches the marks that will be needed next.
    fn make(
        &mut self,
        index: usize,
        sources: &[u16],
        edges: &mut Edges,
        soon: Soon<'_>,
    ) -> Result<(), Error>;
}

/// Moves on one state at a time.
pub(super) struct Single<'m>(Box<dyn Block + 'm>, Edges);

impl<'m> Single<'m> {
    pub(super) fn new(moves: &'m dyn Moves) -> Self {
        Self(moves.block(), Edges::NONE)
    }

    /// The first of `moves` that takes a state to a `wanted` rank, and that rank.
    pub(super) fn find(
        &mut self,
        rank: usize,
        moves: Range<usize>,
        wanted: impl Fn(usize) -> bool,
    ) -> Result<Option<(usize, usize)>, Error> {
        self.0.load(&[rank]);
        for index in moves {
            self.0.make(index, &[0], &mut self.1, Soon::NONE)?;
            if let [target] = *self.1.targets()
                && wanted(target)
            {
                return Ok(Some((index, target)));
            }
        }
        Ok(None)
    }
}

#[cold]
fn made_by(error: Error, index: usize, from: &impl RankInt) -> Error {
    error.with_origin(Origin::Move { index: index as u32, from: from.to_word() as u64 })
}

pub(super) struct OnStates<R, F> {
    pub(super) ranker: R,
    pub(super) make: F,
}

impl<R, F> Moves for OnStates<R, F>
where
    R: Ranker<Object: Clone> + Send + Sync,
    F: Fn(&mut R::Object, usize) -> bool + Send + Sync,
{
    fn block(&self) -> Box<dyn Block + '_> {
        let (ranks, states, moved, targets) = Default::default();
        Box::new(States { moves: self, ranks, states, moved, targets })
    }
}

/// It moves the state itself: in a class, `unrank` may give another member, whose moves differ.
impl<R, F> Walks<R::Object> for OnStates<R, F>
where
    R: Ranker<Object: Clone> + Send + Sync,
    F: Fn(&mut R::Object, usize) -> bool + Send + Sync,
{
    fn walker(&self, state: &R::Object, mut rank: usize, moves: usize) -> Walker<'_> {
        let mut state = state.clone();
        Box::new(move |wanted| {
            for index in 0..moves {
                let mut moved = state.clone();
                if (self.make)(&mut moved, index) {
                    let next = self
                        .ranker
                        .try_rank(&moved)
                        .map_err(|error| made_by(error, index, &rank))?
                        .to_word() as usize;
                    if wanted(next) {
                        (state, rank) = (moved, next);
                        return Ok(Some(index));
                    }
                }
            }
            Ok(None)
        })
    }
}

/// All vectors but `ranks` have one length, that of the longest block so far.
struct States<'m, R: Ranker, F> {
    moves: &'m OnStates<R, F>,
    ranks: Vec<R::Rank>,
    states: Vec<R::Object>,
    moved: Vec<R::Object>,
    targets: Vec<R::Rank>,
}

impl<R: Ranker<Object: Clone>, F: Fn(&mut R::Object, usize) -> bool> Block for States<'_, R, F> {
    fn load(&mut self, ranks: &[usize]) {
        let (ranker, len) = (&self.moves.ranker, ranks.len());
        self.ranks.clear();
        self.ranks.extend(ranks.iter().map(|&rank| number::<R::Rank>(rank)));
        if self.states.len() < len {
            let filler = ranker.unrank(0.into());
            self.states.resize(len, filler.clone());
            self.moved.resize(len, filler);
            self.targets.resize(len, 0.into());
        }
        ranker.unrank_batch(&self.ranks, &mut self.states[..len]).expect("ranks of the search");
    }

    fn make(
        &mut self,
        index: usize,
        sources: &[u16],
        edges: &mut Edges,
        soon: Soon<'_>,
    ) -> Result<(), Error> {
        let OnStates { ranker, make } = self.moves;
        let (states, moved) = (&self.states[..], &mut self.moved[..sources.len()]);
        // Copied first, so that a move never reads what is still being stored.
        for (state, &source) in moved.iter_mut().zip(sources) {
            state.clone_from(&states[usize::from(source)]);
        }
        edges.sources[..sources.len()].copy_from_slice(sources);
        edges.len = make_each(make, index, moved, &mut edges.sources, soon);
        let targets = &mut self.targets[..edges.len];
        if let Err(error) = ranker.rank_batch(&moved[..edges.len], targets) {
            let source = edges.sources[error.index().unwrap_or(0)];
            return Err(made_by(error, index, &self.ranks[usize::from(source)]));
        }
        edges
            .targets
            .iter_mut()
            .zip(targets)
            .for_each(|(target, rank)| *target = rank.to_word() as usize);
        Ok(())
    }
}

/// Leaves the states to which the move applies at the front, and returns how many they are. As
/// arguments of a function of its own, the slices are known to be apart from all that `make` reads.
#[inline(never)]
fn make_each<O>(
    make: &impl Fn(&mut O, usize) -> bool,
    index: usize,
    states: &mut [O],
    sources: &mut [u16; BLOCK],
    soon: Soon<'_>,
) -> usize {
    let mut made = 0;
    for place in 0..states.len() {
        soon.fetch(place);
        let applies = make(&mut states[place], index);
        if made != place {
            states.swap(made, place);
            sources[made] = sources[place];
        }
        made += usize::from(applies);
    }
    made
}

pub(super) struct OnRanks<N, F> {
    pub(super) count: N,
    pub(super) make: F,
}

impl<N: RankInt, F: Fn(N, usize) -> Option<N> + Send + Sync> Moves for OnRanks<N, F> {
    fn block(&self) -> Box<dyn Block + '_> {
        Box::new(Ranks { moves: self, ranks: Vec::new() })
    }
}

impl<O, N: RankInt, F: Fn(N, usize) -> Option<N> + Send + Sync> Walks<O> for OnRanks<N, F> {
    fn walker(&self, _: &O, mut rank: usize, moves: usize) -> Walker<'_> {
        let mut single = Single::new(self);
        Box::new(move |wanted| {
            Ok(single
                .find(rank, 0..moves, wanted)?
                .inspect(|step| rank = step.1)
                .map(|step| step.0))
        })
    }
}

struct Ranks<'m, N, F> {
    moves: &'m OnRanks<N, F>,
    ranks: Vec<usize>,
}

impl<N: RankInt, F: Fn(N, usize) -> Option<N>> Block for Ranks<'_, N, F> {
    fn load(&mut self, ranks: &[usize]) {
        self.ranks.clear();
        self.ranks.extend_from_slice(ranks);
    }

    fn make(
        &mut self,
        index: usize,
        sources: &[u16],
        edges: &mut Edges,
        soon: Soon<'_>,
    ) -> Result<(), Error> {
        let (OnRanks { count, make }, ranks, mut made) = (self.moves, &self.ranks[..], 0);
        for (place, &source) in sources.iter().enumerate() {
            soon.fetch(place);
            let from = number::<N>(ranks[usize::from(source)]);
            let Some(target) = make(from.clone(), index) else { continue };
            if target >= *count {
                return Err(made_by(rank_out_of_range(target, count.clone()), index, &from));
            }
            (edges.targets[made], edges.sources[made]) = (target.to_word() as usize, source);
            made += 1;
        }
        edges.len = made;
        Ok(())
    }
}
