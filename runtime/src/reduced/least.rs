//! Finding the least member of each class, in the blocks that have a symmetry of their own.
//!
//! Those blocks are laid end to end, and scanned in order. An object that no earlier one has struck out is
//! the least of its class, and strikes out its images. Threads only compute images ahead of the scan, so
//! results and errors do not depend on them.

use super::group::{Group, Symmetry};
use super::leads::Leads;
use super::members::{Members, WORD, empty_words, first_from, has};
use crate::base::error::{Cause, Error};
use crate::base::int::{Arithmetic, number};
use crate::ranker::Ranker;
use alloc::{vec, vec::Vec};
use core::convert::Infallible;

/// The images that one thread computes at a time.
const TASK: usize = 1 << 13;
const TASKS_PER_THREAD: usize = 8;

pub(super) struct Scan<'a, R: Ranker, F> {
    pub(super) group: &'a Group<R, F>,
    pub(super) leads: &'a Leads<R::Rank>,
    /// The leads of the blocks to scan.
    pub(super) blocks: &'a [usize],
}

/// Some indices, and all their images end to end.
#[derive(Default)]
struct Ahead {
    indices: Vec<usize>,
    images: Vec<usize>,
}

impl<R: Ranker + Sync, F: Fn(&R::Object, usize) -> R::Object + Sync> Scan<'_, R, F> {
    /// `found` gets the images of each least member, in order.
    pub(super) fn run(&self, mut found: impl FnMut(&[usize])) -> Result<Members, Error> {
        let objects = self.leads.block_len.times(self.blocks.len());
        let too_many = || Cause::TooManyToVisit { objects: objects.to_number() };
        let len = objects.to_usize().ok_or_else(too_many)?;
        let mut standing = empty_words(len).ok_or_else(too_many)?;
        standing[..len / WORD].fill(u64::MAX);
        standing[len / WORD] = (1 << (len % WORD)) - 1;

        let (mut scanned, mut images) = (0, Vec::new());
        let mut rounds = self.rounds(len);
        while let Some(mut index) = first_from(&standing, scanned) {
            let (end, ahead) = rounds(&standing, index);
            let mut ready = ahead.iter().flat_map(|ahead| self.each_of(ahead)).peekable();
            while index < end {
                while ready.next_if(|ready| ready.0 < index).is_some() {}
                let images = match ready.next_if(|ready| ready.0 == index) {
                    Some(ready) => ready.1,
                    None => {
                        images.clear();
                        self.push_images(index, 0, &mut images)?;
                        &images
                    }
                };
                self.strike(&mut standing, index, images)?;
                found(images);
                index = first_from(&standing, index + 1).unwrap_or(len);
            }
            scanned = index;
        }
        Ok(Members::new(standing))
    }

    /// Takes the standing objects from an index on, and gives the end of a round and its images.
    fn rounds(&self, len: usize) -> impl FnMut(&[u64], usize) -> (usize, Vec<Ahead>) {
        let helpers = super::helpers_for(len);
        move |standing, first| {
            if helpers.threads() == 1 {
                return (len, Vec::new());
            }
            let (per_task, tasks) =
                (TASK.div_ceil(self.place_of(first).1.len()), helpers.threads() * TASKS_PER_THREAD);
            // An object that an earlier one of its round strikes out is wasted work, so a round is a small part.
            let round = (per_task * tasks).min(len / 64 / self.place_of(first).1.len() + 1);
            let standing =
                core::iter::successors(Some(first), |index| first_from(standing, index + 1));
            let indices: Vec<usize> = standing.take(round).collect();
            let tasks = indices.chunks(indices.len().div_ceil(tasks));
            let Ok(ahead) =
                helpers.map(tasks, |indices| Ok::<_, Infallible>(self.compute_ahead(indices)));
            (indices[indices.len() - 1] + 1, ahead)
        }
    }

    /// Leaves out what is found not to be least, and what has a fault, which the scan then meets itself.
    fn compute_ahead(&self, indices: &[usize]) -> Ahead {
        let (mut ahead, mut is_struck) = (Ahead::default(), vec![false; indices.len()]);
        for (place, &index) in indices.iter().enumerate() {
            let start = ahead.images.len();
            if is_struck[place] || self.push_images(index, index, &mut ahead.images) != Ok(true) {
                ahead.images.truncate(start);
                continue;
            }
            ahead.indices.push(index);
            let near = ahead.images[start..]
                .iter()
                .filter(|&&image| image > index && image <= indices[indices.len() - 1]);
            near.filter_map(|image| indices.binary_search(image).ok())
                .for_each(|place| is_struck[place] = true);
        }
        ahead
    }

    fn each_of<'h>(&self, ahead: &'h Ahead) -> impl Iterator<Item = (usize, &'h [usize])> {
        let mut images = &ahead.images[..];
        ahead.indices.iter().map(move |&index| {
            (index, images.split_off(..self.place_of(index).1.len()).unwrap_or(&[]))
        })
    }

    /// The index at which this index's block starts, its own symmetries, and its lead.
    #[inline]
    fn place_of(&self, index: usize) -> (usize, &[Symmetry], usize) {
        let block_len = self.leads.block_len.to_word() as usize;
        let lead = self.blocks[index / block_len];
        (index - index % block_len, self.leads.toward_least(lead), lead)
    }

    fn rank_at(&self, index: usize) -> R::Rank {
        let (first, _, lead) = self.place_of(index);
        self.leads.start_of(lead).plus(&number(index - first))
    }

    /// Stops with `false` at an image below `floor`.
    fn push_images(
        &self,
        index: usize,
        floor: usize,
        images: &mut Vec<usize>,
    ) -> Result<bool, Error> {
        let ((first, symmetries, lead), rank) = (self.place_of(index), self.rank_at(index));
        let (block, object) = (
            self.leads.start_of(lead)..self.leads.start_of(lead + 1),
            self.group.ranker.object_at(rank.clone()),
        );
        for &symmetry in symmetries {
            let image = self.group.try_image(&object, symmetry)?;
            if !block.contains(&image) {
                return Err(Cause::BlockSplits {
                    symmetry: symmetry.into(),
                    rank: rank.to_number(),
                    lead,
                }
                .into());
            }
            let image = first + image.minus(&block.start).to_word() as usize;
            if image < floor {
                return Ok(false);
            }
            images.push(image);
        }
        Ok(true)
    }

    /// In a group, the members of a class times the symmetries that keep one in place are all the symmetries.
    #[inline]
    fn strike(&self, standing: &mut [u64], index: usize, images: &[usize]) -> Result<(), Error> {
        let (mut keeping, mut members, mut is_least) = (0, 1, true);
        for &image in images {
            let is_other = image != index;
            members += usize::from(is_other & has(standing, image));
            standing[image / WORD] &= !(u64::from(is_other) << (image % WORD));
            (keeping, is_least) = (keeping + usize::from(!is_other), is_least & (image >= index));
        }
        if is_least && keeping * members == images.len() {
            Ok(())
        } else {
            Err(self.group.fault_at(&self.rank_at(index)))
        }
    }
}
