//! Going through the least members in order, without a search for each.

use super::members::{Members, first_from};
use super::numbering::{Method, Numbering};
use crate::base::number;
use permrank_runtime::RankInt;

/// A place among a numbering's classes.
#[derive(Clone)]
pub(super) struct Walk<N> {
    pub(super) class: N,
    /// The rank of the class's least member.
    pub(super) least: N,
    /// So many classes after it are known to have the ranks after that as their least members.
    run: usize,
}

impl<N: RankInt> Walk<N> {
    pub(super) fn at(numbering: &Numbering<N>, class: N) -> Self {
        let run = numbering.full_classes_from(&class).saturating_sub(1);
        Self { least: numbering.least_member(class.clone()), class, run }
    }

    /// Goes on to the next class, or to the next of those that are `kept`. There must be one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn advance(&mut self, numbering: &Numbering<N>, kept: Option<&Members>) {
        self.skip(numbering, kept.map_or(1, |kept| gap_after(kept, &self.class)));
    }

    /// Goes on by so many classes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn skip(&mut self, numbering: &Numbering<N>, step: usize) {
        self.class = self.class.plus(&number(step));
        if step <= self.run {
            self.least = self.least.plus(&number(step));
            self.run -= step;
        } else if let (Method::Visited(visited), 1) = (&numbering.method, step) {
            self.least = self.least.plus(&number(gap_after(&visited.least, &self.least)));
        } else {
            *self = Self::at(numbering, self.class.clone());
        }
    }
}

/// How far the next member is.
#[inline(always)]
fn gap_after(members: &Members, index: &impl RankInt) -> usize {
    let index = index.to_word() as usize;
    first_from(&members.words, index + 1).expect("a later member") - index
}
