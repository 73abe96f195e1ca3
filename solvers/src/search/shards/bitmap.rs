//! A bit for each state of a shard. It knows which of its pieces have been written, so a few states cost only those.

use super::layout::{LONGEST_PIECE, Layout};
use super::piece::Piece;
use super::posts::{self, Post};
use crate::base::memory::filled;
use alloc::{vec, vec::Vec};
use core::ops::Range;
use permrank_runtime::__solvers::accelerated;

const PIECE_BYTES: usize = LONGEST_PIECE / 8;

pub(in crate::search) struct Bitmap {
    /// They are little-endian, and 0 outside the pieces that have been written.
    bytes: Vec<u8>,
    is_written: Vec<bool>,
}

#[inline(always)]
fn keep_unseen(own: &mut [u8; 8], seen: &mut [u8; 8]) -> usize {
    let old = u64::from_ne_bytes(*seen);
    let new = u64::from_ne_bytes(*own) & !old;
    *own = new.to_ne_bytes();
    *seen = (old | new).to_ne_bytes();
    new.count_ones() as usize
}

impl Bitmap {
    /// Zeros from the allocator take no memory until they are written.
    pub(in crate::search) fn new(layout: Layout) -> Self {
        let len = layout.bitmap_bytes();
        Self { bytes: vec![0; len], is_written: vec![false; len.div_ceil(PIECE_BYTES)] }
    }

    /// Takes its memory at once, on huge pages. It gives `None` if there is none.
    pub(super) fn resident(layout: Layout) -> Option<Self> {
        let len = layout.bitmap_bytes();
        Some(Self { bytes: filled(len, 0)?, is_written: filled(len.div_ceil(PIECE_BYTES), false)? })
    }

    #[inline(always)]
    fn bytes_of(&self, piece: usize) -> Range<usize> {
        piece * PIECE_BYTES..self.bytes.len().min((piece + 1) * PIECE_BYTES)
    }

    pub(in crate::search) fn clear(&mut self) {
        for piece in 0..self.is_written.len() {
            if core::mem::take(&mut self.is_written[piece]) {
                let range = self.bytes_of(piece);
                self.bytes[range].fill(0);
            }
        }
    }

    pub(in crate::search) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(in crate::search) fn bytes_mut(&mut self) -> &mut [u8] {
        self.is_written.fill(true);
        &mut self.bytes
    }

    /// Whether it may have states in the piece that starts at this offset.
    pub(in crate::search) fn may_have_piece_at(&self, offset: usize) -> bool {
        self.is_written[offset / LONGEST_PIECE]
    }

    /// Adds the states of a piece that starts at this offset.
    pub(in crate::search) fn add_piece(&mut self, offset: usize, piece: &Piece) {
        self.is_written[offset / LONGEST_PIECE] = true;
        accelerated(
            #[inline(always)]
            || piece.add_to(&mut self.bytes[offset / 8..]),
        );
    }

    /// Adds the states of some posts, and returns the number of words at the end that are only the start of one. It gives
    /// `None` if those are not posts for such a shard.
    pub(in crate::search) fn add_posts(&mut self, posts: &[u32]) -> Option<usize> {
        let bytes = &mut self.bytes[..];
        let is_written = &mut self.is_written[..];
        accelerated(
            #[inline(always)]
            move || {
                posts::for_each(posts, |post| {
                    match post {
                        Post::State(offset) => {
                            *bytes.get_mut(offset / 8)? |= 1 << (offset % 8);
                            *is_written.get_mut(offset / LONGEST_PIECE)? = true;
                        }
                        Post::Run { first_byte, bits } => {
                            let own = bytes.get_mut(first_byte..)?.get_mut(..bits.len())?;
                            own.iter_mut().zip(bits).for_each(|(own, posted)| *own |= posted);
                            let end = (first_byte + bits.len()).div_ceil(PIECE_BYTES);
                            is_written[first_byte / PIECE_BYTES..end].fill(true);
                        }
                    }
                    Some(())
                })
            },
        )
    }

    /// Adds posts that have not been in a file since an outbox took them.
    pub(in crate::search) fn add_parcel(&mut self, posts: &[u32]) {
        assert!(self.add_posts(posts) == Some(0), "an outbox holds whole posts for its shard");
    }

    pub(in crate::search) fn remove_all(&mut self, other: &Self) {
        for piece in 0..self.is_written.len() {
            if self.is_written[piece] && other.is_written[piece] {
                let range = self.bytes_of(piece);
                let pairs = self.bytes[range.clone()].iter_mut().zip(&other.bytes[range]);
                pairs.for_each(|(own, other)| *own &= !other);
            }
        }
    }

    /// Keeps only the states that are not in `seen`, adds them to it, and returns how many they are.
    pub(super) fn keep_unseen(&mut self, seen: &mut Self) -> usize {
        let mut found = 0;
        for piece in 0..self.is_written.len() {
            if self.is_written[piece] {
                let range = self.bytes_of(piece);
                let own = self.bytes[range.clone()].as_chunks_mut().0;
                let pairs = own.iter_mut().zip(seen.bytes[range].as_chunks_mut().0);
                let new: usize = accelerated(
                    #[inline(always)]
                    || pairs.map(|(own, seen)| keep_unseen(own, seen)).sum(),
                );
                self.is_written[piece] = new > 0;
                seen.is_written[piece] = true;
                found += new;
            }
        }
        found
    }

    /// Gives each piece that has states, ascending. The shard starts at the rank `first`, and `places_per_listed` is as for
    /// `Piece::fill`.
    pub(in crate::search) fn pieces(
        &self,
        first: usize,
        places_per_listed: usize,
    ) -> impl Iterator<Item = Piece> {
        let written = (0..self.is_written.len()).filter(|&index| self.is_written[index]);
        written.filter_map(move |index| {
            let mut piece = Piece::default();
            let bits = &self.bytes[self.bytes_of(index)];
            accelerated(
                #[inline(always)]
                || piece.fill(first + index * LONGEST_PIECE, bits, places_per_listed),
            );
            (piece.states > 0).then_some(piece)
        })
    }
}
