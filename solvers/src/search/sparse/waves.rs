//! Breadth-first search with a set of the states seen: to a depth, or from two ends until they meet.
//!
//! A level is expanded in *rounds*. Threads first make the moves and *deal* the targets out by shard. Then each thread
//! takes whole shards and inserts their keys, so that no two write to one shard. No state keeps its parent: a way back is
//! found by expanding the earlier levels again.

use super::seen::{Key, SHARDS, Shard, rank_of, shard_of};
use crate::base::error::Cause;
use crate::base::memory::{has_room_for, try_grow, try_push};
use crate::base::threads::ShareTasks;
use crate::search::batch::{BATCH, PLACES};
use crate::search::job::Job;
use crate::search::layers::WORTH_A_THREAD;
use crate::search::marks::Soon;
use crate::search::moves::{Batch, Edges, Moves, for_each_step};
use crate::search::record::{Tally, add_to, check_distance};
use alloc::{boxed::Box, vec::Vec};
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;

/// The edges that are made before their targets are looked up, and those that one thread makes at a time.
const ROUND: usize = 1 << 19;
const TASK: usize = 1 << 14;
/// So few edges do not repay dealing their targets out to the shards.
const FEW_EDGES: usize = 256;

/// The keys for each shard.
type Dealt<K> = [Vec<K>; SHARDS];

/// All that has been reached from some starts.
struct Wave<'m, K> {
    batch: Box<dyn Batch + 'm>,
    shards: [Shard<K>; SHARDS],
    /// The wave gives up when it has more states than this.
    most: usize,
    /// How many states each level has. The last may be unfinished.
    tally: Tally,
    /// The states of the last level, if they are listed.
    frontier: Vec<u128>,
    lists_frontier: bool,
    /// The states of the other levels, end to end, where a way back is wanted.
    earlier: Vec<u128>,
}

#[inline]
fn deal<K: Key>(ranks: &[u128], dealt: &mut Dealt<K>) -> Option<()> {
    ranks.iter().try_for_each(|&rank| try_push(&mut dealt[shard_of::<K>(rank)], K::of(rank)))
}

/// `None` if there is no memory for them.
fn targets_of<K: Key>(job: &Job<'_, '_>, ranks: &[u128]) -> Result<Option<Dealt<K>>, Error> {
    let moves = job.moves;
    let expected = ranks.len() * moves.count().min(TASK) / SHARDS;
    let mut dealt = Dealt::default();
    dealt.iter_mut().for_each(|keys| _ = keys.try_reserve_exact(expected + expected / 4));

    let mut batch = moves.batch();
    let mut edges = Edges::NONE;
    let mut targets = Vec::new();
    for ranks in ranks.chunks(BATCH) {
        batch.load_wide(ranks);
        for index in 0..moves.count() {
            batch.make(index, &PLACES[..ranks.len()], &mut edges, Soon::NONE)?;
            targets.clear();
            batch.push_wide_targets(&edges, &mut targets);
            if deal(&targets, &mut dealt).is_none() {
                return Ok(None);
            }
        }
        job.audit_batch(&mut *batch)?;
    }
    Ok(Some(dealt))
}

impl<'m, K: Key> Wave<'m, K> {
    fn new(moves: &'m dyn Moves, starts: &[u128], most: usize) -> Result<Self, Error> {
        let mut wave = Self {
            batch: moves.batch(),
            shards: Default::default(),
            most,
            tally: [(0, 0)].into(),
            frontier: Vec::new(),
            lists_frontier: true,
            earlier: Vec::new(),
        };
        wave.add_each(starts, None)?;
        Ok(wave)
    }

    fn reached(&self) -> usize {
        self.shards.iter().map(|shard| shard.len).sum()
    }

    /// The distance of the last level.
    fn depth(&self) -> u64 {
        self.tally.len() as u64 - 1
    }

    fn frontier_len(&self) -> usize {
        let (_, states) = self.tally[self.tally.len() - 1];
        states as usize
    }

    #[cold]
    fn outgrown(&self) -> Cause<'static> {
        Cause::SearchOutgrowsMemory {
            depth: self.depth().saturating_sub(1),
            reached: self.reached(),
        }
    }

    /// Adds new states to the last level.
    #[inline]
    fn note(&mut self, new: impl ExactSizeIterator<Item = u128>) -> Result<(), Error> {
        let depth = self.depth();
        add_to(&mut self.tally, depth, new.len())?;
        if self.lists_frontier {
            try_grow(&mut self.frontier, new.len()).ok_or_else(|| self.outgrown())?;
            self.frontier.extend(new);
        }
        Ok(())
    }

    /// Adds those of these states that are new. It stops at one that `other` has too, and returns that.
    fn add_each(&mut self, ranks: &[u128], other: Option<&Self>) -> Result<Option<u128>, Error> {
        for &rank in ranks {
            let shard = shard_of::<K>(rank);
            let key = K::of(rank);
            if self.shards[shard].insert(key).ok_or_else(|| self.outgrown())? {
                self.note([rank].into_iter())?;
                if other.is_some_and(|other| other.shards[shard].find(&[key]).is_some()) {
                    return Ok(Some(rank));
                }
            }
        }
        Ok(None)
    }

    /// `add_each` for many states, a shard to a thread.
    fn add_dealt(
        &mut self,
        tasks: Vec<Option<Dealt<K>>>,
        helpers: Helpers,
        other: Option<&Self>,
    ) -> Result<Option<u128>, Error> {
        let outgrown = self.outgrown();
        let mut by_shard: [Vec<Vec<K>>; SHARDS] = Default::default();
        for dealt in tasks {
            let dealt = dealt.ok_or(outgrown)?;
            by_shard.iter_mut().zip(dealt).for_each(|(lists, keys)| lists.push(keys));
        }

        let others = other.map(|other| &other.shards);
        let work = self.shards.iter_mut().zip(&mut by_shard).enumerate();
        let met = helpers.map(work, |(index, (shard, lists))| {
            lists.iter_mut().try_for_each(|keys| shard.insert_all(keys)).ok_or(outgrown)?;
            let met =
                others.and_then(|others| lists.iter().find_map(|keys| others[index].find(keys)));
            Ok::<_, Error>(met.map(|key| rank_of(key, index)))
        })?;

        for (index, lists) in by_shard.iter().enumerate() {
            for keys in lists {
                self.note(keys.iter().map(|&key| rank_of(key, index)))?;
            }
        }
        Ok(met.into_iter().flatten().next())
    }

    /// Makes room for a level that grows as the last did, if there is memory. That spares moving the keys again and again.
    fn reserve_for_next(&mut self, states: u128) {
        let &[.., (_, before), (_, last)] = &self.tally[..] else { return };
        let expected = u128::from(last).pow(2) / u128::from(before);
        let left = states.min(self.most as u128).saturating_sub(self.reached() as u128);
        let each = expected.min(left) / SHARDS as u128;
        if each > 0 && has_room_for(each * (2 * SHARDS * size_of::<K>()) as u128) {
            self.shards.iter_mut().for_each(|shard| _ = shard.reserve(shard.len + each as usize));
        }
    }

    /// Makes every move on these states, and adds the targets.
    fn add_targets(
        &mut self,
        job: &Job<'_, '_>,
        ranks: &[u128],
        other: Option<&Self>,
    ) -> Result<Option<u128>, Error> {
        let moves = job.moves;
        let edges = ranks.len().saturating_mul(moves.count().max(1));
        if edges <= FEW_EDGES {
            let mut targets = Vec::with_capacity(edges);
            for_each_step(moves, &mut *self.batch, ranks, |_, step| {
                targets.push(step.target);
                Ok(())
            })?;
            job.audit_batch(&mut *self.batch)?;
            return self.add_each(&targets, other);
        }

        let helpers = Helpers::when(edges >= WORTH_A_THREAD);
        let tasks = ranks.chunks(TASK.div_ceil(moves.count().max(1)));
        let tasks = helpers.map(tasks, |ranks| targets_of(job, ranks))?;
        self.add_dealt(tasks, helpers, other)
    }

    /// Finds the next level, unless it gives up. It stops early at a state that `other` has too, and returns that.
    fn expand(
        &mut self,
        job: &mut Job<'_, '_>,
        other: Option<&Self>,
    ) -> Result<Option<u128>, Error> {
        job.audit_list(&self.frontier)?;
        self.reserve_for_next(job.states);
        let distance = self.depth() + 1;
        try_push(&mut self.tally, (distance, 0)).ok_or_else(|| self.outgrown())?;
        let level = core::mem::take(&mut self.frontier);

        let whole_distance = check_distance(distance + other.map_or(0, Self::depth))?;
        let reached = self.reached() + other.map_or(0, Self::reached);
        job.reporter.start_level(whole_distance as usize, reached, level.len());
        if other.is_some() {
            try_grow(&mut self.earlier, level.len()).ok_or_else(|| self.outgrown())?;
            self.earlier.extend_from_slice(&level);
        }

        let round_edges = ROUND.min(self.most / 2).max(1);
        for round in level.chunks(round_edges.div_ceil(job.moves.count().max(1))) {
            let before = self.frontier_len();
            let met = self.add_targets(job, round, other)?;
            job.reporter.add(round.len(), self.frontier_len() - before)?;
            if met.is_some() || self.reached() > self.most {
                return Ok(met);
            }
        }
        Ok(None)
    }

    /// Appends the states that lead back to a start from this one, which is in the last level.
    fn push_way_back(
        &mut self,
        moves: &dyn Moves,
        mut state: u128,
        way: &mut Vec<u128>,
    ) -> Result<(), Error> {
        let mut earlier = &self.earlier[..];
        for &(_, len) in self.tally.iter().rev().skip(1) {
            let (before, level) = earlier.split_at(earlier.len() - len as usize);
            earlier = before;

            let mut source = None;
            for ranks in level.chunks(BATCH) {
                for_each_step(moves, &mut *self.batch, ranks, |place, step| {
                    source = source.or_else(|| (step.target == state).then_some(ranks[place]));
                    Ok(())
                })?;
                if source.is_some() {
                    break;
                }
            }

            state = source.ok_or_else(|| Cause::MovesVary { rank: state.into() })?;
            try_push(way, state).ok_or_else(|| self.outgrown())?;
        }
        Ok(())
    }
}

/// `None` if it reaches more than `most` states.
pub(in crate::search) fn tally<K: Key>(
    job: &mut Job<'_, '_>,
    starts: &[u128],
    most: usize,
) -> Result<Option<Tally>, Error> {
    let mut wave = Wave::<K>::new(job.moves, starts, most)?;
    while wave.frontier_len() > 0 && job.wants(wave.depth() + 1) {
        wave.lists_frontier = job.wants(wave.depth() + 2);
        wave.expand(job, None)?;
        if wave.reached() > most {
            return Ok(None);
        }
    }
    wave.tally.pop_if(|&mut (_, states)| states == 0);
    Ok(Some(wave.tally))
}

/// The states of a shortest way between two that differ.
pub(in crate::search) fn shortest<K: Key>(
    job: &mut Job<'_, '_>,
    ends: [u128; 2],
) -> Result<Option<Vec<u128>>, Error> {
    let mut from = Wave::<K>::new(job.moves, &ends[..1], usize::MAX)?;
    let mut to = Wave::<K>::new(job.moves, &ends[1..], usize::MAX)?;

    while from.frontier_len() > 0
        && to.frontier_len() > 0
        && job.wants(from.depth() + to.depth() + 1)
    {
        // The first state that both have is in the last level of each.
        let met = match job.is_reversible && to.frontier_len() < from.frontier_len() {
            true => to.expand(job, Some(&from))?,
            false => from.expand(job, Some(&to))?,
        };
        if let Some(middle) = met {
            let mut way = Vec::from([middle]);
            from.push_way_back(job.moves, middle, &mut way)?;
            way.reverse();
            to.push_way_back(job.moves, middle, &mut way)?;
            return Ok(Some(way));
        }
    }
    Ok(None)
}
