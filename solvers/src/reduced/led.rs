//! Classes by way of a lead: only the blocks that have a symmetry of their own are visited.

use super::Symmetry;
use super::action::Action;
use super::group::Group;
use super::leads::{Leads, Route};
use super::least::Scan;
use super::members::{Members, full_words};
use super::sets::{self, Set};
use crate::base::error::Cause;
use crate::base::number;
use alloc::vec::Vec;
use permrank_runtime::{Error, RankInt};

pub(crate) struct Led<N> {
    pub(crate) leads: Leads<N>,
    /// One for each least lead.
    pub(crate) blocks: Vec<Block<N>>,
    /// Where each block that has a symmetry of its own starts in `least`, and the members before that.
    folds: Vec<(usize, usize)>,
    /// The least members of those blocks.
    pub(super) least: Members,
    /// The block of every 2^shift-th class, if the count fits `u128`.
    hints: Vec<u32>,
    shift: u64,
    pub(super) count: N,
}

pub(crate) struct Block<N> {
    pub(crate) first_class: N,
    pub(crate) lead: u32,
    /// An index into `folds`. Past its end, each object of the block is a class.
    fold: u32,
}

/// An object's least image, as a block among the least ones and a place in it.
pub(super) struct Image<N> {
    pub(super) goal: usize,
    pub(super) place: N,
    pub(super) symmetry: Symmetry,
}

impl<N: RankInt> Led<N> {
    pub(super) fn new(
        group: &Group<'_, N>,
        action: &(dyn Action<N> + Sync),
        leads: Leads<N>,
    ) -> Result<Self, Error> {
        super::require_room::<(Block<N>, u32)>(leads.least.len())?;
        let own = |lead: u32| leads.toward_least(lead as usize);
        let folded = leads.least.iter().filter(|&&lead| own(lead).len() > 1);
        let scanned: Vec<_> =
            folded.map(|&lead| (leads.start_of(lead as usize), own(lead))).collect();
        let objects = leads.block_len.times(scanned.len());
        let too_many = || Cause::TooManyInBlocks { objects: objects.to_number() };
        let standing = objects.to_usize().and_then(full_words).ok_or_else(too_many)?;
        let block_len = if scanned.is_empty() { 0 } else { leads.block_len.to_word() as usize };
        let least = Scan::new(action, &scanned, block_len)
            .run(standing, |_| ())
            .map_err(|rank| leads.fault_at(group, &rank))?;

        let (mut count, mut folds) = (N::from(0), Vec::with_capacity(scanned.len()));
        let mut blocks = Vec::with_capacity(leads.least.len());
        for &lead in &leads.least {
            let (mut fold, mut classes) = (u32::MAX, leads.block_len.clone());
            if own(lead).len() > 1 {
                let start = folds.len() * block_len;
                fold = folds.len() as u32;
                folds.push((start, least.below(start)));
                classes = number(least.below(start + block_len) - least.below(start));
            }
            let after = count.plus(&classes);
            blocks.push(Block { first_class: core::mem::replace(&mut count, after), lead, fold });
        }
        let mut led = Self { leads, blocks, folds, least, hints: Vec::new(), shift: 0, count };
        led.add_hints();
        Ok(led)
    }

    fn add_hints(&mut self) {
        if self.count.bit_len() > 127 || self.blocks.is_empty() {
            return;
        }
        self.shift = (self.count.to_word() / self.blocks.len() as u128).max(1).ilog2().into();
        let classes = (0..=(self.count.to_word() - 1) >> self.shift).map(|hint| hint << self.shift);
        let block_of = |class: u128| {
            self.blocks.partition_point(|block| block.first_class.to_word() <= class) as u32 - 1
        };
        self.hints = classes.map(block_of).collect();
    }

    /// `place_under` takes the object's place, a symmetry and the block that it leads to, and gives the place there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn least_image(
        &self,
        rank: N,
        place_under: impl Fn(&N, Symmetry, &Block<N>) -> Option<N> + Copy,
    ) -> Option<Image<N>> {
        let (lead, place) = self.leads.split(rank);
        let Route { goal, set } = self.leads.routes[lead];
        let goal = goal as usize;
        let (place, symmetry) = match sets::only(set) {
            // Most moves from a least member keep its lead, or lead to another least one.
            Some(identity) if self.blocks[goal].lead as usize == lead => (place, identity),
            Some(symmetry) => (place_under(&place, symmetry, &self.blocks[goal])?, symmetry),
            None => self.least_among(set, move |it| place_under(&place, it, &self.blocks[goal]))?,
        };
        Some(Image { goal, place, symmetry })
    }

    #[inline(never)]
    fn least_among(
        &self,
        set: Set,
        place: impl Fn(Symmetry) -> Option<N>,
    ) -> Option<(N, Symmetry)> {
        let mut best = (self.leads.block_len.clone(), 0);
        for &symmetry in self.leads.sets.members(set) {
            let image = place(symmetry)?;
            best = core::hint::select_unpredictable(image < best.0, (image, symmetry), best);
        }
        Some(best)
    }

    /// The place of a rank in a block, if it lies there.
    #[inline(always)]
    pub(super) fn place_in(&self, block: &Block<N>, rank: N) -> Option<N> {
        let start = self.leads.start_of(block.lead as usize);
        if rank < start {
            return None;
        }
        let place = rank.minus(&start);
        if place < self.leads.block_len { Some(place) } else { None }
    }

    #[inline(always)]
    pub(super) fn fold_of(&self, block: &Block<N>) -> Option<(usize, usize)> {
        self.folds.get(block.fold as usize).copied()
    }

    /// Whether it has a symmetry of its own.
    pub(crate) fn is_folded(&self, block: &Block<N>) -> bool {
        self.fold_of(block).is_some()
    }

    /// `None` if the object there is not the least of its class.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn class_at(&self, goal: usize, place: N) -> Option<N> {
        let block = &self.blocks[goal];
        Some(block.first_class.plus(&match self.fold_of(block) {
            Some((start, before)) => {
                number(self.least.number_of(start + place.to_word() as usize)? - before)
            }
            None => place,
        }))
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, image: &Image<N>) {
        if let Some((start, _)) = self.fold_of(&self.blocks[image.goal]) {
            self.least.prefetch(start + image.place.to_word() as usize);
        }
    }

    /// The index of the block that has this class.
    #[inline]
    pub(crate) fn block_of(&self, class: &N) -> usize {
        let word = class.to_word();
        let hint = if N::FITS_U64 {
            (word as u64 >> self.shift) as usize
        } else {
            (word >> self.shift) as usize
        };
        let is_passed = |block: &Block<N>| block.first_class <= *class;
        let Some(&first) = self.hints.get(hint) else {
            return self.blocks.partition_point(is_passed) - 1;
        };
        // A hint spans no more than an average block, and blocks differ by at most the number of symmetries.
        first as usize
            + self.blocks[first as usize + 1..].iter().take_while(|it| is_passed(it)).count()
    }

    #[inline(always)]
    pub(super) fn least_member(&self, class: N) -> N {
        let block = &self.blocks[self.block_of(&class)];
        let class = class.minus(&block.first_class);
        let place = match self.fold_of(block) {
            Some((start, before)) => {
                number(self.least.with_number(before + class.to_word() as usize) - start)
            }
            None => class,
        };
        self.leads.start_of(block.lead as usize).plus(&place)
    }
}
