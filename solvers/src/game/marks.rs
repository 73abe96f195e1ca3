//! The positions that the un-moves of a wide ply have reached.
//!
//! Threads that set bits in the same cache lines spend their time passing those to and fro. So each thread marks
//! a *layer* of its own, and a position is marked if it is so in any layer. If a layer for each thread would be
//! too large, all threads share the first layer.

use super::bits::{Bits, WORD, Words, either};
use alloc::{vec, vec::Vec};
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicU32};

/// For all the layers but the first. Threads seldom meet in the lines of a larger game.
const MOST_LAYER_BYTES: usize = 1 << 25;

pub(super) struct Marks {
    chunks: usize,
    layers: Vec<Layer>,
    /// So many layers are each used by one thread at a time. It is 0 if the threads share the first.
    own_layers: usize,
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
        Some(Self { chunks, layers: vec![Layer::new(chunks)?], own_layers: 0 })
    }

    /// Gets ready for so many threads to mark un-moves. There must be no marks.
    #[inline]
    pub(super) fn start(&mut self, threads: usize) {
        let chunks = self.chunks;
        if (chunks * size_of::<Words>()).saturating_mul(threads - 1) <= MOST_LAYER_BYTES {
            self.layers.extend((self.layers.len()..threads).map_while(|_| Layer::new(chunks)));
        }
        self.own_layers = if self.layers.len() >= threads { threads } else { 0 };
    }

    /// Lends a marker for one task. It has a layer if threads have their own.
    #[inline]
    pub(super) fn with_marker<O>(&self, task: impl FnOnce(Marker<'_>) -> O) -> O {
        // A thread that has just ended a task finds the same layer free, which is in its cache.
        let mut layers = self.layers[..self.own_layers].iter().cycle();
        let layer = layers.find(|layer| !layer.is_taken.swap(true, Acquire));
        let outcome = task(layer.map_or(Marker::NONE, |layer| Marker(layer.bits.reader().0)));
        if let Some(layer) = layer {
            layer.is_taken.store(false, Release);
        }
        outcome
    }

    /// Marks positions in the first layer, which other threads may be marking too. `ranks` is spent.
    #[inline(always)]
    pub(super) fn mark_shared(&self, ranks: &mut [usize]) {
        // A locked instruction waits for its cache line alone. So the lines are first read together, which also drops the
        // positions that have their mark.
        let marks = self.first_layer().reader();
        for &rank in &*retained(ranks, |rank| !marks.has(rank)) {
            marks.0[rank / WORD].fetch_or(1 << (rank % WORD), Relaxed);
        }
    }

    #[inline(always)]
    pub(super) fn first_layer(&self) -> &Bits {
        &self.layers[0].bits
    }

    #[inline(always)]
    fn in_use(&self) -> impl Iterator<Item = &Bits> {
        self.layers[..self.own_layers.max(1)].iter().map(|layer| &layer.bits)
    }

    #[inline(always)]
    pub(super) fn read(&self, chunk: usize) -> Words {
        self.in_use().fold([0; _], |words, layer| either(words, layer.read(chunk)))
    }

    /// No other thread may have that chunk.
    #[inline]
    pub(super) fn clear(&self, chunk: usize) {
        self.in_use().for_each(|layer| layer.write(chunk, [0; _]));
    }
}

/// Moves the ranks that are to be kept to the start, without a branch, and gives those.
#[inline(always)]
pub(super) fn retained(ranks: &mut [usize], is_kept: impl Fn(usize) -> bool) -> &mut [usize] {
    let mut len = 0;
    for read in 0..ranks.len() {
        let rank = ranks[read];
        ranks[len] = rank;
        len += usize::from(is_kept(rank));
    }
    &mut ranks[..len]
}
