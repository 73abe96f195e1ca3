//! The verdicts so far, a chunk at a time.
//!
//! A position without a number is undecided. A win with more plies than the solver has come to may still
//! be shortened. Every other number is final.

use super::bits::{WORD, Words};
use super::verdict::{DRAW, check_plies};
use crate::base::packed::{self, Packed, width_for};
use alloc::vec::Vec;
use core::ops::Range;
use permrank_runtime::__solvers::{accelerated, top_bits};
use permrank_runtime::Error;

/// Positions are scanned, marked and shared among threads by so many.
pub(super) const CHUNK: usize = 1 << 10;

/// Evaluates `$work` on the `$numbers` of a table as arrays of bytes, with the integer type of their width as `$word`. Its loops
/// can then take a vector at a time. A function that uses this is compiled with the library, since a loop for each width would
/// be a large part of a program's rebuild.
macro_rules! by_width {
    ($table:expr, |$numbers:ident, $word:ident| $work:expr) => {{
        macro_rules! work_on {
            ($type:ident) => {{
                type $word = $type;
                let $numbers = $table.bytes.as_chunks::<{ size_of::<$type>() }>().0;
                #[allow(
                    clippy::useless_conversion,
                    clippy::unnecessary_cast,
                    reason = "one width is that of u64"
                )]
                $work
            }};
        }
        match $table.width {
            8 => accelerated(
                #[inline(always)]
                || work_on!(u8),
            ),
            16 => accelerated(
                #[inline(always)]
                || work_on!(u16),
            ),
            32 => work_on!(u32),
            _ => work_on!(u64),
        }
    }};
}

/// Ranks with their new numbers.
pub(super) type Entries = Vec<(usize, u64)>;

/// A chunk of the table. One thread has it.
pub(super) struct Chunk<'t> {
    pub(super) index: usize,
    numbers: Packed<&'t mut [u8]>,
}

/// What was written into a chunk.
#[derive(Clone, Copy, Default)]
pub(super) struct Written {
    /// Of those that are no draws.
    pub(super) least_number: Option<u64>,
    /// The positions that had no number before.
    pub(super) decided: usize,
}

/// These chunks of the table, which are ascending.
#[inline]
pub(super) fn chunks_of<'t>(
    table: &'t mut Packed,
    indices: &[usize],
) -> impl ExactSizeIterator<Item = Chunk<'t>> {
    debug_assert!(table.width >= 8, "verdicts fill whole bytes");
    let width = table.width;
    let mut pieces = table.bytes.chunks_mut(CHUNK * width / 8);
    let mut next = 0;
    indices.iter().map(move |&index| {
        let bytes = pieces.nth(index - next).expect("a chunk of the table");
        next = index + 1;
        Chunk { index, numbers: Packed::new(bytes.len() >> (width / 8).ilog2(), width, bytes) }
    })
}

impl Chunk<'_> {
    #[inline]
    pub(super) fn ranks(&self) -> Range<usize> {
        self.index * CHUNK..self.index * CHUNK + self.numbers.len
    }

    #[inline(always)]
    pub(super) fn get(&self, rank: usize) -> Option<u64> {
        self.numbers.get(rank % CHUNK)
    }

    /// Its positions that are undecided, and those with a number past `number`.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn open_or_past(&self, number: u64) -> Words {
        by_width!(self.numbers, |numbers, Word| {
            let number = number.min(u64::from(Word::MAX - 1)) as Word;
            bits_where(numbers, |stored| Word::from_le_bytes(stored) > number)
        })
    }

    /// The error is a number that the table is too narrow for. Nothing is written then.
    #[inline]
    pub(super) fn write(&mut self, entries: &[(usize, u64)]) -> Result<Written, u64> {
        // A draw is 0, so one less than it wraps round past all other numbers.
        let mut below_least = u64::MAX;
        let mut greatest = DRAW;
        for &(_, number) in entries {
            below_least = below_least.min(number.wrapping_sub(1));
            greatest = greatest.max(number);
        }

        let width = self.numbers.width;
        if !self.numbers.holds(greatest) {
            return Err(greatest);
        }

        let mut decided = 0;
        for &(rank, number) in entries {
            decided +=
                usize::from(packed::replace(self.numbers.bytes, width, rank % CHUNK, number));
        }
        Ok(Written { least_number: below_least.checked_add(1), decided })
    }
}

/// A bit for each number of a chunk that `holds`.
#[inline(always)]
fn bits_where<N: Copy>(numbers: &[N], holds: impl Fn(N) -> bool) -> Words {
    let mut words = [0; CHUNK / WORD];
    let (lines, rest) = numbers.as_chunks::<64>();
    for (pair, line) in words.as_chunks_mut().0.iter_mut().zip(lines) {
        let mut flags = [0; 64];
        for (flag, &number) in flags.iter_mut().zip(line) {
            *flag = if holds(number) { u8::MAX } else { 0 };
        }
        let bits = top_bits(&flags);
        *pair = [bits as u32, (bits >> WORD) as u32];
    }

    for (index, &number) in (64 * lines.len()..).zip(rest) {
        words[index / WORD] |= u32::from(holds(number)) << (index % WORD);
    }
    words
}

/// The positions of a chunk that have this number, which fits the table, and the chunk's least number past it.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn scan(table: &Packed, index: usize, number: u64) -> (Words, Option<u64>) {
    by_width!(table, |numbers, Word| {
        let chunk = &numbers[index * CHUNK..numbers.len().min((index + 1) * CHUNK)];
        let found = bits_where(chunk, |stored| Word::from_le_bytes(stored) == number as Word);

        // Smaller numbers wrap round past that of an undecided position.
        let later = number as Word + 1;
        let mut least = Word::MAX - later;
        for &stored in chunk {
            least = least.min(Word::from_le_bytes(stored).wrapping_sub(later));
        }
        (found, (least != Word::MAX - later).then(|| u64::from(least + later)))
    })
}

/// What is still undecided is drawn. The table gets the least width, whatever it needed meanwhile.
#[cfg_attr(debug_assertions, inline)]
pub(super) fn finish(mut table: Packed) -> Result<Packed, Error> {
    macro_rules! fill_draws {
        ($word:ident) => {{
            let mut greatest = 0;
            for stored in table.bytes.as_chunks_mut().0 {
                let number = $word::from_le_bytes(*stored);
                let number = if number == $word::MAX { DRAW as $word } else { number };
                *stored = number.to_le_bytes();
                greatest = greatest.max(number);
            }
            greatest
        }};
    }
    let greatest = match table.width {
        8 => fill_draws!(u8).into(),
        16 => fill_draws!(u16).into(),
        32 => fill_draws!(u32).into(),
        _ => fill_draws!(u64),
    };

    table.narrow_to(width_for(greatest, 8));
    check_plies(greatest).map(|()| table)
}
