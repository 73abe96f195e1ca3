//! A search that is kept in a file.

use super::{DISTANCES, header_of, load, proof};
use crate::search::job::Job;
use crate::search::record::{Findings, Notes};
use crate::search::{Distances, Search, dense};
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
    /// table is found to have been made with other moves or starts. The file is then left as it was.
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
        let has_work = match stored {
            Some(notes) => has_work(&job, &ranks, &mut findings, &notes)
                .map_err(|error| StoreError::from(error).at(path))?,
            None => true,
        };

        if has_work {
            file::require_writable(path)?;
            let write = |findings: &Findings| self.write(path, &ranks, findings);
            go_on_saving(&mut job, &ranks, &mut findings, pause, &write)?;
        }
        let notes = findings.notes(&ranks, self.moves.count());
        Ok(Distances::new(self.ranker.clone(), self.numbering.clone(), findings, notes))
    }

    /// Another search may have saved a deeper table at the path meanwhile, which then stays.
    fn write(&self, path: &Path, starts: &[u128], findings: &Findings) -> Result<(), StoreError> {
        let Some(table) = &findings.table else { return Ok(()) };
        let notes = findings.notes(starts, self.moves.count());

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

        let header = header_of(&self.ranker, table, &notes, &findings.tally);
        file::save(path, header, &table.bytes, Some(&is_deeper))
    }
}

/// Tests a stored table, and says whether the job would add to it.
#[cfg_attr(debug_assertions, inline)]
fn has_work(
    job: &Job<'_, '_>,
    starts: &[u128],
    findings: &mut Findings,
    notes: &Notes,
) -> Result<bool, Error> {
    findings.greatest_cost = proof::check(job, starts, findings, notes)?;
    match (findings.partial_depth(), job.depth) {
        (None, _) => Ok(false),
        (Some(_), None) => Ok(true),
        // A search that was stopped at this depth had yet to find out that nothing lies past it.
        (Some(depth), Some(wanted)) if depth == wanted => proof::is_closed(job, findings),
        (Some(depth), Some(wanted)) => Ok(depth < wanted),
    }
}

#[cfg_attr(debug_assertions, inline)]
fn go_on_saving(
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
    let outcome = dense::go_on(job, starts, findings, None, &mut checkpoint);

    match (failure, outcome) {
        (Some(error), _) => Err(error),
        (None, Ok(())) => write(findings),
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
