//! The engine of `perm_table!`.

pub(crate) mod items;
mod listing;

use self::items::Incremental;
use self::listing::PermCursor;
use super::kernels::shuffles::Composer;
use super::lex::korf_schultze::BitTables;
use super::orders::digits::{Coding, code_on_stack};
use super::orders::parity::{in_class, parity_of_array, parity_of_valid};
use super::strategy::{MAX_BONET_N, Strategy, item_width, shuffled_len};
use super::{Parity, PermOrder, kernels::sift, lex::incremental, lex::lehmer, operations::moves};
use crate::arch;
use crate::base::counting::arrangements;
use crate::base::entries;
use crate::base::error::Error;
use crate::base::int::RankInt;
use crate::base::item::{
    Item, array_of, check_distinct, codes_of, is_arrangement, items_of, leading,
};
use crate::base::radix::{Fraction, Radices, Splitter};
use crate::ranker::cell_list::CellList;
use crate::ranker::change::{Change, Direction};
use crate::ranker::family::Family;
use crate::ranker::fixed::{engine, require_rank};
use core::fmt;
use core::ops::{ControlFlow, Range};

/// A table that is not emitted stays empty.
pub trait PermSpec: Copy + 'static {
    const SIZE: u128;
    const ORDER: PermOrder = PermOrder::Lex;
    const PARITY: Option<Parity> = None;
    const STRATEGY: Strategy = Strategy::Auto;
    const BIT_TABLES: BitTables = BitTables { m: 0, popcount: &[], zero_position: &[] };
    /// See `permutation::kernels::shuffles`.
    const GROUPS: &'static [u32] = &[];
    const SHUFFLES: &'static [u8] = &[];
    const BLOCK_LEN: usize = 0;
    const BLOCKS: &'static [u8] = &[];
    /// See `permutation::kernels::sift`.
    const SIFT: &'static [u8] = &[];
    /// The same table for the `const fn`s, which are too slow without it, whatever the budget.
    const CONST_SIFT: &'static [u8] = Self::SIFT;
    /// Every object, with `item_width` bytes per item.
    const OBJECTS: &'static [u8] = &[];
}

engine! {
    /// K of N values of type `T`, with ranks of type `R`.
    FixedPerm<S, T, R; const N, const K>
}

impl<S: PermSpec, T: Item, R: RankInt, const N: usize, const K: usize> FixedPerm<S, T, R, N, K> {
    const RADICES: Radices = S::ORDER.radices(N);
    const VECTOR: bool = matches!(S::STRATEGY, Strategy::Auto | Strategy::Full);
    const VECTOR_LEX: bool = Self::VECTOR && S::ORDER.is_lex();
    pub(super) const COMPOSER: Composer = Composer::new(
        S::ORDER,
        if let Some(len) = shuffled_len(S::ORDER, N, K) { len } else { 0 },
        S::GROUPS,
        S::SHUFFLES,
    );
    pub(super) const SHUFFLES: arch::Shuffles = Self::COMPOSER.shuffles;
    /// Whether the shuffles give the whole object.
    pub(super) const COMPOSES: bool = !S::GROUPS.is_empty() && Self::SHUFFLES.n == N;
    /// Whether moving and ranking afresh beats working out the change in the rank.
    const RANKS_AFRESH: bool = K <= 8 || Self::VECTOR_LEX && arch::has_rank::<N, K>();
    const WEIGHTS: [u128; K] = {
        let mut weights = [0; K];
        let mut i = 0;
        while i < K {
            weights[i] = arrangements(N - 1 - i, K - 1 - i).expect("no larger than the count");
            i += 1;
        }
        weights
    };

    #[track_caller]
    pub const fn const_rank(mut values: [u32; K]) -> u128 {
        if !is_arrangement(&values, N) {
            not_an_arrangement();
        }

        if const { S::CONST_SIFT.is_empty() } {
            code_on_stack(S::ORDER, N, &mut values, Coding::Encode);
        } else {
            sift::encode(S::CONST_SIFT, &mut values);
        }

        let Some(parity) = S::PARITY else { return Self::RADICES.combine(&values) };
        assert!(
            lehmer::parity_of_digits(&values).is_odd() == parity.is_odd(),
            "the permutation has the wrong parity"
        );
        Self::RADICES.combine(&values) / 2
    }

    #[track_caller]
    pub const fn const_unrank(rank: u128) -> [u32; K] {
        require_rank(rank, S::SIZE);
        if Self::COMPOSES && S::PARITY.is_none() {
            return Self::COMPOSER.unrank(rank as u64);
        }

        let mut digits = [0; K];
        Self::RADICES.split(if S::PARITY.is_some() { 2 * rank } else { rank }, &mut digits);
        if let Some(parity) = S::PARITY {
            lehmer::set_parity(&mut digits, parity);
        }

        if const { S::CONST_SIFT.is_empty() } {
            code_on_stack(S::ORDER, N, &mut digits, Coding::Decode);
        } else {
            sift::decode(S::CONST_SIFT, &mut digits);
        }
        digits
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn widen(bytes: &[u8; K]) -> [T; K] {
        match T::from_bytes(bytes).and_then(<[T]>::first_chunk) {
            Some(items) => *items,
            None => array_of(|i| bytes[i].into()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fraction(rank: u64) -> Fraction {
        Self::COMPOSER.fraction(rank)
    }

    /// Leaves parity aside.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_valid(items: &[T; K]) -> bool {
        if const { Self::VECTOR }
            && let Some(valid) = arch::is_valid::<T, N, K>(items)
        {
            return valid;
        }
        is_arrangement(&codes_of(items), N)
    }

    /// Only in lex is it harmless to pass items that are not valid.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn digits(items: &[T; K]) -> [u32; K] {
        if const { !S::SIFT.is_empty() && N <= 16 }
            && let Some(digits) = arch::sift(S::SIFT, items)
        {
            return digits;
        }

        if const { Self::VECTOR && matches!(S::ORDER, PermOrder::MyrvoldRuskey) }
            && let Some(digits) = arch::swap_digits(items)
        {
            return digits;
        }

        let mut values = codes_of(items);
        Self::code(&mut values, Coding::Encode);
        values
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn code(values: &mut [u32; K], coding: Coding) {
        let encode = matches!(coding, Coding::Encode);
        if const { matches!(S::STRATEGY, Strategy::KorfSchultze) } {
            if encode { S::BIT_TABLES.encode(values, N) } else { S::BIT_TABLES.decode(values, N) }
        } else if const { matches!(S::STRATEGY, Strategy::Bonet) } {
            let (mut small, mut large);
            let tree: &mut [u32] = if N <= 32 {
                small = [0; 32];
                &mut small
            } else {
                large = [0; MAX_BONET_N];
                &mut large
            };
            let tree = &mut tree[..N.next_power_of_two()];
            if encode { lehmer::encode(values, N, tree) } else { lehmer::decode(values, N, tree) }
        } else if const { !S::SIFT.is_empty() } {
            if encode { sift::encode(S::SIFT, values) } else { sift::decode(S::SIFT, values) }
        } else {
            code_on_stack(S::ORDER, N, values, coding);
        }
    }

    /// The rank among permutations of both parities.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn whole_rank(items: &[T; K]) -> u128 {
        if const { Self::VECTOR_LEX }
            && let Some(rank) = arch::rank::<T, N, K>(items)
        {
            return rank;
        }
        Self::RADICES.combine(&Self::digits(items))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_whole_rank(rank: u128) -> R {
        R::from_word(if S::PARITY.is_some() { rank / 2 } else { rank })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn split(rank: u128) -> [u32; K] {
        const { &Splitter::new(Self::RADICES, K) }.digits(rank)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object_at_whole_rank(rank: u128) -> [T; K] {
        if const { Self::COMPOSES } {
            let otherwise = || Self::without_shuffle(rank as u64);
            return Self::widen(&arch::compose(
                Self::SHUFFLES,
                Self::fraction(rank as u64),
                otherwise,
            ));
        }

        if const { Self::VECTOR_LEX } {
            let tail = (!S::GROUPS.is_empty()).then_some(Self::SHUFFLES);
            if let Some(bytes) = arch::unrank::<N, K>(tail, rank) {
                return Self::widen(&bytes);
            }
        }
        items_of(&Self::by_digits(rank))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn by_digits(rank: u128) -> [u32; K] {
        let mut digits = Self::split(rank);
        Self::code(&mut digits, Coding::Decode);
        digits
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn by_batch_kernel<const CHECKS: bool>(objects: &[[T; K]], ranks: &mut [R]) -> usize {
        match T::as_bytes(objects.as_flattened()) {
            Some(bytes) if const { Self::HAS_BATCH_KERNEL } => {
                arch::rank_many::<R, N, K, CHECKS>(bytes, ranks)
            }
            _ => 0,
        }
    }

    /// Kept out of line, so that the usual path stays short.
    #[inline(never)]
    pub(super) fn without_shuffle(rank: u64) -> [u8; K] {
        if const { S::ORDER.is_lex() } {
            arch::unrank::<N, K>(None, rank.into())
                .unwrap_or_else(|| items_of(&Self::by_digits(rank.into())))
        } else {
            items_of(&Self::COMPOSER.unrank(rank))
        }
    }
}

/// A `const fn` cannot put numbers in its message.
#[track_caller]
pub const fn not_an_arrangement() -> ! {
    panic!("a value is repeated or out of range: values start at 0 and must be below n")
}

impl<S: PermSpec, T: Item, R: RankInt, const N: usize, const K: usize> Family
    for FixedPerm<S, T, R, N, K>
{
    type Number = R;
    type Member = [T; K];
    type Cursor = PermCursor<T, R, K>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member_count(&self) -> R {
        R::from_word(S::SIZE)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_if_valid(&self, items: &[T; K]) -> Option<R> {
        if !Self::is_valid(items) {
            return None;
        }
        let rank = Self::whole_rank(items);
        if const { S::PARITY.is_some() } && S::PARITY != Some(parity_of_array(items)) {
            return None;
        }
        Some(Self::from_whole_rank(rank))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_trusting(&self, items: &[T; K]) -> R {
        // The other orders index by the values.
        if const { S::ORDER.is_lex() } || Self::is_valid(items) {
            Self::from_whole_rank(Self::whole_rank(items))
        } else {
            0.into()
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cells_of_member(&self, items: &[T; K]) -> u128 {
        crate::families::subset::masks::mask_of(N, items)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_odd_member(&self, items: &[T; K]) -> Option<bool> {
        (N == K).then(|| parity_of_array(items).is_odd())
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        S::ORDER.describe(f, N, K, S::PARITY)
    }

    fn list_of_cells(&self) -> Option<CellList> {
        Some(S::ORDER.cell_list(N, K, S::PARITY))
    }

    fn check(&self, items: &[T; K]) -> Result<(), Error> {
        check_distinct(items, N)?;
        S::PARITY.map_or(Ok(()), |parity| parity.require(parity_of_valid(items)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object_at(&self, rank: R) -> [T; K] {
        let rank = rank.to_word();
        if const { matches!(S::STRATEGY, Strategy::Full) } {
            let object = &S::OBJECTS[rank as usize * K * item_width(N)..][..K * item_width(N)];
            return array_of(|i| entries::read(object, item_width(N), i) as usize);
        }
        if const { S::PARITY.is_some() }
            && let Some(parity) = S::PARITY
        {
            return in_class(Self::object_at_whole_rank(2 * rank), parity);
        }
        Self::object_at_whole_rank(rank)
    }

    const HAS_BATCH_KERNEL: bool = Self::VECTOR_LEX
        && S::PARITY.is_none()
        && size_of::<T>() == 1
        && arch::has_rank_many::<N, K>();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy_for_kernel(&self, items: &[T; K]) -> [T; K] {
        *items
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_many(&self, objects: &[[T; K]], ranks: &mut [R]) -> usize {
        Self::by_batch_kernel::<false>(objects, ranks)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_many_valid(&self, objects: &[[T; K]], ranks: &mut [R]) -> usize {
        Self::by_batch_kernel::<true>(objects, ranks)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unrank_many(&self, ranks: &[R], objects: &mut [[T; K]]) -> usize {
        let (None, Some(bytes)) = (S::PARITY, T::as_bytes_mut(objects.as_flattened_mut())) else {
            return 0;
        };
        let mut done = 0;
        if const { matches!(S::STRATEGY, Strategy::Auto) && S::ORDER.is_lex() } {
            done = arch::unrank_many::<R, N, K>(ranks, bytes);
        }

        if const { Self::COMPOSES } {
            done += arch::compose_many::<R, K>(
                Self::SHUFFLES,
                Self::fraction,
                &ranks[done..],
                &mut bytes[done * K..],
            );
        }
        done
    }

    #[inline]
    fn step(&self, items: &mut [T; K], direction: Direction) -> Option<Change> {
        self.step_items(items, direction)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<B>(&self, ranks: Range<R>, f: impl FnMut(&[T; K]) -> ControlFlow<B>) -> ControlFlow<B> {
        self.list_items(ranks, f)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list_owned<B>(
        &self,
        ranks: Range<R>,
        mut f: impl FnMut([T; K]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.list_items(ranks, |items| {
            f(T::as_bytes(items).map_or(*items, |bytes| Self::widen(&leading(bytes))))
        })
    }

    #[inline]
    fn list_changes(&self, ranks: Range<R>, f: impl FnMut(&[T; K], Option<Change>)) {
        self.list_item_changes(ranks, f);
    }
}

impl<S: PermSpec, T: Item, R: RankInt, const N: usize, const K: usize> Incremental<T, K>
    for FixedPerm<S, T, R, N, K>
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_swap(&self, items: &[T; K], rank: R, a: usize, b: usize) -> R {
        if const { Self::RANKS_AFRESH } {
            return self.rank_trusting(&moves::swapped(items, a, b));
        }
        let weights = const { &Self::WEIGHTS };
        R::from_word(
            rank.to_word().wrapping_add(incremental::swap_delta(items, a, b, |i| weights[i])),
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_move(&self, items: &[T; K], rank: R, position: usize, value: T) -> R {
        if const { Self::RANKS_AFRESH } {
            return self.rank_trusting(&moves::with_value(items, position, value));
        }
        let weights = const { &Self::WEIGHTS };
        R::from_word(rank.to_word().wrapping_add(incremental::move_delta(
            items,
            position,
            value,
            |i| weights[i],
        )))
    }
}
