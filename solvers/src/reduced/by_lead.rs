//! A class by way of a lead and an image. It serves closures, and tables whose blocks are too large to be flat.
//!
//! Each lead keeps the symmetries that take it to its least value. Mostly that is one symmetry, and the class is the
//! image's place added to the block's first class. A symmetric block has a bit for each place that is a least
//! member. Only those blocks are visited. Under tables, what a symmetry does to a place does not depend on the lead, so the blocks
//! that have one stabiliser share one visit and its bits.

use super::Symmetry;
use super::action::Action;
use super::blocks::{Block, Blocks};
use super::group::Group;
use super::leads::{self, Leads, Route, Soundness};
use super::least::Scan;
use super::members::{Members, bytes_for, full_words};
use super::sets::{self, Set, least_among};
use crate::base::error::Cause;
use crate::base::memory::{has_room_for, reserved, try_push};
use crate::base::number;
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Error, RankInt};

pub(crate) struct ByLead<N> {
    /// One for each lead.
    entries: Vec<Entry<N>>,
    /// The least members of the symmetric blocks, which are laid end to end.
    pub(super) least: Members,
    offsets: Vec<Offset>,
}

/// All that ranking needs to know of a lead.
enum Entry<N> {
    /// It is least, and only the identity keeps it so.
    Least { identity: Symmetry, first_class: N },
    /// One symmetry takes it to the least lead `goal`.
    Turned { symmetry: Symmetry, goal: u32, first_class: N },
    /// Several symmetries take it to the least block with this index, which has the offset with this index.
    Symmetric { coset: Set, block: u32, offset: u32 },
}

/// Where a symmetric block stands in `least`.
#[derive(Clone, Copy)]
pub(super) struct Offset {
    /// The index of its first bit.
    pub(super) start: usize,
    /// The number of least members before that.
    before: usize,
}

/// An object's least image, whose class may still be a cache miss away.
pub(super) enum Image<N> {
    Class(N),
    InSymmetricBlock { block: u32, offset: u32, place: usize },
}

impl<N: RankInt> ByLead<N> {
    /// The bytes that it keeps for so many leads, at least.
    pub(super) fn fewest_bytes(leads: usize, symmetries: usize) -> u128 {
        leads as u128 * size_of::<Entry<N>>() as u128
            + (leads / symmetries) as u128 * Blocks::<N>::BYTES_EACH as u128
    }

    pub(super) fn new(
        group: &Group<'_, N>,
        action: &(dyn Action<N> + Sync),
        leads: Leads<N>,
        soundness: Soundness,
    ) -> Result<(Self, Blocks<N>), Error> {
        let no_room = Cause::OutOfMemory { entries: leads.routes.len().to_number() };
        let block_len = leads.split.block_len.clone();

        // For each least block that is symmetric, the visit that serves it.
        let mut visits: Vec<u32> = reserved(leads.least.len()).ok_or(no_room)?;
        let mut scanned = Vec::new();
        let mut shared_visits = vec![None; leads.sets.len()];
        let set_index = leads.sets.indexer();
        for &lead in &leads.least {
            let stabiliser = leads.stabiliser_of(lead);
            let visit = &mut shared_visits[set_index(stabiliser)];
            if sets::only(stabiliser).is_none()
                && (visit.is_none() || soundness == Soundness::Claimed)
            {
                *visit = Some(scanned.len() as u32);
                let block = (leads.split.start_of(lead as usize), leads.sets.members(stabiliser));
                try_push(&mut scanned, block).ok_or(no_room)?;
            }
            visits.push(visit.unwrap_or(0));
        }

        // All that is still needed is asked for before the visits, which may take long.
        let objects = block_len.times(scanned.len());
        let too_many = Cause::TooManyInBlocks { objects: objects.to_number() };
        let bits =
            objects.to_usize().filter(|&bits| has_room_for(bytes_for(bits))).ok_or(too_many)?;
        let lists = leads.routes.len() as u128 * size_of::<Entry<N>>() as u128
            + leads.least.len() as u128 * Blocks::<N>::BYTES_EACH as u128
            + scanned.len() as u128 * size_of::<Offset>() as u128;
        has_room_for(lists + bytes_for(bits)).then_some(()).ok_or(no_room)?;

        let scanned_len = if scanned.is_empty() { 0 } else { block_len.to_word() as usize };
        let least = Scan::new(action, &scanned, scanned_len)
            .run(full_words(bits).ok_or(too_many)?, |_| ())
            .map_err(|rank| leads.fault_at(group, &rank))?;
        let mut offsets = reserved(scanned.len()).ok_or(no_room)?;
        let starts = (0..scanned.len()).map(|visit| visit * scanned_len);
        offsets.extend(starts.map(|start| Offset { start, before: least.below(start) }));
        drop(scanned);

        let Leads { split, routes, least: least_leads, sets } = leads;
        let contents = |lead: u32| {
            let Route { goal, coset: stabiliser } = routes[lead as usize];
            if sets::only(stabiliser).is_some() {
                return (stabiliser, block_len.clone());
            }
            let Offset { start, before } = offsets[visits[goal as usize] as usize];
            (stabiliser, number(least.below(start + scanned_len) - before))
        };
        let blocks = Blocks::new(split, sets, least_leads, contents)?;

        let mut entries = reserved(routes.len()).ok_or(no_room)?;
        entries.extend(routes.iter().enumerate().map(|(lead, &Route { goal, coset })| {
            let block = &blocks.least[goal as usize];
            let first_class = block.first_class.clone();
            match sets::only(coset) {
                Some(identity) if block.lead as usize == lead => {
                    Entry::Least { identity, first_class }
                }
                Some(symmetry) => Entry::Turned { symmetry, goal: block.lead, first_class },
                None => Entry::Symmetric { coset, block: goal, offset: visits[goal as usize] },
            }
        }));
        Ok((Self { entries, least, offsets }, blocks))
    }

    /// The least image, and the first symmetry that makes it. `place_under` takes the object's place, a symmetry and the
    /// lead that it leads to, and gives the place there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn least_image(
        &self,
        blocks: &Blocks<N>,
        rank: N,
        place_under: impl Fn(&N, Symmetry, u32) -> Option<N> + Copy,
    ) -> Option<(Image<N>, Symmetry)> {
        let (lead, place) = blocks.split.lead_and_place(rank);
        Some(match self.entries[lead] {
            // Most moves from a least member keep its lead, or lead to another least one.
            Entry::Least { identity, ref first_class } => {
                (Image::Class(first_class.plus(&place)), identity)
            }
            Entry::Turned { symmetry, goal, ref first_class } => {
                (Image::Class(first_class.plus(&place_under(&place, symmetry, goal)?)), symmetry)
            }
            Entry::Symmetric { coset, block, offset } => {
                let goal = blocks.least[block as usize].lead;
                let place_under =
                    move |symmetry| Some(place_under(&place, symmetry, goal)?.to_word() as usize);
                let (place, symmetry) = least_among(blocks.sets.members(coset), place_under)?;
                (Image::InSymmetricBlock { block, offset, place }, symmetry)
            }
        })
    }

    /// `None` if the image is not the least of its class.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn class_of(&self, blocks: &Blocks<N>, image: Image<N>) -> Option<N> {
        match image {
            Image::Class(class) => Some(class),
            Image::InSymmetricBlock { block, offset, place } => {
                let block = &blocks.least[block as usize];
                let Offset { start, before } = self.offsets[offset as usize];
                Some(block.first_class.plus(&number(self.least.number_of(start + place)? - before)))
            }
        }
    }

    /// Gives the class whose least member has this rank, if there is one.
    #[inline]
    pub(super) fn class_of_least(&self, blocks: &Blocks<N>, rank: N) -> Option<N> {
        let (lead, place) = blocks.split.lead_and_place(rank);
        match self.entries[lead] {
            Entry::Least { ref first_class, .. } => Some(first_class.plus(&place)),
            Entry::Symmetric { block, offset, .. }
                if blocks.least[block as usize].lead as usize == lead =>
            {
                let place = place.to_word() as usize;
                self.class_of(blocks, Image::InSymmetricBlock { block, offset, place })
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, image: &Image<N>) {
        if let Image::InSymmetricBlock { offset, place, .. } = *image {
            self.least.prefetch(self.offsets[offset as usize].start + place);
        }
    }

    /// For a block that is symmetric.
    #[inline(always)]
    pub(super) fn offset_of(&self, block: &Block<N>) -> Offset {
        let Entry::Symmetric { offset, .. } = self.entries[block.lead as usize] else {
            unreachable!("a symmetric block has several symmetries")
        };
        self.offsets[offset as usize]
    }

    /// The place of the least member of a symmetric block's class with this number.
    #[inline(always)]
    pub(super) fn least_place(&self, block: &Block<N>, number: usize) -> usize {
        let Offset { start, before } = self.offset_of(block);
        self.least.with_number(before + number) - start
    }

    /// A lead's least block, and the symmetries that lead there.
    pub(super) fn route<'b>(&self, blocks: &'b Blocks<N>, lead: usize) -> (&'b Block<N>, Set) {
        match &self.entries[lead] {
            Entry::Least { identity: symmetry, first_class }
            | Entry::Turned { symmetry, first_class, .. } => {
                (blocks.with_class(first_class), (*symmetry).into())
            }
            Entry::Symmetric { coset, block, .. } => (&blocks.least[*block as usize], *coset),
        }
    }

    /// Why the object with this rank has no class.
    #[cold]
    pub(super) fn fault_at(&self, blocks: &Blocks<N>, group: &Group<'_, N>, rank: &N) -> Error {
        let (block, coset) = self.route(blocks, blocks.split.lead_of(rank));
        leads::fault_on_route(group, &blocks.split, rank, blocks.sets.members(coset), block.lead)
    }
}
