//! A set of indices in 1.28 bits each, which numbers its members and finds them by number.
//!
//! Each *line* of eight words keeps the count of the members before it, and before each of its words. So a member's
//! number is two counts and the ones below it in its word. The layout is that of Sebastiano Vigna's rank9. To find a
//! member by its number, a *hint* gives a line nearby, and the counts lead from there.

use crate::base::memory::{has_room_for, zeros};
use alloc::vec::Vec;
use permrank_runtime::__solvers::{Direction, count_ones, nth_bit};

pub(super) const WORD: usize = 64;
const WORDS_PER_LINE: usize = 8;
const LINES_PER_HINT: usize = 4;
/// So many lines from a hint on are searched without a branch.
const NEAR_LINES: usize = 8;

pub(super) struct Members {
    pub(super) words: Vec<u64>,
    lines: Vec<Line>,
    /// The line of every 2^shift-th member.
    hints: Vec<usize>,
    shift: u32,
    pub(super) len: usize,
}

/// The counts for eight words.
#[derive(Clone, Copy)]
struct Line {
    before: usize,
    /// Nine bits for each word but the first: the members in the line's earlier words.
    within: u64,
}

impl Line {
    #[inline(always)]
    fn before_word(self, word: usize) -> usize {
        // The first word reads the top bit, which is 0.
        self.before + (self.within >> (9 * ((word + 7) % WORDS_PER_LINE)) & 511) as usize
    }

    /// Which of its words has the member with this number. It compares all seven counts at once.
    #[inline(always)]
    fn word_with(self, number: usize) -> usize {
        const LOWEST: u64 = 0x0040_2010_0804_0201;
        const HIGHEST: u64 = LOWEST << 8;
        let counts = self.within;
        let wanted = (number - self.before) as u64 * LOWEST;

        // The top bit of each nine says whether `wanted` has reached the count. The multiplication sums those bits.
        let low_bits_reach = (wanted | HIGHEST) - (counts & !HIGHEST);
        let is_reached = (low_bits_reach | (counts ^ wanted)) ^ (counts & !wanted);
        (((is_reached & HIGHEST) >> 8).wrapping_mul(LOWEST) >> 54 & 7) as usize
    }
}

/// The memory that a set of this many indices takes, with its counts.
#[inline]
pub(super) fn bytes_for(indices: usize) -> u128 {
    indices as u128 * 5 / 31
}

/// Empty words for this many indices and one more, if there is memory for them and their counts.
#[inline]
pub(super) fn empty_words(indices: usize) -> Option<Vec<u64>> {
    has_room_for(bytes_for(indices)).then(|| zeros(indices / WORD + 1))?
}

/// The same with every index a member.
#[inline]
pub(super) fn full_words(indices: usize) -> Option<Vec<u64>> {
    let mut words = empty_words(indices)?;
    words.fill(u64::MAX);
    words[indices / WORD] = (1 << (indices % WORD)) - 1;
    Some(words)
}

#[inline]
pub(super) fn copied_words(words: &[u64]) -> Option<Vec<u64>> {
    let mut copy = empty_words((words.len() - 1) * WORD)?;
    copy.copy_from_slice(words);
    Some(copy)
}

#[inline(always)]
pub(super) fn has(words: &[u64], index: usize) -> bool {
    words[index / WORD] >> (index % WORD) & 1 == 1
}

/// The first member from `index` on.
#[inline]
pub(super) fn first_from(words: &[u64], index: usize) -> Option<usize> {
    let mut word = index / WORD;
    let mut bits = words.get(index / WORD)? & u64::MAX << (index % WORD);
    while bits == 0 {
        word += 1;
        bits = *words.get(word)?;
    }
    Some(word * WORD + bits.trailing_zeros() as usize)
}

impl Members {
    #[inline]
    pub(super) fn new(words: Vec<u64>) -> Self {
        let mut len = 0;
        let count = |words: &[u64]| {
            let mut line = Line { before: len, within: 0 };
            for word in 0..WORDS_PER_LINE {
                if word > 0 {
                    line.within |= ((len - line.before) as u64) << (9 * (word - 1));
                }
                len += words.get(word).map_or(0, |bits| bits.count_ones() as usize);
            }
            line
        };
        let lines: Vec<Line> = words.chunks(WORDS_PER_LINE).map(count).collect();

        let line_of = |number: usize| lines.partition_point(|line| line.before <= number) - 1;
        let shift = len.div_ceil(lines.len().div_ceil(LINES_PER_HINT)).next_power_of_two().ilog2();
        let hints = (0..len).step_by(1 << shift).map(line_of).collect();
        Self { words, lines, hints, shift, len }
    }

    #[inline(always)]
    pub(super) fn below(&self, index: usize) -> usize {
        let word = index / WORD;
        let lower = self.words[word] & !(u64::MAX << (index % WORD));
        self.lines[word / WORDS_PER_LINE].before_word(word) + count_ones(lower)
    }

    #[inline(always)]
    pub(super) fn number_of(&self, index: usize) -> Option<usize> {
        let word = index / WORD;
        // The index's own bit goes to the top, and those after it drop out.
        let up_to_own = self.words[word] << (WORD - 1 - index % WORD);
        if up_to_own >> (WORD - 1) == 0 {
            return None;
        }
        Some(self.lines[word / WORDS_PER_LINE].before_word(word) + count_ones(up_to_own) - 1)
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, index: usize) {
        permrank_runtime::__solvers::prefetch(&self.words[index / WORD]);
        permrank_runtime::__solvers::prefetch(&self.lines[index / WORD / WORDS_PER_LINE]);
    }

    /// For a number below `len`.
    #[inline]
    pub(super) fn with_number(&self, number: usize) -> usize {
        let hint = number >> self.shift;
        let first = self.hints[hint];
        let is_passed = |line: &Line| line.before <= number;
        let passed = match self.lines[first + 1..].first_chunk::<NEAR_LINES>() {
            Some([near @ .., next]) if !is_passed(next) => {
                near.iter().filter(|line| is_passed(line)).count()
            }
            _ => {
                let last = self.hints.get(hint + 1).map_or(self.lines.len() - 1, |&last| last);
                self.lines[first + 1..=last].partition_point(is_passed)
            }
        };

        let line = first + passed;
        let word = line * WORDS_PER_LINE + self.lines[line].word_with(number);
        word * WORD
            + nth_bit(self.words[word], (number - self.lines[line].before_word(word)) as u32)
    }

    /// For a member that has a neighbour on that side.
    #[inline]
    pub(super) fn neighbour(&self, index: usize, direction: Direction) -> usize {
        match direction {
            Direction::Forward => first_from(&self.words, index + 1).expect("a later member"),
            Direction::Backward => self.with_number(self.below(index) - 1),
        }
    }
}
