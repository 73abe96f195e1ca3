//! The keeper whose shards are files in a folder.

use super::identity::{Identity, Witnesses, other_search};
use super::inboxes::{Inboxes, locked};
use super::manifest::{Manifest, Standing, Stored};
use super::names::{Name, failed_at};
use super::records::RecordReader;
use super::shard::{ShardFiles, Site};
use crate::base::error::Cause;
use crate::base::memory::try_push;
use crate::base::scatter::scattered;
use crate::base::threads::ShareTasks;
use crate::search::job::Job;
use crate::search::moves::Moves;
use crate::search::progress::Reporter;
use crate::search::shards::budget::{Budget, Shares};
use crate::search::shards::keeper::{Keeper, Pieces};
use crate::search::shards::piece::Piece;
use crate::search::shards::posts::Outboxes;
use crate::table::store::StoreError;
use alloc::{boxed::Box, format, vec::Vec};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::{Error, ErrorKind};
use std::fs::File;
use std::path::Path;
use std::sync::Mutex;
use std::time::Instant;

/// A search that has taken this many milliseconds flushes each level to the disk, so that a power cut loses no more than a
/// kill. A shorter one would spend most of its time on that.
const UNFLUSHED_MILLISECONDS: u64 = 60_000;

/// Settling fewer shards than this, with less than a parcel each, does not pay for a thread.
const SHARDS_WORTH_A_THREAD: usize = 32;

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

/// What one thread has done by settling shards.
#[derive(Default)]
struct Change {
    found: u64,
    /// It is to be added to the hash of all files.
    hash: u64,
    in_level: Vec<usize>,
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

    /// Reads every file that counts, and writes nothing.
    fn resume(&mut self, stored: Stored, job: &mut Job<'_, '_>) -> Result<(), StoreError> {
        let Stored { counts, witnesses, standing, .. } = stored;
        let path = &self.site.folder;
        let deepest = counts.iter().rposition(|&count| count > 0).unwrap_or(0);
        if !job.wants(deepest as u64) {
            let difference = format!("it has reached the distance {deepest}, past that of `up_to`");
            return Err(other_search(&difference).at(path));
        }
        for witnesses in witnesses {
            self.witnesses += witnesses.ranks.len();
            witnesses.require_same(self.moves).map_err(|error| error.at(path))?;
        }

        let last = (counts.len() - 1) as u32;
        Name::for_each_in(path, |name| {
            if let Name::Seen { shard, distance } | Name::Levels { shard, distance } = name
                && let Some(files) = self.shards.get(shard).filter(|_| distance <= last)
            {
                locked(files).note_generation(distance);
            }
            Ok(())
        })?;

        // Reading may take long. If another level is to come, the callback is told that it has begun, and can stop it.
        let reached = counts.iter().sum::<u64>() as usize;
        let has_next = job.wants(counts.len() as u64) && reached < self.site.layout.states;
        job.reporter.start_level(counts.len(), reached, 1);
        let mut flaw = None;
        let mut hash = 0u64;
        for (shard, files) in self.shards.iter().enumerate() {
            let files = &mut *locked(files);
            if files.recover((&self.site, shard), last, &mut flaw)? {
                self.in_level.push(shard);
                if has_next {
                    job.reporter.add(0, 0)?;
                }
            }
            hash = hash.wrapping_add(files.hash());
        }
        if hash != standing.files_hash {
            let message = "the folder is damaged: a file of the search is missing, cut short or from another search";
            return Err(
                flaw.unwrap_or_else(|| StoreError::new(ErrorKind::Damaged, message).at(path))
            );
        }

        self.counts = counts;
        self.standing = standing;
        Ok(())
    }

    /// Cuts each file back to what counts, and removes those of which nothing does.
    fn drop_unfinished(&self) -> Result<(), StoreError> {
        let folder = &self.site.folder;
        Name::for_each_in(folder, |name| {
            let own = |files: &Mutex<ShardFiles>| {
                locked(files).all(name.shard()).find(|&(other, _)| other == name)
            };
            let Some((_, extent)) = self.shards.get(name.shard()).and_then(own) else {
                return name.remove_from(folder);
            };
            let path = name.path_in(folder);
            let file = File::options().write(true).open(&path);
            file.and_then(|file| file.set_len(extent.len)).map_err(failed_at(&path))
        })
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

    /// Chooses some states of the last level, which has just been expanded.
    fn witnesses(&self) -> Result<Witnesses, StoreError> {
        let len = self.counts.last().map_or(0, |&len| len);
        let wanted = Witnesses::wanted(self.moves, len, self.witnesses);
        if wanted == 0 {
            return Ok(Witnesses::default());
        }

        let mut indices =
            (0..wanted).map(|index| scattered(index, wanted, &(len as usize))).peekable();
        let mut ranks = Vec::new();
        let mut before = 0;
        for piece in self.level() {
            let piece = piece?;
            while let Some(index) = indices.next_if(|&index| index < before + piece.states) {
                ranks.push(piece.rank_at(index - before) as u128);
            }
            before += piece.states;
        }
        Ok(Witnesses::new(self.moves, ranks)?)
    }

    /// Settles one shard. Returns how many states are new.
    fn settle_shard(
        &self,
        shard: usize,
        outboxes: &[Outboxes],
        change: &mut Change,
    ) -> Result<usize, StoreError> {
        let mut posted = self.inboxes.take_posts(&self.site, shard)?;
        for outboxes in outboxes {
            posted.add_own_posts(outboxes.posts_for(shard));
        }

        let mut seen = self.inboxes.empty_bitmap();
        let files = &mut *locked(&self.shards[shard]);
        let before = files.hash();
        let distance = self.counts.len() as u32;
        let found = files.settle((&self.site, shard), distance, [&mut posted, &mut seen])?;
        self.inboxes.give_back(posted);
        self.inboxes.give_back(seen);

        change.found += found as u64;
        change.hash = change.hash.wrapping_add(files.hash().wrapping_sub(before));
        change.in_level.extend((found > 0).then_some(shard));
        Ok(found)
    }

    /// Has the system write what the manifest is about to name. Only the `settled` shards have changed in this level.
    fn flush(&mut self, settled: &[usize]) -> Result<(), StoreError> {
        let flush =
            |shard: usize| locked(&self.shards[shard]).flush(&self.site, shard, self.is_flushed);
        if self.is_flushed {
            settled.iter().copied().try_for_each(flush)?;
        } else {
            (0..self.shards.len()).try_for_each(flush)?;
        }
        // Not every system can flush a folder.
        _ = File::open(&self.site.folder).and_then(|folder| folder.sync_all());
        self.is_flushed = true;
        Ok(())
    }

    /// Makes the level count, for this run and for any later one.
    fn finish_level(
        &mut self,
        count: u64,
        witnesses: &Witnesses,
        settled: &[usize],
    ) -> Result<(), StoreError> {
        let taken = self.last_timed.elapsed().as_millis() as u64;
        self.last_timed += core::time::Duration::from_millis(taken);
        self.standing.milliseconds += taken;
        if self.standing.milliseconds >= UNFLUSHED_MILLISECONDS {
            self.flush(settled)?;
        }

        // First, since the manifest may have the level even if its writing fails.
        let len = self.counts.len() as u64 + 1;
        try_push(&mut self.counts, count)
            .ok_or_else(|| Error::from(Cause::TooManyDistances { len }))?;
        let search = (&self.identity, self.site.layout);
        self.manifest.add_level(search, (count, witnesses), self.standing, self.is_flushed)?;
        self.witnesses += witnesses.ranks.len();
        settled
            .iter()
            .try_for_each(|&shard| locked(&self.shards[shard]).remove_replaced(&self.site, shard))
    }
}

impl Keeper for Folder<'_> {
    fn counts(&self) -> &[u64] {
        &self.counts
    }

    fn prepare(&mut self, shares: Shares) {
        self.shares = shares;
        self.inboxes = Inboxes::new(self.site.layout, shares);
    }

    fn level(&self) -> Pieces<'_> {
        let mut shards = self.in_level.iter();
        let mut reader: Option<RecordReader> = None;
        let mut next = move || loop {
            let mut piece = Piece::default();
            if reader.as_mut().map_or(Ok(None), |reader| reader.read(&mut piece))?.is_some() {
                return Ok(Some(piece));
            }
            let Some(&shard) = shards.next() else { return Ok(None) };
            reader = locked(&self.shards[shard]).last_level(&self.site, shard)?;
        };
        Box::new(core::iter::from_fn(move || next().transpose()))
    }

    fn deliver(&self, shard: usize, parcel: &[u32]) -> Result<(), StoreError> {
        self.inboxes.deliver(&self.site, shard, parcel)
    }

    fn settle(
        &mut self,
        outboxes: &[Outboxes],
        reporter: &Reporter<'_, '_>,
    ) -> Result<(), StoreError> {
        let witnesses = self.witnesses()?;
        let undelivered = outboxes.iter().flat_map(|outboxes| outboxes.used().iter().copied());
        let (settled, has_parcels) = self.inboxes.take_shards(undelivered);

        let helpers = Helpers::when(
            self.shares.threads > 1 && (has_parcels || settled.len() >= SHARDS_WORTH_A_THREAD),
        );
        // Each thread is one task, since the budget may allow fewer than there are helpers.
        let next = AtomicUsize::new(0);
        let changes = helpers.map(0..self.shares.threads.min(settled.len()), |_| {
            let mut change = Change::default();
            while let Some(&shard) = settled.get(next.fetch_add(1, Relaxed)) {
                let found = self.settle_shard(shard, outboxes, &mut change);
                found
                    .and_then(|found| Ok(reporter.add(0, found)?))
                    .inspect_err(|_| next.store(settled.len(), Relaxed))?;
            }
            Ok::<_, StoreError>(change)
        })?;

        let mut count = 0;
        self.in_level.clear();
        for Change { found, hash, in_level } in changes {
            count += found;
            self.standing.files_hash = self.standing.files_hash.wrapping_add(hash);
            self.in_level.extend(in_level);
        }
        self.in_level.sort_unstable();
        self.finish_level(count, &witnesses, &settled)
    }
}
