//! A checked search on classes, made as a plain search of all their members.
//!
//! Testing each member's moves against those of the least member takes an image for each move. The *unfolded* search
//! only ranks each member once. It finds the true distances of the members, and shows that each level is made of whole
//! classes:
//!
//! ```text
//! for each state of the level:
//!     add the hash of its class to the balance
//!     if it is a least member:
//!         record its class, and subtract that hash once for each member of the class
//! the balance must be 0
//! ```
//!
//! It needs marks for every member. If those do not fit, or if anything goes wrong, the search starts again on the classes.
//! That search is slower, but it can name the symmetry and the move at fault.

use super::audit::Audit;
use super::job::Job;
use super::layers::Layers;
use super::marks::MOST_BITS;
use super::method::Method;
use super::moves::Moves;
use super::moves::orbits::{Orbits, Sorted};
use super::progress::Reporter;
use super::record::{Checkpoint, Findings, Purpose, Record};
use crate::base::error::Cause;
use crate::base::memory::{has_room_for, try_push};
use crate::base::scatter::mixed;
use crate::base::threads::locked;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Error, ErrorKind};
use std::sync::Mutex;

/// Progress is reported each time that this many more states have been ranked.
const STATES_PER_REPORT: usize = 1 << 16;

/// Gives `None` if the classes must be searched. The findings are then as they were, or empty.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn search(
    method: Method,
    job: &mut Job<'_, '_>,
    starts: &[usize],
    findings: &mut Findings,
    purpose: Purpose<'_>,
    checkpoint: Checkpoint<'_>,
) -> Option<Result<(), Error>> {
    if !job.audit.is_worth_unfolding() {
        return None;
    }
    let (moves, orbits) = job.moves.unfolded()?;

    // As much again is left free, since this search can do without its marks and the rest of the program may not.
    let members =
        orbits.plain_len().filter(|&len| has_room_for(2 * len as u128 * MOST_BITS as u128 / 8))?;
    // With costs a level is expanded before it is whole, so a move might be made on a state that the filter leaves out.
    if moves.have_costs() && orbits.has_filter() {
        return None;
    }

    // A table of classes cannot restore the marks of their members, so a search that goes on from one starts again.
    if let Some(depth) = findings.depth {
        job.reporter.start_level(depth as usize, findings.reached() as usize, 0);
        job.reporter.begin_again();
        findings.clear();
    }

    let unfolded = Unfolded {
        method,
        job,
        moves: &*moves,
        orbits,
        members,
        balance: Mutex::new(0),
        folded: AtomicUsize::new(0),
        classes: AtomicUsize::new(0),
    };
    match unfolded.run(starts, findings, purpose, checkpoint) {
        Ok(true) => return Some(Ok(())),
        Err(error) if error.kind() == ErrorKind::Stopped => {
            return Some(Err(job.reporter.stopped()));
        }
        // The rank in this error is that of a class. Any other may name a plain rank, which the user does not know.
        Err(error) if error.kind() == ErrorKind::Inconsistent && purpose.expected().is_some() => {
            return Some(Err(error));
        }
        Ok(false) | Err(_) => {}
    }

    findings.clear();
    job.reporter.begin_again();
    None
}

struct Unfolded<'u, 's, 'a> {
    method: Method,
    /// The search on the classes.
    job: &'u Job<'s, 'a>,
    /// Its moves, on plain ranks.
    moves: &'u dyn Moves,
    orbits: &'u dyn Orbits,
    /// The number of plain ranks.
    members: usize,
    balance: Mutex<u64>,
    /// The number of plain states found.
    folded: AtomicUsize,
    /// The number of classes found.
    classes: AtomicUsize,
}

#[inline(always)]
fn hash(class: usize) -> u64 {
    mixed(class as u64 + 1)
}

impl Unfolded<'_, '_, '_> {
    /// Says whether every level was made of whole classes.
    #[cfg_attr(debug_assertions, inline)]
    fn run(
        &self,
        starts: &[usize],
        findings: &mut Findings,
        purpose: Purpose<'_>,
        checkpoint: Checkpoint<'_>,
    ) -> Result<bool, Error> {
        let Self { job, moves, .. } = *self;
        let reached = || self.classes.load(Relaxed);
        let relay = job.reporter.relay(&reached);
        let states = self.members as u128;
        // Going backward makes moves on every plain state.
        let is_reversible = job.is_reversible && !self.orbits.has_filter();
        let mut plain_job = Job {
            moves,
            states,
            is_reversible,
            is_surely_reversible: is_reversible && job.is_surely_reversible,
            depth: job.depth,
            audit: Audit::new(moves, states, is_reversible, true)?,
            reporter: Reporter::new(relay.as_ref(), states),
        };

        let projection = |ranks: &mut [usize]| {
            let len = self.fold(ranks)?;
            purpose.projection().map_or(Ok(len), |coarser| coarser(&mut ranks[..len]))
        };
        let entries = findings.table.as_ref().map_or(job.states as usize, |table| table.len);
        let Some(table_marks) = Layers::new(entries, 1) else { return Ok(false) };
        let table_marks = Some((table_marks, &projection as _));
        let mut record = Record { findings, table_marks, expected: purpose.expected() };

        let is_balanced = || *locked(&self.balance) == 0;
        let mut is_whole = true;
        let outcome = (self.method.with_marks)(
            &mut plain_job,
            &self.members_of(starts)?,
            &mut record,
            &mut |findings| {
                is_whole = is_balanced();
                is_whole && checkpoint(findings)
            },
        );
        if !is_whole {
            return Ok(false);
        }

        // Under a filter, plain states are left over when every class has been reached.
        findings.is_complete |= outcome.is_ok() && reached() as u128 == job.states;
        outcome.map(|()| true)
    }

    /// Gives the plain ranks of all the members of these classes.
    #[cfg_attr(debug_assertions, inline)]
    fn members_of(&self, classes: &[usize]) -> Result<Vec<usize>, Error> {
        let no_room = Cause::SearchTooLarge { states: self.members.to_number(), bits: MOST_BITS };
        let mut members = Vec::new();
        for &class in classes {
            for symmetry in 0..self.job.moves.untested_symmetries() {
                try_push(&mut members, self.orbits.plain_image(class, symmetry)?).ok_or(no_room)?;
                if members.len().is_multiple_of(STATES_PER_REPORT) {
                    self.job.reporter.add(0, 0)?;
                }
            }
        }
        Ok(members)
    }

    /// Takes a batch of a level's plain ranks into the balance, and puts the classes of its least members in their place.
    /// Returns how many those are.
    #[cfg_attr(debug_assertions, inline)]
    fn fold(&self, ranks: &mut [usize]) -> Result<usize, Error> {
        let Sorted { least, others } = self.orbits.classes_of(ranks)?;
        let mut change = others.iter().fold(0u64, |sum, &class| sum.wrapping_add(hash(class)));
        for (rank, &(class, size)) in ranks.iter_mut().zip(&least) {
            change = change.wrapping_sub(hash(class).wrapping_mul(size as u64 - 1));
            *rank = class;
        }

        let mut balance = locked(&self.balance);
        *balance = balance.wrapping_add(change);
        drop(balance);

        // The plain search reports only while it makes moves, so this keeps it possible to stop.
        let before = self.folded.fetch_add(ranks.len(), Relaxed);
        if before % STATES_PER_REPORT + ranks.len() >= STATES_PER_REPORT {
            self.job.reporter.add(0, 0)?;
        }
        self.classes.fetch_add(least.len(), Relaxed);
        Ok(least.len())
    }
}
