//! Proving that a stored table has the distances of these moves and starts.
//!
//! Any proof must make every move on every state, which is all that a search does. So the proof is a search that writes
//! no table. Each state that it finds must have that distance in the stored table, and each level must have as many states.

use crate::base::error::Cause;
use crate::search::dense;
use crate::search::job::Job;
use crate::search::method::Method;
use crate::search::moves::{Moves, steps_from};
use crate::search::record::{Findings, Notes, Purpose};
use permrank_runtime::Error;

/// Refuses a table whose starts are others. No digest of the moves covers them.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn require_starts(
    moves: &dyn Moves,
    starts: &[u128],
    stored: &Findings,
    notes: &Notes,
) -> Result<(), Error> {
    let Some(table) = &stored.table else { return Ok(()) };
    let are_same = notes.starts == stored.notes(starts, moves).starts
        && starts.is_empty() == stored.tally.is_empty()
        && starts.iter().all(|&rank| table.get(rank as usize) == Some(0));
    if are_same { Ok(()) } else { Err(Cause::OtherStarts.into()) }
}

/// Searches as deep as the table goes, and compares. It returns the greatest cost of a move, if the moves have costs.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn prove(
    method: Method,
    mut job: Job<'_, '_>,
    starts: &[u128],
    stored: &Findings,
) -> Result<Option<u32>, Error> {
    let unexpanded = stored.unexpanded_distance(job.moves).map(|distance| distance as u32);
    job.depth = unexpanded.or_else(|| stored.partial_depth());
    job.reporter.start_checking();

    let Some(table) = &stored.table else { return Ok(None) };
    let mut found = Findings::default();
    dense::go_on(method, &mut job, starts, &mut found, Purpose::Proving(table), &mut |_| true)?;

    // Each state that was found is in the table, so only the table can have a level too many or too large.
    let mut levels = stored.tally.iter().enumerate();
    match levels.find(|&(index, level)| found.tally.get(index) != Some(level)) {
        Some((_, &(distance, _))) => Err(Cause::OtherLevel { distance }.into()),
        None => Ok(found.greatest_cost),
    }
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
