//! Each symmetry's inverse, at a few images for each.
//!
//! A *base* is a few objects whose images tell the symmetries apart. Symmetries that it cannot tell apart are of one
//! *kind*. A symmetry's powers are followed on the base until they come back to the identity, and the i-th of n powers is
//! the inverse of the (n - i)-th.

use super::Symmetry;
use super::group::{Group, Probe};
use crate::base::scatter::drawn;
use alloc::{vec, vec::Vec};
use permrank_runtime::{Error, RankInt};
use std::collections::HashMap;

/// Further objects are tried while some symmetries look alike, up to so many, and so many images.
const MOST_PROBES: usize = 64;
const MOST_IMAGES: usize = 1 << 18;

pub(super) struct Inverses {
    pub(super) of: Vec<Symmetry>,
    /// The symmetries that moved no object that was tried, ascending. A symmetry and then its entry in `of` do
    /// what one of these does. So the inverses are right on each object that all of these keep in place.
    pub(super) seeming_identities: Vec<Symmetry>,
}

struct Base<N> {
    probes: Vec<Probe<N>>,
    /// For each symmetry, the number of its kind.
    kinds: Vec<usize>,
    distinct: usize,
}

impl<N: RankInt> Base<N> {
    /// Keeps the probe if it tells more symmetries apart.
    fn refine(&mut self, probe: Probe<N>) {
        let mut numbers = HashMap::new();
        for (kind, image) in self.kinds.iter_mut().zip(&probe.orbit) {
            let next = numbers.len();
            *kind = *numbers.entry((*kind, image)).or_insert(next);
        }
        let distinct = numbers.len();
        if distinct > self.distinct {
            self.probes.push(probe);
        }
        self.distinct = distinct;
    }

    fn images(&self, symmetry: usize) -> Vec<N> {
        self.probes.iter().map(|probe| probe.orbit[symmetry].clone()).collect()
    }
}

impl Inverses {
    /// `None` if the objects that were tried do not show a group.
    pub(super) fn find<N: RankInt>(
        group: &Group<'_, N>,
        probes: Vec<Probe<N>>,
    ) -> Result<Option<Self>, Error> {
        let len = group.len();
        let mut base = Base { probes: Vec::new(), kinds: vec![0; len], distinct: 1 };

        let further = if probes.is_empty() { 0 } else { MOST_PROBES.min(MOST_IMAGES / len) };
        let further = (0..further).map(|index| group.probe(drawn(index, &group.count)));
        for probe in probes.into_iter().map(Ok).chain(further) {
            base.refine(probe?);
            if base.distinct == len {
                break;
            }
        }

        let mut members = vec![Vec::new(); base.distinct];
        for (&symmetry, &kind) in group.all.iter().zip(&base.kinds) {
            members[kind].push(symmetry);
        }
        let Some(inverse_kinds) = inverse_kinds(group, &base, &members)? else { return Ok(None) };

        let mut of = vec![0; len];
        for (symmetries, &inverse) in members.iter().zip(&inverse_kinds) {
            if symmetries.len() != members[inverse].len() {
                return Ok(None);
            }
            for (&symmetry, &back) in symmetries.iter().zip(&members[inverse]) {
                of[usize::from(symmetry)] = back;
            }
        }

        // Symmetries that seem alike may have inverses that do not.
        if base.distinct < len {
            for probe in &base.probes {
                for (image, &back) in probe.orbit.iter().zip(&of) {
                    if group.image(image, back)? != probe.rank {
                        return Ok(None);
                    }
                }
            }
        }

        let keeps_all = |&symmetry: &Symmetry| {
            base.probes.iter().all(|probe| probe.orbit[usize::from(symmetry)] == probe.rank)
        };
        let seeming_identities = group.all.iter().copied().filter(keeps_all).collect();
        Ok(Some(Self { of, seeming_identities }))
    }

    /// Whether every symmetry was told from every other.
    #[inline]
    pub(super) fn are_certain(&self) -> bool {
        self.seeming_identities.len() == 1
    }

    /// Whether they are right on an object that has these images, one for each symmetry, and is the least of them.
    #[inline]
    pub(super) fn hold_for(&self, images: &[usize]) -> bool {
        if self.are_certain() {
            return true;
        }
        let least = images.iter().min();
        self.seeming_identities.iter().all(|&symmetry| images.get(usize::from(symmetry)) == least)
    }
}

/// For each kind, that of its inverses. `members` has the symmetries of each kind.
fn inverse_kinds<N: RankInt>(
    group: &Group<'_, N>,
    base: &Base<N>,
    members: &[Vec<Symmetry>],
) -> Result<Option<Vec<usize>>, Error> {
    let kind_of: HashMap<Vec<N>, usize> = members
        .iter()
        .enumerate()
        .map(|(kind, alike)| (base.images(alike[0].into()), kind))
        .collect();
    let start: Vec<N> = base.probes.iter().map(|probe| probe.rank.clone()).collect();
    let Some(&identity) = kind_of.get(&start) else { return Ok(None) };

    let mut inverses = vec![None; members.len()];
    for kind in 0..members.len() {
        if inverses[kind].is_some() {
            continue;
        }

        let symmetry = members[kind][0];
        let mut powers = vec![identity];
        let mut images = base.images(symmetry.into());
        while images != start {
            match kind_of.get(&images) {
                Some(&power) if powers.len() < members.len() => powers.push(power),
                _ => return Ok(None),
            }
            for image in &mut images {
                *image = group.image(image, symmetry)?;
            }
        }

        for (exponent, &power) in powers.iter().enumerate() {
            inverses[power] = Some(powers[(powers.len() - exponent) % powers.len()]);
        }
    }
    Ok(inverses.into_iter().collect())
}
