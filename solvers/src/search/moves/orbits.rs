//! A ranker's classes as sets of plain ranks, for a search that knows no type of the user's.

use crate::base::number;
use crate::base::turning::Turns;
use crate::reduced::nesting::Nesting;
use alloc::vec::Vec;
use permrank_runtime::__solvers::{Arithmetic, accelerated};
use permrank_runtime::{Error, Ranker};

/// The classes of some states, apart for the states that are least members and for the others.
pub(crate) struct Sorted {
    /// The class of each least member, and the number of its members.
    pub(crate) least: Vec<(usize, usize)>,
    pub(crate) others: Vec<usize>,
}

pub(crate) trait Orbits: Sync {
    /// Gives the number of plain ranks, if there are such ranks and they fit `usize`.
    fn plain_len(&self) -> Option<usize>;

    /// Whether some plain ranks belong to no class.
    fn has_filter(&self) -> bool;

    /// Gives the plain rank of the image of a class's least member.
    fn plain_image(&self, class: usize, symmetry: usize) -> Result<usize, Error>;

    /// Finds the classes of the states with these plain ranks. It refuses a state that has none.
    fn classes_of(&self, plain: &[usize]) -> Result<Sorted, Error>;
}

impl<R: Ranker + Sync> Orbits for R {
    fn plain_len(&self) -> Option<usize> {
        self.plain_count()?.to_usize()
    }

    fn has_filter(&self) -> bool {
        self.has_filter_within(self.wrapper_depth())
    }

    fn plain_image(&self, class: usize, symmetry: usize) -> Result<usize, Error> {
        let mut rank = [0.into()];
        self.plain_ranks(&[self.member_at(number(class), Some(symmetry))?], &mut rank)?;
        Ok(rank[0].to_word() as usize)
    }

    fn classes_of(&self, plain: &[usize]) -> Result<Sorted, Error> {
        let mut least = Vec::with_capacity(plain.len());
        let mut others: Vec<R::Rank> = Vec::with_capacity(plain.len());
        accelerated(
            #[inline(always)]
            || {
                for &rank in plain {
                    match self.rank_of_least(number(rank)) {
                        Some((class, size)) => least.push((class.to_word() as usize, size)),
                        None => others.push(number(rank)),
                    }
                }
            },
        );

        // The other members are ranked as a user ranks them, which proves the symmetries' closure on each.
        let mut objects: Vec<_> = others.iter().map(|_| self.plain_object_at(0.into())).collect();
        self.plain_objects(&others, &mut objects);
        self.rank_batch(&objects, &mut others)?;
        Ok(Sorted { least, others: others.iter().map(|class| class.to_word() as usize).collect() })
    }
}
