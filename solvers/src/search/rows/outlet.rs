//! Where the rows of a level put the states that they lead to.

use crate::search::marks::{Marks, Side};
use core::ops::Range;

/// Where threads share the marks, a list with at least one place in this many is gathered as bits, which spares most of
/// the locked writes.
const PLACES_PER_GATHERED: usize = 32;

/// Takes the targets of a forward level. Each method that takes some returns how many it knows to be new.
pub(in crate::search) trait Outlet {
    /// Gives itself if it is the outlet of a search in memory.
    #[inline(always)]
    fn in_memory(&self) -> Option<ToMarks<'_>> {
        None
    }

    /// Gives the marks if the level goes backward, and so reads them in place of sending anything.
    #[inline(always)]
    fn backward_marks(&self) -> Option<&Marks> {
        self.in_memory().filter(|it| it.side == Side::Unseen).map(|it| it.marks)
    }

    /// Starts to fetch what will be needed for a row of `len` states.
    fn prefetch_row(&self, first: usize, len: usize);

    /// Whether `listed` targets in a row of `len` states are better given as bits.
    fn prefers_bits(&self, listed: usize, len: usize) -> bool;

    /// Takes those of the ranks that have a bit in `chosen`. The rest of their last word is 0.
    fn take_bits(&mut self, ranks: Range<usize>, chosen: &[u64]) -> usize;

    fn take_each(&mut self, ranks: impl Iterator<Item = usize>) -> usize;
}

/// The outlet of a search in memory.
#[derive(Clone, Copy)]
pub(in crate::search) struct ToMarks<'a> {
    pub(super) marks: &'a Marks,
    pub(super) side: Side,
}

impl Outlet for ToMarks<'_> {
    #[inline(always)]
    fn in_memory(&self) -> Option<ToMarks<'_>> {
        Some(*self)
    }

    #[inline(always)]
    fn prefetch_row(&self, first: usize, len: usize) {
        self.marks.prefetch_from(first, len);
    }

    #[inline(always)]
    fn prefers_bits(&self, listed: usize, len: usize) -> bool {
        self.marks.is_shared && listed * PLACES_PER_GATHERED >= len
    }

    #[inline(always)]
    fn take_bits(&mut self, ranks: Range<usize>, chosen: &[u64]) -> usize {
        self.marks.open_chosen(ranks, chosen)
    }

    #[inline(always)]
    fn take_each(&mut self, ranks: impl Iterator<Item = usize>) -> usize {
        self.marks.open_each(ranks)
    }
}
