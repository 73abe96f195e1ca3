//! Finding the entries of a packed table that hold one number.

use super::packed::Packed;
use permrank_runtime::__solvers::accelerated;

/// This many words are tested together, in vectors, before any of them is looked at alone.
const BLOCK: usize = 32;

/// Compares all the entries of a word with one number at once.
#[derive(Clone, Copy)]
struct Pattern {
    /// The number, in every entry.
    wanted: u64,
    /// All but the top bit of every entry.
    low_bits: u64,
}

impl Pattern {
    /// Gives the top bit of each entry that holds the number.
    #[inline(always)]
    fn matches(self, word: u64) -> u64 {
        let difference = word ^ self.wanted;
        // The sum carries into an entry's top bit unless its low bits are all 0, and never into the next entry.
        !(((difference & self.low_bits) + self.low_bits) | difference | self.low_bits)
    }

    /// Counts the words in the leading blocks that have no match.
    #[inline]
    fn words_to_skip(self, words: &[[u8; 8]]) -> usize {
        accelerated(
            #[inline(always)]
            || {
                let mut skipped = 0;
                for block in words.as_chunks::<BLOCK>().0 {
                    let matches = block.iter().map(|&word| self.matches(u64::from_le_bytes(word)));
                    if matches.fold(0, |all, matches| all | matches) != 0 {
                        break;
                    }
                    skipped += BLOCK;
                }
                skipped
            },
        )
    }
}

impl Packed<&[u8]> {
    /// Lists the indices that have this number, ascending.
    #[inline]
    pub(crate) fn indices_of(self, number: u64) -> impl Iterator<Item = usize> {
        let ones = u64::MAX / self.none;
        let pattern =
            Pattern { wanted: ones.wrapping_mul(number), low_bits: ones * (self.none / 2) };
        let words = if self.holds(number) { self.bytes.len().div_ceil(8) } else { 0 };
        let width_log = self.width.ilog2();

        let mut next_word = 0;
        let mut matches = 0u64;
        core::iter::from_fn(move || {
            while matches == 0 {
                if next_word % BLOCK == 0 && next_word < words {
                    next_word += pattern.words_to_skip(&self.bytes.as_chunks().0[next_word..]);
                }
                if next_word == words {
                    return None;
                }
                matches = pattern.matches(self.word(next_word));
                next_word += 1;
            }

            let place = (matches.trailing_zeros() >> width_log) as usize;
            let index = (next_word - 1) * (64 >> width_log) + place;
            matches &= matches - 1;
            // The last word may go on past the table.
            (index < self.len).then_some(index)
        })
    }
}
