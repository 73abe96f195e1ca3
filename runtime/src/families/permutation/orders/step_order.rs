//! An order made from a user's step.
//!
//! The start of each block of each level is a fixed permutation of positions. If levels 2 to k move
//! only k positions, and the blocks of level k bring k different items to the one that the levels
//! before it leave alone, then by induction those levels list each arrangement of them once. That
//! item also tells the digit. In the right framework the same holds for the inverses.

use super::digits::{fill_identity, inverse_codes, multiply, write_inverse};
use super::framework::{Framework, Turn};
use crate::base::description::hash;
use crate::base::error::{Cause, Error};
use crate::base::int::RankInt;
use crate::base::item::{Item, check_distinct};
use crate::base::limits::{MAX_STEP_N, check_limit};
use crate::base::scratch::{fill_from_codes, with_buffer, with_codes};
use crate::base::shared::Shared;
use crate::families::permutation::dynamic::numbering::Numbering;
use crate::families::permutation::operations::ops::for_each_swap;
use crate::ranker::change::{Change, Direction};
use crate::ranker::slice_items::slice_ranker;
use crate::ranker::slices::SliceFamily;
use alloc::{vec, vec::Vec};
use core::fmt;

/// An item that a step can move, but not read, compare or copy.
pub struct Slot(u32);

impl fmt::Debug for Slot {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Slot")
    }
}

/// The permutations of `0..n` in the order that a step of your own lists them, with rank and
/// unrank. Cloning is cheap.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::{Framework, StepOrder};
///
/// let prefixes = StepOrder::<u64>::new(4, Framework::Left, |items, k, _| items[..k].reverse())?;
/// assert_eq!(prefixes.unrank(2), [2, 0, 1, 3]);
/// assert_eq!(prefixes.rank(&[3, 2, 1, 0]), 23);
///
/// let stuck = StepOrder::<u64>::new(4, Framework::Left, |items, _, _| items.swap(0, 1));
/// assert!(stuck.unwrap_err().to_string().contains("level 3"));
/// # Ok::<(), permrank::Error>(())
/// ```
#[derive(Clone)]
pub struct StepOrder<R = u64> {
    n: usize,
    framework: Framework,
    /// Level k is at index k - 2.
    levels: Shared<Vec<Level>>,
    numbering: Numbering<R>,
}

#[derive(Default)]
struct Level {
    /// For each turn, the swaps that make its step.
    steps: Vec<Vec<[u8; 2]>>,
    /// For each digit, the permutation that undoes the start of its block.
    undo: Vec<Vec<u8>>,
    /// The position that the levels below k leave alone, and the digit for each item there.
    pivot: usize,
    digit_of: Vec<Option<u8>>,
}

impl<R: RankInt> StepOrder<R> {
    /// Calls `step(items, k, j)` once for each level k from 2 to n and turn j from 1 to k - 1, and
    /// checks in O(n³) time that the steps list every permutation. [`Slot`] keeps the step from
    /// depending on the items; a function that is generic over them fits.
    ///
    /// # Errors
    /// If the step misses permutations, or levels 2 to k together move more than k positions, with
    /// the first such level. Also if n! does not fit `R`, or n is over 256.
    pub fn new(
        n: usize,
        framework: Framework,
        mut step: impl FnMut(&mut [Slot], usize, usize),
    ) -> Result<Self, Error> {
        check_limit("n for a step", n as u128, MAX_STEP_N as u64)?;
        let numbering = Numbering::new(framework.radices(n), n, n)?;
        let identity: Vec<u32> = (0..n as u32).collect();
        let mut levels: Vec<Level> = (2..=n).map(|_| Level::default()).collect();
        let mut inner_run = identity.clone();
        for depth in 2..=n {
            let k = framework.level_at(n, depth);
            let level = &mut levels[k - 2];
            let mut block = identity.clone();
            for j in 1..=k {
                let undo = if framework == Framework::Left {
                    inverse_codes(&block)
                } else {
                    block.clone()
                };

                level.undo.push(undo.iter().map(|&position| position as u8).collect());
                block = multiply(&block, &inner_run);
                if j < k {
                    let mut slots: Vec<Slot> =
                        identity.iter().map(|&position| Slot(position)).collect();
                    step(&mut slots, k, j);
                    let moves: Vec<u32> = slots.iter().map(|slot| slot.0).collect();
                    // A step could have traded slots with another that is being built.
                    check_distinct(&moves, n)?;
                    block = multiply(&block, &moves);
                    let mut swaps = Vec::new();
                    for_each_swap(moves, |a, b| swaps.push([a as u8, b as u8]));
                    level.steps.push(swaps);
                }
            }
            inner_run = block;
        }

        let mut moved = vec![false; n];
        levels.iter_mut().try_for_each(|level| level.find_pivot(&mut moved))?;
        Ok(Self { n, framework, levels: Shared::new(levels), numbering })
    }

    /// The number of values.
    #[must_use]
    pub fn n(&self) -> usize {
        self.n
    }

    /// Undoes the levels on `perm`, from n down, each with the digit that `digit` gives.
    fn undo_levels(&self, perm: &mut [u32], mut digit: impl FnMut(usize, &Level, &[u32]) -> u32) {
        for level in self.levels.iter().rev() {
            let index = self.framework.digit_index(self.n, level.undo.len());
            let undo = &level.undo[digit(index, level, perm) as usize];
            perm.iter_mut().for_each(|value| *value = undo[*value as usize].into());
        }
    }

    fn with_digits<T: Item, O>(&self, items: &[T], f: impl FnOnce(&[u32]) -> O) -> O {
        with_codes(items, |perm| {
            with_buffer::<MAX_STEP_N, O>(self.n, |digits| {
                if self.framework == Framework::Right {
                    write_inverse(perm, digits);
                    perm.copy_from_slice(digits);
                    digits.fill(0);
                }
                self.undo_levels(perm, |index, level, perm| {
                    digits[index] = level.digit_of[perm[level.pivot] as usize]
                        .expect("the levels were checked")
                        .into();
                    digits[index]
                });
                f(digits)
            })
        })
    }
}

impl Level {
    /// `moved` marks the positions that the lower levels move, and gains this level's.
    #[inline]
    fn find_pivot(&mut self, moved: &mut [bool]) -> Result<(), Error> {
        let level = self.undo.len();
        let moves =
            |position: usize| self.undo.iter().any(|undo| usize::from(undo[position]) != position);
        let fresh: Vec<usize> =
            (0..moved.len()).filter(|&position| !moved[position] && moves(position)).collect();
        fresh.iter().for_each(|&position| moved[position] = true);
        let count = moved.iter().filter(|&&moved| moved).count();
        if count > level {
            return Err(Cause::StepTooWide { level, moved: count }.into());
        }

        self.pivot = *fresh.last().ok_or(Cause::StepRepeats { level, first: 0, second: 1 })?;
        self.digit_of = vec![None; moved.len()];
        for (second, undo) in self.undo.iter().enumerate() {
            let item = undo
                .iter()
                .position(|&position| usize::from(position) == self.pivot)
                .expect("a permutation");
            if let Some(first) = self.digit_of[item].replace(second as u8) {
                return Err(Cause::StepRepeats { level, first: first.into(), second }.into());
            }
        }
        Ok(())
    }
}

impl<R: RankInt> SliceFamily for StepOrder<R> {
    type Rank = R;
    /// The digits.
    type State = Vec<u32>;

    fn object_len(&self) -> usize {
        self.n
    }

    fn bound(&self) -> usize {
        self.n
    }

    fn total(&self) -> &R {
        &self.numbering.count
    }

    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let blocks = self.levels.iter().flat_map(|level| &level.undo).flatten().copied();
        let framework = if self.framework == Framework::Left { "left" } else { "right" };
        write!(f, "steps(n = {}, framework = {framework}, digest = {:016x})", self.n, hash(blocks))
    }

    fn validate<T: Item>(&self, items: &[T]) -> Result<(), Error> {
        check_distinct(items, self.n)
    }

    fn encode<T: Item>(&self, items: &[T]) -> Option<R> {
        self.validate(items)
            .ok()
            .map(|()| self.with_digits(items, |digits| self.numbering.combine(digits)))
    }

    fn decode<T: Item>(&self, rank: R, items: &mut [T]) {
        fill_from_codes(items, |perm| {
            with_buffer::<MAX_STEP_N, ()>(self.n, |digits| {
                self.numbering.split(rank, digits);
                fill_identity(perm);
                self.undo_levels(perm, |index, _, _| digits[index]);
                if self.framework == Framework::Left {
                    write_inverse(perm, digits);
                    perm.copy_from_slice(digits);
                }
            });
        });
    }

    fn state<T: Item>(&self, items: &mut [T]) -> Vec<u32> {
        self.with_digits(items, <[u32]>::to_vec)
    }

    #[inline]
    fn advance<T: Item>(
        &self,
        digits: &mut Vec<u32>,
        items: &mut [T],
        direction: Direction,
    ) -> Option<Change> {
        let Turn { k, j } = self.framework.count(digits, direction)?;
        let swaps = &self.levels[k - 2].steps[j - 1];
        let swap = |&[a, b]: &[u8; 2]| items.swap(a.into(), b.into());
        match direction {
            Direction::Forward => swaps.iter().for_each(swap),
            Direction::Backward => swaps.iter().rev().for_each(swap),
        }
        Some(if let [[a, b]] = swaps[..] {
            Change::Swap(a.into(), b.into())
        } else {
            Change::Other
        })
    }
}

slice_ranker!(StepOrder);

impl<R> fmt::Debug for StepOrder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StepOrder")
            .field("n", &self.n)
            .field("framework", &self.framework)
            .finish_non_exhaustive()
    }
}
