//! A search whose shards are files.
//!
//! `folder` is the keeper for the driver in `shards`. It has a `manifest`, which holds the search's `identity`; the files of
//! each `shard`, which are made of `records`; and `inboxes` for the posts. `table` turns the levels into distances.

mod call;
mod folder;
mod identity;
mod inboxes;
mod manifest;
mod names;
mod records;
mod shard;
mod table;

use super::Search;
use super::record::{Notes, counts_of};
use super::store::header_of;
use crate::table::store::StoreError;
use alloc::vec::Vec;
use call::{Call, Finish};
use core::fmt;
use permrank_runtime::Ranker;
use std::path::{Path, PathBuf};

/// A [`Search`] that holds only a part of its states in memory at a time, from [`Search::on_disk`]. Needs the feature `store`.
#[must_use = "a search does nothing until `counts` or `save_distances` is called"]
#[doc(alias = "ExternalBfs")]
pub struct Sharded<'a, R> {
    search: Search<'a, R>,
    folder: PathBuf,
    bytes: usize,
}

impl<'a, R: Ranker> Search<'a, R> {
    /// The same search, for a space that does not fit in memory. It keeps its states in `folder`, and takes at most `bytes` of
    /// memory, besides your move tables and classes and 16 MB. Needs the feature `store`.
    ///
    /// ```
    /// # let folder = std::env::temp_dir().join(format!("permrank-on-disk-{}", std::process::id()));
    /// use permrank::{Perm, Search};
    ///
    /// let flips = [[1, 0, 2, 3], [2, 1, 0, 3], [3, 2, 1, 0]];
    /// let search = Search::on_generators(Perm::<4>::new(), &flips)?;
    /// assert_eq!(search.on_disk(&folder, 2 << 30).counts(&[[0, 1, 2, 3]])?, [1, 3, 6, 11, 3]);
    /// # std::fs::remove_dir(folder).unwrap();
    /// # Ok::<(), permrank::StoreError>(())
    /// ```
    ///
    /// The folder is made if it is not there, and holds at most a byte for each state, besides the distances. After a kill, a stop
    /// or a full disk, the same call goes on from the last level that was finished. A closure cannot be proved to be
    /// the same, so going on with one takes [`unchecked`](Self::unchecked). At its end the search removes its own files.
    #[doc(alias = "external_memory")]
    pub fn on_disk(&self, folder: impl AsRef<Path>, bytes: usize) -> Sharded<'a, R> {
        Sharded { search: self.with_depth(self.depth), folder: folder.as_ref().into(), bytes }
    }
}

impl<R: Ranker> Sharded<'_, R> {
    /// The number of states at each distance from the nearest start, as [`Search::counts`] gives it.
    ///
    /// # Errors
    /// Where `Search::counts` gives one for the starts, the moves or the callback. Also if moves have costs, the bytes are too few,
    /// or a file cannot be written. And if the folder is in use, is damaged or holds another search; it is then left as it was.
    pub fn counts(&self, starts: &[R::Object]) -> Result<Vec<u64>, StoreError> {
        let starts = self.search.ranks_of(starts)?;
        let mut counts = Vec::new();
        self.run(&starts, None, &mut |_, findings| {
            counts = counts_of(&findings.tally)?;
            Ok(())
        })?;
        Ok(counts)
    }

    /// Saves the distance of each state, without ever holding them all. The file is the one that
    /// [`Search::distances_in`] would write, and a [`DistancesView`](crate::DistancesView) reads it from a memory map. Any file that is at
    /// `path` stays whole until the new one replaces it.
    ///
    /// # Errors
    /// Where [`counts`](Self::counts) or [`Distances::save`](crate::Distances::save) gives one. If only the saving fails, the folder
    /// keeps the finished search for the next call.
    pub fn save_distances(
        &self,
        path: impl AsRef<Path>,
        starts: &[R::Object],
    ) -> Result<(), StoreError> {
        let Search { ranker, moves, .. } = &self.search;
        let path = path.as_ref();
        let starts = self.search.ranks_of(starts)?;
        self.run(&starts, Some(path), &mut |folder, mut findings| {
            // The header and the digest ask a table only for its length and width.
            let outline = table::outline(folder, &findings);
            findings.table = Some(outline.clone());
            let header = |distance_of: &dyn Fn(usize) -> Option<u64>| {
                let digest = self.search.digest_by(&findings, distance_of, &starts);
                let notes = Notes { moves: digest, ..findings.notes(&starts, &**moves) };
                header_of(ranker, &outline, &notes)
            };
            table::save(folder, path, outline.width, &header)
        })
    }

    /// `table` is the path for the distances, if they are wanted.
    fn run(
        &self,
        starts: &[u128],
        table: Option<&Path>,
        finish: Finish<'_>,
    ) -> Result<(), StoreError> {
        let search = &self.search;
        let numbering = search.numbering.of(&search.ranker);
        let Self { folder, bytes, .. } = self;
        let call =
            Call { folder, bytes: *bytes, numbering, is_checked: search.is_checked, starts, table };
        call.run(search.job()?, finish)
    }
}

impl<R: Ranker> fmt::Debug for Sharded<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { search, folder, bytes } = self;
        f.debug_struct("Sharded")
            .field("search", search)
            .field("folder", folder)
            .field("bytes", bytes)
            .finish()
    }
}
