//! The states that costly moves have led to, until the search comes to their distances.

use super::layers::Layers;
use super::marks::WORD;
use super::queue::Queue;
use crate::base::memory::{self, try_grow};
use alloc::vec::Vec;

/// The states of one distance, in at most a bit for each state of the space.
enum Bucket {
    List(Vec<usize>),
    Bits(Vec<usize>),
}

impl Default for Bucket {
    #[inline]
    fn default() -> Self {
        Self::List(Vec::new())
    }
}

pub(super) struct Waiting {
    states: usize,
    buckets: Queue<Bucket>,
}

impl Waiting {
    #[inline]
    pub(super) fn new(states: usize) -> Self {
        Self { states, buckets: Queue::default() }
    }

    /// `None` if there is no memory for them.
    #[inline]
    pub(super) fn add(
        &mut self,
        distance: u64,
        ranks: impl ExactSizeIterator<Item = usize>,
    ) -> Option<()> {
        let words = self.states.div_ceil(WORD);
        let bucket = self.buckets.at(distance, ranks.len())?;

        // A list that would grow larger than a bit for each state becomes those bits.
        if let Bucket::List(list) = bucket
            && list.len() + ranks.len() > list.capacity()
            && list.capacity() + list.capacity().max(ranks.len()) > words
        {
            let mut bits: Vec<usize> = memory::zeros(words)?;
            list.iter().for_each(|rank| bits[rank / WORD] |= 1 << (rank % WORD));
            *bucket = Bucket::Bits(bits);
        }

        match bucket {
            Bucket::List(list) => {
                try_grow(list, ranks.len())?;
                list.extend(ranks);
            }
            Bucket::Bits(bits) => ranks.for_each(|rank| bits[rank / WORD] |= 1 << (rank % WORD)),
        }
        Some(())
    }

    #[inline]
    pub(super) fn least_distance(&self) -> Option<u64> {
        self.buckets.least_distance()
    }

    /// Puts the unseen states of this distance in the next level. No state waits at a lesser distance.
    #[inline]
    pub(super) fn release(&mut self, distance: u64, layers: &Layers) {
        if self.least_distance() != Some(distance) {
            return;
        }

        match self.buckets.remove_nearest() {
            None => {}
            Some(Bucket::List(list)) => layers.open_all(&list),
            Some(Bucket::Bits(bits)) => {
                layers.note_unlisted();
                for (index, &word) in bits.iter().enumerate() {
                    layers.marks.open_unseen_in_word(index, word);
                }
            }
        }
    }
}
