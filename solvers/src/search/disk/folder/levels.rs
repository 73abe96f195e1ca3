//! The folder as a keeper: it lends the last level, settles the next, and makes that count.

use super::Folder;
use crate::base::error::Cause;
use crate::base::memory::try_grow;
use crate::base::threads::{ShareTasks, locked};
use crate::search::disk::identity::Witnesses;
use crate::search::disk::inboxes::Inboxes;
use crate::search::disk::records::RecordReader;
use crate::search::progress::Reporter;
use crate::search::shards::budget::Shares;
use crate::search::shards::keeper::{Keeper, Pieces, WriteValues};
use crate::search::shards::piece::{Piece, Sample};
use crate::search::shards::posts::Outboxes;
use crate::search::shards::team::Team;
use crate::table::store::StoreError;
use alloc::{boxed::Box, vec::Vec};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use core::time::Duration;
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;
use std::fs::File;

/// A search that has taken this many milliseconds flushes each level to the disk, so that a power cut loses no more than a
/// kill. A shorter one would spend most of its time on that.
const UNFLUSHED_MILLISECONDS: u64 = 60_000;

/// Settling fewer shards than this, with less than a parcel each, does not pay for a thread.
const SHARDS_WORTH_A_THREAD: usize = 32;

/// What one thread has done by settling shards.
#[derive(Default)]
struct Change {
    found: usize,
    /// It is to be added to the hash of all files.
    hash: u64,
    in_level: Vec<usize>,
}

impl Folder<'_> {
    /// Chooses some states of the last level, which has just been expanded. Only the first process has any use for them.
    fn witnesses(&self, team: &Team<'_>) -> Result<Witnesses, StoreError> {
        let wanted = Witnesses::wanted(self.moves, self.own_len as u64, self.witnesses);
        if wanted == 0 || !team.is_first() {
            return Ok(Witnesses::default());
        }

        let mut sample = Sample::new(wanted, self.own_len);
        for piece in self.level() {
            sample.take_from(&piece?);
        }
        Ok(Witnesses::new(self.moves, sample.ranks)?)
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
            posted.add_parcel(outboxes.posts_for(shard));
        }

        let mut seen = self.inboxes.empty_bitmap();
        let files = &mut *locked(&self.shards[shard]);
        let before = files.hash();
        let distance = self.counts.len() as u32;
        let found = files.settle((&self.site, shard), distance, [&mut posted, &mut seen])?;
        self.inboxes.give_back(posted);
        self.inboxes.give_back(seen);

        change.found += found;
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

    /// Makes the level count, for this run and for any later one. `hash_change` is what this process's files have added to the
    /// hash of all.
    fn finish_level(
        &mut self,
        hash_change: u64,
        witnesses: &Witnesses,
        settled: &[usize],
        team: &Team<'_>,
    ) -> Result<(), StoreError> {
        let taken = self.last_timed.elapsed().as_millis() as u64;
        self.last_timed += Duration::from_millis(taken);
        self.standing.milliseconds += taken;
        if self.standing.milliseconds >= UNFLUSHED_MILLISECONDS {
            self.flush(settled)?;
        }

        let len = self.counts.len() as u64 + 1;
        try_grow(&mut self.counts, 1)
            .ok_or_else(|| Error::from(Cause::TooManyDistances { len }))?;
        self.standing.files_hash = self.standing.files_hash.wrapping_add(team.sum(hash_change)?);
        let count = team.sum(self.own_len as u64)?;

        // Every process has its files, and keeps them from now on: the manifest may have the level even if its writing fails.
        self.counts.push(count);
        let search = (&self.identity, self.site.layout);
        self.manifest.add_level(search, (count, witnesses), self.standing, self.is_flushed)?;
        self.witnesses += witnesses.ranks.len();
        team.wait()?;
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
        team: &Team<'_>,
    ) -> Result<(), StoreError> {
        let witnesses = self.witnesses(team)?;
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

        let mut hash_change = 0u64;
        self.own_len = 0;
        self.in_level.clear();
        for Change { found, hash, in_level } in changes {
            self.own_len += found;
            hash_change = hash_change.wrapping_add(hash);
            self.in_level.extend(in_level);
        }
        self.in_level.sort_unstable();
        self.finish_level(hash_change, &witnesses, &settled, team)
    }

    fn write_values(&self, width: usize, write: WriteValues<'_>) -> Result<(), StoreError> {
        self.write_kept(width, write)
    }
}
