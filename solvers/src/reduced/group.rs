//! A user's symmetries, and the tests that they are a group.
//!
//! A closure shows only what it does to objects. So products are tested on a few *probes*, objects whose images are all
//! listed, and orbits on every object of a small space or on a sample of a large one. `fault_at` names the cause once any
//! test has failed.

use super::Symmetry;
use super::action::Action;
use crate::base::error::Cause;
use crate::base::number;
use crate::base::scatter::{drawn, mixed, scattered};
use alloc::{vec, vec::Vec};
use permrank_runtime::{Error, RankInt};

const PROBES: usize = 8;
/// Each symmetry is followed by this many others, up to so many pairs in all.
const PARTNERS: usize = 8;
const MOST_PAIRS: usize = 4096;
/// Keeps the tests short where symmetries are many.
const MOST_COMPARISONS: usize = 1 << 22;
/// A space with at most so many images in all is checked whole, in milliseconds.
const WHOLE_IMAGES: usize = 1 << 21;
/// A larger one is checked on so many objects, or on fewer if their images would be more than so many.
const SAMPLE: usize = 8192;
const SAMPLE_IMAGES: usize = 1 << 19;

pub(super) struct Group<'a, N> {
    pub(super) action: &'a dyn Action<N>,
    /// The symmetries, in order.
    pub(super) all: &'a [Symmetry],
    /// Of the objects.
    pub(super) count: N,
}

/// An object's rank, and the rank of its image under each symmetry in turn.
pub(super) struct Probe<N> {
    pub(super) rank: N,
    pub(super) orbit: Vec<N>,
}

/// The same for lists that differ only in their order. It is not 0.
fn fingerprint<N: RankInt>(ranks: &[N]) -> u64 {
    // A rank past 128 bits counts by its low ones.
    let hash =
        |word: u128| mixed(word as u64 ^ ((word >> 64) as u64 | 1).wrapping_mul(0x9E37_79B9));
    ranks.iter().fold(0, |sum: u64, rank| sum.wrapping_add(hash(rank.to_word()))) | 1
}

impl<N: RankInt> Group<'_, N> {
    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn images(&self, rank: &N, under: &[Symmetry]) -> Result<Vec<N>, Error> {
        let mut images = Vec::with_capacity(under.len());
        self.action.push_images(rank, under, &mut images).map(|()| images)
    }

    pub(super) fn image(&self, rank: &N, symmetry: Symmetry) -> Result<N, Error> {
        Ok(self.images(rank, &[symmetry])?.swap_remove(0))
    }

    /// The ranks of all images of the object with this rank.
    pub(super) fn orbit(&self, rank: &N) -> Result<Vec<N>, Error> {
        self.images(rank, self.all)
    }

    pub(super) fn probe(&self, rank: N) -> Result<Probe<N>, Error> {
        Ok(Probe { orbit: self.orbit(&rank)?, rank })
    }

    /// A few objects from all over, if there are any.
    pub(super) fn probes(&self) -> Result<Vec<Probe<N>>, Error> {
        let len = self.count.to_usize().map_or(PROBES, |count| count.min(PROBES));
        (0..len).map(|index| self.probe(scattered(index, len, &self.count))).collect()
    }

    pub(super) fn is_small(&self) -> bool {
        self.count.to_usize().is_some_and(|count| count <= WHOLE_IMAGES / self.len())
    }

    /// Tests that, on these objects, one symmetry moves nothing, pairs of them make a third, and each can be undone.
    pub(super) fn check_products(&self, probes: &[Probe<N>]) -> Result<(), Error> {
        let len = self.len();

        // The first probe at which no symmetry is left that does all that `target` says.
        let unmatched = |target: &dyn Fn(&Probe<N>) -> Result<N, Error>| {
            let mut candidates = self.all.to_vec();
            for probe in probes {
                let target = target(probe)?;
                candidates.retain(|&symmetry| probe.orbit[usize::from(symmetry)] == target);
                if candidates.is_empty() {
                    return Ok(Some(probe.rank.to_number()));
                }
            }
            Ok::<_, Error>(None)
        };

        if let Some(rank) = unmatched(&|probe| Ok(probe.rank.clone()))? {
            return Err(Cause::NoIdentity { symmetries: len, rank }.into());
        }

        let partners = len.min(PARTNERS);
        let pairs = MOST_PAIRS.min(len * partners).min(MOST_COMPARISONS / len);
        for pair in 0..pairs {
            let first = pair * len / pairs;
            let second = (scattered(pair % partners, partners, &len) + first) % len;
            let after_both = |probe: &Probe<N>| self.image(&probe.orbit[first], second as Symmetry);
            if let Some(rank) = unmatched(&after_both)? {
                return Err(Cause::NotClosed { first, second, rank }.into());
            }
        }

        if len <= MOST_PAIRS / len
            && let Some(Probe { rank, orbit }) = probes.first()
        {
            for (symmetry, image) in orbit.iter().enumerate() {
                if !self.orbit(image)?.contains(rank) {
                    return Err(Cause::NoInverse { symmetry, rank: rank.to_number() }.into());
                }
            }
        }
        Ok(())
    }

    /// Tests that an object is among its images, and that those have the same images as it has.
    pub(super) fn check_orbits(&self) -> Result<(), Error> {
        if self.len() > 1 && self.is_small() {
            return self.check_every_orbit();
        }

        let pairs =
            if self.count == 0.into() { 0 } else { SAMPLE.min(SAMPLE_IMAGES / self.len()) / 2 };
        for pair in 0..pairs {
            let Probe { rank, orbit } = self.probe(drawn(pair, &self.count))?;
            let other = self.orbit(&orbit[drawn(pair + pairs, &self.len())])?;
            if !orbit.contains(&rank) || fingerprint(&orbit) != fingerprint(&other) {
                return Err(self.fault_at(&rank));
            }
        }
        Ok(())
    }

    fn check_every_orbit(&self) -> Result<(), Error> {
        let index = |rank: &N| rank.to_word() as usize;

        // For each object, the fingerprint of the first orbit that it was met in, or 0.
        let mut expected = vec![0u32; index(&self.count)];
        let mut orbit = Vec::new();
        for object in 0..expected.len() {
            orbit.clear();
            self.action.push_images(&number(object), self.all, &mut orbit)?;
            let print = fingerprint(&orbit) as u32;

            if expected[object] == 0 && orbit.iter().all(|image| expected[index(image)] == 0) {
                let mut members = 0;
                let mut stabiliser_len = 0;
                for image in orbit.iter().map(index) {
                    members += usize::from(expected[image] == 0);
                    stabiliser_len += usize::from(image == object);
                    expected[image] = print;
                }
                if members * stabiliser_len != self.len() {
                    return Err(self.fault_at(&number(object)));
                }
            }

            if expected[object] != print {
                return Err(self.fault_at(&number(object)));
            }
        }
        Ok(())
    }

    /// Why the images of this object do not form a class of their own.
    #[cold]
    pub(super) fn fault_at(&self, rank: &N) -> Error {
        self.find_fault(rank).unwrap_or_else(|error| error)
    }

    fn find_fault(&self, object: &N) -> Result<Error, Error> {
        let orbit = self.orbit(object)?;
        let rank = object.to_number();
        let mut sorted = orbit.clone();
        sorted.sort_unstable();
        if !orbit.contains(object) {
            return Ok(Cause::NoIdentity { symmetries: self.len(), rank }.into());
        }

        for (first, image) in orbit.iter().enumerate().take(MOST_COMPARISONS / self.len()) {
            let further = self.orbit(image)?;
            if let Some(second) =
                further.iter().position(|rank| sorted.binary_search(rank).is_err())
            {
                return Ok(Cause::NotClosed { first, second, rank }.into());
            }
            if !further.contains(object) {
                return Ok(Cause::NoInverse { symmetry: first, rank }.into());
            }
        }

        let copies = |rank: &N| {
            sorted.partition_point(|other| other <= rank)
                - sorted.partition_point(|other| other < rank)
        };
        if let Some(symmetry) = orbit.iter().position(|image| copies(image) != copies(object)) {
            return Ok(Cause::UnevenImages { symmetry, rank }.into());
        }

        // These images are in order, so something else has one of them as its image, with no way back.
        let symmetry = orbit.iter().position(|image| *image == sorted[0]).unwrap_or(0);
        Ok(Cause::ClassesOverlap { symmetry, rank }.into())
    }
}
