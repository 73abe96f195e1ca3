//! Setting up a search that has marks for every state.

use super::job::Job;
use super::layers::Layers;
use super::marks::MOST_BITS;
use super::record::{Checkpoint, Findings, Projection, Purpose, Record};
use super::unfolded;
use crate::base::error::Cause;
use crate::base::memory::has_room_for;
use crate::base::packed::Packed;
use alloc::vec::Vec;
use permrank_runtime::{Error, RankInt};

/// The width of a new table.
const TABLE_BITS: usize = 4;

/// The count as a length, if there is memory for so many bits each and for so many bytes `besides`. Half a bit is
/// for the lists of thin levels, which can do without it.
fn fitting(count: &impl RankInt, bits: usize, besides: u128) -> Result<usize, Error> {
    let fits =
        |&states: &usize| has_room_for(states as u128 * (2 * bits as u128 - 1) / 16 + besides);
    count.to_usize().filter(fits).ok_or_else(|| too_large(count, bits))
}

fn too_large(count: &impl RankInt, bits: usize) -> Error {
    Cause::SearchTooLarge { states: count.to_number(), bits }.into()
}

#[cfg_attr(debug_assertions, inline)]
fn with_table(len: usize) -> Result<Findings, Error> {
    let table = Packed::empty(len, TABLE_BITS).ok_or_else(|| too_large(&len, TABLE_BITS))?;
    Ok(Findings { table: Some(table), ..Findings::default() })
}

/// Where moves have costs, the table has marks of its own, for the same states.
const SAME_STATES: Projection<'static> = &|ranks| Ok(ranks.len());

/// The number of states, if there is memory for their marks.
pub(super) fn states_with_marks(count: &impl RankInt) -> Result<usize, Error> {
    fitting(count, MOST_BITS, 0)
}

/// With an empty table of the search's own states.
pub(super) fn empty_findings(count: &impl RankInt, has_costs: bool) -> Result<Findings, Error> {
    let marks = if has_costs { 2 * MOST_BITS } else { MOST_BITS };
    with_table(fitting(count, marks + TABLE_BITS, 0)?)
}

/// With an empty table of `count` states that are not the search's own.
pub(super) fn empty_findings_for(
    count: &impl RankInt,
    own: &impl RankInt,
) -> Result<Findings, Error> {
    let marks = states_with_marks(own)? as u128 * 5 / 16;
    with_table(fitting(count, MOST_BITS + TABLE_BITS, marks)?)
}

#[cfg_attr(debug_assertions, inline)]
fn layers(states: usize, moves: usize) -> Result<Layers, Error> {
    Layers::new(states, moves).ok_or_else(|| too_large(&states, MOST_BITS))
}

/// Marks for the job's own states.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn layers_for(job: &Job<'_, '_>) -> Result<Layers, Error> {
    layers(states_with_marks(&job.states)?, job.moves.count())
}

/// Searches on from these findings. After an error they are whole up to their depth.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn go_on(
    job: &mut Job<'_, '_>,
    starts: &[u128],
    findings: &mut Findings,
    purpose: Purpose<'_>,
    checkpoint: Checkpoint<'_>,
) -> Result<(), Error> {
    let starts: Vec<usize> = starts.iter().map(|&rank| rank as usize).collect();
    if let Some(outcome) = unfolded::search(job, &starts, findings, purpose, checkpoint) {
        return outcome;
    }

    let projection = purpose.projection().or_else(|| job.moves.have_costs().then_some(SAME_STATES));
    let table_marks = match (&findings.table, projection) {
        (Some(table), Some(projection)) => Some((layers(table.len, 1)?, projection)),
        _ => None,
    };
    (job.method.with_marks)(
        job,
        &starts,
        &mut Record { findings, table_marks, expected: purpose.expected() },
        checkpoint,
    )
}
