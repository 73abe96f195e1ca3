//! The least blocks, and where the classes of each start.
//!
//! An inner rank is a *lead*, which is the number of its *block*, and a *place* in that block. Symmetries take whole
//! blocks to whole blocks. The first block of each orbit of blocks is its *least block*, and holds the least members of
//! all their classes. If its stabiliser is only the identity, each of its places is a class. Otherwise the block is
//! *symmetric*, and its classes are the orbits of its places under that stabiliser.

use super::Symmetry;
use super::sets::{self, Set, Sets};
use crate::base::error::Cause;
use crate::base::memory::reserved;
use crate::base::reciprocal::Reciprocal;
use alloc::vec::Vec;
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Error, RankInt};

/// How ranks fall into blocks.
#[derive(Clone)]
pub(crate) struct Split<N> {
    pub(crate) block_len: N,
    /// Where the count fits `u64`.
    by_block_len: Option<Reciprocal>,
}

pub(crate) struct Blocks<N> {
    pub(crate) split: Split<N>,
    /// In order of their leads, and so of their classes.
    pub(crate) least: Vec<Block<N>>,
    /// The stabilisers, and their cosets.
    pub(crate) sets: Sets,
    /// Of the classes.
    pub(super) count: N,
    /// The block of every 2^shift-th class, if the count fits `u128`.
    hints: Vec<u32>,
    shift: u64,
}

pub(crate) struct Block<N> {
    pub(crate) first_class: N,
    pub(crate) lead: u32,
    pub(crate) stabiliser: Set,
}

impl<N> Block<N> {
    #[inline(always)]
    pub(crate) fn is_symmetric(&self) -> bool {
        sets::only(self.stabiliser).is_none()
    }
}

impl<N: RankInt> Split<N> {
    pub(super) fn new(objects: &N, lead_count: usize) -> Self {
        let block_len = objects.over(lead_count.max(1));
        let by_block_len = (objects.bit_len() <= 64)
            .then(|| Reciprocal::new(block_len.to_word() as u64, objects.to_word()));
        Self { block_len, by_block_len }
    }

    #[inline(always)]
    pub(super) fn lead_and_place(&self, mut rank: N) -> (usize, N) {
        match self.by_block_len {
            Some(divisor) => {
                let (lead, place) = divisor.div_rem(rank.to_word() as u64);
                (lead as usize, N::from_word(place.into()))
            }
            None => (rank.take_multiples(&self.block_len), rank),
        }
    }

    #[inline(always)]
    pub(super) fn lead_of(&self, rank: &N) -> usize {
        self.lead_and_place(rank.clone()).0
    }

    #[inline(always)]
    pub(super) fn start_of(&self, lead: usize) -> N {
        self.block_len.times(lead)
    }

    /// The place of a rank in the block of this lead, if it lies there.
    #[inline(always)]
    pub(super) fn place_in(&self, lead: u32, rank: N) -> Option<N> {
        let start = self.start_of(lead as usize);
        if rank < start {
            return None;
        }
        let place = rank.minus(&start);
        if place < self.block_len { Some(place) } else { None }
    }
}

impl<N: RankInt> Blocks<N> {
    /// The most that each least block takes, with its hints.
    pub(super) const BYTES_EACH: usize = size_of::<(Block<N>, [u32; 2])>();

    /// `least` has the lead of each least block. `contents` takes each of those in turn, and gives its stabiliser and its number of
    /// classes.
    pub(super) fn new(
        split: Split<N>,
        sets: Sets,
        least: Vec<u32>,
        mut contents: impl FnMut(u32) -> (Set, N),
    ) -> Result<Self, Error> {
        debug_assert!(least.is_sorted());
        let no_room = Cause::OutOfMemory { entries: least.len().to_number() };

        let mut count = N::from(0);
        let mut numbered = reserved(least.len()).ok_or(no_room)?;
        for lead in least {
            let (stabiliser, classes) = contents(lead);
            numbered.push(Block { first_class: count.clone(), lead, stabiliser });
            count = count.plus(&classes);
        }

        let mut blocks = Self { split, least: numbered, sets, count, hints: Vec::new(), shift: 0 };
        blocks.add_hints().ok_or(no_room)?;
        Ok(blocks)
    }

    /// `None` if there is no memory for them.
    fn add_hints(&mut self) -> Option<()> {
        if self.count.bit_len() > 127 || self.count == 0.into() {
            return Some(());
        }

        let count = self.count.to_word();
        self.shift = (count / self.least.len() as u128).max(1).ilog2().into();
        self.hints = reserved(((count - 1) >> self.shift) as usize + 1)?;

        let mut block = 0;
        for hint in 0..=(count - 1) >> self.shift {
            let is_passed = |next: &&Block<N>| next.first_class.to_word() <= hint << self.shift;
            block += self.least[block + 1..].iter().take_while(is_passed).count();
            self.hints.push(block as u32);
        }
        Some(())
    }

    #[inline(always)]
    pub(super) fn stabiliser_of(&self, block: &Block<N>) -> &[Symmetry] {
        self.sets.members(block.stabiliser)
    }

    /// The block that has this class.
    #[inline(always)]
    pub(super) fn with_class(&self, class: &N) -> &Block<N> {
        let word = class.to_word();
        let hint = if N::FITS_U64 {
            (word as u64 >> self.shift) as usize
        } else {
            (word >> self.shift) as usize
        };

        let is_passed = |block: &Block<N>| block.first_class <= *class;
        let Some(&first) = self.hints.get(hint) else {
            core::hint::cold_path();
            return &self.least[self.least.partition_point(is_passed) - 1];
        };

        // A hint spans no more than an average block, so mostly the class is in the hint's block or in the next.
        let mut index = first as usize;
        index += usize::from(self.least.get(index + 1).is_some_and(is_passed));
        while self.least.get(index + 1).is_some_and(is_passed) {
            core::hint::cold_path();
            index += 1;
        }
        &self.least[index]
    }
}
