//! One call of a search in shards, from its first checks to leaving its folder.

use super::agreement::{hash_of_first_moves, require_same, require_same_ranker};
use crate::base::error::Cause;
use crate::base::scatter::{fingerprint, words_of};
use crate::search::disk::folder::Folder;
use crate::search::disk::identity::Identity;
use crate::search::job::Job;
use crate::search::record::Findings;
use crate::search::shards::budget::Budget;
use crate::search::shards::driver;
use crate::search::shards::keeper::Keeper;
use crate::search::shards::layout::Layout;
use crate::search::shards::resident::Resident;
use crate::search::shards::team::{Team, is_fault_of_moves};
use crate::table::store::{StoreError, file};
use permrank_runtime::__solvers::check_limit;
use permrank_runtime::Error;
use std::path::{Path, PathBuf};

/// Where a search keeps its files, and the most bytes that a process may take.
#[derive(Clone, Debug)]
pub(super) struct Disk {
    pub(super) folder: PathBuf,
    pub(super) bytes: usize,
}

/// Takes what the search has found, while the keeper still has it.
pub(super) type Finish<'f> =
    &'f mut dyn FnMut((&dyn Keeper, Layout), Findings, &Team<'_>) -> Result<(), StoreError>;

pub(super) struct Call<'c> {
    pub(super) team: &'c Team<'c>,
    /// It is `None` if the shards stay in memory.
    pub(super) disk: Option<&'c Disk>,
    pub(super) numbering: &'c str,
    pub(super) is_checked: bool,
    /// They are sorted, and none is repeated.
    pub(super) starts: &'c [u128],
    /// The path for the distances, if they are wanted.
    pub(super) table: Option<&'c Path>,
}

impl Call<'_> {
    pub(super) fn run(&self, mut job: Job<'_, '_>, finish: Finish<'_>) -> Result<(), StoreError> {
        let identity = self.team.together(|| self.admit(&job))?;
        match self.disk {
            Some(disk) => self.on_disk(disk, identity, &mut job, finish),
            None => self.team.together(|| self.in_memory(&mut job, finish)),
        }
    }

    /// Refuses a search that cannot be made in shards, or that is not the same in all processes.
    fn admit(&self, job: &Job<'_, '_>) -> Result<Identity, StoreError> {
        if job.moves.have_costs() {
            return Err(Error::from(Cause::CostsInShards).into());
        }
        check_limit("the number of states of a search in shards", job.states, usize::MAX as u64)?;
        let identity = Identity {
            numbering: self.numbering.into(),
            states: job.states as u64,
            starts: fingerprint(self.starts.iter().map(|&rank| rank as u64)),
            moves: job.moves.count() as u64,
            digest: job.moves.digest(),
            keeps_levels: self.table.is_some(),
        };
        if self.team.ownership.processes > 1 {
            self.require_agreement(&identity, job)?;
        }
        Ok(identity)
    }

    fn require_agreement(&self, identity: &Identity, job: &Job<'_, '_>) -> Result<(), StoreError> {
        require_same_ranker(identity, self.team)?;
        let hash_of_path = |path: &Path| fingerprint(words_of(path.as_os_str().as_encoded_bytes()));
        let settings = [
            ("other starts", identity.starts),
            ("another number of moves", identity.moves),
            ("another choice of `unchecked`", self.is_checked.into()),
            ("other move tables or generators", identity.digest.unwrap_or(0)),
            ("another choice of `reversible`", job.is_reversible.into()),
            ("another distance for `up_to`", job.depth.map_or(u64::MAX, u64::from)),
            ("another choice of `on_disk`", self.disk.is_some().into()),
            ("another choice of `counts` or `save_distances`", self.table.is_some().into()),
            ("another path for the distances", self.table.map_or(0, hash_of_path)),
        ];
        settings.into_iter().try_for_each(|(what, own)| require_same(what, own, self.team))?;
        if identity.digest.is_none() {
            // No move is made until all are known to agree on the rest.
            self.team.wait()?;
            require_same("other moves", hash_of_first_moves(job, self.starts)?, self.team)?;
        }
        Ok(())
    }

    /// Finds out before the search whether its result could be saved.
    fn try_table(&self) -> Result<(), StoreError> {
        self.table.filter(|_| self.team.is_first()).map_or(Ok(()), file::require_writable)
    }

    fn in_memory(&self, job: &mut Job<'_, '_>, finish: Finish<'_>) -> Result<(), StoreError> {
        self.try_table()?;
        let (mut keeper, budget) =
            Resident::new(job.states as usize, self.table.is_some(), self.team)?;
        let findings = driver::search(job, budget, &mut keeper, self.starts, self.team)?;
        finish((&keeper, budget.layout), findings, self.team)
    }

    fn on_disk(
        &self,
        disk: &Disk,
        identity: Identity,
        job: &mut Job<'_, '_>,
        finish: Finish<'_>,
    ) -> Result<(), StoreError> {
        let team = self.team;
        let mut folder = team.together(|| {
            let budget = Budget::on_disk(job.states as usize, disk.bytes, team)?;
            Folder::open(&disk.folder, (identity, self.is_checked), budget, job, team)
        })?;

        let outcome = team.together(|| {
            // The path may lie in the folder, which has only now been made. The trial is not repeated in each run, since
            // a kill at that moment would leave its file behind.
            if !folder.is_resumed {
                self.try_table()?;
            }
            let budget = folder.budget;
            let findings = driver::search(job, budget, &mut folder, self.starts, team)?;
            folder.drop_posts()?;
            finish((&folder, budget.layout), findings, team)
        });
        let Err(error) = outcome else { return team.together(|| folder.remove(team)) };

        // Levels that faulty moves have made are worth nothing, and would stand in the way of the mended ones.
        let is_worthless = is_fault_of_moves(error.kind()) && !folder.is_resumed;
        // The next run tidies up whatever this one cannot, and the first error is the one that matters.
        _ = team.together(|| if is_worthless { folder.remove(team) } else { folder.leave(team) });
        Err(error)
    }
}
