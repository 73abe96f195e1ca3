//! Builds the tables of `chunks` and `stages`.

use super::{Chunks, Coder};
use crate::base::counting::binomial;
use crate::base::entries::push;
use crate::families::combination::Choice;
use crate::families::combination::fixed::guide_shift;
use alloc::{vec, vec::Vec};
use core::ops::RangeInclusive;

/// The plan and the entries with the fewest chunks that fit the budget, if they beat a loop over bits.
pub(crate) fn chunks(coder: Coder<'_>, budget: usize) -> Option<(Vec<u32>, Vec<u8>)> {
    let (choice, n, k, width) =
        (coder.choice, coder.choice.n, coder.choice.k, Chunks::width_for(coder.count));
    // The widths, with each chunk's number of rows.
    let layout = |chunks: usize, outer: usize| {
        let (mut left, mut before) = (n, [0; 2]);
        let chunk = |index: usize| {
            let bits = if index < 2 && index + 1 < chunks {
                outer.min(left)
            } else {
                left / (chunks - index)
            };
            (left, before[index % 2]) = (left - bits, before[index % 2] + bits);
            (bits, before[index % 2] - bits + 1)
        };
        (0..chunks).map(chunk).collect::<Vec<_>>()
    };
    let bytes = |layout: &Vec<(usize, usize)>| {
        layout.iter().map(|&(bits, rows)| ((rows * width) as u128) << bits).sum::<u128>()
    };
    let smallest = |chunks: usize| (1..=16).map(|outer| layout(chunks, outer)).min_by_key(bytes);
    let layout = (1..k)
        .filter(|_| n <= 64 && coder.count <= 1 << 56)
        .filter_map(smallest)
        .find(|layout| bytes(layout) <= budget as u128)?;

    let (mut plan, mut entries) = (Vec::new(), Vec::new());
    for (index, &(bits, rows)) in layout.iter().enumerate() {
        let is_low = index % 2 == 0;
        let low = if is_low { rows - 1 } else { n - (rows - 1) - bits };
        plan.extend([low, bits, entries.len() / width].map(|number| number as u32));
        for row in 0..rows {
            // Each value is a smaller one and its innermost bit.
            let mut sums = vec![0u64; 1 << bits];
            for value in 1..sums.len() {
                let (bit, passed) = (
                    if is_low { value.ilog2() } else { value.trailing_zeros() },
                    row + value.count_ones() as usize,
                );
                let position = if is_low { passed - 1 } else { k.wrapping_sub(passed) };
                let term =
                    choice.term_at(coder.binomials, coder.count, position, low + bit as usize);
                sums[value] = sums[value ^ 1 << bit].wrapping_add((term as u64) << 8 | 1);
            }
            sums.iter().for_each(|&sum| push(&mut entries, width, sum.into()));
        }
    }
    Some((plan, entries))
}

#[derive(Default)]
pub(crate) struct StageTables {
    pub(crate) plan: Vec<u32>,
    pub(crate) entries: Vec<u8>,
    pub(crate) guide: Vec<u8>,
    pub(crate) lasts: Vec<u8>,
}

/// One way to cut a mask: `stages` of `bits` each from the top, and the rest at once.
#[derive(Clone, Copy)]
struct Cut {
    choice: Choice,
    stages: usize,
    bits: usize,
    guide_bits: usize,
}

/// Listing by runs pays for its unranks from this many masks a run.
const LONG_RUN: u128 = 48;

fn ways(n: usize, k: usize) -> u128 {
    binomial(n, k).expect("n is at most 64")
}

impl Cut {
    /// The bits that are still open at a stage; after the last, those of `lasts`.
    fn open(self, stage: usize) -> usize {
        self.choice.n - stage * self.bits
    }

    /// How many of those can be set.
    fn left(self, stage: usize) -> RangeInclusive<usize> {
        self.choice.k.saturating_sub(stage * self.bits)..=self.choice.k.min(self.open(stage))
    }

    fn last_bytes(self) -> usize {
        if self.open(self.stages) <= 16 { 2 } else { 4 }
    }

    /// Whether a value with `set` bits can stand in the row for `left`.
    fn allows(self, stage: usize, left: usize, set: usize) -> bool {
        set <= left && left - set <= self.open(stage + 1)
    }

    /// `None` if an index would not fit its field.
    fn bytes(self, width: usize) -> Option<u128> {
        let rows =
            || (0..self.stages).flat_map(|stage| self.left(stage).map(move |left| (stage, left)));
        let values = |(stage, left)| {
            (0..=self.bits)
                .filter(|&set| self.allows(stage, left, set))
                .map(|set| ways(self.bits, set))
                .sum::<u128>()
        };
        let entries: u128 = rows().map(|row| values(row) + 1).sum();
        let lasts: u128 =
            self.left(self.stages).map(|left| ways(self.open(self.stages), left)).sum();
        let bytes = entries * (width as u128 + 4)
            + ((rows().count() as u128 * 2) << self.guide_bits)
            + lasts * self.last_bytes() as u128;
        (entries < 1 << 16 && lasts <= 1 << 16 && self.open(self.stages) <= 32).then_some(bytes)
    }

    fn link(self, stage: usize, left: usize) -> u32 {
        let earlier = *self.left(stage).start()..left;
        if stage == self.stages {
            return earlier.map(|left| ways(self.open(stage), left) as u32).sum();
        }
        let row = (0..stage).map(|stage| self.left(stage).count()).sum::<usize>() + earlier.len();
        (row as u32) << 8 | guide_shift(ways(self.open(stage), left), self.guide_bits)
    }

    /// In colex these `bits` start at `low`. Gives a value's bits, and where they start, in the order.
    fn mirrored(self, value: u64, low: usize, bits: usize) -> (u64, u32) {
        match self.choice.is_lex() && bits > 0 {
            true => (value.reverse_bits() >> (64 - bits), (self.choice.n - low - bits) as u32),
            false => (value, low as u32),
        }
    }

    fn build(self, width: usize) -> StageTables {
        let (Self { choice, stages, bits, guide_bits }, open, mut tables) =
            (self, self.open(self.stages), StageTables::default());
        let runs: u128 = self.left(stages).map(|left| ways(choice.n - open, choice.k - left)).sum();
        let has_long_runs = ways(choice.n, choice.k) >= LONG_RUN * runs || stages == 0;
        tables.plan = vec![
            guide_bits as u32,
            self.link(0, choice.k),
            self.mirrored(0, 0, open).1,
            self.last_bytes() as u32,
            has_long_runs.into(),
        ];
        for stage in 0..stages {
            tables.plan.push(self.mirrored(0, self.open(stage + 1), bits).1);
            self.left(stage).for_each(|left| self.add_row(stage, left, width, &mut tables));
        }
        for left in self.left(stages) {
            let mut last = (1u128 << left) - 1;
            for _ in 0..ways(open, left) {
                push(
                    &mut tables.lasts,
                    self.last_bytes(),
                    self.mirrored(last as u64, 0, open).0.into(),
                );
                let colex = Choice {
                    n: open,
                    k: left,
                    order: crate::families::combination::CombinationOrder::Colex,
                    repeat: false,
                };
                super::steps::step(colex, &mut last, crate::ranker::change::Direction::Forward);
            }
        }
        tables
    }

    fn add_row(self, stage: usize, left: usize, width: usize, tables: &mut StageTables) {
        let (below, shift) = (self.open(stage + 1), self.link(stage, left) & 0xFF);
        let next = |set: usize| {
            self.allows(stage, left, set)
                .then(|| (ways(below, left - set), self.link(stage + 1, left - set)))
        };
        let (nexts, guide_end): (Vec<_>, _) =
            ((0..=self.bits).map(next).collect(), tables.guide.len() + (2 << self.guide_bits));
        let (mut first, mut bucket) = (0, 0);
        for value in 0..1u64 << self.bits {
            let Some((len, link)) = nexts[value.count_ones() as usize] else { continue };
            while bucket << shift < first + len {
                push(&mut tables.guide, 2, (tables.entries.len() / (width + 4)) as u128);
                bucket += 1;
            }
            push(&mut tables.entries, width, first);
            push(
                &mut tables.entries,
                4,
                (u64::from(link) << 8 | self.mirrored(value, below, self.bits).0).into(),
            );
            first += len;
        }
        push(&mut tables.entries, width + 4, first);
        tables.guide.resize(guide_end, 0);
    }
}

/// The tables with the fewest stages that fit the budget, if they beat taking one element at a time.
pub(crate) fn stages(
    Coder { choice, binomials, .. }: Coder<'_>,
    budget: usize,
) -> Option<StageTables> {
    let cuts = |stages: usize, spare_bits: usize| {
        let cut = move |bits: usize| Cut { choice, stages, bits, guide_bits: bits + spare_bits };
        let sized = (1..=8)
            .filter(|bits| stages * bits <= choice.n)
            .map(cut)
            .filter_map(|cut| Some((cut.bytes(binomials.width)?, cut)));
        sized.min_by_key(|sized| sized.0).filter(|sized| sized.0 <= budget as u128)
    };
    let applies = choice.n <= 64 && !choice.revolves() && !choice.repeat;
    let (_, cut) = (0..choice.k.min(16))
        .filter(|_| applies)
        .find_map(|stages| cuts(stages, 2).or_else(|| cuts(stages, 1)))?;
    Some(cut.build(binomials.width))
}
