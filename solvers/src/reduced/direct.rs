//! For a small space, each object's class in a table, so that ranking computes no image.
//!
//! It is indexed by the rank before any filter, and so does the filter's work too.

use super::Symmetry;
use alloc::sync::Arc;
use alloc::{vec, vec::Vec};

/// Three megabytes.
const MOST_OBJECTS: usize = 1 << 20;
/// So many symmetries fit a byte.
const MOST_SYMMETRIES: usize = 256;
const NO_CLASS: u16 = u16::MAX;

#[derive(Clone, Default)]
pub(super) struct Direct {
    classes: Arc<[u16]>,
    /// The first symmetry that takes each object to the least of its class. Empty if inverses are not known.
    symmetries: Arc<[u8]>,
}

#[derive(Default)]
pub(super) struct Filling<'a> {
    inverses: &'a [Symmetry],
    classes: Vec<u16>,
    symmetries: Vec<u8>,
    count: u16,
}

impl<'a> Filling<'a> {
    /// One to be filled, or else one that stays empty.
    #[inline]
    pub(super) fn new(ranks: usize, inverses: Option<&'a [Symmetry]>) -> Self {
        let len = if ranks <= MOST_OBJECTS { ranks } else { 0 };
        let inverses = inverses.filter(|inverses| inverses.len() <= MOST_SYMMETRIES);
        Self {
            inverses: inverses.unwrap_or(&[]),
            classes: vec![NO_CLASS; len],
            symmetries: vec![u8::MAX; if inverses.is_some() { len } else { 0 }],
            count: 0,
        }
    }

    /// Takes the ranks of the next class, one for each symmetry.
    #[inline]
    pub(super) fn add(&mut self, images: &[usize]) {
        if self.classes.is_empty() {
            return;
        } else if self.count == NO_CLASS {
            return *self = Self::default();
        }
        images.iter().for_each(|&rank| self.classes[rank] = self.count);
        for (&rank, &back) in images.iter().zip(self.inverses) {
            self.symmetries[rank] = self.symmetries[rank].min(back as u8);
        }
        self.count += 1;
    }

    /// For when the inverses turn out to be wrong.
    #[inline]
    pub(super) fn forget_symmetries(&mut self) {
        self.inverses = &[];
        self.symmetries = Vec::new();
    }

    #[inline]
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
