//! What symmetries do to ranks. Building sees only this, and so is compiled once for each rank type.

use super::Symmetry;
use super::nesting::Nesting;
use crate::base::error::{Cause, Origin, WithOrigin};
use crate::tabulated::parts::Parts;
use alloc::vec::Vec;
use permrank_runtime::__solvers::{Arithmetic, fault_in};
use permrank_runtime::{Error, RankInt, Ranker};

pub(super) trait Action<N> {
    /// Appends the ranks of these images of the object with this rank.
    fn push_images(&self, rank: &N, under: &[Symmetry], images: &mut Vec<N>) -> Result<(), Error>;
}

/// Which ranks an action or a numbering works on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ranks {
    /// Those of the inner ranker.
    Own,
    /// Those before any filter. An image that a filter leaves out then has a rank too.
    Unfiltered,
}

pub(super) struct ByClosure<'a, R, F> {
    pub(super) ranker: &'a R,
    pub(super) image: &'a F,
    pub(super) works_on: Ranks,
}

/// For the image of the object with this rank.
#[cold]
pub(super) fn invalid<R: Ranker>(
    ranker: &R,
    rank: &R::Rank,
    symmetry: Symmetry,
    image: &R::Object,
) -> Error {
    match rank.bit_len() {
        ..=64 => fault_in(ranker, image)
            .with_origin(Origin::Image { symmetry, from: rank.to_word() as u64 }),
        _ => Cause::InvalidImage { symmetry: symmetry.into(), rank: rank.to_number() }.into(),
    }
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Action<R::Rank> for ByClosure<'_, R, F> {
    fn push_images(
        &self,
        rank: &R::Rank,
        under: &[Symmetry],
        images: &mut Vec<R::Rank>,
    ) -> Result<(), Error> {
        let ranker = self.ranker;
        let object = match self.works_on {
            Ranks::Own => ranker.object_at(rank.clone()),
            Ranks::Unfiltered => ranker.unfiltered_object_at(rank.clone()),
        };

        for &symmetry in under {
            let image = (self.image)(&object, symmetry.into());
            let found = match (ranker.unfiltered_rank(&image), self.works_on) {
                (Some(unfiltered), Ranks::Own) => ranker.filtered_rank(unfiltered),
                (unfiltered, _) => unfiltered,
            };
            images.push(found.ok_or_else(|| invalid(ranker, rank, symmetry, &image))?);
        }
        Ok(())
    }
}

/// On the ranks that the tables number. Every symmetry applies to every one.
impl<N: RankInt> Action<N> for Parts {
    fn push_images(&self, rank: &N, under: &[Symmetry], images: &mut Vec<N>) -> Result<(), Error> {
        let rank = rank.to_word() as u64;
        let image = |&symmetry: &Symmetry| self.after(rank, symmetry.into()).unwrap_or(rank);
        images.extend(under.iter().map(|symmetry| N::from_word(image(symmetry).into())));
        Ok(())
    }
}
