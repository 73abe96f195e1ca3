//! A folder that a search has taken. `resuming` reads the levels of an earlier run, and `levels` adds new ones.

mod levels;
mod resuming;

use super::identity::Identity;
use super::inboxes::Inboxes;
use super::manifest::{Manifest, Standing};
use super::names::Name;
use super::shard::{ShardFiles, Site};
use crate::base::threads::locked;
use crate::search::job::Job;
use crate::search::moves::Moves;
use crate::search::shards::budget::{Budget, Shares};
use crate::search::shards::piece::Piece;
use crate::table::store::StoreError;
use alloc::vec::Vec;
use std::path::Path;
use std::sync::Mutex;
use std::time::Instant;

pub(super) struct Folder<'s> {
    pub(super) site: Site,
    pub(super) budget: Budget,
    /// Whether it had levels from an earlier run.
    pub(super) is_resumed: bool,
    manifest: Manifest,
    identity: Identity,
    moves: &'s dyn Moves,
    counts: Vec<u64>,
    /// The number of witnesses that the levels have.
    witnesses: usize,
    standing: Standing,
    last_timed: Instant,
    /// Whether every finished level has been flushed.
    is_flushed: bool,
    shards: Vec<Mutex<ShardFiles>>,
    /// The shards that have states in the last level, ascending.
    in_level: Vec<usize>,
    inboxes: Inboxes,
    pub(super) shares: Shares,
}

impl<'s> Folder<'s> {
    /// Takes the folder for this search, with any levels that it has. A folder that is refused stays as it was.
    pub(super) fn open(
        path: &Path,
        (identity, is_checked): (Identity, bool),
        mut budget: Budget,
        job: &mut Job<'s, '_>,
    ) -> Result<Self, StoreError> {
        let mut manifest = Manifest::lock(path)?;
        let stored = manifest.read(path)?;
        if let Some(stored) = &stored {
            identity.require_same(&stored.identity, is_checked).map_err(|error| error.at(path))?;
            budget = budget.with_layout(stored.layout)?;
        }

        let shards = budget.layout.shards();
        let keeps_levels = identity.keeps_levels;
        let mut folder = Self {
            site: Site { folder: path.into(), layout: budget.layout, keeps_levels },
            budget,
            is_resumed: stored.is_some(),
            manifest,
            identity,
            moves: job.moves,
            counts: Vec::new(),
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
            Some(stored) => folder.resume(stored, job)?,
            None => folder.manifest.clear(false)?,
        }
        folder.drop_unfinished()?;
        Ok(folder)
    }

    /// Frees the memory and the disk that only the posts need.
    pub(super) fn drop_posts(&mut self) -> Result<(), StoreError> {
        self.inboxes = Inboxes::default();
        let folder = &self.site.folder;
        Name::for_each_in(folder, |name| match name {
            Name::Posts { .. } => name.remove_from(folder),
            _ => Ok(()),
        })
    }

    /// Leaves the finished levels for a later run, or nothing if there are none. It frees what it can of the rest, since
    /// the disk may be full.
    pub(super) fn leave(self) -> Result<(), StoreError> {
        let Some(last) = self.counts.len().checked_sub(1) else { return self.remove() };
        let folder = &self.site.folder;
        Name::for_each_in(folder, |name| match name {
            Name::Seen { distance, .. } | Name::Levels { distance, .. }
                if distance as usize <= last =>
            {
                Ok(())
            }
            _ => name.remove_from(folder),
        })
    }

    /// Removes all the search's files. The manifest says first that they mean nothing, and goes last.
    pub(super) fn remove(mut self) -> Result<(), StoreError> {
        self.manifest.clear(self.is_flushed)?;
        let folder = &self.site.folder;
        Name::for_each_in(folder, |name| name.remove_from(folder))?;
        self.manifest.remove()
    }

    /// Calls `f` with the distance and the piece of each record of a shard's levels.
    pub(super) fn for_each_kept(
        &self,
        shard: usize,
        f: impl FnMut(u32, &Piece),
    ) -> Result<(), StoreError> {
        locked(&self.shards[shard]).for_each_kept((&self.site, shard), f)
    }
}
