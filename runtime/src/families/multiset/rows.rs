//! Rows in which each value's count lies in a range.

use crate::base::error::{Cause, Error};
use crate::base::item::Item;
use crate::families::words::fixed::Rule;
use core::fmt;

#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    /// Empty if all are 0.
    pub minima: &'a [usize],
    pub maxima: &'a [usize],
    pub len: usize,
}

impl Rows<'_> {
    fn least(self, value: usize) -> usize {
        self.minima.get(value).copied().unwrap_or(0)
    }

    /// The automaton whose state is the values so far, sorted, less those whose count no longer matters.
    #[cfg(feature = "alloc")]
    pub fn graph(self) -> Result<crate::families::words::graph::Graph, Error> {
        use crate::families::words::graph::{Fan, Graph};
        use alloc::vec::Vec;
        type Used = Vec<(u32, u32)>;
        let required = crate::ranker::constant_sizes::total_of(self.minima);
        let missing = |used: &Used| {
            required
                - used
                    .iter()
                    .map(|&(value, copies)| self.least(value as usize).min(copies as usize))
                    .sum::<usize>()
        };
        let values: Vec<u32> = (0..self.maxima.len() as u32)
            .filter(|&value| self.maxima[value as usize] > 0)
            .collect();
        let expand = |used: &Used, position: usize, fan: &mut Fan<'_, Used>| {
            let left = self.len - position - 1;
            for &value in &values {
                let mut next = used.clone();
                match next.binary_search_by_key(&value, |kind| kind.0) {
                    Ok(kind) if next[kind].1 as usize == self.maxima[value as usize] => continue,
                    Ok(kind) => next[kind].1 += 1,
                    Err(kind) => next.insert(kind, (value, 1)),
                }
                next.retain(|&(value, copies)| {
                    self.least(value as usize) > 0
                        || self.maxima[value as usize] - (copies as usize) < left
                });
                if missing(&next) <= left {
                    fan.add(value as usize..value as usize + 1, next)?;
                }
            }
            Ok(())
        };
        Graph::new(self.len, Vec::new(), expand, |used| missing(used) == 0)
    }
}

impl Rule for Rows<'_> {
    fn describe(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("multiset(counts = [")?;
        for (value, &most) in self.maxima.iter().enumerate() {
            write!(
                f,
                "{}{}..={}",
                if value == 0 { "" } else { ", " },
                self.least(value),
                most.min(self.len)
            )?;
        }
        write!(f, "], len = {})", self.len)
    }

    fn check<T: Item>(self, row: &[T]) -> Result<(), Error> {
        super::check(self.maxima, row)?;
        self.minima.iter().enumerate().try_for_each(|(value, &least)| {
            match row.iter().filter(|item| item.index() == value).count() {
                found if found < least => Err(Cause::TooFewCopies { value, found, least }.into()),
                _ => Ok(()),
            }
        })
    }
}
