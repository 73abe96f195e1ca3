//! The automaton of rows whose counts vary.

use super::rows::CountRanges;
use crate::base::counting::total_of;
use crate::base::error::{Cause, Error};
use crate::base::limits::MAX_STATES;
use crate::families::words::graph::{Fan, Graph};
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// The values so far with their copies, sorted, less those whose count no longer matters.
type Used = Vec<(u32, u32)>;

impl CountRanges<'_> {
    /// Whether so many copies of a value must be remembered, with `left` items still to come.
    #[inline]
    fn matters(self, value: usize, copies: usize, left: usize) -> bool {
        self.least(value) > 0 || self.maxima[value] - copies < left
    }

    /// The values that may occur, in runs. All values of a run lead to one state, unless they are in use.
    #[inline]
    fn runs(self, left: usize) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        let is_forgotten = |value: usize| !self.matters(value, 1, left);
        for value in (0..self.maxima.len()).filter(|&value| self.maxima[value] > 0) {
            match runs.last_mut() {
                Some(run) if run.end == value && is_forgotten(run.start) && is_forgotten(value) => {
                    run.end += 1;
                }
                _ => runs.push(value..value + 1),
            }
        }
        runs
    }

    /// The state after one more `value`, unless it has run out.
    #[inline]
    fn after(self, used: &Used, value: usize, left: usize) -> Option<Used> {
        let mut next = Used::with_capacity(used.len() + 1);
        next.extend_from_slice(used);
        match next.binary_search_by_key(&(value as u32), |kind| kind.0) {
            Ok(kind) if next[kind].1 as usize == self.maxima[value] => return None,
            Ok(kind) => next[kind].1 += 1,
            Err(kind) => next.insert(kind, (value as u32, 1)),
        }
        next.retain(|&(value, copies)| self.matters(value as usize, copies as usize, left));
        Some(next)
    }

    /// A lower bound on the states of `graph`, found without building it. It stops counting past their limit.
    #[inline]
    pub fn fewest_states(self) -> usize {
        let required = total_of(self.minima);
        // While `scarce` items are still to come, each choice among the values that have at most so many is a state.
        let choices_of = |scarce: usize| {
            let Some(longest) = self.len.checked_sub(scarce.max(required)) else { return 0 };
            let mut ways = vec![1u64];
            let mut total = 1;
            for &most in self.maxima.iter().filter(|most| (1..=scarce).contains(most)) {
                if longest == 0 || total > MAX_STATES as u64 {
                    break;
                }
                let before = core::mem::take(&mut ways);
                let ways_of = |size: usize| before.get(size).copied().unwrap_or(0);
                let mut window = 0;
                for size in 0..=longest.min(before.len() - 1 + most) {
                    window = window + ways_of(size) - size.checked_sub(most + 1).map_or(0, ways_of);
                    ways.push(window);
                }
                total = ways.iter().sum();
            }
            total.min(MAX_STATES as u64 + 1) as usize
        };

        let largest =
            self.maxima.iter().copied().filter(|&most| most < self.len).max().unwrap_or(0);
        let powers =
            (0..usize::BITS).map(|power| 1 << power).take_while(|&scarce| scarce < largest);
        powers.chain([largest]).map(choices_of).max().unwrap_or(0)
    }

    /// Its states are what is `Used`.
    #[inline]
    pub fn graph(self) -> Result<Graph, Error> {
        crate::base::limits::check_size("the length", self.len)?;
        if self.fewest_states() > MAX_STATES {
            return Err(Cause::TooManyChoices { len: self.len, limit: MAX_STATES }.into());
        }

        let required = total_of(self.minima);
        let missing = |used: &Used| {
            let met =
                |&(value, copies): &(u32, u32)| self.least(value as usize).min(copies as usize);
            required - used.iter().map(met).sum::<usize>()
        };

        let mut maxima = self.maxima.to_vec();
        maxima.sort_unstable();
        let mut runs = self.runs(self.len.saturating_sub(1));
        let mut runs_left = self.len;

        let expand = |used: &Used, position: usize, fan: &mut Fan<'_, Used>| {
            let left = self.len - position - 1;
            if runs_left != left && maxima.binary_search(&(left + 1)).is_ok() {
                runs = self.runs(left);
                runs_left = left;
            }
            for run in &runs {
                let mut start = run.start;
                while start < run.end {
                    let next_used =
                        used.get(used.partition_point(|kind| (kind.0 as usize) < start));
                    let end =
                        next_used.map_or(run.end, |kind| kind.0 as usize).clamp(start + 1, run.end);
                    if let Some(next) = self.after(used, start, left)
                        && missing(&next) <= left
                    {
                        fan.add(start..end, next)?;
                    }
                    start = end;
                }
            }
            Ok(())
        };
        Graph::new(self.len, Vec::new(), expand, |used| missing(used) == 0)
    }
}
