//! Classes whose objects have all been visited. It works on the ranks before any filter.

use super::Symmetry;
use super::action::Action;
use super::buckets::{Buckets, Notes};
use super::direct::{Direct, Filling};
use super::inverses::Inverses;
use super::least::Scan;
use super::members::Members;
use super::sets::{self, Set};
use alloc::vec::Vec;
use permrank_runtime::RankInt;

pub(crate) struct Visited {
    pub(super) least: Members,
    buckets: Buckets,
    /// The set of the identity alone.
    unmoved: Set,
}

impl Visited {
    /// `objects` has a bit for each of the `ranks` that is an object. The error is the rank of one
    /// whose images are no class.
    pub(super) fn new<N: RankInt>(
        action: &(dyn Action<N> + Sync),
        all: &[Symmetry],
        inverses: Option<&Inverses>,
        (ranks, objects): (usize, Vec<u64>),
    ) -> Result<(Self, Direct), N> {
        let backs = inverses.map(|inverses| &inverses.of[..]);
        let mut direct = Filling::new(ranks, backs);
        let mut notes = backs.map(|backs| Notes::new(ranks, backs));
        let least = Scan::new(action, &[(0.into(), all)], ranks).run(objects, |images| {
            direct.add(images);
            let Some((notes, inverses)) = notes.as_mut().zip(inverses) else { return };
            if inverses.hold_for(images) {
                notes.add(images);
            } else {
                notes.add_with_every_symmetry(images);
                direct.forget_symmetries();
            }
        })?;
        let buckets = notes.map_or_else(|| Buckets::with_all(all), |notes| notes.finish(all));
        let unmoved = inverses.map_or(Set::MAX, |inverses| inverses.seeming_identities[0].into());
        Ok((Self { least, buckets, unmoved }, direct.finish()))
    }

    /// The class, and the first symmetry that leads to its least member. `image` gives the rank under a symmetry.
    /// It is not called unless `is_kept`, since a user's closure need not cope with what a filter leaves out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn locate(
        &self,
        rank: usize,
        is_kept: impl FnOnce() -> bool,
        image: impl Fn(Symmetry) -> Option<usize> + Copy,
    ) -> Option<(usize, Symmetry)> {
        let set = self.buckets.needed_by(rank);
        // Most moves from a least member lead to another, which needs no image.
        if set == self.unmoved
            && let Some(class) = self.least.number_of(rank)
        {
            return Some((class, set as Symmetry));
        } else if !is_kept() {
            return None;
        } else if let Some(symmetry) = sets::only(set)
            && let Some(class) = self.least.number_of(image(symmetry)?)
        {
            return Some((class, symmetry));
        }
        self.locate_among(set, image)
    }

    #[inline(never)]
    fn locate_among(
        &self,
        set: Set,
        image: impl Fn(Symmetry) -> Option<usize>,
    ) -> Option<(usize, Symmetry)> {
        let mut best = (usize::MAX, 0);
        for &symmetry in self.buckets.sets.members(set) {
            let image = image(symmetry)?;
            best = core::hint::select_unpredictable(image < best.0, (image, symmetry), best);
        }
        Some((self.least.number_of(best.0)?, best.1))
    }
}
