//! Stepping and listing for `perm_table!`.

use super::{FixedPerm, PermSpec, Strategy};
use crate::arch::{self, BlockRows, row_width};
use crate::base::int::RankInt;
use crate::base::item::{Item, array_of, codes_of};
use crate::families::permutation::kernels::groups::blocks_rename;
use crate::families::permutation::orders::next;
use crate::families::permutation::orders::steps::Walk;
use crate::ranker::Ranker;
use crate::ranker::change::{Change, Direction};
use crate::ranker::cursor::{Cursor, list_other_changes, step_by_rank, walk};
use crate::ranker::family::{Family, fail_to_rank};
use crate::ranker::ranges::{shift_rank, wrapped};
use core::ops::{ControlFlow, Range};

/// A ranker uses one of three ways to move, and the compiler drops the fields of the other two.
#[derive(Clone)]
pub struct PermCursor<T, R, const K: usize> {
    /// By unranking: the rank. By blocks: that of the block's first permutation.
    rank: R,
    /// By blocks: that permutation, the block's first row, and the place within the block.
    first: arch::BlockStart,
    first_row: usize,
    place: usize,
    /// By the order's own step.
    walk: Option<([T; K], Walk<[u32; K]>)>,
}

impl<S: PermSpec, T: Item, R: RankInt, const N: usize, const K: usize> FixedPerm<S, T, R, N, K> {
    const WALKS: bool = N == K && S::PARITY.is_none();
    const BLOCKS: BlockRows =
        BlockRows { len: S::BLOCK_LEN, rows: S::BLOCKS, renames: blocks_rename(S::ORDER) };
    const PERIOD: usize = S::BLOCKS.len() / row_width(N);
    /// How a cursor moves. If neither holds, it unranks each object.
    const BY_BLOCKS: bool = !S::BLOCKS.is_empty() && arch::SHUFFLES_ARE_FAST;
    const BY_STEPS: bool =
        Self::WALKS && !Self::BY_BLOCKS && !matches!(S::STRATEGY, Strategy::Full);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_at(&self, rank: &R) -> ([T; K], Walk<[u32; K]>) {
        let items = self.object_at(rank.clone());
        (items, Walk::new(S::ORDER, Self::split(rank.to_word()), codes_of(&items)))
    }

    /// The first permutation of a rank's block, and the rank's row. Out of line, or its divisions would be moved into the loop over the block.
    #[inline(never)]
    fn block_at(rank: u64) -> (arch::BlockStart, usize) {
        let first =
            arch::BlockStart::at(Self::SHUFFLES, Self::fraction(rank - rank % S::BLOCK_LEN as u64));
        (first, (rank % Self::PERIOD as u64) as usize)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new_cursor(&self, rank: &R) -> PermCursor<T, R, K> {
        let mut cursor = PermCursor {
            rank: rank.clone(),
            first: arch::BlockStart::default(),
            first_row: 0,
            place: 0,
            walk: None,
        };

        if const { Self::BY_BLOCKS } {
            let rank = rank.to_word() as u64;
            let (first, row) = Self::block_at(rank);
            // Reducing again shows the compiler that every row is in the table.
            let row = row % Self::PERIOD;
            let len = S::BLOCK_LEN;
            cursor.first = first;
            cursor.first_row = row / len * len;
            cursor.place = row % len;
            cursor.rank = R::from_word((rank - cursor.place as u64).into());
        } else if const { Self::BY_STEPS } {
            cursor.walk = Some(self.walk_at(rank));
        }
        cursor
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_cursor(&self, cursor: &mut PermCursor<T, R, K>, direction: Direction) {
        if const { Self::BY_BLOCKS } {
            cursor.place = cursor.place.wrapping_add_signed(if direction == Direction::Forward {
                1
            } else {
                -1
            });
            if cursor.place >= S::BLOCK_LEN {
                core::hint::cold_path();
                let rank = (cursor.rank.to_word() as u64)
                    .wrapping_add_signed(cursor.place as isize as i64);
                *cursor = self.new_cursor(&R::from_word(rank.into()));
            }
        } else if const { Self::BY_STEPS }
            && let Some((items, walk)) = &mut cursor.walk
        {
            walk.step(S::ORDER, items, direction);
        } else {
            shift_rank(&mut cursor.rank, direction);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_cursor(&self, cursor: &PermCursor<T, R, K>) -> [T; K] {
        if const { Self::BY_BLOCKS } {
            let row = cursor.first_row + cursor.place;
            let rank = cursor.rank.to_word() as u64 + cursor.place as u64;
            let row = &S::BLOCKS[row * row_width(N)..][..row_width(N)];
            Self::widen(&cursor.first.compose(Self::BLOCKS, row, || Self::without_shuffle(rank)))
        } else if const { Self::BY_STEPS }
            && let Some((items, _)) = &cursor.walk
        {
            *items
        } else {
            self.object_at(cursor.rank.clone())
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step_items(&self, items: &mut [T; K], direction: Direction) -> Option<Change> {
        if const { !Self::WALKS } {
            return step_by_rank(self, items, direction);
        }
        if !Self::is_valid(items) {
            fail_to_rank(self, items);
        }
        if const { S::ORDER.is_lex() } {
            return next::step(items, direction).map(|_| Change::Other);
        }

        let change = Walk::new(S::ORDER, Self::digits(items), codes_of(items)).step(
            S::ORDER,
            items,
            direction,
        );

        if change.is_none() {
            *items = self.object_at(wrapped(&self.count(), direction));
        }
        change
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn list_items<B>(
        &self,
        ranks: Range<R>,
        mut f: impl FnMut(&[T; K]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if const { !S::BLOCKS.is_empty() } && !ranks.is_empty() {
            let words = ranks.start.to_word() as u64..ranks.end.to_word() as u64;
            let lend = |bytes: &[u8; 16]| match T::from_bytes(bytes).and_then(<[T]>::first_chunk) {
                Some(items) => f(items),
                None => f(&array_of(|i| bytes[i].into())),
            };
            if let Some(flow) =
                arch::list(Self::SHUFFLES, Self::fraction, Self::BLOCKS, words, lend)
            {
                return flow;
            }
        }

        if const { 0 < K && K < N } {
            return self.list_arrangements(ranks.start.to_word()..ranks.end.to_word(), f);
        }

        walk(self, ranks, |cursor, _| {
            let unranked;
            f(match &cursor.walk {
                Some((items, _)) => items,
                None => {
                    unranked = self.read_cursor(cursor);
                    &unranked
                }
            })
        })
    }

    /// Unranks once for all the values of the last item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list_arrangements<B>(
        &self,
        mut ranks: Range<u128>,
        mut f: impl FnMut(&[T; K]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        while ranks.start < ranks.end {
            let mut items = self.object_at(R::from_word(ranks.start));
            let mut left = (ranks.end - ranks.start).min(N as u128) as usize;
            for value in (items[K - 1].index()..N).map(T::from_index) {
                if left > 0
                    && items[..K - 1].iter().fold(true, |free, &used| free & (used != value))
                {
                    items[K - 1] = value;
                    f(&items)?;
                    left -= 1;
                    ranks.start += 1;
                }
            }
        }
        ControlFlow::Continue(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn list_item_changes(
        &self,
        ranks: Range<R>,
        f: impl FnMut(&[T; K], Option<Change>),
    ) {
        if const { !S::ORDER.changes_minimally() } {
            return list_other_changes(self, ranks, f);
        }
        let (items, walk) = self.walk_at(&ranks.start);
        walk.list_changes(S::ORDER, ranks, items, f);
    }
}

impl<S: PermSpec, T: Item, R: RankInt, const N: usize, const K: usize>
    Cursor<FixedPerm<S, T, R, N, K>> for PermCursor<T, R, K>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(family: &FixedPerm<S, T, R, N, K>, rank: &R) -> Self {
        family.new_cursor(rank)
    }

    /// `list_changes` has its own way, so no caller needs the change.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, family: &FixedPerm<S, T, R, N, K>, direction: Direction) -> Change {
        family.shift_cursor(self, direction);
        Change::Other
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object(&self, family: &FixedPerm<S, T, R, N, K>) -> [T; K] {
        family.read_cursor(self)
    }
}
