//! Targets on their way to their shards.
//!
//! Posts are words of 32 bits. One state is its offset in the shard. A *run* is a word with `RUN` and the offset of its
//! first byte, a word with its number of bytes, and then a bit for each state, padded to whole words.
//!
//! A full outbox is a *parcel*. All parcels have one length, so the last words of one may be `PADDING`.

use super::layout::Layout;
use crate::search::marks::Marks;
use crate::search::rows::Outlet;
use crate::table::store::StoreError;
use alloc::{vec, vec::Vec};
use core::ops::Range;

const RUN: u32 = 1 << 31;
const PADDING: u32 = u32::MAX;
const RUN_HEAD: usize = 2;

pub(super) enum Post<'p> {
    State(usize),
    Run { first_byte: usize, bits: &'p [u8] },
}

/// Gives `None` as soon as `f` does, or if a run is cut short.
#[inline(always)]
pub(super) fn for_each(mut posts: &[u32], mut f: impl FnMut(Post<'_>) -> Option<()>) -> Option<()> {
    while let [word, ref rest @ ..] = *posts {
        posts = rest;
        if word < RUN {
            f(Post::State(word as usize))?;
        } else if word != PADDING {
            let (&len, rest) = posts.split_first()?;
            let (words, rest) = rest.split_at_checked(len.div_ceil(4) as usize)?;
            let bits = &bytemuck::cast_slice(words)[..len as usize];
            f(Post::Run { first_byte: (word - RUN) as usize, bits })?;
            posts = rest;
        }
    }
    Some(())
}

/// The free words of an outbox, among those of all. Both ends are 0 until it has its first post.
#[derive(Clone, Copy, Default)]
struct Free {
    next: usize,
    end: usize,
}

/// One thread's outbox for each shard.
pub(in crate::search) struct Outboxes {
    layout: Layout,
    parcel_len: usize,
    /// The outboxes lie in the order of their first posts, so a thin level writes only to the first pages.
    words: Vec<u32>,
    free: Vec<Free>,
    used: Vec<usize>,
}

impl Outboxes {
    pub(super) fn new(layout: Layout, parcel_bytes: usize) -> Self {
        let parcel_len = parcel_bytes / 4;
        let words = vec![0; layout.shards() * parcel_len];
        let free = vec![Free::default(); layout.shards()];
        Self { layout, parcel_len, words, free, used: Vec::new() }
    }

    /// Gives the shards for which it may have posts.
    pub(in crate::search) fn used(&self) -> &[usize] {
        &self.used
    }

    pub(in crate::search) fn posts_for(&self, shard: usize) -> &[u32] {
        let Free { next, end } = self.free[shard];
        &self.words[end.saturating_sub(self.parcel_len)..next]
    }

    pub(super) fn clear(&mut self) {
        for shard in self.used.drain(..) {
            self.free[shard] = Free::default();
        }
    }
}

/// Takes a parcel for a shard.
pub(super) type Deliver<'d> = &'d (dyn Fn(usize, &[u32]) -> Result<(), StoreError> + Sync);

/// Fills outboxes, and delivers each when it is full.
pub(super) struct Poster<'p> {
    outboxes: &'p mut Outboxes,
    deliver: Deliver<'p>,
    /// The first failure of a delivery. The inner loops go on until `check` is called, and their posts are dropped.
    failure: Option<StoreError>,
    /// Working space for a run that does not start at a whole byte.
    shifted: Vec<[u8; 8]>,
}

impl<'p> Poster<'p> {
    pub(super) fn new(outboxes: &'p mut Outboxes, deliver: Deliver<'p>) -> Self {
        Self { outboxes, deliver, failure: None, shifted: Vec::new() }
    }

    pub(super) fn check(&mut self) -> Result<(), StoreError> {
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Leaves the shard with an empty outbox.
    #[cold]
    #[inline(never)]
    fn make_room(&mut self, shard: usize) {
        let Outboxes { parcel_len, words, free, used, .. } = self.outboxes;
        let Free { next, end } = &mut free[shard];
        if *end == 0 {
            used.push(shard);
            *end = used.len() * *parcel_len;
        } else if self.failure.is_none() {
            words[*next..*end].fill(PADDING);
            self.failure = (self.deliver)(shard, &words[*end - *parcel_len..*end]).err();
        }
        *next = *end - *parcel_len;
    }

    #[inline(always)]
    pub(super) fn post_each(&mut self, mut ranks: impl Iterator<Item = usize>) {
        let shift = self.outboxes.layout.shift;
        let in_shard = self.outboxes.layout.shard_len() - 1;
        let mut waiting = None;
        loop {
            let Outboxes { words, free, .. } = self.outboxes;
            let (words, free) = (&mut words[..], &mut free[..]);
            let mut is_posted = |rank: usize| {
                let Free { next, end } = &mut free[rank >> shift];
                let place = *next;
                if place == *end {
                    return false;
                }
                *next = place + 1;
                words[place] = (rank & in_shard) as u32;
                true
            };
            waiting.map(&mut is_posted);
            waiting = ranks.find(|&rank| !is_posted(rank));
            let Some(rank) = waiting else { return };
            self.make_room(rank >> shift);
        }
    }

    /// Posts `bits`, whose first byte has this number among those of all states.
    #[inline(always)]
    fn post_run(&mut self, mut first_byte: usize, mut bits: &[u8]) {
        let layout = self.outboxes.layout;
        while !bits.is_empty() {
            let shard = first_byte >> (layout.shift - 3);
            let offset = first_byte & (layout.bitmap_bytes() - 1);
            let Free { next, end } = self.outboxes.free[shard];
            if end - next <= RUN_HEAD {
                self.make_room(shard);
                continue;
            }

            let len =
                bits.len().min(layout.bitmap_bytes() - offset).min(4 * (end - next - RUN_HEAD));
            let words = &mut self.outboxes.words[next..][..RUN_HEAD + len.div_ceil(4)];
            self.outboxes.free[shard].next += words.len();
            let (head, body) = words.split_at_mut(RUN_HEAD);
            head.copy_from_slice(&[RUN + offset as u32, len as u32]);
            bytemuck::cast_slice_mut(body)[..len].copy_from_slice(&bits[..len]);

            first_byte += len;
            bits = &bits[len..];
        }
    }
}

impl Outlet for Poster<'_> {
    #[inline(always)]
    fn backward_marks(&self) -> Option<&Marks> {
        None
    }

    #[inline(always)]
    fn prefetch_row(&self, _: usize, _: usize) {}

    #[inline(always)]
    fn prefers_bits(&self, listed: usize, len: usize) -> bool {
        listed > RUN_HEAD + len / u32::BITS as usize
    }

    #[inline(always)]
    fn take_bits(&mut self, ranks: Range<usize>, chosen: &[u64]) -> usize {
        let first_byte = ranks.start / 8;
        let len = ranks.end.div_ceil(8) - first_byte;
        let shift = ranks.start as u32 % 8;
        if shift == 0 && cfg!(target_endian = "little") {
            self.post_run(first_byte, &bytemuck::cast_slice(chosen)[..len]);
            return 0;
        }

        let mut shifted = core::mem::take(&mut self.shifted);
        let chosen = &chosen[..ranks.len().div_ceil(64)];
        let joined =
            |low: u64, high: u64| (high << shift | low.unbounded_shr(64 - shift)).to_le_bytes();
        shifted.clear();
        shifted.push(joined(0, chosen[0]));
        shifted.extend(chosen.array_windows().map(|&[low, high]| joined(low, high)));
        shifted.push(joined(chosen[chosen.len() - 1], 0));
        self.post_run(first_byte, &shifted.as_flattened()[..len]);
        self.shifted = shifted;
        0
    }

    #[inline(always)]
    fn take_each(&mut self, ranks: impl Iterator<Item = usize>) -> usize {
        self.post_each(ranks);
        0
    }
}
