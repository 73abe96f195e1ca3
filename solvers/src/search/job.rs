//! What every way of searching needs: the moves, the user's settings, and the tests of the user's claims.

use super::audit::Audit;
use super::layers::Layers;
use super::marks::Side;
use super::moves::{Batch, Moves};
use super::progress::Reporter;
use permrank_runtime::Error;

pub(super) struct Job<'s, 'a> {
    pub(super) moves: &'s dyn Moves,
    /// The ranker's count.
    pub(super) states: u128,
    pub(super) is_reversible: bool,
    /// Whether that is more than the user's promise.
    pub(super) is_surely_reversible: bool,
    /// The greatest distance that is wanted.
    pub(super) depth: Option<u32>,
    pub(super) audit: Audit<'s>,
    pub(super) reporter: Reporter<'s, 'a>,
}

impl Job<'_, '_> {
    /// Tests some of the `len` states of one side.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn audit_side(
        &mut self,
        layers: &Layers,
        side: Side,
        len: usize,
    ) -> Result<(), Error> {
        let sample =
            |size| layers.sample(side, size, len).into_iter().map(|it| it as u128).collect();
        self.audit.check_level(len, &sample)
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn audit_list(&mut self, ranks: &[u128]) -> Result<(), Error> {
        let place = |index, size| crate::base::scatter::scattered(index, size, &ranks.len());
        let sample = |size| (0..size).map(|index| ranks[place(index, size)]).collect();
        self.audit.check_level(ranks.len(), &sample)
    }

    /// Tests the classes that `batch` has just expanded.
    #[inline]
    pub(super) fn audit_batch(&self, batch: &mut dyn Batch) -> Result<(), Error> {
        self.audit.check_members(batch, &self.reporter)
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn wants(&self, distance: u64) -> bool {
        self.depth.is_none_or(|depth| distance <= depth.into())
    }
}
