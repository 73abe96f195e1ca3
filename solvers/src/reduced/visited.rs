//! Classes whose objects have all been visited. It works on the ranks before any filter.
//!
//! A bit for each rank says whether it is a least member, and the count of the bits before it is its class. To find an
//! object's least member, ranking tries the symmetries that its bucket names.

use super::Symmetry;
use super::action::Action;
use super::buckets::{Buckets, Notes};
use super::flat::CosetTables;
use super::inverses::Inverses;
use super::least::Scan;
use super::members::{Members, WORD, has};
use super::sets::{self, Set, least_among};
use alloc::{vec, vec::Vec};
use permrank_runtime::RankInt;

/// This many neighbouring classes share a bit of `Visited::short`.
const CLASSES_PER_BIT: usize = 64;

pub(crate) struct Visited {
    pub(super) least: Members,
    /// Marks the stretches of classes in which some class may have fewer members than there are symmetries. Those are mostly few.
    short: Vec<u64>,
    buckets: Buckets,
    /// The set of the identity alone.
    unmoved: Set,
}

impl Visited {
    /// `objects` has a bit for each of the `ranks` that is an object. A small space gets a flat table too. The error is
    /// the rank of an object whose images are no class.
    pub(super) fn new<N: RankInt>(
        action: &(dyn Action<N> + Sync),
        all: &[Symmetry],
        inverses: Option<&Inverses>,
        ranks: usize,
        objects: Vec<u64>,
    ) -> Result<(Self, Option<CosetTables>), N> {
        let mut flat = inverses.and_then(|_| CosetTables::for_scan(ranks));
        let mut notes = inverses.map(|inverses| Notes::new(ranks, &inverses.of));
        let mut short = vec![0; ranks / CLASSES_PER_BIT / WORD + 1];
        let mut class = 0;

        let least = Scan::new(action, &[(0.into(), all)], ranks).run(objects, |images| {
            let is_full = match notes.as_mut().zip(inverses) {
                None => false,
                Some((notes, inverses)) if !inverses.hold_for(images) => {
                    notes.add_with_every_symmetry(images);
                    flat = None;
                    false
                }
                Some((notes, inverses)) => {
                    flat.take_if(|tables| tables.add_scanned(images, &inverses.of).is_none());
                    notes.add(images)
                }
            };

            if !is_full {
                let stretch = class / CLASSES_PER_BIT;
                short[stretch / WORD] |= 1 << (stretch % WORD);
            }
            class += 1;
        })?;

        let buckets = notes.map_or_else(|| Buckets::with_all(all), |notes| notes.finish(all));
        let unmoved = inverses.map_or(Set::MAX, |inverses| inverses.seeming_identities[0].into());
        Ok((Self { least, short, buckets, unmoved }, flat))
    }

    /// Whether the class is known to have a member for each symmetry.
    #[inline(always)]
    pub(super) fn is_full(&self, class: usize) -> bool {
        !has(&self.short, class / CLASSES_PER_BIT)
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
        }
        if !is_kept() {
            return None;
        }

        if let Some(symmetry) = sets::only(set)
            && let Some(class) = self.least.number_of(image(symmetry)?)
        {
            return Some((class, symmetry));
        }
        let (least, symmetry) = least_among(self.buckets.sets.members(set), image)?;
        Some((self.least.number_of(least)?, symmetry))
    }
}
