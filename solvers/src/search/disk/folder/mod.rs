//! A folder that a search has taken. `resuming` reads the levels of an earlier run, `levels` adds new ones, and `values` turns
//! them into distances.

mod levels;
mod resuming;
mod values;

use super::identity::Identity;
use super::inboxes::Inboxes;
use super::manifest::{Manifest, Standing};
use super::names::{Name, failed_at};
use super::shard::{ShardFiles, Site};
use crate::search::job::Job;
use crate::search::moves::Moves;
use crate::search::shards::budget::{Budget, Shares};
use crate::search::shards::layout::Ownership;
use crate::search::shards::team::Team;
use crate::table::store::StoreError;
use alloc::{format, vec::Vec};
use permrank_runtime::ErrorKind;
use std::path::Path;
use std::sync::Mutex;
use std::time::Instant;

pub(in crate::search) struct Folder<'s> {
    site: Site,
    ownership: Ownership,
    pub(in crate::search) budget: Budget,
    /// Whether it had levels from an earlier run.
    pub(in crate::search) is_resumed: bool,
    manifest: Manifest,
    identity: Identity,
    moves: &'s dyn Moves,
    counts: Vec<u64>,
    /// The states of the last level that are in this process's shards.
    own_len: usize,
    /// The number of witnesses that the levels have.
    witnesses: usize,
    standing: Standing,
    last_timed: Instant,
    /// Whether every finished level has been flushed.
    is_flushed: bool,
    /// Those of other processes stay empty.
    shards: Vec<Mutex<ShardFiles>>,
    /// The shards that have states in the last level, ascending.
    in_level: Vec<usize>,
    inboxes: Inboxes,
    shares: Shares,
}

/// Adds what may have gone wrong in a cluster to an error that calls its folder damaged.
fn with_advice(error: StoreError, team: &Team<'_>) -> StoreError {
    if error.kind() != ErrorKind::Damaged || !team.is_cluster() {
        return error;
    }
    error.reworded(format!(
        "{error}. Unless all processes share the folder, the search can go on only with the same number of processes, each on the machine that it had"
    ))
}

impl<'s> Folder<'s> {
    /// Takes the folder for this search, with any levels that it has. A folder that is refused stays as it was.
    pub(in crate::search) fn open(
        path: &Path,
        (identity, is_checked): (Identity, bool),
        mut budget: Budget,
        job: &mut Job<'s, '_>,
        team: &Team<'_>,
    ) -> Result<Self, StoreError> {
        // A long search must not lose its files if the program changes its directory.
        let path = &std::path::absolute(path).map_err(failed_at(path))?;
        let (manifest, stored) =
            Manifest::take(path, team).map_err(|error| with_advice(error, team))?;
        if let Some(stored) = &stored {
            identity.require_same(&stored.identity, is_checked).map_err(|error| error.at(path))?;
            budget = budget.with_layout(stored.layout)?;
        }

        let shards = budget.layout.shards();
        let keeps_levels = identity.keeps_levels;
        let mut folder = Self {
            site: Site { folder: path.into(), layout: budget.layout, keeps_levels },
            ownership: team.ownership,
            budget,
            is_resumed: stored.is_some(),
            manifest,
            identity,
            moves: job.moves,
            counts: Vec::new(),
            own_len: 0,
            witnesses: 0,
            standing: Standing::default(),
            last_timed: Instant::now(),
            is_flushed: false,
            shards: (0..shards).map(|_| Mutex::default()).collect(),
            in_level: Vec::new(),
            inboxes: Inboxes::default(),
            shares: Shares::default(),
        };
        match stored {
            Some(stored) => {
                folder.resume(stored, job, team).map_err(|error| with_advice(error, team))?
            }
            None => folder.manifest.clear(false)?,
        }
        folder.drop_unfinished()?;
        Ok(folder)
    }

    /// Calls `f` with the name of each file of this process's shards.
    fn for_each_own(
        &self,
        mut f: impl FnMut(Name) -> Result<(), StoreError>,
    ) -> Result<(), StoreError> {
        let own = |name: Name| if self.ownership.owns(name.shard()) { f(name) } else { Ok(()) };
        Name::for_each_in(&self.site.folder, own)
    }

    /// Frees the memory and the disk that only the posts need.
    pub(in crate::search) fn drop_posts(&mut self) -> Result<(), StoreError> {
        self.inboxes = Inboxes::default();
        self.for_each_own(|name| match name {
            Name::Posts { .. } => name.remove_from(&self.site.folder),
            _ => Ok(()),
        })
    }

    /// Leaves the finished levels for a later run, or nothing if there are none. It frees what it can of the rest, since
    /// the disk may be full.
    pub(in crate::search) fn leave(self, team: &Team<'_>) -> Result<(), StoreError> {
        let Some(last) = self.counts.len().checked_sub(1) else { return self.remove(team) };
        self.for_each_own(|name| match name {
            Name::Seen { distance, .. } | Name::Levels { distance, .. }
                if distance as usize <= last =>
            {
                Ok(())
            }
            _ => name.remove_from(&self.site.folder),
        })?;
        // The lock lasts until no process touches a file.
        team.wait()
    }

    /// Removes all the search's files. The manifest says first that they mean nothing, and goes last.
    pub(in crate::search) fn remove(mut self, team: &Team<'_>) -> Result<(), StoreError> {
        self.manifest.clear(self.is_flushed)?;
        let folder = &self.site.folder;
        team.wait()?;
        self.for_each_own(|name| name.remove_from(folder))?;
        team.wait()?;
        // A folder that is not shared may have files that a killed run left, of a shard that now has another owner.
        Name::for_each_in(folder, |name| name.remove_from(folder))?;
        team.wait()?;
        self.manifest.remove()
    }
}
