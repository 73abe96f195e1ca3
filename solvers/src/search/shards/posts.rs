//! Targets on their way to their shards.
//!
//! Posts are words of 32 bits. One state is its offset in the shard. A *run* is a word with `RUN` and the offset of its
//! first byte, a word with its number of bytes, and then a bit for each state, padded to whole words.
//!
//! What an outbox gives off at one time is a *parcel*.

use super::layout::Layout;
use crate::search::rows::Outlet;
use crate::table::store::StoreError;
use alloc::{vec, vec::Vec};
use core::ops::Range;

const RUN: u32 = 1 << 31;
const RUN_HEAD: usize = 2;
/// No post has more words than this.
pub(in crate::search) const LONGEST_POST: usize = 1 << 13;

/// The targets of a batch are gathered as bits if those take at most this many bytes for each.
const BYTES_WORTH_GATHERING: usize = 3;

pub(super) enum Post<'p> {
    State(usize),
    Run { first_byte: usize, bits: &'p [u8] },
}

/// Returns the number of words at the end that are only the start of a post. It gives `None` as soon as `f` does.
#[inline(always)]
pub(super) fn for_each(
    mut posts: &[u32],
    mut f: impl FnMut(Post<'_>) -> Option<()>,
) -> Option<usize> {
    while let Some(&word) = posts.split_off_first() {
        if word < RUN {
            f(Post::State(word as usize))?;
        } else if let Some((&len, rest)) = posts.split_first()
            && let Some((words, rest)) = rest.split_at_checked(len.div_ceil(4) as usize)
        {
            let bits = &bytemuck::cast_slice(words)[..len as usize];
            f(Post::Run { first_byte: (word - RUN) as usize, bits })?;
            posts = rest;
        } else {
            return Some(1 + posts.len());
        }
    }
    Some(0)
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

    /// Forgets the posts for these shards. It must be cleared before it takes another.
    pub(super) fn forget(&mut self, is_forgotten: impl Fn(usize) -> bool) {
        for shard in self.used.extract_if(.., |&mut shard| is_forgotten(shard)) {
            self.free[shard] = Free::default();
        }
    }

    pub(super) fn clear(&mut self) {
        self.forget(|_| true);
    }
}

/// Where a poster's parcels go.
pub(super) trait Deliver {
    fn deliver(&mut self, shard: usize, parcel: &[u32]) -> Result<(), StoreError>;

    /// Does what is due, whether or not there have been parcels.
    fn attend(&mut self) -> Result<(), StoreError>;
}

/// Fills outboxes, and delivers each when it is full.
pub(super) struct Poster<'p> {
    outboxes: &'p mut Outboxes,
    courier: &'p mut dyn Deliver,
    /// The first failure of a delivery. The inner loops go on until `check` is called, and their posts are dropped.
    failure: Option<StoreError>,
    /// Working space for the bits of a run.
    staged: Vec<u8>,
}

impl<'p> Poster<'p> {
    pub(super) fn new(outboxes: &'p mut Outboxes, courier: &'p mut dyn Deliver) -> Self {
        Self { outboxes, courier, failure: None, staged: Vec::new() }
    }

    /// Must be called often, since other processes may be waiting for this one.
    pub(super) fn check(&mut self) -> Result<(), StoreError> {
        self.failure.take().map_or_else(|| self.courier.attend(), Err)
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
            self.failure = self.courier.deliver(shard, &words[*end - *parcel_len..*next]).err();
        }
        *next = *end - *parcel_len;
    }

    #[inline(always)]
    pub(super) fn post_each(&mut self, ranks: impl Iterator<Item = usize>) {
        let layout = self.outboxes.layout;
        // They are borrowed again only after a delivery, so that they stay in registers.
        let mut words = &mut self.outboxes.words[..];
        let mut free = &mut self.outboxes.free[..];
        for rank in ranks {
            let shard = rank >> layout.shift;
            let Free { mut next, end } = free[shard];
            if next == end {
                self.make_room(shard);
                words = &mut self.outboxes.words;
                free = &mut self.outboxes.free;
                next = free[shard].next;
            }
            free[shard].next = next + 1;
            words[next] = layout.offset_of(rank) as u32;
        }
    }

    /// Posts the targets of one move on a batch. Neighbouring states often have neighbouring targets, which then go
    /// together, or even as bits.
    #[inline(always)]
    pub(super) fn post_batch(&mut self, ranks: &[usize]) {
        let layout = self.outboxes.layout;
        let &[first, .., last] = ranks else { return self.post_each(ranks.iter().copied()) };
        let shard = first >> layout.shift;
        let differing = || ranks.iter().fold(0, |bits, &rank| bits | rank ^ first);
        if last >> layout.shift != shard || differing() >> layout.shift != 0 {
            return self.post_each(ranks.iter().copied());
        }

        let offsets = ranks.iter().map(|&rank| layout.offset_of(rank) as u32);
        let (least, greatest) = offsets
            .clone()
            .fold((u32::MAX, 0), |(least, greatest), it| (least.min(it), greatest.max(it)));
        let first_byte = least as usize / 8;
        let len = greatest as usize / 8 + 1 - first_byte;
        let Free { next, end } = self.outboxes.free[shard];
        if len <= ranks.len() * BYTES_WORTH_GATHERING {
            let mut bits = core::mem::take(&mut self.staged);
            bits.clear();
            bits.resize(len, 0);
            offsets.for_each(|offset| bits[offset as usize / 8 - first_byte] |= 1 << (offset % 8));
            self.post_run(shard * layout.bitmap_bytes() + first_byte, &bits);
            self.staged = bits;
        } else if ranks.len() <= end - next {
            let words = &mut self.outboxes.words[next..][..ranks.len()];
            words.iter_mut().zip(offsets).for_each(|(word, offset)| *word = offset);
            self.outboxes.free[shard].next += ranks.len();
        } else {
            self.post_each(ranks.iter().copied());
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

            let room = 4 * (LONGEST_POST.min(end - next) - RUN_HEAD);
            let len = bits.len().min(layout.bitmap_bytes() - offset).min(room);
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

        let chosen = &chosen[..ranks.len().div_ceil(64)];
        let mut bits = core::mem::take(&mut self.staged);
        bits.resize(8 * (chosen.len() + 1), 0);
        let joined =
            |low: u64, high: u64| (high << shift | low.unbounded_shr(64 - shift)).to_le_bytes();
        let words = bits.as_chunks_mut().0;
        words[0] = joined(0, chosen[0]);
        for (word, &[low, high]) in words[1..].iter_mut().zip(chosen.array_windows()) {
            *word = joined(low, high);
        }
        words[chosen.len()] = joined(chosen[chosen.len() - 1], 0);
        self.post_run(first_byte, &bits[..len]);
        self.staged = bits;
        0
    }

    #[inline(always)]
    fn take_each(&mut self, ranks: impl Iterator<Item = usize>) -> usize {
        self.post_each(ranks);
        0
    }
}
