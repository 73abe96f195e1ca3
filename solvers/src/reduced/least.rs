//! Finding the least member of each class, in the symmetric blocks.
//!
//! Those blocks are laid end to end, and an *index* is a position in them all. An object *stands* until it is struck out.
//!
//! ```text
//! for each index that still stands, in order:
//!     it is a least member
//!     strike out its other images under the block's stabiliser
//! ```
//!
//! Threads only compute images ahead of the scan, a *round* at a time. So results and errors do not depend on them.

use super::Symmetry;
use super::action::Action;
use super::members::{Members, WORD, first_from, has};
use super::pace::Pace;
use crate::base::number;
use crate::base::reciprocal::Reciprocal;
use crate::base::threads::ShareTasks;
use alloc::{vec, vec::Vec};
use core::convert::Infallible;
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::RankInt;

/// The images that one thread computes at a time.
const TASK: usize = 1 << 13;
const TASKS_PER_THREAD: usize = 8;

pub(super) struct Scan<'a, N> {
    action: &'a (dyn Action<N> + Sync),
    /// The first rank of each block, and its stabiliser.
    blocks: &'a [(N, &'a [Symmetry])],
    block_len: usize,
    by_block_len: Reciprocal,
}

/// Some indices, and all their images end to end.
#[derive(Default)]
struct Ahead {
    indices: Vec<usize>,
    images: Vec<usize>,
}

impl<'a, N: RankInt> Scan<'a, N> {
    pub(super) fn new(
        action: &'a (dyn Action<N> + Sync),
        blocks: &'a [(N, &'a [Symmetry])],
        block_len: usize,
    ) -> Self {
        let by_block_len = Reciprocal::new(block_len as u64, (block_len * blocks.len()) as u128);
        Self { action, blocks, block_len, by_block_len }
    }

    /// Scans the indices that are `standing`. `found` gets the images of each least member, in order.
    /// The error is the rank of an object whose images are no class.
    pub(super) fn run(
        &self,
        mut standing: Vec<u64>,
        mut found: impl FnMut(&[usize]),
    ) -> Result<Members, N> {
        let len = self.block_len * self.blocks.len();
        let helpers = super::helpers_for(len);
        let mut pace = (helpers.threads() > 1).then(Pace::new);

        let mut scanned = 0;
        let mut ranks = Vec::new();
        let mut images = Vec::new();
        while let Some(mut index) = first_from(&standing, scanned) {
            // An object that an earlier one of its round strikes out is wasted work, so a round is a small part.
            let symmetries = self.stabiliser_len(index);
            let full_round = TASK.div_ceil(symmetries) * TASKS_PER_THREAD * helpers.threads();
            let round = full_round.min(len / 64 / symmetries + 1);
            let (end, ahead) = match &pace {
                Some(pace) if pace.wants_threads() => {
                    self.round_ahead(helpers, &standing, index, round)
                }
                _ => (len, Vec::new()),
            };

            let mut classes = 0;
            let mut ready = ahead.iter().flat_map(|ahead| self.each_of(ahead)).peekable();
            while index < end && classes < round {
                while ready.next_if(|&(of, _)| of < index).is_some() {}
                let images = match ready.next_if(|&(of, _)| of == index) {
                    Some((_, images)) => Some(images),
                    None => {
                        images.clear();
                        self.push_images(index, &mut ranks, &mut images).then_some(&images[..])
                    }
                };

                match images {
                    Some(images) if strike(&mut standing, index, images) => found(images),
                    _ => return Err(self.rank_at(index)),
                }
                index = first_from(&standing, index + 1).unwrap_or(len);
                classes += 1;
            }

            scanned = index;
            if let Some(pace) = &mut pace {
                pace.end_round(classes * symmetries);
            }
        }
        Ok(Members::new(standing))
    }

    /// The end of a round of so many standing objects from `first` on, and their images.
    fn round_ahead(
        &self,
        helpers: Helpers,
        standing: &[u64],
        first: usize,
        round: usize,
    ) -> (usize, Vec<Ahead>) {
        let standing = core::iter::successors(Some(first), |index| first_from(standing, index + 1));
        let indices: Vec<usize> = standing.take(round).collect();
        let tasks = indices.chunks(indices.len().div_ceil(helpers.threads() * TASKS_PER_THREAD));

        let Ok(ahead) =
            helpers.map(tasks, |indices| Ok::<_, Infallible>(self.compute_ahead(indices)));
        (indices[indices.len() - 1] + 1, ahead)
    }

    /// Leaves out what is found not to be least, and what has a fault, which the scan then meets itself.
    fn compute_ahead(&self, indices: &[usize]) -> Ahead {
        let mut ahead = Ahead::default();
        let mut is_struck = vec![false; indices.len()];
        let mut ranks = Vec::new();
        let last = indices[indices.len() - 1];
        for (place, &index) in indices.iter().enumerate() {
            let start = ahead.images.len();
            if is_struck[place] || !self.push_images(index, &mut ranks, &mut ahead.images) {
                ahead.images.truncate(start);
                continue;
            }

            ahead.indices.push(index);
            for &image in &ahead.images[start..] {
                if (index + 1..=last).contains(&image)
                    && let Ok(place) = indices.binary_search(&image)
                {
                    is_struck[place] = true;
                }
            }
        }
        ahead
    }

    fn each_of<'h>(&self, ahead: &'h Ahead) -> impl Iterator<Item = (usize, &'h [usize])> {
        let mut images = &ahead.images[..];
        ahead.indices.iter().map(move |&index| {
            (index, images.split_off(..self.stabiliser_len(index)).unwrap_or(&[]))
        })
    }

    /// An index's block, and its place there.
    #[inline]
    fn block_of(&self, index: usize) -> (&(N, &'a [Symmetry]), usize) {
        let (block, place) = self.by_block_len.div_rem(index as u64);
        (&self.blocks[block as usize], place as usize)
    }

    #[inline]
    fn stabiliser_len(&self, index: usize) -> usize {
        let ((_, stabiliser), _) = self.block_of(index);
        stabiliser.len()
    }

    fn rank_at(&self, index: usize) -> N {
        let ((start, _), place) = self.block_of(index);
        start.plus(&number(place))
    }

    /// Says whether all are valid, and lie in the block from this index on.
    #[inline]
    fn push_images(&self, index: usize, ranks: &mut Vec<N>, images: &mut Vec<usize>) -> bool {
        let ((start, symmetries), place) = self.block_of(index);
        let allowed = start.plus(&number(place))..start.plus(&number(self.block_len));

        ranks.clear();
        let are_allowed = self.action.push_images(&allowed.start, symmetries, ranks).is_ok()
            && ranks.iter().fold(true, |all, image| all & allowed.contains(image));

        if are_allowed {
            images
                .extend(ranks.iter().map(|it| index + it.minus(&allowed.start).to_word() as usize));
        }
        are_allowed
    }
}

/// Strikes out the other images of a least member. Says whether the sizes of its orbit and of its stabiliser multiply to
/// the number of images, as they do in a group.
#[inline]
fn strike(standing: &mut [u64], index: usize, images: &[usize]) -> bool {
    let mut stabiliser_len = 0;
    let mut members = 1;
    for &image in images {
        let is_other = image != index;
        members += usize::from(is_other & has(standing, image));
        standing[image / WORD] &= !(u64::from(is_other) << (image % WORD));
        stabiliser_len += usize::from(!is_other);
    }
    stabiliser_len * members == images.len()
}
