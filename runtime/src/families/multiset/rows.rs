//! Rows in which each value's count lies in a range.

use crate::base::error::{Cause, Error};
use crate::base::item::Item;
use crate::families::words::rule::Rule;
use core::fmt;

#[derive(Clone, Copy, Debug)]
pub struct CountRanges<'a> {
    /// Empty if all are 0.
    pub minima: &'a [usize],
    pub maxima: &'a [usize],
    pub len: usize,
}

impl CountRanges<'_> {
    pub(super) fn least(self, value: usize) -> usize {
        self.minima.get(value).copied().unwrap_or(0)
    }
}

impl Rule for CountRanges<'_> {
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
