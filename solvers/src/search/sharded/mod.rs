//! The user's calls for a search on disk or on a cluster.
//!
//! A `call` has the processes come to an `agreement`, and runs the driver with the right keeper. `table` saves the distances,
//! which `collecting` brings to one process.

mod agreement;
mod call;
mod collecting;
mod table;

use super::Search;
use super::record::{Notes, counts_of};
use super::room::TABLE_BITS;
use super::shards::exchange::Exchange;
use super::shards::team::Team;
use super::store::header_of;
use crate::base::packed::{Packed, width_for};
use crate::table::store::StoreError;
use alloc::{boxed::Box, vec::Vec};
use call::{Call, Disk, Finish};
use core::fmt;
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::{ErrorKind, Ranker};
use std::path::Path;

/// A [`Search`] that holds only a part of its states in one memory at a time. Needs the feature `store`.
///
/// It comes from [`Search::on_disk`], or from `over` in the crate `permrank-mpi`. `C` is then the
/// reference to MPI's communicator.
#[must_use = "a search does nothing until `counts` or `save_distances` is called"]
#[doc(alias = "ExternalBfs")]
pub struct Sharded<'a, R, C = ()> {
    search: Search<'a, R>,
    disk: Option<Disk>,
    cluster: Option<(C, Connect<C>)>,
}

/// Makes the exchange for one call, in all processes together. If it refuses the cluster, it gives all the same reason.
pub type Connect<C> = for<'c> fn(&'c C) -> Result<Box<dyn Exchange + 'c>, &'static str>;

/// A search that can be spread over the processes of a cluster.
pub trait Spread<'a, R> {
    /// Gives the same search on that cluster.
    fn spread<C>(&self, cluster: C, connect: Connect<C>) -> Sharded<'a, R, C>;
}

impl<'a, R: Ranker> Spread<'a, R> for Search<'a, R> {
    fn spread<C>(&self, cluster: C, connect: Connect<C>) -> Sharded<'a, R, C> {
        Sharded {
            search: self.with_depth(self.depth),
            disk: None,
            cluster: Some((cluster, connect)),
        }
    }
}

impl<'a, R: Ranker> Spread<'a, R> for Sharded<'a, R> {
    fn spread<C>(&self, cluster: C, connect: Connect<C>) -> Sharded<'a, R, C> {
        Sharded { disk: self.disk.clone(), ..self.search.spread(cluster, connect) }
    }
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
        let disk = Disk { folder: folder.as_ref().into(), bytes };
        Sharded { search: self.with_depth(self.depth), disk: Some(disk), cluster: None }
    }
}

impl<R: Ranker, C> Sharded<'_, R, C> {
    /// The number of states at each distance from the nearest start, as [`Search::counts`] gives it.
    ///
    /// # Errors
    /// Where `Search::counts` gives one for the starts, the moves or the callback. Also if moves have costs, the bytes are too few,
    /// or a file cannot be written. And if the folder is in use, is damaged or holds another search; it is then left as it was.
    /// On a cluster, all processes get the same error if one fails or panics, or if they do not make the same call.
    pub fn counts(&self, starts: &[R::Object]) -> Result<Vec<u64>, StoreError> {
        let mut counts = Vec::new();
        self.run(starts, None, &mut |_, findings, _| {
            counts = counts_of(&findings.tally)?;
            Ok(())
        })?;
        Ok(counts)
    }

    /// Saves the distance of each state, without ever holding them all. The file is the one that
    /// [`Search::distances_in`] would write, and a [`DistancesView`](crate::DistancesView) reads it from a memory map. Any file that is at
    /// `path` stays whole until the new one replaces it. On a cluster, the first process writes it.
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
        self.run(starts, Some(path), &mut |(keeper, layout), mut findings, team| {
            let starts = self.search.ranks_of(starts)?;
            let width = width_for(findings.depth.unwrap_or(0).into(), TABLE_BITS);
            // The digest asks a table only for its length and width.
            findings.table = Some(Packed::new(layout.states, width, Vec::new()));
            let header = |distance_of: &dyn Fn(usize) -> Option<u64>| {
                let digest = self.search.digest_by(&findings, distance_of, &starts);
                let notes = Notes { moves: digest, ..findings.notes(&starts, &**moves) };
                header_of(ranker, width, &notes)
            };
            table::save((keeper, layout), path, width, &header, team)
        })
    }

    /// `table` is the path for the distances, if they are wanted.
    fn run(
        &self,
        starts: &[R::Object],
        table: Option<&Path>,
        finish: Finish<'_>,
    ) -> Result<(), StoreError> {
        let Self { search, disk, cluster } = self;
        let exchange = cluster.as_ref().map(|(cluster, connect)| connect(cluster)).transpose();
        let exchange =
            exchange.map_err(|reason| StoreError::new(ErrorKind::Inconsistent, reason))?;
        let team = &Team::new(exchange.as_deref());

        Helpers::only_if(team.allows_threads(), || {
            let prepare = || {
                Ok((search.ranks_of(starts)?, search.numbering.of(&search.ranker), search.job()?))
            };
            let (mut starts, numbering, job) = team.together(prepare)?;
            starts.sort_unstable();
            starts.dedup();
            let is_checked = search.is_checked;
            Call { team, disk: disk.as_ref(), numbering, is_checked, starts: &starts, table }
                .run(job, finish)
        })
    }
}

impl<R: Ranker, C> fmt::Debug for Sharded<'_, R, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sharded")
            .field("search", &self.search)
            .field("disk", &self.disk)
            .field("is_on_cluster", &self.cluster.is_some())
            .finish()
    }
}
