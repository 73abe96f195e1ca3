//! The states that a set has within a short range of ranks, as bits or as a list.
//!
//! A list has a byte for each state, which is the number of places since the last state. If that is too many, the byte is
//! `FAR`, and two more give the place itself. Bits are little-endian, as those two bytes are.

use crate::base::packed;
use crate::base::scatter::scattered;
use crate::search::marks::WORD;
use alloc::vec::Vec;
use permrank_runtime::__solvers::accelerated;

const FAR: u8 = u8::MAX;

/// A list is shorter than the bits if it has at most one of this many places.
pub(in crate::search) const PLACES_PER_SHORT_LIST: usize = 9;
/// A list is quicker to write and to read than the bits if it has at most one of this many places.
pub(in crate::search) const PLACES_PER_QUICK_LIST: usize = 64;

#[derive(Default)]
pub(in crate::search) struct Piece {
    /// The rank at which its range starts.
    pub(in crate::search) first: usize,
    pub(in crate::search) states: usize,
    pub(in crate::search) is_list: bool,
    pub(in crate::search) bytes: Vec<u8>,
}

#[inline(always)]
fn words(bits: &[u8]) -> impl Iterator<Item = u64> {
    bits.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word))
}

#[inline(always)]
fn for_each_one(bits: &[u8], mut f: impl FnMut(usize)) {
    for (index, mut word) in words(bits).enumerate() {
        while word != 0 {
            f(64 * index + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}

impl Piece {
    /// Takes the states of `bits`, which start at the rank `first`. It lists them if it has `places_per_listed` places
    /// for each.
    #[inline(always)]
    pub(in crate::search) fn fill(&mut self, first: usize, bits: &[u8], places_per_listed: usize) {
        self.first = first;
        self.states = words(bits).map(|word| word.count_ones() as usize).sum();
        self.is_list = self.states * places_per_listed <= 8 * bits.len();
        self.bytes.clear();
        if !self.is_list {
            self.bytes.extend_from_slice(bits);
        } else if self.states > 0 {
            let mut next = 0;
            for_each_one(bits, |place| {
                if place - next < FAR.into() {
                    self.bytes.push((place - next) as u8);
                } else {
                    self.bytes.extend([FAR, place as u8, (place >> 8) as u8]);
                }
                next = place + 1;
            });
        }
    }

    /// Calls `f` with the place of each state, ascending.
    #[inline(always)]
    pub(in crate::search) fn for_each_place(&self, mut f: impl FnMut(usize)) {
        if !self.is_list {
            return for_each_one(&self.bytes, f);
        }
        let mut rest = &self.bytes[..];
        let mut next = 0;
        loop {
            let place;
            (place, rest) = match *rest {
                [FAR, low, high, ref rest @ ..] => (u16::from_le_bytes([low, high]).into(), rest),
                [gap, ref rest @ ..] => (next + usize::from(gap), rest),
                [] => return,
            };
            f(place);
            next = place + 1;
        }
    }

    /// Sets the bits of its states in `bits`, which start where it does.
    #[inline(always)]
    pub(in crate::search) fn add_to(&self, bits: &mut [u8]) {
        if self.is_list {
            self.for_each_place(|place| bits[place / 8] |= 1 << (place % 8));
        } else {
            bits.iter_mut().zip(&self.bytes).for_each(|(byte, own)| *byte |= own);
        }
    }

    /// Gives its states a distance in `entries`, which start where it does and have `width` bits each.
    pub(in crate::search) fn write_to(&self, entries: &mut [u8], width: usize, distance: u64) {
        if self.is_list {
            return self.for_each_place(|place| packed::write(entries, width, place, distance));
        }
        accelerated(
            #[inline(always)]
            || {
                for (index, &word) in self.bytes.as_chunks::<{ WORD / 8 }>().0.iter().enumerate() {
                    packed::write_chosen(
                        entries,
                        width,
                        index,
                        usize::from_le_bytes(word),
                        distance,
                    );
                }
            },
        );
    }

    /// Gives the rank of the state that has `index` others before it.
    fn rank_at(&self, mut index: usize) -> usize {
        if self.is_list {
            let mut found = 0;
            self.for_each_place(|place| {
                found = if index == 0 { place } else { found };
                index = index.wrapping_sub(1);
            });
            return self.first + found;
        }

        for (number, word) in words(&self.bytes).enumerate() {
            let Some(later) = index.checked_sub(word.count_ones() as usize) else {
                let rest = (0..index).fold(word, |word, _| word & (word - 1));
                return self.first + 64 * number + rest.trailing_zeros() as usize;
            };
            index = later;
        }
        unreachable!("the index is below the number of states")
    }
}

/// Gathers `size` states from all over a set of `len`, as its pieces pass in order. They are the same on every run.
pub(in crate::search) struct Sample {
    size: usize,
    len: usize,
    /// The number of states in the pieces so far.
    passed: usize,
    pub(in crate::search) ranks: Vec<u128>,
}

impl Sample {
    /// `size` is at most `len`.
    pub(in crate::search) fn new(size: usize, len: usize) -> Self {
        Self { size, len, passed: 0, ranks: Vec::with_capacity(size) }
    }

    pub(in crate::search) fn take_from(&mut self, piece: &Piece) {
        let Self { size, len, passed, .. } = *self;
        let indices = (self.ranks.len()..size).map(|number| scattered(number, size, &len) - passed);
        let own = indices.take_while(|&index| index < piece.states);
        self.ranks.extend(own.map(|index| piece.rank_at(index) as u128));
        self.passed += piece.states;
    }
}
