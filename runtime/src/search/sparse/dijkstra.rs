//! Dijkstra's search, with a map of the states seen.

use crate::base::error::{Cause, Error};
use crate::base::memory::Allowance;
use crate::ranker::invariance::Step;
use crate::search::job::Job;
use crate::search::moves::{BLOCK, Block, for_each_step};
use crate::search::record::{Tally, check_distance};
use alloc::collections::BTreeMap;
use alloc::{boxed::Box, vec, vec::Vec};
use core::hash::{BuildHasherDefault, Hasher};
use std::collections::HashMap;

/// A state's share of the map and of the queue, each of which may be half empty.
const BYTES_PER_STATE: usize = 160;

#[derive(Default)]
struct RankHasher(u64);

impl Hasher for RankHasher {
    #[cfg_attr(debug_assertions, inline)]
    fn write(&mut self, bytes: &[u8]) {
        self.write_u128(bytes.iter().fold(0, |word, &byte| word << 8 | u128::from(byte)));
    }

    #[cfg_attr(debug_assertions, inline)]
    fn write_u128(&mut self, rank: u128) {
        self.0 = super::hash(rank);
    }

    #[cfg_attr(debug_assertions, inline)]
    fn finish(&self) -> u64 {
        self.0
    }
}

#[derive(Clone, Copy)]
struct Best {
    distance: u64,
    /// A start is its own.
    parent: u128,
}

pub(in crate::search) struct Dijkstra<'m> {
    block: Box<dyn Block + 'm>,
    best: HashMap<u128, Best, BuildHasherDefault<RankHasher>>,
    queue: BTreeMap<u64, Vec<u128>>,
    allowance: Allowance,
    /// Whether distances are those to the starts, and not from them.
    is_backward: bool,
    settled: usize,
}

impl<'m> Dijkstra<'m> {
    pub(in crate::search) fn new(job: &Job<'m, '_>, starts: &[u128], is_backward: bool) -> Self {
        let (best, queue, allowance) = Default::default();
        let mut search =
            Self { block: job.moves.block(), best, queue, allowance, is_backward, settled: 0 };
        starts.iter().for_each(|&rank| _ = search.offer(rank, Best { distance: 0, parent: rank }));
        search
    }

    /// Says whether that is better than what the state had.
    #[cfg_attr(debug_assertions, inline)]
    fn offer(&mut self, rank: u128, offer: Best) -> bool {
        let best = self.best.entry(rank).or_insert(Best { distance: u64::MAX, parent: rank });
        let is_better = offer.distance < best.distance;
        if is_better {
            *best = offer;
            self.queue.entry(offer.distance).or_default().push(rank);
        }
        is_better
    }

    /// No state that has yet to be settled is nearer.
    #[cfg_attr(debug_assertions, inline)]
    fn least_distance(&self) -> Option<u64> {
        self.queue.keys().next().copied()
    }

    /// Up to `BLOCK` of the nearest states that have not been settled, and their distance.
    pub(in crate::search) fn nearest(&mut self) -> Option<(u64, Vec<u128>)> {
        loop {
            let mut entry = self.queue.first_entry()?;
            let (distance, waiting) = (*entry.key(), entry.get_mut());
            let mut ranks = waiting.split_off(waiting.len().saturating_sub(BLOCK));
            if waiting.is_empty() {
                entry.remove();
            }
            ranks.retain(|rank| self.best[rank].distance == distance);
            if !ranks.is_empty() {
                return Some((distance, ranks));
            }
        }
    }

    /// Makes the moves of what `nearest` gave, and tells `improved` of each state that they bring nearer.
    pub(in crate::search) fn settle(
        &mut self,
        job: &mut Job<'_, '_>,
        (distance, ranks): &(u64, Vec<u128>),
        mut improved: impl FnMut(u128, u64),
    ) -> Result<(), Error> {
        job.audit_list(ranks)?;
        let mut steps: Vec<(u128, Step)> = Vec::new();
        for_each_step(job.moves, &mut *self.block, ranks, |place, step| {
            steps.push((ranks[place], step));
            Ok(())
        })?;
        let reached = self.best.len();
        let fits = self.allowance.take(steps.len() * BYTES_PER_STATE).is_some();
        if !fits || !self.make_room_for(steps.len()) {
            let depth = distance.saturating_sub(1);
            return Err(Cause::SearchOutgrowsMemory { depth, reached }.into());
        }
        for (parent, step) in steps {
            let is_settled =
                || self.best.get(&step.target).is_some_and(|it| it.distance <= *distance);
            let cost = match self.is_backward {
                true if is_settled() => continue,
                true => job.audit.cost_back(parent, &step)?,
                false => step.cost,
            };
            let distance = distance + u64::from(cost);
            if job.wants(distance) && self.offer(step.target, Best { distance, parent }) {
                improved(step.target, distance);
            }
        }
        self.settled += ranks.len();
        job.reporter.start_level(usize::try_from(*distance).unwrap_or(usize::MAX), self.settled, 0);
        job.reporter.add(0, 0)
    }

    /// A map that grows holds its old table and its new one at once.
    #[cfg_attr(debug_assertions, inline)]
    fn make_room_for(&mut self, more: usize) -> bool {
        let bytes = 3 * self.best.capacity() as u128 * size_of::<(u128, Best)>() as u128;
        self.best.len() + more <= self.best.capacity()
            || crate::base::memory::has_room_for(bytes) && self.best.try_reserve(more).is_ok()
    }

    /// The states from this one back to a start.
    #[cfg_attr(debug_assertions, inline)]
    fn way_back(&self, state: u128) -> Vec<u128> {
        let parent = |state: &u128| Some(self.best[state].parent).filter(|parent| parent != state);
        core::iter::successors(Some(state), parent).collect()
    }
}

#[cfg_attr(debug_assertions, inline)]
pub(in crate::search) fn tally(job: &mut Job<'_, '_>, starts: &[u128]) -> Result<Tally, Error> {
    let (mut search, mut tally) = (Dijkstra::new(job, starts, false), Tally::new());
    while let Some(nearest) = search.nearest() {
        check_distance(nearest.0)?;
        match tally.last_mut() {
            Some(last) if last.0 == nearest.0 => last.1 += nearest.1.len() as u64,
            _ => tally.push((nearest.0, nearest.1.len() as u64)),
        }
        search.settle(job, &nearest, |_, _| ())?;
    }
    Ok(tally)
}

/// The states of a cheapest way between two that differ.
#[cfg_attr(debug_assertions, inline)]
pub(in crate::search) fn shortest(
    job: &mut Job<'_, '_>,
    ends: [u128; 2],
) -> Result<Option<Vec<u128>>, Error> {
    let mut from = Dijkstra::new(job, &ends[..1], false);
    let mut to = Dijkstra::new(job, &ends[1..], true);
    // The cheapest way so far, and a state on it that both sides have.
    let mut cheapest: Option<(u64, u128)> = None;
    while let Some(bound) = from.least_distance().zip(to.least_distance()).map(|(a, b)| a + b)
        && cheapest.is_none_or(|(cost, _)| bound < cost)
        && job.wants(bound)
    {
        // A step backward costs a try of every move, so that side gets fewer turns.
        let turns =
            job.is_reversible && to.settled.saturating_mul(job.moves.count()) < from.settled;
        let (own, other) = if turns { (&mut to, &from) } else { (&mut from, &to) };
        let Some(nearest) = own.nearest() else { break };
        own.settle(job, &nearest, |state, distance| {
            let whole = other.best.get(&state).map(|rest| (distance + rest.distance, state));
            cheapest = [cheapest, whole].into_iter().flatten().min_by_key(|way| way.0);
        })?;
    }
    let Some((cost, middle)) = cheapest.filter(|way| job.wants(way.0)) else { return Ok(None) };
    check_distance(cost)?;
    let mut way = vec![];
    way.extend(from.way_back(middle).into_iter().rev());
    way.extend(&to.way_back(middle)[1..]);
    Ok(Some(way))
}
