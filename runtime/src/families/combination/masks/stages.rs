//! Unranking a mask in lex or colex, up to eight bits at a time.
//!
//! A stage has a row for each number of bits that may be left. The row lists the values that the
//! stage's bits can have, each with its first rank and a link to the next stage's row. A guide on the
//! leading bits of the remainder lands on the right value, or nearly always just before it. The last
//! bits are one load. The tables are those of colex; for lex their bits are mirrored.

use crate::base::entries::read;
use core::ops::{ControlFlow, Range};

#[derive(Clone, Copy)]
pub(crate) struct Stages<'a> {
    /// The numbers named below, and then the lowest bit of each stage.
    pub(crate) plan: &'a [u32],
    /// A first rank of `width` bytes, a value, and three bytes of link: a row's shift and number, or
    /// in the last stage an index into `lasts`. Each row ends with its total.
    pub(crate) entries: &'a [u8],
    /// For each row and bucket, the index of an entry, in two bytes.
    pub(crate) guide: &'a [u8],
    pub(crate) lasts: &'a [u8],
    pub(crate) width: usize,
}

const GUIDE_BITS: usize = 0;
/// The link that leads to the first stage.
const FIRST_LINK: usize = 1;
const LAST_LOW: usize = 2;
const LAST_BYTES: usize = 3;
/// Not 0 if runs are long enough to list by.
const LONG_RUNS: usize = 4;
const STAGE_LOWS: usize = 5;

/// The masks that share all but their last bits, and one of them.
pub(super) struct Run {
    pub(super) shared: u64,
    pub(super) rows: Range<usize>,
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
        let (mut link, mut shared) = (head[FIRST_LINK], 0);
        let mut len = self.lasts.len() / if head[LAST_BYTES] == 2 { 2 } else { 4 };
        for &low in lows {
            let row = (link >> 8).wrapping_shl(head[GUIDE_BITS]) as usize;
            let mut index =
                read(self.guide, 2, row + remainder.wrapping_shr(link) as usize) as usize;
            let is_later = first(&entries[index + 1]) <= remainder;
            // As a branch, which the compiler sometimes prefers, this would triple the time.
            index = core::hint::select_unpredictable(is_later, index + 1, index);
            let (mut next, mut entry) = (&entries[index + 1], &entries[index]);
            if first(next) <= remainder {
                [entry, next] = search(&entries[index..], remainder).each_ref();
            }
            let rest = read(&entry[SIZE - 4..], 4, 0) as u32;
            len = first(next).wrapping_sub(first(entry)) as usize;
            remainder -= first(entry);
            link = rest >> 8;
            shared |= u64::from(rest as u8).wrapping_shl(low);
        }
        Run {
            shared,
            rows: link as usize..(link as usize).wrapping_add(len),
            place: remainder as usize,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn mask_at(self, remainder: u64) -> u64 {
        let run = self.run_at(remainder);
        let row = run.rows.start + run.place;
        let bits = if self.plan[LAST_BYTES] == 2 {
            read(self.lasts, 2, row)
        } else {
            read(self.lasts, 4, row)
        };
        run.shared | (bits as u64) << self.plan[LAST_LOW]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn for_each_row<B>(
        self,
        rows: Range<usize>,
        backward: bool,
        mut f: impl FnMut(u64) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let low = self.plan[LAST_LOW];
        macro_rules! each {
            ($word:ident) => {{
                let mut rows = self.lasts.as_chunks().0[rows]
                    .iter()
                    .map(|&row| u64::from($word::from_le_bytes(row)) << low);
                if backward { rows.rev().try_for_each(&mut f) } else { rows.try_for_each(&mut f) }
            }};
        }
        if self.plan[LAST_BYTES] == 2 { each!(u16) } else { each!(u32) }
    }
}
