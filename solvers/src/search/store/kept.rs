//! A search that is kept in a file.

use super::digest::Digest;
use super::{DISTANCES, header_of, load, proof};
use crate::search::job::Job;
use crate::search::method::Method;
use crate::search::record::{Findings, Notes, Purpose};
use crate::search::{Distances, Reversal, Search, dense};
use crate::table::store::{StoreError, file};
use permrank_runtime::{Error, ErrorKind, Ranker};
use std::path::Path;
use std::time::{Duration, Instant};

const BETWEEN_SAVES: Duration = Duration::from_secs(60);

impl<R: Ranker> Search<'_, R> {
    /// [`distances`](Self::distances), kept in a file. It opens a finished table, goes on with a partial one, or
    /// starts afresh. Needs the feature `store`.
    ///
    /// It saves between levels, at most about once a minute, and when it ends or is stopped. A run that is killed
    /// loses only the work since the last save, and the next run ends with the same file. If the file goes
    /// deeper than [`up_to`](Self::up_to) asks, it gives that deeper table.
    ///
    /// Move tables and generators are compared with a digest in the file, which is quick. A closure is proved against the table on every
    /// move, which takes as long as a search. After [`unchecked`](Self::unchecked) it is compared on a sample.
    ///
    /// ```
    /// # let path = std::env::temp_dir().join(format!("permrank-kept-{}", std::process::id()));
    /// use permrank::{Perm, Search};
    ///
    /// let search = Search::new(Perm::<4>::new(), 3, |stack, flip| {
    ///     stack[..flip + 2].reverse();
    ///     true
    /// });
    /// assert_eq!(search.up_to(2).distances_in(&path, &[[0, 1, 2, 3]])?.counts(), [1, 3, 6]);
    /// assert_eq!(search.distances_in(&path, &[[0, 1, 2, 3]])?.counts(), [1, 3, 6, 11, 3]);
    /// # std::fs::remove_file(path).unwrap();
    /// # Ok::<(), permrank::StoreError>(())
    /// ```
    ///
    /// # Errors
    /// Where `distances`, [`Distances::load`] or [`Distances::save`] gives one. Also, with the kind `Inconsistent`, if the
    /// table was made with other moves or starts. The file is then left as it was.
    pub fn distances_in(
        &self,
        path: impl AsRef<Path>,
        starts: &[R::Object],
    ) -> Result<Distances<R>, StoreError> {
        self.distances_saved_every(BETWEEN_SAVES, path.as_ref(), starts)
    }

    fn distances_saved_every(
        &self,
        pause: Duration,
        path: &Path,
        starts: &[R::Object],
    ) -> Result<Distances<R>, StoreError> {
        let ranks = self.ranks_of(starts)?;
        let (mut findings, stored) = match load(&self.ranker, path) {
            Ok((findings, notes)) => (findings, Some(notes)),
            Err(error) if error.kind() == ErrorKind::NotFound => (self.empty_findings()?, None),
            Err(error) => return Err(error),
        };

        let mut job = self.job()?;
        if let Some(stored) = stored {
            let in_file = |error: Error| StoreError::from(error).at(path);
            let digest = self.accept(&ranks, &mut findings, &stored).map_err(in_file)?;
            if !has_work(&job, &findings).map_err(in_file)? {
                let moves = digest.or(stored.moves);
                let notes = Notes { moves, ..findings.notes(&ranks, &*self.moves) };
                if moves != stored.moves {
                    // The digest spares the next proof. The table is right without it, so a failure to write is no error.
                    _ = self.write(path, &findings, &notes);
                }
                return Ok(self.distances_of(findings, notes));
            }
        }

        file::require_writable(path)?;
        let write =
            |findings: &Findings| self.write(path, findings, &self.notes_of(findings, &ranks));
        go_on_saving(self.method, &mut job, &ranks, &mut findings, pause, &write)?;

        let notes = self.notes_of(&findings, &ranks);
        self.write(path, &findings, &notes)?;
        Ok(self.distances_of(findings, notes))
    }

    pub(in crate::search) fn digest_for(
        &self,
        findings: &Findings,
        starts: &[u128],
    ) -> Option<Digest> {
        self.digest_by(findings, &|rank| findings.table.as_ref()?.get(rank), starts)
    }

    /// Does the same where `distance_of` has the entries of the findings' table.
    pub(in crate::search) fn digest_by(
        &self,
        findings: &Findings,
        distance_of: &dyn Fn(usize) -> Option<u64>,
        starts: &[u128],
    ) -> Option<Digest> {
        let is_promised = matches!(self.reversal, Reversal::Claimed);
        Digest::of(&*self.moves, is_promised, findings, distance_of, starts)
    }

    /// Refuses a stored table that these moves and starts would not make. It returns the digest of the moves, if a file
    /// with that digest needs no proof.
    fn accept(
        &self,
        starts: &[u128],
        findings: &mut Findings,
        stored: &Notes,
    ) -> Result<Option<Digest>, Error> {
        proof::require_starts(&*self.moves, starts, findings, stored)?;

        let is_digest_enough = !self.is_checked || self.moves.digest().is_some();
        let digest = is_digest_enough.then(|| self.digest_for(findings, starts)).flatten();
        if digest.is_some() && digest == stored.moves {
            return Ok(digest);
        }

        // The proof makes every move, whatever was promised. If it is small, an unchecked search does not report it.
        let mut proving = self.up_to(u32::MAX);
        if let Reversal::Claimed = proving.reversal {
            proving.reversal = Reversal::Unknown;
        }
        if !self.is_checked && findings.is_small(&*self.moves) {
            proving.listener = None;
        }
        findings.greatest_cost = proof::prove(self.method, proving.job()?, starts, findings)?;
        Ok(digest)
    }

    /// Another search may have saved a deeper table at the path meanwhile, which then stays.
    fn write(&self, path: &Path, findings: &Findings, notes: &Notes) -> Result<(), StoreError> {
        let Some(table) = &findings.table else { return Ok(()) };
        let stored_depth = || {
            file::open(path, |header, _| {
                DISTANCES.width_in(&header, &self.ranker)?;
                Ok(Notes::read(&header)?.depth)
            })
        };
        let is_deeper = || {
            let is_past = |depth| {
                stored_depth().is_ok_and(|stored| stored.is_none_or(|stored| stored > depth))
            };
            notes.depth.is_some_and(is_past)
        };

        let header = header_of(&self.ranker, table.width, notes);
        file::save(path, header, &table.bytes, Some(&is_deeper))
    }
}

/// Says whether the job would add to a stored table.
#[cfg_attr(debug_assertions, inline)]
fn has_work(job: &Job<'_, '_>, findings: &Findings) -> Result<bool, Error> {
    match (findings.partial_depth(), job.depth) {
        (None, _) => Ok(false),
        (Some(_), None) => Ok(true),
        // A search that was stopped at this depth had yet to find out that nothing lies past it.
        (Some(depth), Some(wanted)) if depth == wanted => proof::is_closed(job, findings),
        (Some(depth), Some(wanted)) => Ok(depth < wanted),
    }
}

/// Searches on, and saves now and then, and when it is stopped. The caller saves the end.
#[cfg_attr(debug_assertions, inline)]
fn go_on_saving(
    method: Method,
    job: &mut Job<'_, '_>,
    starts: &[u128],
    findings: &mut Findings,
    pause: Duration,
    write: &dyn Fn(&Findings) -> Result<(), StoreError>,
) -> Result<(), StoreError> {
    let mut last_save = Instant::now();
    let mut saved_depth = findings.depth;
    let mut failure = None;
    let mut checkpoint = |findings: &Findings| {
        if last_save.elapsed() >= pause {
            failure = write(findings).err();
            last_save = Instant::now();
            saved_depth = findings.depth;
        }
        failure.is_none()
    };
    let outcome = dense::go_on(method, job, starts, findings, Purpose::Own, &mut checkpoint);

    match (failure, outcome) {
        (Some(error), _) => Err(error),
        (None, Ok(())) => Ok(()),
        (None, Err(error)) => {
            // The levels so far are sound, unless the moves are at fault.
            let is_sound = matches!(error.kind(), ErrorKind::Stopped | ErrorKind::SizeLimit);
            if is_sound && findings.depth > saved_depth {
                write(findings)?;
            }
            Err(error.into())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use core::ops::ControlFlow;
    use permrank_runtime::Perm;

    /// A panic stands in for a kill, since nothing is saved on the way out.
    #[test]
    fn a_killed_search_loses_only_its_last_level() {
        let path = std::env::temp_dir().join(format!("permrank-killed-{}", std::process::id()));
        let search = || {
            Search::new(Perm::<6>::new(), 5, |stack, flip| {
                stack[..flip + 2].reverse();
                true
            })
        };

        let starts = [Perm::<6>::unrank(0)];
        let dying = search().on_progress(|progress| {
            assert!(progress.distance < 5, "killed");
            ControlFlow::Continue(())
        });
        let run = || dying.distances_saved_every(Duration::ZERO, &path, &starts);
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).is_err());

        // OEIS A092113.
        let counts = [1, 5, 20, 79, 199, 281, 133, 2];
        assert_eq!(Distances::load(Perm::<6>::new(), &path).unwrap().counts(), &counts[..5]);
        assert_eq!(search().distances_in(&path, &starts).unwrap().counts(), counts);
        std::fs::remove_file(path).unwrap();
    }
}
