//! Going on from the levels that an earlier run has finished.

use super::Folder;
use crate::base::threads::locked;
use crate::search::disk::identity::other_search;
use crate::search::disk::manifest::Stored;
use crate::search::disk::names::{Name, failed_at};
use crate::search::disk::shard::ShardFiles;
use crate::search::job::Job;
use crate::search::shards::team::Team;
use crate::table::store::StoreError;
use alloc::format;
use permrank_runtime::ErrorKind;
use std::fs::File;
use std::sync::Mutex;

impl Folder<'_> {
    /// Reads every file that counts, and writes nothing.
    pub(super) fn resume(
        &mut self,
        stored: Stored,
        job: &mut Job<'_, '_>,
        team: &Team<'_>,
    ) -> Result<(), StoreError> {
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
        self.for_each_own(|name| {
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
            let len = files.recover((&self.site, shard), last, &mut flaw)?;
            if len > 0 {
                self.own_len += len;
                self.in_level.push(shard);
                if has_next {
                    job.reporter.add(0, 0)?;
                }
            }
            hash = hash.wrapping_add(files.hash());
        }
        if team.sum(hash)? != standing.files_hash {
            // A process that knows the file speaks first.
            flaw.map_or_else(|| team.wait(), Err)?;
            let message = "the folder is damaged: a file of the search is missing, cut short or from another search";
            return Err(StoreError::new(ErrorKind::Damaged, message).at(path));
        }

        self.counts = counts;
        self.standing = standing;
        Ok(())
    }

    /// Cuts each file back to what counts, and removes those of which nothing does.
    pub(super) fn drop_unfinished(&self) -> Result<(), StoreError> {
        let folder = &self.site.folder;
        self.for_each_own(|name| {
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
}
