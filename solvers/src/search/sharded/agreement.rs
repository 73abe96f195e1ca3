//! Making sure that all processes were given the same search, before it begins.

use crate::base::scatter::fingerprint;
use crate::search::batch::BATCH;
use crate::search::disk::identity::Identity;
use crate::search::job::Job;
use crate::search::moves::for_each_step;
use crate::search::shards::team::Team;
use crate::table::store::StoreError;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use permrank_runtime::{Error, ErrorKind};

/// Moves that have no digest are compared on a batch of states, or on as many as make this many moves.
const MOST_COMPARED_MOVES: usize = 1 << 16;

/// Refuses a process whose ranker is not that of the first.
pub(super) fn require_same_ranker(identity: &Identity, team: &Team<'_>) -> Result<(), StoreError> {
    let own = &identity.numbering;
    let first = team.of_first(own.clone().into_bytes())?;
    if first != own.as_bytes() {
        let first = String::from_utf8_lossy(&first);
        let message = format_args!(
            "it was given another ranker than process 0\n    there: {first}\n    here:  {own}"
        );
        return Err(StoreError::new(ErrorKind::WrongNumbering, message));
    }
    require_same("a ranker with another count", identity.states, team)
}

/// Refuses a process whose `own` value is not that of the first. `what` says what it would then have been given.
pub(super) fn require_same(what: &str, own: u64, team: &Team<'_>) -> Result<(), StoreError> {
    if team.gather(own)?[0] != own {
        let message =
            format_args!("it was given {what} than process 0, but all must make the same call");
        return Err(StoreError::new(ErrorKind::Inconsistent, message));
    }
    Ok(())
}

/// Hashes the moves from the states nearest to the starts. The search would make all those moves too.
pub(super) fn hash_of_first_moves(job: &Job<'_, '_>, starts: &[u128]) -> Result<u64, Error> {
    let most = (MOST_COMPARED_MOVES / job.moves.count().max(1)).clamp(1, BATCH);
    let mut level: Vec<u128> = starts.iter().copied().take(most).collect();
    let mut seen: BTreeSet<u128> = level.iter().copied().collect();
    let mut batch = job.moves.batch();
    let mut hash = 0;
    let mut distance = 1;
    while !level.is_empty() && job.wants(distance) {
        let mut next = Vec::new();
        for_each_step(job.moves, &mut *batch, &level, |place, step| {
            hash = fingerprint([hash, level[place] as u64, step.target as u64].into_iter());
            if seen.len() < most && seen.insert(step.target) {
                next.push(step.target);
            }
            Ok(())
        })?;
        level = next;
        distance += 1;
    }
    Ok(hash)
}
