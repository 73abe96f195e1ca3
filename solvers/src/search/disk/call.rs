//! One call of a search on disk, from taking its folder to leaving it.

use super::folder::Folder;
use super::identity::Identity;
use super::names::failed_at;
use crate::base::error::Cause;
use crate::base::scatter::fingerprint;
use crate::search::job::Job;
use crate::search::record::Findings;
use crate::search::shards::budget::Budget;
use crate::search::shards::driver;
use crate::table::store::{StoreError, file};
use permrank_runtime::__solvers::check_limit;
use permrank_runtime::{Error, ErrorKind};
use std::path::Path;

/// Takes what the search has found, while its files are still there.
pub(super) type Finish<'f> = &'f mut dyn FnMut(&Folder<'_>, Findings) -> Result<(), StoreError>;

pub(super) struct Call<'c> {
    pub(super) folder: &'c Path,
    pub(super) bytes: usize,
    pub(super) numbering: &'c str,
    pub(super) is_checked: bool,
    pub(super) starts: &'c [u128],
    /// The path for the distances, if they are wanted.
    pub(super) table: Option<&'c Path>,
}

impl Call<'_> {
    pub(super) fn run(&self, mut job: Job<'_, '_>, finish: Finish<'_>) -> Result<(), StoreError> {
        if job.moves.have_costs() {
            return Err(Error::from(Cause::CostsInShards).into());
        }
        check_limit("the number of states of a search on disk", job.states, usize::MAX as u64)?;
        let budget = Budget::new(job.states as usize, self.bytes)?;
        let identity = (self.identity(&job), self.is_checked);
        // A long search must not lose its files if the program changes its directory.
        let path = std::path::absolute(self.folder).map_err(failed_at(self.folder))?;
        let mut folder = Folder::open(&path, identity, budget, &mut job)?;

        let mut work = || {
            // The path may lie in the folder, which has only now been made. The trial is not repeated in each run, since
            // a kill at that moment would leave its file behind.
            self.table.filter(|_| !folder.is_resumed).map_or(Ok(()), file::require_writable)?;
            let findings = driver::search(&mut job, folder.budget, &mut folder, self.starts)?;
            folder.drop_posts()?;
            finish(&folder, findings)
        };
        let Err(error) = work() else { return folder.remove() };

        // Levels that faulty moves have made are worth nothing, and would stand in the way of the mended ones.
        let faults = [ErrorKind::InvalidMove, ErrorKind::NotReversible, ErrorKind::InvalidSymmetry];
        let is_worthless = faults.contains(&error.kind()) && !folder.is_resumed;
        // The next run tidies up whatever this one cannot, and the first error is the one that matters.
        _ = if is_worthless { folder.remove() } else { folder.leave() };
        Err(error)
    }

    fn identity(&self, job: &Job<'_, '_>) -> Identity {
        let mut starts = self.starts.to_vec();
        starts.sort_unstable();
        starts.dedup();
        Identity {
            numbering: self.numbering.into(),
            states: job.states as u64,
            starts: fingerprint(starts.iter().map(|&rank| rank as u64)),
            moves: job.moves.count() as u64,
            digest: job.moves.digest(),
            keeps_levels: self.table.is_some(),
        }
    }
}
