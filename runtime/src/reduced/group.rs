//! A user's symmetries, and the tests that they are a group.

use crate::base::error::{Cause, Error, Origin};
use crate::base::int::Arithmetic;
use crate::base::scatter::scattered;
use crate::ranker::Ranker;
use crate::ranker::family::fault_in;
use alloc::vec::Vec;

/// A symmetry's number.
pub(super) type Symmetry = u16;

const PROBES: usize = 8;
/// Each symmetry is followed by this many others, up to so many pairs in all.
const PARTNERS: usize = 8;
const MOST_PAIRS: usize = 4096;
/// Keeps the tests short where symmetries are many.
const MOST_COMPARISONS: usize = 1 << 22;

pub(super) struct Group<R, F> {
    pub(super) ranker: R,
    pub(super) len: usize,
    pub(super) image: F,
}

/// A few objects, and the ranks of all images of each.
pub(super) struct Probes<N> {
    ranks: Vec<N>,
    orbits: Vec<Vec<N>>,
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Group<R, F> {
    pub(super) fn all(&self) -> impl Iterator<Item = Symmetry> + use<R, F> {
        (0..self.len).map(|symmetry| symmetry as Symmetry)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn rank_of_image(&self, object: &R::Object, symmetry: Symmetry) -> Option<R::Rank> {
        self.ranker.rank_if_valid(&(self.image)(object, symmetry.into()))
    }

    /// The same for a valid object, with the reason.
    #[inline]
    pub(super) fn try_image(
        &self,
        object: &R::Object,
        symmetry: Symmetry,
    ) -> Result<R::Rank, Error> {
        let image = (self.image)(object, symmetry.into());
        self.ranker.rank_if_valid(&image).ok_or_else(|| self.invalid(object, symmetry, &image))
    }

    #[cold]
    fn invalid(&self, object: &R::Object, symmetry: Symmetry, image: &R::Object) -> Error {
        let rank = self.ranker.rank_trusting(object);
        match rank.bit_len() {
            ..=64 => fault_in(&self.ranker, image)
                .with_origin(Origin::Image { symmetry, from: rank.to_word() as u64 }),
            _ => Cause::InvalidImage { symmetry: symmetry.into(), rank: rank.to_number() }.into(),
        }
    }

    /// The ranks of all images of the object with this rank.
    pub(super) fn orbit(&self, rank: &R::Rank) -> Result<Vec<R::Rank>, Error> {
        let object = self.ranker.object_at(rank.clone());
        self.all().map(|symmetry| self.try_image(&object, symmetry)).collect()
    }

    /// A few ranks from all over, if there are any.
    pub(super) fn probes(&self) -> Result<Probes<R::Rank>, Error> {
        let count = self.ranker.count();
        let len = count.to_usize().map_or(PROBES, |count| count.min(PROBES));
        let ranks: Vec<R::Rank> = (0..len).map(|index| scattered(index, len, &count)).collect();
        let orbits = ranks.iter().map(|rank| self.orbit(rank)).collect::<Result<_, _>>()?;
        Ok(Probes { ranks, orbits })
    }

    /// Tests that, on these objects, one symmetry moves nothing and pairs of them make a third.
    pub(super) fn check(
        &self,
        Probes { ranks: probes, orbits }: &Probes<R::Rank>,
    ) -> Result<(), Error> {
        // The first probe at which no symmetry is left that does all that `target` says.
        let unmatched = |target: &dyn Fn(usize) -> Result<R::Rank, Error>| {
            let mut candidates: Vec<usize> = (0..self.len).collect();
            for (probe, orbit) in orbits.iter().enumerate() {
                let target = target(probe)?;
                candidates.retain(|&symmetry| orbit[symmetry] == target);
                if candidates.is_empty() {
                    return Ok(Some(probe));
                }
            }
            Ok::<_, Error>(None)
        };
        if let Some(probe) = unmatched(&|probe| Ok(probes[probe].clone()))? {
            return Err(Cause::NoIdentity {
                symmetries: self.len,
                rank: probes[probe].to_number(),
            }
            .into());
        }
        let partners = self.len.min(PARTNERS);
        let pairs = MOST_PAIRS.min(self.len * partners).min(MOST_COMPARISONS / self.len);
        for pair in 0..pairs {
            let first = pair * self.len / pairs;
            let second =
                ((scattered(pair % partners, partners, &self.len) + first) % self.len) as Symmetry;
            let after_both = |probe: usize| {
                self.try_image(&self.ranker.object_at(orbits[probe][first].clone()), second)
            };
            if let Some(probe) = unmatched(&after_both)? {
                return Err(Cause::NotClosed {
                    first,
                    second: second.into(),
                    rank: probes[probe].to_number(),
                }
                .into());
            }
        }
        Ok(())
    }

    /// Each symmetry's inverse, if one of these objects has no symmetry of its own and so tells them all apart.
    pub(super) fn inverses(
        &self,
        probes: &Probes<R::Rank>,
    ) -> Result<Option<Vec<Symmetry>>, Error> {
        for (rank, orbit) in probes.ranks.iter().zip(&probes.orbits) {
            if orbit.iter().filter(|&image| image == rank).count() == 1 {
                let undo = |image: &R::Rank| {
                    let image = self.ranker.object_at(image.clone());
                    self.all().find(|&back| self.rank_of_image(&image, back).as_ref() == Some(rank))
                };
                return orbit
                    .iter()
                    .map(undo)
                    .collect::<Option<_>>()
                    .map(Some)
                    .ok_or_else(|| self.fault_at(rank));
            }
        }
        Ok(None)
    }

    /// Why the images of this object do not form a class of their own.
    #[cold]
    pub(super) fn fault_at(&self, rank: &R::Rank) -> Error {
        self.find_fault(rank).unwrap_or_else(|error| error)
    }

    fn find_fault(&self, own: &R::Rank) -> Result<Error, Error> {
        let (orbit, rank) = (self.orbit(own)?, own.to_number());
        let mut sorted = orbit.clone();
        sorted.sort_unstable();
        if !orbit.contains(own) {
            return Ok(Cause::NoIdentity { symmetries: self.len, rank }.into());
        }
        for (first, image) in orbit.iter().enumerate().take(MOST_COMPARISONS / self.len) {
            let further = self.orbit(image)?;
            if let Some(second) =
                further.iter().position(|rank| sorted.binary_search(rank).is_err())
            {
                return Ok(Cause::NotClosed { first, second, rank }.into());
            } else if !further.contains(own) {
                return Ok(Cause::NoInverse { symmetry: first, rank }.into());
            }
        }
        let copies = |rank: &R::Rank| {
            sorted.partition_point(|other| other <= rank)
                - sorted.partition_point(|other| other < rank)
        };
        if let Some(symmetry) = orbit.iter().position(|image| copies(image) != copies(own)) {
            return Ok(Cause::UnevenImages { symmetry, rank }.into());
        }
        // These images are in order, so something else has one of them as its image, with no way back.
        let symmetry = orbit.iter().position(|image| *image == sorted[0]).unwrap_or(0);
        Ok(Cause::ClassesOverlap { symmetry, rank }.into())
    }
}
