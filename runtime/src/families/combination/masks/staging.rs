//! Choosing and filling the tables of `stages`, in a macro, at run time or in the compiler.
//!
//! Each stage has a *row* for each number of ones that may be left. Rows are numbered through all the stages. All numbers
//! are little-endian.
//!
//! | table | has | of |
//! |---|---|---|
//! | entries | for each row, an entry for each value that the stage's bits can have, and one to end it | 8 or 12 bytes |
//! | guide | for each row, the index of an entry for each of 2^`guide_bits` buckets of the remainder | 2 bytes |
//! | lasts | for each number of ones that may be left, every value of the last bits in order | 2 or 4 bytes |
//!
//! An entry is its first rank within the row, then a byte for its bits, and then three for its *link*. The entry that ends a
//! row has only the row's total. A link is the next stage's row times 256, plus the shift that takes a remainder there to its
//! bucket. In the last stage, it is an index into the lasts.

use super::stages::plan::{FIRST_LINK, GUIDE_BITS, LAST_BYTES, LAST_LOW, LONG_RUNS, STAGE_LOWS};
use crate::base::counting::binomial;
use crate::base::entries::write;
use crate::families::combination::Choice;
use crate::families::combination::basic_tables::guide_shift;

const MOST_STAGES: usize = 15;
/// Listing by runs pays for its unranks from this many masks a run.
const LONG_RUN: u128 = 48;

/// One way to cut a mask: `stages` of `bits` each from the top, and the rest at once.
#[derive(Clone, Copy)]
struct Cut {
    choice: Choice,
    width: usize,
    stages: usize,
    bits: usize,
    guide_bits: usize,
}

/// A cut that fits, or none.
#[derive(Clone, Copy)]
pub(crate) struct Staging {
    cut: Option<Cut>,
    plan: [u32; STAGE_LOWS + MOST_STAGES],
    bytes: Bytes,
}

/// The size of each table.
#[derive(Clone, Copy)]
struct Bytes {
    entries: usize,
    guide: usize,
    lasts: usize,
}

impl Staging {
    const NONE: Self =
        Self { cut: None, plan: [0; _], bytes: Bytes { entries: 0, guide: 0, lasts: 0 } };

    /// The fewest stages that fit the budget, if they beat taking one element at a time.
    #[inline]
    pub(crate) const fn best(choice: Choice, width: usize, budget: usize) -> Self {
        if budget == 0 || choice.n > 64 || choice.revolves() || choice.repeat {
            return Self::NONE;
        }

        // Three stages take as long as five elements.
        let mut stages = 0;
        while 5 * stages < 3 * choice.k && stages <= MOST_STAGES {
            // A guide has four buckets for each value of a stage, or failing that two.
            let mut spare_bits = 2;
            while spare_bits > 0 {
                let smallest = Self::smallest(choice, width, stages, spare_bits);
                if let Some(cut) = smallest.cut
                    && smallest.bytes() <= budget
                {
                    return Self { plan: cut.plan(), ..smallest };
                }
                spare_bits -= 1;
            }
            stages += 1;
        }
        Self::NONE
    }

    /// The cut into so many stages that takes the fewest bytes. It has no plan yet.
    #[inline]
    const fn smallest(choice: Choice, width: usize, stages: usize, spare_bits: usize) -> Self {
        // Without stages, all cuts are one.
        let most_bits = if stages == 0 { 1 } else { 8 };

        let mut smallest = Self::NONE;
        let mut bits = 1;
        while bits <= most_bits && stages * bits <= choice.n {
            let cut = Cut { choice, width, stages, bits, guide_bits: bits + spare_bits };
            if let Some(bytes) = cut.bytes() {
                let other = Self { cut: Some(cut), bytes, ..Self::NONE };
                if smallest.cut.is_none() || other.bytes() < smallest.bytes() {
                    smallest = other;
                }
            }
            bits += 1;
        }
        smallest
    }

    #[inline]
    pub(crate) const fn bytes(&self) -> usize {
        self.bytes.entries + self.bytes.guide + self.bytes.lasts
    }

    /// `Stages::plan`.
    #[inline]
    pub(crate) const fn plan(&self) -> &[u32] {
        self.plan.split_at(if let Some(cut) = self.cut { STAGE_LOWS + cut.stages } else { 0 }).0
    }

    /// The three tables end to end, into zeros.
    #[inline]
    pub(crate) const fn fill(&self, table: &mut [u8]) {
        let Some(cut) = self.cut else { return };
        let (entries, rest) = table.split_at_mut(self.bytes.entries);
        let (mut guide, mut lasts) = rest.split_at_mut(self.bytes.guide);

        let mut stage = 0;
        let mut entry = 0;
        while stage <= cut.stages {
            let mut left = cut.fewest_left(stage);
            while left <= cut.most_left(stage) {
                if stage < cut.stages {
                    entry = cut.fill_row(stage, left, entry, entries, guide);
                    guide = guide.split_at_mut(2 << cut.guide_bits).1;
                } else {
                    lasts = cut.fill_lasts(left, lasts);
                }
                left += 1;
            }
            stage += 1;
        }
    }

    /// The three tables, from what `fill` made.
    #[inline]
    pub(crate) const fn parts<'a>(&self, table: &'a [u8]) -> [&'a [u8]; 3] {
        let (entries, rest) = table.split_at(self.bytes.entries);
        let (guide, lasts) = rest.split_at(self.bytes.guide);
        [entries, guide, lasts]
    }
}

#[inline]
const fn ways(n: usize, k: usize) -> u128 {
    binomial(n, k).expect("n is at most 64")
}

/// The ways to set at least `least` of n bits, and fewer than `end`.
#[inline]
const fn ways_between(n: usize, mut least: usize, end: usize) -> u128 {
    let mut sum = 0;
    let mut term = ways(n, least);
    while least < end && least <= n {
        sum += term;
        term = term * (n - least) as u128 / (least as u128 + 1);
        least += 1;
    }
    sum
}

impl Cut {
    /// The bits that are still open at a stage; after the last, those of `lasts`.
    #[inline]
    const fn open(self, stage: usize) -> usize {
        self.choice.n - stage * self.bits
    }

    /// How many of those can be set.
    #[inline]
    const fn fewest_left(self, stage: usize) -> usize {
        self.choice.k.saturating_sub(stage * self.bits)
    }

    #[inline]
    const fn most_left(self, stage: usize) -> usize {
        if self.choice.k < self.open(stage) { self.choice.k } else { self.open(stage) }
    }

    #[inline]
    const fn rows_before(self, stage: usize) -> usize {
        match stage.checked_sub(1) {
            Some(last) => {
                self.rows_before(last) + self.most_left(last) + 1 - self.fewest_left(last)
            }
            None => 0,
        }
    }

    #[inline]
    const fn last_bytes(self) -> usize {
        if self.open(self.stages) <= 16 { 2 } else { 4 }
    }

    /// `None` if an index would not fit its field.
    #[inline]
    const fn bytes(self) -> Option<Bytes> {
        let open = self.open(self.stages);
        let rows = self.rows_before(self.stages);
        let lasts =
            ways_between(open, self.fewest_left(self.stages), self.most_left(self.stages) + 1);
        if lasts > 1 << 16 || open > 32 {
            return None;
        }

        // Each row has one entry for its total.
        let mut entries = rows;
        let mut stage = 0;
        while stage < self.stages {
            let mut left = self.fewest_left(stage);
            while left <= self.most_left(stage) {
                entries +=
                    ways_between(self.bits, left.saturating_sub(self.open(stage + 1)), left + 1)
                        as usize;
                left += 1;
            }
            stage += 1;
        }
        if entries >= 1 << 16 {
            return None;
        }

        Some(Bytes {
            entries: entries * (self.width + 4),
            guide: (rows * 2) << self.guide_bits,
            lasts: lasts as usize * self.last_bytes(),
        })
    }

    /// The link that leads to a stage, where so many ones are left.
    #[inline]
    const fn link(self, stage: usize, left: usize) -> u32 {
        if stage == self.stages {
            return ways_between(self.open(stage), self.fewest_left(stage), left) as u32;
        }
        let row = self.rows_before(stage) + left - self.fewest_left(stage);
        (row as u32) << 8 | guide_shift(ways(self.open(stage), left), self.guide_bits)
    }

    /// Where these `bits` start in the order, if in colex they start at `low`.
    #[inline]
    const fn start(self, low: usize, bits: usize) -> u32 {
        (if self.choice.is_lex() && bits > 0 { self.choice.n - low - bits } else { low }) as u32
    }

    #[inline]
    const fn plan(self) -> [u32; STAGE_LOWS + MOST_STAGES] {
        let Self { choice: Choice { n, k, .. }, stages, .. } = self;
        let open = self.open(stages);
        let runs =
            ways_between(n - open, k - self.most_left(stages), k - self.fewest_left(stages) + 1);

        let mut plan = [0; _];
        plan[GUIDE_BITS] = self.guide_bits as u32;
        plan[FIRST_LINK] = self.link(0, k);
        plan[LAST_LOW] = self.start(0, open);
        plan[LAST_BYTES] = self.last_bytes() as u32;
        plan[LONG_RUNS] = (ways(n, k) >= LONG_RUN * runs || stages == 0) as u32;

        let mut stage = 0;
        while stage < stages {
            plan[STAGE_LOWS + stage] = self.start(self.open(stage + 1), self.bits);
            stage += 1;
        }
        plan
    }

    /// Writes a row from `entry` on, and its guide. Returns the entry after it.
    #[inline]
    const fn fill_row(
        self,
        stage: usize,
        left: usize,
        mut entry: usize,
        entries: &mut [u8],
        guide: &mut [u8],
    ) -> usize {
        // By the ones in a value: how many masks have it, and its link.
        let below = self.open(stage + 1);
        let mut by_ones = [None; 9];
        let mut ones = left.saturating_sub(below);
        while ones <= self.bits && ones <= left {
            by_ones[ones] = Some((ways(below, left - ones), self.link(stage + 1, left - ones)));
            ones += 1;
        }

        let shift = self.link(stage, left) & 0xFF;
        let mut first = 0;
        let mut bucket = 0;
        let mut value = 0u32;
        while value < 1 << self.bits {
            if let Some((masks, link)) = by_ones[value.count_ones() as usize] {
                let is_mirrored = self.choice.is_lex();
                let bits =
                    if is_mirrored { value.reverse_bits() >> (32 - self.bits) } else { value };
                let slot = entries.split_at_mut(entry * (self.width + 4)).1;
                write(slot, self.width, 0, first);
                write(slot, 4, self.width / 4, (link << 8 | bits) as u128);

                // The buckets that start within this entry lead to it.
                while bucket << shift < first + masks {
                    guide[2 * bucket as usize] = entry as u8;
                    guide[2 * bucket as usize + 1] = (entry >> 8) as u8;
                    bucket += 1;
                }

                first += masks;
                entry += 1;
            }
            value += 1;
        }

        // The row ends with its total.
        write(entries.split_at_mut(entry * (self.width + 4)).1, self.width, 0, first);
        entry + 1
    }

    /// Writes the masks of `left` bits, and returns the rest. The compiler is slow at calls, so it makes few.
    #[inline]
    const fn fill_lasts(self, left: usize, lasts: &mut [u8]) -> &mut [u8] {
        let open = self.open(self.stages);
        let size = self.last_bytes();
        let (row, rest) = lasts.split_at_mut(ways(open, left) as usize * size);

        let is_mirrored = self.choice.is_lex();
        let len = row.len();
        let mut mask = (1u64 << left) - 1;
        let mut index = 0;
        while index < len && left > 0 {
            let bits = if is_mirrored { mask.reverse_bits() >> (64 - open) } else { mask };
            row[index] = bits as u8;
            row[index + 1] = (bits >> 8) as u8;
            if size == 4 {
                row[index + 2] = (bits >> 16) as u8;
                row[index + 3] = (bits >> 24) as u8;
            }

            // Gosper's step.
            let lowest = mask & !(mask - 1);
            mask = (mask + lowest) | ((((mask + lowest) ^ mask) >> 2) / lowest);
            index += size;
        }
        rest
    }
}
