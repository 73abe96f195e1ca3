//! The positions that the un-moves of one ply have reached.
//!
//! Threads that set bits in the same cache lines spend their time passing those to and fro. So in a *wide* ply, which has work
//! in many chunks, each thread marks a *layer* of its own, and a position is marked if it is so in any layer. The marked
//! chunks are then found by a scan. In a narrow ply, or if a layer for each thread would be too large, all threads share the
//! first layer. A narrow ply notes each chunk as it is marked, and so costs nothing for the others.

use super::bits::{Bits, WORD, Words, either};
use super::ledger::CHUNK;
use crate::base::memory;
use alloc::{vec, vec::Vec};
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicU32};

/// A ply is wide if one chunk in so many has work.
const WIDE_SHARE: usize = 16;
/// For all the layers but the first. Threads seldom meet in the lines of a larger game.
const MOST_LAYER_BYTES: usize = 1 << 25;

pub(super) struct Marks {
    layers: Vec<Layer>,
    is_noted: Vec<AtomicBool>,
    ply: Ply,
}

#[derive(Clone, Copy, PartialEq)]
enum Ply {
    Narrow,
    /// All threads mark the first layer.
    WideAndShared,
    /// So many layers are each used by one thread at a time.
    WideInLayers(usize),
}

struct Layer {
    bits: Bits,
    is_taken: AtomicBool,
}

/// Sets marks in a layer that one thread has to itself.
#[derive(Clone, Copy)]
pub(super) struct Marker<'m>(&'m [AtomicU32]);

impl Marker<'_> {
    /// It has no layer, and takes no position.
    pub(super) const NONE: Self = Self(&[]);

    /// Says whether it has marked the position. One test serves for that and for the bounds.
    #[inline(always)]
    pub(super) fn take(self, rank: usize) -> bool {
        let Some(word) = self.0.get(rank / WORD) else { return false };
        word.store(word.load(Relaxed) | 1 << (rank % WORD), Relaxed);
        true
    }
}

impl Layer {
    #[inline]
    fn new(chunks: usize) -> Option<Self> {
        Some(Self { bits: Bits::new(chunks)?, is_taken: AtomicBool::new(false) })
    }
}

impl Marks {
    /// `None` if there is no memory for them.
    #[inline]
    pub(super) fn new(chunks: usize) -> Option<Self> {
        let layers = vec![Layer::new(chunks)?];
        Some(Self { layers, is_noted: memory::zeros(chunks)?, ply: Ply::Narrow })
    }

    /// Gets ready for so many threads to mark the un-moves of so many chunks. There must be no marks.
    #[inline]
    pub(super) fn start(&mut self, due_chunks: usize, threads: usize) {
        let chunks = self.is_noted.len();
        if due_chunks < chunks.div_ceil(WIDE_SHARE) {
            self.ply = Ply::Narrow;
            return;
        }

        if (chunks * size_of::<Words>()).saturating_mul(threads - 1) <= MOST_LAYER_BYTES {
            self.layers.extend((self.layers.len()..threads).map_while(|_| Layer::new(chunks)));
        }
        self.ply = if self.layers.len() >= threads {
            Ply::WideInLayers(threads)
        } else {
            Ply::WideAndShared
        };
    }

    /// The number of layers that threads have to themselves.
    #[inline(always)]
    fn own_layers(&self) -> usize {
        if let Ply::WideInLayers(layers) = self.ply { layers } else { 0 }
    }

    /// Lends a marker for one task. It has a layer if threads have their own.
    #[inline]
    pub(super) fn with_marker<O>(&self, task: impl FnOnce(Marker<'_>) -> O) -> O {
        // A thread that has just ended a task finds the same layer free, which is in its cache.
        let mut layers = self.layers[..self.own_layers()].iter().cycle();
        let layer = layers.find(|layer| !layer.is_taken.swap(true, Acquire));
        let outcome = task(layer.map_or(Marker::NONE, |layer| Marker(layer.bits.reader().0)));
        if let Some(layer) = layer {
            layer.is_taken.store(false, Release);
        }
        outcome
    }

    /// Marks positions that no marker has taken, and appends to `noted` the chunks that it is the first to note. `ranks` is
    /// spent.
    #[inline(always)]
    pub(super) fn mark_shared(&self, ranks: &mut [usize], noted: &mut Vec<usize>) {
        // A locked instruction waits for its cache line alone. So the lines are first read together, which also drops the
        // positions that have their mark.
        let marks = self.first_layer().reader();
        let mut len = 0;
        for read in 0..ranks.len() {
            let rank = ranks[read];
            ranks[len] = rank;
            len += usize::from(!marks.has(rank));
        }

        for &rank in &ranks[..len] {
            marks.0[rank / WORD].fetch_or(1 << (rank % WORD), Relaxed);
            self.note(rank / CHUNK, noted);
        }
    }

    /// Marks positions of a chunk that no other thread marks, in the first layer.
    #[inline]
    pub(super) fn mark_chunk(&self, chunk: usize, words: Words, noted: &mut Vec<usize>) {
        self.first_layer().write(chunk, words);
        self.note(chunk, noted);
    }

    #[inline(always)]
    fn note(&self, chunk: usize, noted: &mut Vec<usize>) {
        let is_noted = &self.is_noted[chunk];
        if self.ply == Ply::Narrow && !is_noted.load(Relaxed) && !is_noted.swap(true, Relaxed) {
            noted.push(chunk);
        }
    }

    /// The chunks that may have marks, ascending, given all that were noted.
    #[inline]
    pub(super) fn chunks(&self, mut noted: Vec<usize>) -> Vec<usize> {
        if self.ply != Ply::Narrow {
            return (0..self.is_noted.len()).collect();
        }
        noted.sort_unstable();
        noted
    }

    #[inline(always)]
    pub(super) fn first_layer(&self) -> &Bits {
        &self.layers[0].bits
    }

    #[inline(always)]
    fn in_use(&self) -> impl Iterator<Item = &Bits> {
        self.layers[..self.own_layers().max(1)].iter().map(|layer| &layer.bits)
    }

    #[inline(always)]
    pub(super) fn read(&self, chunk: usize) -> Words {
        self.in_use().fold([0; _], |words, layer| either(words, layer.read(chunk)))
    }

    /// No other thread may have that chunk.
    #[inline]
    pub(super) fn clear(&self, chunk: usize) {
        if self.ply == Ply::Narrow {
            self.is_noted[chunk].store(false, Relaxed);
        }
        self.in_use().for_each(|layer| layer.write(chunk, [0; _]));
    }
}
