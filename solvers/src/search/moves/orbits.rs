//! A ranker's classes as sets of plain ranks, for a search that knows no type of the user's.

use crate::base::error::Cause;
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
        let depth = self.wrapper_depth();
        let mut least = Vec::with_capacity(plain.len());
        let mut others = Vec::with_capacity(plain.len());
        accelerated(
            #[inline(always)]
            || {
                for &rank in plain {
                    match self.rank_of_least(number(rank)) {
                        Some((class, size)) => least.push((class.to_word() as usize, size)),
                        None => others.push(rank),
                    }
                }
            },
        );

        // This makes the images that `rank` makes, and so proves the symmetries' closure on each member.
        for rank in &mut others {
            let Some(class) = self.rank_of_wrapped(depth, number(*rank)) else {
                return Err(Cause::FilteredOut { rank: rank.to_number() }.into());
            };
            *rank = class.to_word() as usize;
        }
        Ok(Sorted { least, others })
    }
}
