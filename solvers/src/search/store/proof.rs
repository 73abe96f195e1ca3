//! Testing that a stored table was made with these moves and starts.
//!
//! The test walks out from the starts, a level at a time, along the moves on which the distance rises by their cost.
//! No move may be a shortcut, and the walk must meet every state of each level. A small table is walked whole. Of a
//! larger one the first levels are, and states from all over must agree with their neighbours.

use crate::base::error::Cause;
use crate::base::invariance::Step;
use crate::base::memory::{self, try_push};
use crate::base::packed::Packed;
use crate::base::scatter::drawn;
use crate::search::batch::BATCH;
use crate::search::job::Job;
use crate::search::marks::WORD;
use crate::search::moves::{Batch, for_each_step, steps_from};
use crate::search::queue::Queue;
use crate::search::record::{Findings, Notes};
use alloc::{collections::VecDeque, vec::Vec};
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::Error;

/// The moves that a large table's first levels get, and its sample as many again.
const PARTIAL_MOVES: usize = 1 << 18;
/// The most ranks that are drawn to find that sample, where few have a distance.
const MOST_DRAWS: usize = 1 << 20;
const STEPS_IN_FLIGHT: usize = 32;

/// Takes the proof, the place of a state in its batch, and a step from that state.
type OnStep<'a, P> = &'a mut dyn FnMut(&mut P, usize, Step) -> Result<(), Error>;

struct Proof<'p, 's, 'a> {
    job: &'p Job<'s, 'a>,
    findings: &'p Findings,
    table: &'p Packed,
    /// The level on which the search made no move, and on which moves therefore need not be valid.
    unexpanded: Option<u64>,
    /// Of the moves made so far.
    greatest_cost: u32,
}

/// Returns the greatest cost of a move from any of the table's states, if the moves have costs and that is known.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn check(
    job: &Job<'_, '_>,
    starts: &[u128],
    findings: &Findings,
    notes: &Notes,
) -> Result<Option<u32>, Error> {
    let Some(table) = &findings.table else { return Ok(None) };
    let moves = job.moves.count().max(1);
    let has_same_starts = notes.starts == findings.notes(starts, moves).starts
        && starts.is_empty() == findings.tally.is_empty()
        && starts.iter().all(|&rank| table.get(rank as usize) == Some(0));
    if !has_same_starts {
        return Err(Cause::OtherStarts.into());
    }

    // A search to a depth also ends without expanding its last level when it has reached every state.
    let is_full = findings.reached() == table.len as u64;
    let deepest = findings.tally.last().map(|&(distance, _)| distance);
    let unexpanded = findings.depth.map(u64::from).or_else(|| deepest.filter(|_| is_full));
    let unexpanded = unexpanded.filter(|_| !job.moves.have_costs());
    let mut proof = Proof { job, findings, table, unexpanded, greatest_cost: 0 };

    let greatest_cost = if findings.is_small(moves) {
        proof.walk(starts, usize::MAX)?;
        Some(proof.greatest_cost)
    } else {
        proof.walk(starts, PARTIAL_MOVES / moves)?;
        let ranks = (0..MOST_DRAWS).map(|index| drawn(index, &table.len));
        let reached = ranks.filter(|&rank| table.get(rank).is_some()).map(|rank| rank as u128);
        proof.check_sample(reached.take(PARTIAL_MOVES.div_ceil(moves)).collect())?;
        notes.greatest_cost.filter(|&noted| noted >= proof.greatest_cost)
    };
    Ok(greatest_cost.filter(|_| job.moves.have_costs()))
}

/// Whether a search to the table's own depth would find that nothing lies past it.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn is_closed(job: &Job<'_, '_>, findings: &Findings) -> Result<bool, Error> {
    let Some(table) = &findings.table else { return Ok(false) };
    if !job.moves.have_costs() {
        return Ok(findings.reached() == table.len as u64);
    }

    let is_at_edge = |&rank: &usize| table.get(rank) >= Some(findings.edge_distance());
    for rank in (0..table.len).filter(is_at_edge) {
        let steps = steps_from(job.moves, rank as u128)?;
        if steps.iter().any(|step| table.get(step.target as usize).is_none()) {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Proof<'_, '_, '_> {
    /// Refuses a step from this distance that is a shortcut. Says whether the table's distance rises by just its cost.
    #[inline]
    fn check_step(&mut self, distance: u64, step: &Step) -> Result<bool, Error> {
        self.greatest_cost = self.greatest_cost.max(step.cost);
        let by_step = distance + u64::from(step.cost);
        let rank = step.target as usize;
        match self.table.get(rank) {
            Some(stored) if stored <= by_step => Ok(stored == by_step),
            None if self.findings.depth.is_some_and(|depth| by_step > depth.into()) => Ok(false),
            _ => Err(Cause::OtherMoves { rank }.into()),
        }
    }

    /// Stops after about `most` states.
    #[cfg_attr(debug_assertions, inline)]
    fn walk(&mut self, starts: &[u128], most: usize) -> Result<(), Error> {
        let no_room = Cause::SearchTooLarge {
            states: self.table.len.to_number(),
            bits: self.table.width + 1,
        };
        let mut met: Vec<usize> = memory::zeros(self.table.len.div_ceil(WORD)).ok_or(no_room)?;
        let mut meet = |queue: &mut Queue<Vec<u128>>, rank: u128, distance: u64| {
            let word = &mut met[rank as usize / WORD];
            let bit = 1 << (rank as usize % WORD);
            if *word & bit == 0 {
                *word |= bit;
                queue.at(distance, 1).and_then(|list| try_push(list, rank)).ok_or(no_room)?;
            }
            Ok::<_, Error>(())
        };
        let mut queue = Queue::default();
        starts.iter().try_for_each(|&rank| meet(&mut queue, rank, 0))?;

        let mut batch = self.job.moves.batch();
        let mut walked = 0;
        for &(distance, mut missing) in &self.findings.tally {
            while queue.least_distance() == Some(distance)
                && let Some((_, ranks)) = queue.take_nearest(BATCH)
            {
                missing -= ranks.len() as u64;
                walked += ranks.len();
                if walked > most {
                    return Ok(());
                }
                if self.unexpanded == Some(distance) {
                    continue;
                }

                self.each_step(&mut *batch, &ranks, &mut |proof, _, step| {
                    if proof.check_step(distance, &step)? {
                        meet(&mut queue, step.target, distance + u64::from(step.cost))?;
                    }
                    Ok(())
                })?;
            }
            if missing > 0 {
                return Err(Cause::OtherLevel { distance }.into());
            }
        }
        Ok(())
    }

    /// No move from these states is a shortcut. Where moves are reversible, one leads nearer.
    #[cfg_attr(debug_assertions, inline)]
    fn check_sample(&mut self, mut sample: Vec<u128>) -> Result<(), Error> {
        let table = self.table;
        let distance_of = |rank: u128| table.get(rank as usize).unwrap_or(0);
        // Reversible moves must be valid on every state.
        sample.retain(|&rank| self.job.is_reversible || self.unexpanded != Some(distance_of(rank)));
        let needs_nearer = self.job.is_reversible && !self.job.moves.have_costs();

        let mut batch = self.job.moves.batch();
        for ranks in sample.chunks(BATCH) {
            let mut has_nearer = [false; BATCH];
            self.each_step(&mut *batch, ranks, &mut |proof, source, step| {
                let distance = distance_of(ranks[source]);
                has_nearer[source] |= table.get(step.target as usize) == distance.checked_sub(1);
                proof.check_step(distance, &step).map(drop)
            })?;

            let is_stranded = |&(&rank, has_nearer): &(&u128, bool)| {
                needs_nearer && !has_nearer && distance_of(rank) > 0
            };
            if let Some((&rank, _)) = ranks.iter().zip(has_nearer).find(is_stranded) {
                return Err(Cause::OtherMoves { rank: rank as usize }.into());
            }
        }
        Ok(())
    }

    /// `for_each_step`, but the distance of each target has been on its way to the cache for a while.
    #[cfg_attr(debug_assertions, inline)]
    fn each_step(
        &mut self,
        batch: &mut dyn Batch,
        ranks: &[u128],
        f: OnStep<'_, Self>,
    ) -> Result<(), Error> {
        let mut waiting = VecDeque::new();
        for_each_step(self.job.moves, batch, ranks, |source, step| {
            self.table.prefetch(step.target as usize);
            waiting.push_back((source, step));
            let due = (waiting.len() > STEPS_IN_FLIGHT).then(|| waiting.pop_front()).flatten();
            due.map_or(Ok(()), |(source, step)| f(self, source, step))
        })?;
        waiting.into_iter().try_for_each(|(source, step)| f(self, source, step))
    }
}
