//! Dijkstra's search, with a map of the states seen.
//!
//! It settles the nearest states a batch at a time. Between two states it runs from both ends, and stops once the two
//! least distances that are left add up to the cheapest way so far.

use super::WordMap;
use crate::base::error::Cause;
use crate::base::invariance::Step;
use crate::base::memory::{has_room_for, try_push};
use crate::search::batch::BATCH;
use crate::search::job::Job;
use crate::search::moves::{Batch, for_each_step};
use crate::search::queue::Queue;
use crate::search::record::{Tally, add_to, check_distance};
use alloc::{boxed::Box, vec, vec::Vec};
use permrank_runtime::Error;

#[derive(Clone, Copy)]
struct Best {
    distance: u64,
    /// A start is its own.
    parent: u128,
}

/// States at one distance.
struct Nearest {
    distance: u64,
    ranks: Vec<u128>,
}

struct Dijkstra<'m> {
    batch: Box<dyn Batch + 'm>,
    best: WordMap<u128, Best>,
    queue: Queue<Vec<u128>>,
    /// Whether distances are those to the starts, and not from them.
    is_backward: bool,
    settled: usize,
}

impl<'m> Dijkstra<'m> {
    #[inline]
    fn new(job: &Job<'m, '_>, starts: &[u128], is_backward: bool) -> Result<Self, Error> {
        let mut search = Self {
            batch: job.moves.batch(),
            best: WordMap::default(),
            queue: Queue::default(),
            is_backward,
            settled: 0,
        };
        search.make_room_for(starts.len(), 0)?;
        for &rank in starts {
            search.offer(rank, Best { distance: 0, parent: rank })?;
        }
        Ok(search)
    }

    #[cold]
    #[inline]
    fn outgrown(&self, distance: u64) -> Cause<'static> {
        Cause::SearchOutgrowsMemory { depth: distance.saturating_sub(1), reached: self.best.len() }
    }

    /// Says whether that is better than what the state had.
    #[inline]
    fn offer(&mut self, rank: u128, offer: Best) -> Result<bool, Error> {
        let best = self.best.entry(rank).or_insert(Best { distance: u64::MAX, parent: rank });
        let is_better = offer.distance < best.distance;
        if is_better {
            *best = offer;
            let pushed = self.queue.at(offer.distance, 1).and_then(|list| try_push(list, rank));
            pushed.ok_or_else(|| self.outgrown(self.queue.least_distance().unwrap_or(0)))?;
        }
        Ok(is_better)
    }

    /// Up to `most` of the nearest states that have not been settled.
    #[cfg_attr(debug_assertions, inline)]
    fn nearest(&mut self, most: usize) -> Option<Nearest> {
        loop {
            let (distance, mut ranks) = self.queue.take_nearest(most)?;
            ranks.retain(|rank| self.best[rank].distance == distance);
            if !ranks.is_empty() {
                return Some(Nearest { distance, ranks });
            }
        }
    }

    /// Makes the moves of what `nearest` gave, and tells `improved` of each state that they bring nearer.
    #[inline]
    fn settle(
        &mut self,
        job: &mut Job<'_, '_>,
        Nearest { distance, ranks }: &Nearest,
        improved: &mut dyn FnMut(u128, u64),
    ) -> Result<(), Error> {
        job.audit_list(ranks)?;
        let mut steps: Vec<(u128, Step)> = Vec::new();
        for_each_step(job.moves, &mut *self.batch, ranks, |place, step| {
            try_push(&mut steps, (ranks[place], step))
                .ok_or_else(|| Cause::TooManySteps { index: step.index }.into())
        })?;
        job.audit_batch(&mut *self.batch)?;
        self.make_room_for(steps.len(), *distance)?;

        // In a loop of their own, the cache misses overlap.
        steps.retain(|(_, step)| {
            self.best.get(&step.target).is_none_or(|best| best.distance > *distance)
        });
        for (parent, step) in steps {
            let cost = match self.is_backward {
                true => job.audit.cost_back(parent, &step)?,
                false => step.cost,
            };
            let distance = distance + u64::from(cost);
            if job.wants(distance) && self.offer(step.target, Best { distance, parent })? {
                improved(step.target, distance);
            }
        }

        self.settled += ranks.len();
        job.reporter.start_level(usize::try_from(*distance).unwrap_or(usize::MAX), self.settled, 0);
        job.reporter.add(0, 0)
    }

    /// A map that grows holds its old table and its new one at once.
    #[cfg_attr(debug_assertions, inline)]
    fn make_room_for(&mut self, more: usize, distance: u64) -> Result<(), Error> {
        let bytes = 3 * self.best.capacity().max(more) as u128 * size_of::<(u128, Best)>() as u128;
        let fits = self.best.len() + more <= self.best.capacity()
            || has_room_for(bytes) && self.best.try_reserve(more).is_ok();
        if fits { Ok(()) } else { Err(self.outgrown(distance).into()) }
    }

    /// Appends the states that lead back to a start from this one.
    #[inline]
    fn push_way_back(&self, mut state: u128, way: &mut Vec<u128>) -> Result<(), Error> {
        let distance = self.best[&state].distance;
        while self.best[&state].parent != state {
            state = self.best[&state].parent;
            try_push(way, state).ok_or_else(|| self.outgrown(distance))?;
        }
        Ok(())
    }
}

/// The most states of a batch, which bounds the memory for their steps.
#[inline]
fn batch_len(job: &Job<'_, '_>) -> usize {
    const MOST_STEPS: usize = 1 << 16;
    (MOST_STEPS / job.moves.count().max(1)).clamp(1, BATCH)
}

/// `None` if it reaches more than `most` states.
#[inline]
pub(in crate::search) fn tally(
    job: &mut Job<'_, '_>,
    starts: &[u128],
    most: usize,
) -> Result<Option<Tally>, Error> {
    let mut search = Dijkstra::new(job, starts, false)?;
    let mut tally = Tally::new();
    while let Some(nearest) = search.nearest(batch_len(job)) {
        check_distance(nearest.distance)?;
        add_to(&mut tally, nearest.distance, nearest.ranks.len())?;
        search.settle(job, &nearest, &mut |_, _| ())?;
        if search.best.len() > most {
            return Ok(None);
        }
    }
    Ok(Some(tally))
}

/// The states of a cheapest way between two that differ.
#[inline]
pub(in crate::search) fn shortest(
    job: &mut Job<'_, '_>,
    ends: [u128; 2],
) -> Result<Option<Vec<u128>>, Error> {
    let mut from = Dijkstra::new(job, &ends[..1], false)?;
    let mut to = Dijkstra::new(job, &ends[1..], true)?;

    // The cheapest way so far, and a state on it that both sides have.
    let mut cheapest: Option<(u64, u128)> = None;
    while let Some((ahead, behind)) = from.queue.least_distance().zip(to.queue.least_distance())
        && cheapest.is_none_or(|(cost, _)| ahead + behind < cost)
        && job.wants(ahead + behind)
    {
        // A step backward costs a try of every move, so that side settles fewer states.
        let earned = (from.settled / job.moves.count().max(1)).saturating_sub(to.settled);
        let (side, other, most) = match job.is_reversible && earned > 0 {
            true => (&mut to, &from, earned),
            false => (&mut from, &to, BATCH),
        };

        let Some(nearest) = side.nearest(most.min(batch_len(job))) else { break };
        side.settle(job, &nearest, &mut |state, distance| {
            let whole = other.best.get(&state).map(|rest| (distance + rest.distance, state));
            cheapest = [cheapest, whole].into_iter().flatten().min_by_key(|&(cost, _)| cost);
        })?;
    }

    let Some((cost, middle)) = cheapest.filter(|&(cost, _)| job.wants(cost)) else {
        return Ok(None);
    };
    check_distance(cost)?;
    let mut way = vec![middle];
    from.push_way_back(middle, &mut way)?;
    way.reverse();
    to.push_way_back(middle, &mut way)?;
    Ok(Some(way))
}
