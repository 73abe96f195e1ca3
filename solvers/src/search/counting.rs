//! Counting the states at each distance, in memory for those that are reached.
//!
//! The search starts with a set of ranks. Before that outgrows marks for every state, it starts again with
//! marks. It has then reached so small a part of the space that under 1% of the work is repeated.

use super::job::Job;
use super::method::Method;
use super::record::{Findings, Purpose, Tally};
use super::{dense, room};
use permrank_runtime::Error;

/// The set gives way when it has one state in so many. With costs, each of its states takes more.
const STATES_PER_KEY: u128 = 1024;
const STATES_PER_KEY_WITH_COSTS: u128 = 4096;

/// Where there is no depth to end a search whose marks do not fit, these end it soon.
const TRIAL_STATES: usize = 1 << 18;
const TRIAL_MOVES: usize = 1 << 26;

#[cfg_attr(debug_assertions, inline)]
pub(super) fn tally(
    method: Method,
    job: &mut Job<'_, '_>,
    starts: &[u128],
) -> Result<Tally, Error> {
    let per_key = if job.moves.have_costs() { STATES_PER_KEY_WITH_COSTS } else { STATES_PER_KEY };
    let most_keys = usize::try_from(job.states / per_key).unwrap_or(usize::MAX);

    // Asking whether the marks fit reserves all their memory for a moment, which a small search is spared.
    let trial = TRIAL_STATES.min(TRIAL_MOVES / job.moves.count().max(1));
    if job.depth.is_none() && trial < most_keys {
        if let Some(tally) = with_set(method, job, starts, trial)? {
            return Ok(tally);
        }
        room::states_with_marks(&job.states)?;
    }
    if let Some(tally) = with_set(method, job, starts, most_keys)? {
        return Ok(tally);
    }

    match room::states_with_marks(&job.states) {
        Ok(_) => {
            let mut findings = Findings::default();
            dense::go_on(method, job, starts, &mut findings, Purpose::Own, &mut |_| true)?;
            Ok(findings.tally)
        }
        Err(error) if job.depth.is_some() => {
            with_set(method, job, starts, usize::MAX)?.ok_or(error)
        }
        Err(error) => Err(error),
    }
}

/// `None` if it reaches more than `most` states.
#[cfg_attr(debug_assertions, inline)]
fn with_set(
    method: Method,
    job: &mut Job<'_, '_>,
    starts: &[u128],
    most: usize,
) -> Result<Option<Tally>, Error> {
    if starts.len() > most {
        return Ok(None);
    }
    let tally = (method.with_set)(job, starts, most)?;
    job.reporter.begin_again();
    Ok(tally)
}
