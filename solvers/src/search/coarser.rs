//! The least distance for each state of a coarser ranker.

use super::record::{Notes, Purpose};
use super::{Distances, Search, dense, room};
use crate::base::error::{Cause, Origin, WithOrigin};
use crate::base::invariance::{WHOLE_MOVES, require_testable};
use crate::base::number;
use crate::base::scatter::mixed;
use crate::base::turning::Turns;
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Error, Ranker};

impl<R: Ranker> Search<'_, R> {
    /// For each object of `coarser`, the least distance of the states that `project` takes to it.
    ///
    /// With [costs](Self::with_costs) this makes an additive pattern database. It keeps no table of the search's own
    /// states, only their marks.
    ///
    /// ```
    /// use permrank::{Perm, Rank, Search};
    ///
    /// let search = Search::new(Perm::<5>::new(), 4, |row, left| {
    ///     row.swap(left, left + 1);
    ///     true
    /// });
    /// // The fewest swaps that bring each item to the front.
    /// let fronts = search.least_distances(&[[0, 1, 2, 3, 4]], u8::ranker(), |row| row[0])?;
    /// assert_eq!([fronts.get(&3), fronts.get(&9)], [Some(3), None]);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where [`distances`](Self::distances) gives one. Also if `project` makes an invalid object, or tells
    /// the members of a class apart.
    pub fn least_distances<C: Ranker + Sync>(
        &self,
        starts: &[R::Object],
        coarser: C,
        project: impl Fn(&R::Object) -> C::Object + Sync,
    ) -> Result<Distances<C>, Error>
    where
        R: Sync,
    {
        if self.is_checked {
            require_testable(&self.ranker)?;
        }

        let projection = |ranks: &mut [usize]| {
            project_ranks(&self.ranker, &coarser, &project, self.is_checked, ranks)
                .map(|()| ranks.len())
        };
        let mut findings = room::empty_findings_for(&coarser.count(), &self.ranker.count())?;
        let starts = self.ranks_of(starts)?;
        dense::go_on(
            self.method,
            &mut self.job()?,
            &starts,
            &mut findings,
            Purpose::Coarser(&projection),
            &mut |_| true,
        )?;

        let notes = Notes { depth: findings.partial_depth(), ..Notes::default() };
        Ok(Distances::found(coarser, Default::default(), findings, notes))
    }
}

/// Turns ranks of `ranker` into those of `coarser`. It tests that all the members of a class go to one object: on every
/// class if the search is checked or small, and else on a sample.
fn project_ranks<R: Ranker, C: Ranker>(
    ranker: &R,
    coarser: &C,
    project: &impl Fn(&R::Object) -> C::Object,
    is_checked: bool,
    ranks: &mut [usize],
) -> Result<(), Error> {
    let objects: Vec<C::Object> =
        ranks.iter().map(|&rank| project(&ranker.unrank(number(rank)))).collect();
    let mut projected = vec![0.into(); ranks.len()];
    coarser.rank_batch(&objects, &mut projected).map_err(|error| {
        let from = ranks[error.index().unwrap_or(0)];
        error.with_origin(Origin::Projection(from))
    })?;

    let symmetries = ranker.symmetry_count();
    let most_tested = WHOLE_MOVES / symmetries.max(1);
    let is_small = ranker.count().to_usize().is_some_and(|count| count <= most_tested);
    let is_tested = |rank: usize| {
        is_checked || is_small || mixed(rank as u64).is_multiple_of(16 * symmetries as u64)
    };

    for (rank, projected) in ranks.iter_mut().zip(projected) {
        let tested = if symmetries > 0 && is_tested(*rank) { symmetries } else { 0 };
        for symmetry in 0..tested {
            let mut member = [ranker.object_at(number(*rank))];
            ranker.turn_all(&mut member, symmetry);
            if coarser.rank_if_valid(&project(&member[0])).as_ref() != Some(&projected) {
                return Err(Cause::ProjectionPartsClass { symmetry, rank: *rank }.into());
            }
        }
        *rank = projected.to_word() as usize;
    }
    Ok(())
}
