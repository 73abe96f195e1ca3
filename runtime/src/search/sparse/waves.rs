//! Breadth-first search with a set of the states seen: to a depth, or from two ends until they meet.

use super::seen::{Key, SHARDS, Shard, fits_u64, rank_of, shard_of};
use crate::base::error::{Cause, Error};
use crate::base::helpers::Helpers;
use crate::search::job::Job;
use crate::search::layers::WORTH_A_THREAD;
use crate::search::marks::Soon;
use crate::search::moves::{BLOCK, Edges, Moves, PLACES, for_each_step};
use crate::search::record::Tally;
use alloc::{vec, vec::Vec};

/// The edges that are made before their targets are looked up, and those that one thread makes at a time.
const ROUND: usize = 1 << 19;
const TASK: usize = 1 << 14;

/// The keys for each shard.
type Dealt<K> = [Vec<K>; SHARDS];

/// All that has been reached from some starts.
struct Wave<K> {
    shards: [Shard<K>; SHARDS],
    /// The states at each distance.
    levels: Vec<Vec<u128>>,
    lens: Vec<usize>,
}

fn deal<K: Key>(ranks: &[u128], dealt: &mut Dealt<K>) {
    ranks.iter().for_each(|&rank| dealt[shard_of::<K>(rank)].push(K::of(rank)));
}

fn targets_of<K: Key>(moves: &dyn Moves, ranks: &[u128]) -> Result<Dealt<K>, Error> {
    let expected = ranks.len() * moves.count().min(TASK) / SHARDS;
    let mut dealt = core::array::from_fn(|_| Vec::with_capacity(expected + expected / 4));
    let mut block = moves.block();
    let mut edges = Edges::NONE;
    let mut targets = Vec::new();
    for ranks in ranks.chunks(BLOCK) {
        block.load_wide(ranks);
        for index in 0..moves.count() {
            block.make(index, &PLACES[..ranks.len()], &mut edges, Soon::NONE)?;
            targets.clear();
            block.push_wide_targets(&edges, &mut targets);
            deal(&targets, &mut dealt);
        }
    }
    Ok(dealt)
}

impl<K: Key> Wave<K> {
    fn new(starts: &[u128]) -> Result<Self, Error> {
        let shards = Default::default();
        let mut wave = Self { shards, levels: vec![Vec::new()], lens: vec![0] };
        let mut dealt = Dealt::default();
        deal(starts, &mut dealt);
        wave.add(vec![dealt], Helpers::when(false), true, None)?;
        Ok(wave)
    }

    fn reached(&self) -> usize {
        self.shards.iter().map(|shard| shard.len).sum()
    }

    fn frontier_len(&self) -> usize {
        self.lens[self.lens.len() - 1]
    }

    /// Adds the new states to the last level, and lists them if it `keeps` that. Returns one that `other` has too.
    fn add(
        &mut self,
        tasks: Vec<Dealt<K>>,
        helpers: Helpers,
        keeps: bool,
        other: Option<&Self>,
    ) -> Result<Option<u128>, Error> {
        let depth = self.levels.len().saturating_sub(2);
        let outgrown = Cause::SearchOutgrowsMemory { depth: depth as u64, reached: self.reached() };
        let mut by_shard: [Vec<Vec<K>>; SHARDS] = Default::default();
        for dealt in tasks {
            by_shard.iter_mut().zip(dealt).for_each(|(lists, keys)| lists.push(keys));
        }
        let work = self.shards.iter_mut().zip(&mut by_shard).enumerate();
        let met = helpers.map(work, |(index, (shard, lists))| {
            lists.iter_mut().try_for_each(|keys| shard.insert_all(keys)).ok_or(outgrown.clone())?;
            let met =
                other.and_then(|it| lists.iter().find_map(|keys| it.shards[index].find(keys)));
            Ok::<_, Cause>(met.map(|key| rank_of(key, index)))
        })?;
        let last = self.levels.len() - 1;
        for (index, lists) in by_shard.iter().enumerate() {
            for keys in lists {
                self.lens[last] += keys.len();
                if keeps {
                    let level = &mut self.levels[last];
                    crate::base::memory::try_grow(level, keys.len()).ok_or(outgrown.clone())?;
                    level.extend(keys.iter().map(|&key| rank_of(key, index)));
                }
            }
        }
        Ok(met.into_iter().flatten().next())
    }

    /// Makes room for a level that grows as the last did, if there is memory. That spares moving the keys again and again.
    fn reserve_for_next(&mut self, states: u128) {
        let &[.., before, last] = &self.lens[..] else { return };
        let expected = last as u128 * last as u128 / before as u128;
        let each = expected.min(states - self.reached() as u128) / SHARDS as u128;
        if crate::base::memory::has_room_for(each * (2 * SHARDS * size_of::<K>()) as u128) {
            self.shards.iter_mut().for_each(|shard| _ = shard.reserve(shard.len + each as usize));
        }
    }

    /// Finds the next level, but stops early at a state that `other` has too, and returns that.
    fn expand(
        &mut self,
        job: &mut Job<'_, '_>,
        keeps: bool,
        other: Option<&Self>,
    ) -> Result<Option<u128>, Error> {
        let last = self.levels.len() - 1;
        let (len, moves) = (self.levels[last].len(), job.moves.count().max(1));
        job.audit_list(&self.levels[last])?;
        let (distance, reached) = other.map_or((0, 0), |it| (it.levels.len() - 1, it.reached()));
        job.reporter.start_level(distance + last + 1, reached + self.reached(), len);
        let helpers = Helpers::when(len.saturating_mul(moves) >= WORTH_A_THREAD);
        self.reserve_for_next(job.states);
        self.levels.push(Vec::new());
        self.lens.push(0);
        let each = ROUND.div_ceil(moves);
        for start in (0..len).step_by(each) {
            let round = &self.levels[last][start..len.min(start + each)];
            let (expanded, before) = (round.len(), self.frontier_len());
            let tasks = round.chunks(TASK.div_ceil(moves));
            let tasks = helpers.map(tasks, |ranks| targets_of(job.moves, ranks))?;
            let met = self.add(tasks, helpers, keeps, other)?;
            job.reporter.add(expanded, self.frontier_len() - before)?;
            if met.is_some() {
                return Ok(met);
            }
        }
        Ok(None)
    }

    /// The states from this one, which is in the last level, back to a start.
    fn way_back(&self, moves: &dyn Moves, mut state: u128) -> Result<Vec<u128>, Error> {
        let (mut way, mut block) = (vec![state], moves.block());
        for level in self.levels.iter().rev().skip(1) {
            let mut source = None;
            for ranks in level.chunks(BLOCK) {
                for_each_step(moves, &mut *block, ranks, |place, step| {
                    source = source.or((step.target == state).then_some(ranks[place]));
                    Ok(())
                })?;
                if source.is_some() {
                    break;
                }
            }
            state = source.ok_or(Cause::MovesVary { rank: state.into() })?;
            way.push(state);
        }
        Ok(way)
    }
}

#[cfg_attr(debug_assertions, inline)]
pub(in crate::search) fn tally(job: &mut Job<'_, '_>, starts: &[u128]) -> Result<Tally, Error> {
    fn with<K: Key>(job: &mut Job<'_, '_>, starts: &[u128]) -> Result<Tally, Error> {
        let mut wave = Wave::<K>::new(starts)?;
        while wave.frontier_len() > 0 && job.wants(wave.levels.len() as u64) {
            let last = wave.levels.len() - 1;
            wave.expand(job, job.wants(last as u64 + 2), None)?;
            wave.levels[last] = Vec::new();
        }
        Ok((0..).zip(wave.lens.iter().map(|&len| len as u64)).filter(|it| it.1 > 0).collect())
    }
    if fits_u64(job.states) { with::<u64>(job, starts) } else { with::<u128>(job, starts) }
}

/// The states of a shortest way between two that differ.
#[cfg_attr(debug_assertions, inline)]
pub(in crate::search) fn shortest(
    job: &mut Job<'_, '_>,
    ends: [u128; 2],
) -> Result<Option<Vec<u128>>, Error> {
    fn with<K: Key>(job: &mut Job<'_, '_>, ends: [u128; 2]) -> Result<Option<Vec<u128>>, Error> {
        let (mut from, mut to) = (Wave::<K>::new(&ends[..1])?, Wave::<K>::new(&ends[1..])?);
        while from.frontier_len() > 0
            && to.frontier_len() > 0
            && job.wants((from.levels.len() + to.levels.len() - 1) as u64)
        {
            // The first state that both have is in the last level of each.
            let met = match job.is_reversible && to.frontier_len() < from.frontier_len() {
                true => to.expand(job, true, Some(&from))?,
                false => from.expand(job, true, Some(&to))?,
            };
            if let Some(middle) = met {
                let mut way = from.way_back(job.moves, middle)?;
                way.reverse();
                way.extend(&to.way_back(job.moves, middle)?[1..]);
                return Ok(Some(way));
            }
        }
        Ok(None)
    }
    if fits_u64(job.states) { with::<u64>(job, ends) } else { with::<u128>(job, ends) }
}
