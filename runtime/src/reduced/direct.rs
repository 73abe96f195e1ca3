//! For a small space, each object's class in a table, so that ranking computes no image.
//!
//! It is indexed by the rank before any filter, and so does the filter's work too.

use super::group::Symmetry;
use crate::base::int::{Arithmetic, number};
use crate::base::shared::Shared;
use crate::ranker::Ranker;
use alloc::{vec, vec::Vec};

/// Three megabytes.
const MOST_OBJECTS: usize = 1 << 20;
/// So many symmetries fit a byte.
pub(super) const MOST_SYMMETRIES: usize = 256;
const NO_CLASS: u16 = u16::MAX;

#[derive(Clone)]
pub(super) struct Direct {
    classes: Shared<[u16]>,
    /// The first symmetry that takes each object to the least of its class. Empty if inverses are not known.
    symmetries: Shared<[u8]>,
}

#[derive(Default)]
pub(super) struct Filling {
    classes: Vec<u16>,
    symmetries: Vec<u8>,
    count: u16,
}

impl Filling {
    /// One to be filled, or else one that stays empty.
    pub(super) fn new(ranker: &impl Ranker, with_symmetries: bool) -> Self {
        let len =
            ranker.unfiltered_count().to_usize().filter(|&len| len <= MOST_OBJECTS).unwrap_or(0);
        Self {
            classes: vec![NO_CLASS; len],
            symmetries: vec![u8::MAX; if with_symmetries { len } else { 0 }],
            count: 0,
        }
    }

    /// Takes the ranks of the next class, one for each symmetry.
    pub(super) fn add(
        &mut self,
        ranker: &impl Ranker,
        images: &[usize],
        inverses: Option<&[Symmetry]>,
    ) {
        if self.classes.is_empty() || self.count == NO_CLASS {
            return *self = Self::default();
        }
        for (symmetry, &rank) in images.iter().enumerate() {
            let index = ranker.unfiltered_rank_at(number(rank)).to_word() as usize;
            self.classes[index] = self.count;
            if let (Some(first), Some(inverses)) = (self.symmetries.get_mut(index), inverses) {
                *first = (inverses[symmetry] as u8).min(*first);
            }
        }
        self.count += 1;
    }

    pub(super) fn finish(self) -> Direct {
        Direct { classes: self.classes.into(), symmetries: self.symmetries.into() }
    }
}

impl Direct {
    #[inline(always)]
    pub(super) fn is_in_use(&self) -> bool {
        !self.classes.is_empty()
    }

    #[inline(always)]
    pub(super) fn has_symmetries(&self) -> bool {
        !self.symmetries.is_empty()
    }

    #[inline(always)]
    pub(super) fn class_of(&self, index: usize) -> Option<usize> {
        self.classes.get(index).filter(|&&class| class != NO_CLASS).map(|&class| class.into())
    }

    #[inline(always)]
    pub(super) fn symmetry_of(&self, index: usize) -> usize {
        self.symmetries[index].into()
    }
}
