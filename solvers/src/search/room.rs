//! The memory for marks and tables, which is refused before a search starts if it is not there.

use super::job::Job;
use super::layers::Layers;
use super::marks::MOST_BITS;
use super::record::Findings;
use crate::base::error::Cause;
use crate::base::memory::has_room_for;
use crate::base::packed::Packed;
use permrank_runtime::{Error, RankInt};

/// The width of a new table.
pub(super) const TABLE_BITS: usize = 4;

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
pub(super) fn layers(states: usize, moves: usize) -> Result<Layers, Error> {
    Layers::new(states, moves).ok_or_else(|| too_large(&states, MOST_BITS))
}

/// Marks for the job's own states.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn layers_for(job: &Job<'_, '_>) -> Result<Layers, Error> {
    layers(states_with_marks(&job.states)?, job.moves.count())
}
