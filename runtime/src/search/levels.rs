//! The search itself, a level at a time.
//!
//! A thin level is a list, and costs only its own states. A thick one is found by a scan of the marks.

use super::marks::{Marks, Side, WORD, for_each_rank};
use super::moves::{BLOCK, Block, Edges, Moves};
use super::packed::{self, Packed};
use super::progress::Reporter;
use super::reversal::{self, Sampler};
use crate::base::error::Error;
use crate::base::helpers::Helpers;
use crate::base::scatter::scattered;
use alloc::vec::Vec;
use core::convert::Infallible;

/// A level is thin if it has at most one edge for this many states, which keeps the lists
/// under half a bit per state.
const STATES_PER_THIN_EDGE: usize = 512;
/// The states that one thread takes at a time, from the marks and from a list.
const SCANNED_TASK: usize = 1 << 16;
const LISTED_TASK: usize = 4 * BLOCK;
/// Less work than this many edges does not pay for a thread.
const WORTH_A_THREAD: usize = 1 << 15;

const PLACES: [u16; BLOCK] = {
    let (mut places, mut place) = ([0; BLOCK], 0);
    while place < BLOCK {
        (places[place], place) = (place as u16, place + 1);
    }
    places
};

pub(super) struct Levels<'s, 'a> {
    pub(super) moves: &'s dyn Moves,
    pub(super) move_count: usize,
    pub(super) is_reversible: bool,
    pub(super) marks: Marks,
    pub(super) reporter: Reporter<'s, 'a>,
}

/// The states at one distance. They are marked, and if they are few, listed as well.
struct Level {
    len: usize,
    list: Option<Vec<usize>>,
}

impl Levels<'_, '_> {
    /// The size of each level.
    pub(super) fn run(
        mut self,
        mut starts: Vec<usize>,
        mut table: Option<&mut Packed>,
    ) -> Result<Vec<u64>, Error> {
        starts.retain(|&rank| self.marks.open(rank));
        let (mut counts, mut unseen, mut sampler) = (Vec::new(), self.marks.states, Sampler::NEW);
        let (mut level, mut next) = (
            Level { len: 0, list: Some(Vec::new()) },
            Level { len: starts.len(), list: Some(starts) },
        );
        while next.len > 0 {
            table.as_deref_mut().map_or(Ok(()), |table| table.widen_for(counts.len()))?;
            level = self.advance(level, next, counts.len() as u32, table.as_deref_mut());
            counts.push(level.len as u64);
            unseen -= level.len;

            let side = self.cheaper_side(&level, unseen);
            if self.is_reversible {
                self.test_reversal(&level, side, unseen, &mut sampler)?;
            }
            let work = if side == Side::Unseen { unseen } else { level.len };
            self.reporter.start_level(counts.len(), self.marks.states - unseen, work);
            let helpers = Helpers::when(self.edges(work) >= WORTH_A_THREAD);
            self.marks.is_shared = helpers.threads() > 1;
            next = self.expand(&level, side, helpers)?;
            self.reporter.add(0, 0)?;
        }
        Ok(counts)
    }

    fn edges(&self, states: usize) -> usize {
        states.saturating_mul(self.move_count)
    }

    /// Makes `next` the current level.
    fn advance(
        &mut self,
        level: Level,
        next: Level,
        distance: u32,
        table: Option<&mut Packed>,
    ) -> Level {
        let (width, bytes) =
            table.map_or((8, &mut [][..]), |table| (table.width, &mut table.bytes[..]));
        let is_thin =
            self.edges(next.len).max(next.len) <= self.marks.states / STATES_PER_THIN_EDGE;
        if let (Some(level), Some(mut list)) = (level.list, next.list) {
            self.marks.advance_listed(&level, &list);
            if !bytes.is_empty() {
                list.iter().for_each(|&rank| packed::write(bytes, width, rank, distance));
            }
            // Threads find states in any order, and errors must not depend on it.
            list.sort_unstable();
            return Level { len: next.len, list: is_thin.then_some(list) };
        }
        let helpers = Helpers::when(self.marks.pairs.len() >= WORTH_A_THREAD);
        let mut pieces = bytes.chunks_mut(SCANNED_TASK * width / 8);
        let tasks =
            self.marks.pairs.chunks_mut(SCANNED_TASK / WORD).map(|pairs| (pairs, pieces.next()));
        let Ok(lists) = helpers.map(tasks.enumerate(), |(task, (pairs, mut bytes))| {
            let mut list = Vec::new();
            for (index, pair) in pairs.iter_mut().enumerate() {
                let bits = pair.advance();
                if let Some(bytes) = &mut bytes {
                    for_each_rank(index, bits, |rank| packed::write(bytes, width, rank, distance));
                }
                if is_thin {
                    for_each_rank(index, bits, |rank| list.push(task * SCANNED_TASK + rank));
                }
            }
            Ok::<_, Infallible>(list)
        });
        Level { len: next.len, list: is_thin.then(|| lists.concat()) }
    }

    /// An unseen state tries moves until one leads into the level. Measured on puzzles, that takes
    /// about 1.7 times as many as if they led to random states.
    fn cheaper_side(&self, level: &Level, unseen: usize) -> Side {
        let (len, unseen, moves) = (level.len as f64, unseen as f64, self.move_count as f64);
        let tries = moves.min(1.7 * (len + unseen) / len);
        let backward = self.is_reversible
            && level.list.is_none()
            && unseen * (tries + 1.0) < len * (moves + 1.0);
        if backward { Side::Unseen } else { Side::Frontier }
    }

    fn test_reversal(
        &self,
        level: &Level,
        side: Side,
        unseen: usize,
        sampler: &mut Sampler,
    ) -> Result<(), Error> {
        let size = sampler.size(level.len, self.move_count);
        let mut ranks = match &level.list {
            Some(list) => {
                (0..size).map(|index| list[scattered(index, size, &list.len())]).collect()
            }
            None => reversal::spread_over(&self.marks, Side::Frontier, size, level.len),
        };
        if side == Side::Unseen {
            ranks.extend(reversal::spread_over(
                &self.marks,
                side,
                sampler.size(unseen, self.move_count),
                unseen,
            ));
        }
        reversal::check(self.moves, self.move_count, &ranks)
    }

    /// Marks the next level, from the states of one side.
    fn expand(&self, level: &Level, side: Side, helpers: Helpers) -> Result<Level, Error> {
        if let Some(list) = &level.list {
            let lists = helpers.map(list.chunks(LISTED_TASK), |ranks| {
                let (mut block, mut found) = (self.moves.block(), Vec::new());
                for ranks in ranks.chunks(BLOCK) {
                    self.forward(&mut *block, ranks, &mut |new| found.extend_from_slice(new))?;
                }
                self.reporter.add(ranks.len(), found.len()).map(|()| found)
            })?;
            let list = lists.concat();
            return Ok(Level { len: list.len(), list: Some(list) });
        }
        let (words, task) = (self.marks.pairs.len(), SCANNED_TASK / WORD);
        let found = helpers.map((0..words).step_by(task), |start| {
            let (mut block, mut expanded, mut found) = (self.moves.block(), 0, 0);
            self.marks.for_each_block(start..words.min(start + task), side, |ranks| {
                expanded += ranks.len();
                match side {
                    Side::Frontier => {
                        self.forward(&mut *block, ranks, &mut |new| found += new.len())
                    }
                    Side::Unseen => self.backward(&mut *block, ranks).map(|new| found += new),
                }
            })?;
            self.reporter.add(expanded, found).map(|()| found)
        })?;
        Ok(Level { len: found.iter().sum(), list: None })
    }

    /// Makes every move on these states of the level, and tells `f` of the new states.
    fn forward(
        &self,
        block: &mut dyn Block,
        ranks: &[usize],
        f: &mut dyn FnMut(&[usize]),
    ) -> Result<(), Error> {
        let (mut found, [mut edges, mut earlier]) =
            ([0; BLOCK], [&mut { Edges::NONE }, &mut { Edges::NONE }]);
        block.load(ranks);
        for index in 0..self.move_count {
            block.make(index, &PLACES[..ranks.len()], edges, self.marks.soon(earlier.targets()))?;
            f(self.marks.open_unseen(earlier.targets(), &mut found));
            (edges, earlier) = (earlier, edges);
        }
        f(self.marks.open_unseen(earlier.targets(), &mut found));
        Ok(())
    }

    /// Asks these unseen states for a neighbour that is behind, which can only be in the level. Each
    /// drops out at its first. Returns how many have one.
    fn backward(&self, block: &mut dyn Block, ranks: &[usize]) -> Result<usize, Error> {
        let (mut asking, mut is_found, mut edges) = (PLACES, [false; BLOCK], [Edges::NONE; 2]);
        block.load(ranks);
        // Two halves take turns, so that the marks of one are fetched while the other moves.
        let mut halves: [&mut [u16]; 2] =
            asking[..ranks.len()].split_at_mut(ranks.len() / 2).into();
        let ([mut edges, mut earlier], mut turn) = (edges.each_mut(), 0);
        while turn / 2 < self.move_count && halves.iter().any(|half| !half.is_empty()) {
            block.make(turn / 2, halves[turn % 2], edges, self.marks.soon(earlier.targets()))?;
            turn += 1;
            self.drop_found(earlier, &mut halves[turn % 2], &mut is_found);
            (edges, earlier) = (earlier, edges);
        }
        self.drop_found(earlier, &mut halves[1 - turn % 2], &mut is_found);
        self.marks.open_own(ranks, &is_found);
        Ok(ranks.len() - halves[0].len() - halves[1].len())
    }

    #[inline]
    fn drop_found(&self, edges: &Edges, asking: &mut &mut [u16], is_found: &mut [bool; BLOCK]) {
        for (&target, &source) in edges.targets().iter().zip(edges.sources()) {
            is_found[usize::from(source) % BLOCK] = self.marks.is_behind(target);
        }
        let (places, mut left) = (core::mem::take(asking), 0);
        for place in 0..places.len() {
            let source = places[place];
            places[left] = source;
            left += usize::from(!is_found[usize::from(source) % BLOCK]);
        }
        *asking = &mut places[..left];
    }
}
