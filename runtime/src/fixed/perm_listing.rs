//! Stepping and listing for `perm_table!`.

use super::perm::{FixedPerm, PermSpec, Strategy};
use crate::arch;
use crate::change::{Change, Direction};
use crate::int::RankInt;
use crate::item::{Item, array_of, codes_of};
use crate::perm::shuffles::Blocks;
use crate::perm::steps::Walk;
use crate::perm::{PermOrder, next};
use crate::ranker::{
    Ranker, fail_to_rank, list_other_changes, list_steps, neighbour, shift_rank, walk, wrapped,
};
use core::ops::{ControlFlow, Range};

#[derive(Clone)]
pub enum PermCursor<T, R, const K: usize> {
    /// Where unranking is faster than a step and its mispredicted branches, or there is no walk.
    Rank(R),
    Walk([T; K], Walk<[u32; K]>),
}

impl<T: Item, R: RankInt, const K: usize> PermCursor<T, R, K> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn shift(&mut self, order: PermOrder, direction: Direction) {
        match self {
            Self::Rank(rank) => shift_rank(rank, direction),
            Self::Walk(items, walk) => _ = walk.step(order, items, direction),
        }
    }
}

impl<S: PermSpec, T: Item, R: RankInt, const N: usize, const K: usize> FixedPerm<S, T, R, N, K> {
    const WALKS: bool = N == K && S::PARITY.is_none();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_at(&self, rank: &R) -> ([T; K], Walk<[u32; K]>) {
        let items = self.object_at(rank.clone());
        (items, Walk::new(S::ORDER, Self::split(rank.to_word()), codes_of(&items)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new_cursor(&self, rank: &R) -> PermCursor<T, R, K> {
        if const { !Self::WALKS || matches!(S::STRATEGY, Strategy::Full) }
            || const { Self::COMPOSES && N <= 16 } && arch::has_shuffle()
        {
            return PermCursor::Rank(rank.clone());
        }
        let (items, walk) = self.walk_at(rank);
        PermCursor::Walk(items, walk)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step_items(&self, items: &mut [T; K], direction: Direction) -> Option<Change> {
        if const { !Self::WALKS } {
            let (rank, inside) = neighbour(self.rank(items), self.count(), direction);
            *items = self.object_at(rank);
            return inside.then_some(Change::Other);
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
            let blocks = Blocks { len: S::BLOCK_LEN, rows: S::BLOCKS };
            let words = ranks.start.to_word() as u64..ranks.end.to_word() as u64;
            let lend = |bytes: &[u8; 16]| match T::from_bytes(bytes).and_then(<[T]>::first_chunk) {
                Some(items) => f(items),
                None => f(&array_of(|i| bytes[i].into())),
            };
            if let Some(flow) = arch::list(Self::SHUFFLES, Self::SCALE, blocks, words, lend) {
                return flow;
            }
        }
        if const { 0 < K && K < N } {
            return self.list_arrangements(ranks.start.to_word()..ranks.end.to_word(), f);
        }
        walk(self, ranks, |cursor| match cursor {
            PermCursor::Walk(items, _) => f(items),
            PermCursor::Rank(rank) => f(&self.object_at(rank.clone())),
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
                    (left, ranks.start) = (left - 1, ranks.start + 1);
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
        let (items, mut walk) = self.walk_at(&ranks.start);
        list_steps(ranks, items, |items| walk.step(S::ORDER, items, Direction::Forward), f);
    }
}
