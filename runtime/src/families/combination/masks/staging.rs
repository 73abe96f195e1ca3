//! Choosing and filling the tables of `stages`, in a macro, at run time or in the compiler.

use crate::base::counting::binomial;
use crate::base::entries::write;
use crate::families::combination::Choice;
use crate::families::combination::basic_tables::guide_shift;

const MOST_STAGES: usize = 15;
/// The numbers of a plan that come before those of its stages.
const PLAN_HEAD: usize = 5;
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
    plan: [u32; PLAN_HEAD + MOST_STAGES],
    /// The bytes of the entries, the guide and the lasts.
    lens: [usize; 3],
}

impl Staging {
    const NONE: Self = Self { cut: None, plan: [0; _], lens: [0; 3] };

    /// The fewest stages that fit the budget, if they beat taking one element at a time.
    #[inline]
    pub(crate) const fn best(choice: Choice, width: usize, budget: usize) -> Self {
        let applies = budget > 0 && choice.n <= 64 && !choice.revolves() && !choice.repeat;
        let mut attempt = 0;
        // Three stages take as long as five elements.
        // Each number of stages is tried with a fine guide, and then with a coarse one.
        while applies && 5 * (attempt / 2) < 3 * choice.k && attempt / 2 <= MOST_STAGES {
            let (stages, mut best, mut bits) = (attempt / 2, Self::NONE, 1);
            while bits <= 8 && stages * bits <= choice.n {
                let cut = Cut { choice, width, stages, bits, guide_bits: bits + 2 - attempt % 2 };
                if let Some(lens) = cut.lens() {
                    let other = Self { cut: Some(cut), lens, ..best };
                    best = if best.cut.is_none() || other.bytes() < best.bytes() {
                        other
                    } else {
                        best
                    };
                }
                // Without stages, all cuts are one.
                bits += if stages == 0 { 8 } else { 1 };
            }
            if let Some(cut) = best.cut
                && best.bytes() <= budget
            {
                return Self { plan: cut.plan(), ..best };
            }
            attempt += 1;
        }
        Self::NONE
    }

    #[inline]
    pub(crate) const fn bytes(&self) -> usize {
        self.lens[0] + self.lens[1] + self.lens[2]
    }

    /// `Stages::plan`.
    #[inline]
    pub(crate) const fn plan(&self) -> &[u32] {
        self.plan.split_at(if let Some(cut) = self.cut { PLAN_HEAD + cut.stages } else { 0 }).0
    }

    /// The three tables end to end, into zeros.
    #[inline]
    pub(crate) const fn fill(&self, table: &mut [u8]) {
        let Some(cut) = self.cut else { return };
        let (entries, rest) = table.split_at_mut(self.lens[0]);
        let (mut guide, mut lasts) = rest.split_at_mut(self.lens[1]);
        let (mut stage, mut entry) = (0, 0);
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
        let (entries, rest) = table.split_at(self.lens[0]);
        let (guide, lasts) = rest.split_at(self.lens[1]);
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
    let (mut sum, mut term) = (0, ways(n, least));
    while least < end && least <= n {
        sum = sum + term;
        term = term * (n - least) as u128 / (least as u128 + 1);
        least = least + 1;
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
    const fn lens(self) -> Option<[usize; 3]> {
        let (open, rows) = (self.open(self.stages), self.rows_before(self.stages));
        let lasts =
            ways_between(open, self.fewest_left(self.stages), self.most_left(self.stages) + 1);
        if lasts > 1 << 16 || open > 32 {
            return None;
        }
        let (mut entries, mut stage) = (rows, 0);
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
        let lens = [
            entries * (self.width + 4),
            (rows * 2) << self.guide_bits,
            lasts as usize * self.last_bytes(),
        ];
        if entries < 1 << 16 { Some(lens) } else { None }
    }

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
    const fn plan(self) -> [u32; PLAN_HEAD + MOST_STAGES] {
        let Self { choice: Choice { n, k, .. }, stages, .. } = self;
        let open = self.open(self.stages);
        let runs =
            ways_between(n - open, k - self.most_left(stages), k - self.fewest_left(stages) + 1);
        let has_long_runs = ways(n, k) >= LONG_RUN * runs || stages == 0;
        let head = [
            self.guide_bits as u32,
            self.link(0, k),
            self.start(0, open),
            self.last_bytes() as u32,
            has_long_runs as u32,
        ];
        let (mut plan, mut index) = ([0; _], 0);
        while index < PLAN_HEAD + stages {
            plan[index] = if index < PLAN_HEAD {
                head[index]
            } else {
                self.start(self.open(index - PLAN_HEAD + 1), self.bits)
            };
            index += 1;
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
        let (below, shift) = (self.open(stage + 1), self.link(stage, left) & 0xFF);
        let (mut nexts, mut set) = ([None; 9], left.saturating_sub(below));
        while set <= self.bits && set <= left {
            (nexts[set], set) =
                (Some((ways(below, left - set), self.link(stage + 1, left - set))), set + 1);
        }
        let (mut first, mut bucket, mut value) = (0, 0, 0u32);
        loop {
            // The row ends with its total.
            let slot = entries.split_at_mut(entry * (self.width + 4)).1;
            write(slot, self.width, 0, first);
            if value == 1 << self.bits {
                return entry + 1;
            } else if let Some((len, link)) = nexts[value.count_ones() as usize] {
                let bits = if self.choice.is_lex() {
                    value.reverse_bits() >> (32 - self.bits)
                } else {
                    value
                };
                write(slot, 4, self.width / 4, (link << 8 | bits) as u128);
                while bucket << shift < first + len {
                    (guide[2 * bucket as usize], guide[2 * bucket as usize + 1]) =
                        (entry as u8, (entry >> 8) as u8);
                    bucket += 1;
                }
                (first, entry) = (first + len, entry + 1);
            }
            value += 1;
        }
    }

    /// Writes the masks of `left` bits, and returns the rest. The compiler is slow at calls, so it makes few.
    #[inline]
    const fn fill_lasts(self, left: usize, lasts: &mut [u8]) -> &mut [u8] {
        let (open, size) = (self.open(self.stages), self.last_bytes());
        let (own, rest) = lasts.split_at_mut(ways(open, left) as usize * size);
        let is_mirrored = self.choice.is_lex();
        let len = own.len();
        let mut mask = (1u64 << left) - 1;
        let mut index = 0;
        while index < len && left > 0 {
            let bits = if is_mirrored { mask.reverse_bits() >> (64 - open) } else { mask };
            (own[index], own[index + 1]) = (bits as u8, (bits >> 8) as u8);
            if size == 4 {
                (own[index + 2], own[index + 3]) = ((bits >> 16) as u8, (bits >> 24) as u8);
            }
            // Gosper's step.
            let lowest = mask & !(mask - 1);
            mask = (mask + lowest) | ((((mask + lowest) ^ mask) >> 2) / lowest);
            index = index + size;
        }
        rest
    }
}
