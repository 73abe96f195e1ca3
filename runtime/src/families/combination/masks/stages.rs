//! Unranking a mask in lex or colex, up to eight bits at a time.
//!
//! The mask is cut into *stages* from the top, and its *last* bits are left over. The tables are those of colex; for lex
//! their bits are mirrored.
//!
//! ```text
//! for each stage:
//!     go to its row for the number of ones that are left
//!     find the last entry whose first rank is at most the remainder
//!     take that entry's bits, and subtract its first rank
//! look the last bits up by what remains
//! ```
//!
//! The guide on the remainder's leading bits lands on the right entry, or nearly always just before it. `staging` has the
//! layout of the tables.

use crate::base::entries::read;
use core::ops::{ControlFlow, Range};
use plan::{FIRST_LINK, GUIDE_BITS, LAST_BYTES, LAST_LOW, LONG_RUNS, STAGE_LOWS};

#[derive(Clone, Copy)]
pub(crate) struct Stages<'a> {
    pub(crate) plan: &'a [u32],
    pub(crate) entries: &'a [u8],
    pub(crate) guide: &'a [u8],
    pub(crate) lasts: &'a [u8],
    /// The bytes of a rank.
    pub(crate) width: usize,
}

/// The places of the numbers in a plan.
pub(super) mod plan {
    pub(crate) const GUIDE_BITS: usize = 0;
    /// The link that leads to the first stage.
    pub(crate) const FIRST_LINK: usize = 1;
    /// The lowest of the last bits.
    pub(crate) const LAST_LOW: usize = 2;
    /// The bytes of an entry of `lasts`.
    pub(crate) const LAST_BYTES: usize = 3;
    /// Not 0 if runs are long enough to list by.
    pub(crate) const LONG_RUNS: usize = 4;
    /// From here on, the lowest bit of each stage.
    pub(crate) const STAGE_LOWS: usize = 5;
}

/// The masks that share all but their last bits, and one of them.
pub(super) struct Run {
    /// The bits of all the stages.
    pub(super) shared: u64,
    /// Where their last bits stand in `lasts`.
    pub(super) lasts: Range<usize>,
    /// Which of them was asked for.
    pub(super) place: usize,
}

/// The entry that holds the remainder, and the next. The guide rarely falls so short that this is needed.
#[cold]
#[inline(never)]
fn search<const SIZE: usize>(entries: &[[u8; SIZE]], remainder: u64) -> &[[u8; SIZE]; 2] {
    let is_past = |pair: &&[[u8; SIZE]; 2]| read(&pair[1], SIZE - 4, 0) as u64 > remainder;
    entries.array_windows().find(is_past).expect("a row ends with its total")
}

impl Stages<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) const fn exist(self) -> bool {
        !self.plan.is_empty()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn have_long_runs(self) -> bool {
        self.exist() && self.plan[LONG_RUNS] != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn run_at(self, remainder: u64) -> Run {
        if self.width == 4 { self.descend::<8>(remainder) } else { self.descend::<12>(remainder) }
    }

    /// `run_at` for entries of `SIZE` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn descend<const SIZE: usize>(self, mut remainder: u64) -> Run {
        let (head, lows) = self.plan.split_first_chunk::<STAGE_LOWS>().expect("stages exist");
        let entries = self.entries.as_chunks::<SIZE>().0;
        let first = |entry: &[u8; SIZE]| read(entry, SIZE - 4, 0) as u64;

        let mut link = head[FIRST_LINK];
        let mut shared = 0;
        let mut len = self.lasts.len() / if head[LAST_BYTES] == 2 { 2 } else { 4 };
        for &low in lows {
            // A shift takes only the low bits of its amount, and those are the link's own shift.
            let row = (link >> 8).wrapping_shl(head[GUIDE_BITS]) as usize;
            let mut index =
                read(self.guide, 2, row + remainder.wrapping_shr(link) as usize) as usize;

            let is_later = first(&entries[index + 1]) <= remainder;
            // As a branch, which the compiler sometimes prefers, this would triple the time.
            index = core::hint::select_unpredictable(is_later, index + 1, index);
            let mut next = &entries[index + 1];
            let mut entry = &entries[index];
            if first(next) <= remainder {
                [entry, next] = search(&entries[index..], remainder).each_ref();
            }

            let link_and_bits = read(&entry[SIZE - 4..], 4, 0) as u32;
            len = first(next).wrapping_sub(first(entry)) as usize;
            remainder -= first(entry);
            link = link_and_bits >> 8;
            shared |= u64::from(link_and_bits as u8).wrapping_shl(low);
        }

        Run {
            shared,
            lasts: link as usize..(link as usize).wrapping_add(len),
            place: remainder as usize,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn mask_at(self, remainder: u64) -> u64 {
        let run = self.run_at(remainder);
        let index = run.lasts.start + run.place;
        let bits = if self.plan[LAST_BYTES] == 2 {
            read(self.lasts, 2, index)
        } else {
            read(self.lasts, 4, index)
        };
        run.shared | (bits as u64) << self.plan[LAST_LOW]
    }

    /// Gives `f` the last bits with these indices, in their place in the mask.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn for_each_last<B>(
        self,
        indices: Range<usize>,
        backward: bool,
        mut f: impl FnMut(u64) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let low = self.plan[LAST_LOW];
        macro_rules! each {
            ($word:ident) => {{
                let mut lasts = self.lasts.as_chunks().0[indices]
                    .iter()
                    .map(|&bits| u64::from($word::from_le_bytes(bits)) << low);
                if backward { lasts.rev().try_for_each(&mut f) } else { lasts.try_for_each(&mut f) }
            }};
        }
        if self.plan[LAST_BYTES] == 2 { each!(u16) } else { each!(u32) }
    }
}
