//! Setting up a search that has marks for every state.

use super::job::Job;
use super::method::Method;
use super::record::{Checkpoint, Findings, Projection, Purpose, Record};
use super::{room, unfolded};
use alloc::vec::Vec;
use permrank_runtime::Error;

/// Where moves have costs, the table has marks of its own, for the same states.
const SAME_STATES: Projection<'static> = &|ranks| Ok(ranks.len());

/// Searches on from these findings. After an error they are whole up to their depth.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn go_on(
    method: Method,
    job: &mut Job<'_, '_>,
    starts: &[u128],
    findings: &mut Findings,
    purpose: Purpose<'_>,
    checkpoint: Checkpoint<'_>,
) -> Result<(), Error> {
    let starts: Vec<usize> = starts.iter().map(|&rank| rank as usize).collect();
    if let Some(outcome) = unfolded::search(method, job, &starts, findings, purpose, checkpoint) {
        return outcome;
    }

    let projection = purpose.projection().or_else(|| job.moves.have_costs().then_some(SAME_STATES));
    let table_marks = match (&findings.table, projection) {
        (Some(table), Some(projection)) => Some((room::layers(table.len, 1)?, projection)),
        _ => None,
    };
    (method.with_marks)(
        job,
        &starts,
        &mut Record { findings, table_marks, expected: purpose.expected() },
        checkpoint,
    )
}
