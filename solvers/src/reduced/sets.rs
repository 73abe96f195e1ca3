//! Sets of symmetries, each known by one number. A set of one symmetry has that symmetry's number.
//!
//! So ranking reads the symmetry straight from the number, in the usual case that there is only one.

use super::Symmetry;
use alloc::vec::Vec;
use core::ops::Range;
use std::collections::HashMap;

pub(crate) type Set = u32;

const FIRST_LARGER: Set = 1 << Symmetry::BITS;

pub(crate) struct Sets {
    /// All symmetries in order, and then the members of each larger set, ascending.
    symmetries: Vec<Symmetry>,
    larger: Vec<Range<usize>>,
}

/// The one symmetry of a set that has no other.
#[inline(always)]
pub(crate) fn only(set: Set) -> Option<Symmetry> {
    Symmetry::try_from(set).ok()
}

/// For a set of several symmetries. Those are numbered from 0.
#[inline(always)]
pub(crate) fn number_among_larger(set: Set) -> usize {
    (set - FIRST_LARGER) as usize
}

/// The least image under these symmetries, and the first that makes it.
#[inline(never)]
pub(super) fn least_among(
    symmetries: &[Symmetry],
    image: impl Fn(Symmetry) -> Option<usize>,
) -> Option<(usize, Symmetry)> {
    let mut best = (usize::MAX, 0);
    for &symmetry in symmetries {
        let image = image(symmetry)?;
        best = core::hint::select_unpredictable(image < best.0, (image, symmetry), best);
    }
    Some(best)
}

impl Sets {
    /// Counting one for each single symmetry.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.singles() + self.larger.len()
    }

    #[inline]
    fn singles(&self) -> usize {
        self.larger.first().map_or(self.symmetries.len(), |first| first.start)
    }

    /// Gives each set an index of its own below `len`.
    #[inline]
    pub(super) fn indexer(&self) -> impl Fn(Set) -> usize + use<> {
        let singles = self.singles();
        move |set| only(set).map_or_else(|| singles + number_among_larger(set), usize::from)
    }

    #[inline(always)]
    pub(crate) fn members(&self, set: Set) -> &[Symmetry] {
        match set.checked_sub(FIRST_LARGER) {
            None => core::slice::from_ref(&self.symmetries[set as usize]),
            Some(larger) => &self.symmetries[self.larger[larger as usize].clone()],
        }
    }
}

/// Gives each different set its number.
pub(super) struct Numberer {
    pub(super) sets: Sets,
    known: HashMap<Vec<Symmetry>, Set>,
}

impl Numberer {
    #[inline]
    pub(super) fn new(all: &[Symmetry]) -> Self {
        Self { sets: Sets { symmetries: all.into(), larger: Vec::new() }, known: HashMap::new() }
    }

    /// About the most memory that it has taken, with room for its collections to grow.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        3 * size_of_val(&self.sets.symmetries[..]) + 128 * self.sets.larger.len()
    }

    #[inline]
    pub(super) fn number(&mut self, members: &[Symmetry]) -> Set {
        if let [only] = *members {
            return only.into();
        }
        if let Some(&known) = self.known.get(members) {
            return known;
        }

        debug_assert!(members.is_sorted());
        let Sets { symmetries, larger } = &mut self.sets;
        let set = FIRST_LARGER + larger.len() as Set;
        larger.push(symmetries.len()..symmetries.len() + members.len());
        symmetries.extend_from_slice(members);
        self.known.insert(members.into(), set);
        set
    }
}
