//! Two masks of any size that share no cell, against all pairs in order.

use crate::common::assert_error;
use permrank::{ErrorKind, Rank};

/// The masks within `cells`, in `lex` order if bit 0 counts most, else in `colex`.
fn masks_within(cells: u32, is_lex: bool) -> Vec<u32> {
    let mut masks = vec![0];
    for bit in (0..32).map(|cell| 1 << cell).filter(|bit| cells & bit != 0) {
        masks.extend(masks.clone().into_iter().map(|mask| mask | bit));
    }
    masks.sort_by_key(|mask: &u32| if is_lex { mask.reverse_bits() } else { *mask });
    masks
}

fn pairs_within(cells: u32, orders: [bool; 2]) -> impl Iterator<Item = (u32, u32)> {
    masks_within(cells, orders[0]).into_iter().flat_map(move |first| {
        masks_within(cells & !first, orders[1]).into_iter().map(move |second| (first, second))
    })
}

fn assert_in_order<T: Rank<Repr = u64> + PartialEq + std::fmt::Debug>(
    all: impl Iterator<Item = T>,
) {
    let mut count = 0;
    for (rank, value) in (0..).zip(all) {
        assert_eq!(value.rank(), rank, "{value:?}");
        assert_eq!(value.rank_unchecked(), rank, "{value:?}");
        assert_eq!(T::unrank(rank), value);
        count += 1;
    }
    assert_eq!(T::COUNT, count);
}

macro_rules! board {
    ($n:tt, $mask:ty, $first:ident, $second:ident) => {
        #[derive(Rank, Debug, PartialEq)]
        struct Board {
            #[rank(subset, n = $n, order = $first)]
            mine: $mask,
            #[rank(subset, n = $n, order = $second, disjoint_from = mine)]
            yours: $mask,
        }
    };
}

#[test]
fn pairs_go_by_the_first_mask_and_then_the_second() {
    macro_rules! check {
        ($($n:tt $first:ident $second:ident),*) => {$({
            board!($n, u16, $first, $second);
            let pairs = pairs_within((1 << $n) - 1, [stringify!($first) == "lex", stringify!($second) == "lex"]);
            assert_in_order(pairs.map(|(mine, yours)| Board { mine: mine as u16, yours: yours as u16 }));
        })*};
    }
    check!(1 lex lex, 5 colex lex, 8 lex colex, 9 lex lex, 10 colex colex);
}

/// Counts the earlier pairs a cell at a time.
fn naive_rank(n: usize, mine: u128, yours: u128, is_lex: bool) -> u128 {
    let mut earlier = 0;
    let mut second = 0;
    let mut free = 0;
    for step in 0..n {
        let cell = if is_lex { step } else { n - 1 - step };
        if mine >> cell & 1 == 1 {
            earlier += (2 << free) * 3u128.pow((n - 1 - step) as u32);
        } else {
            second = 2 * second + (yours >> cell & 1);
            free += 1;
        }
    }
    earlier + second
}

#[test]
fn wide_boards_rank_as_a_count_cell_by_cell() {
    macro_rules! check {
        ($($n:tt $mask:ident $order:ident),*) => {$({
            #[derive(Rank, Debug, PartialEq)]
            #[rank(repr = u128)]
            struct Board(#[rank(subset, n = $n, order = $order)] $mask, #[rank(subset, n = $n, order = $order, disjoint_from = 0)] $mask);
            assert_eq!(Board::COUNT, 3u128.pow($n));
            let spread = (1..300u128).map(|step| step.wrapping_mul(0x2360_ED05_1FC6_5DA4_4385_DF64_9FCC_F645) % Board::COUNT);
            for rank in spread.chain([0, 1, Board::COUNT - 2, Board::COUNT - 1]) {
                let board = Board::unrank(rank);
                assert_eq!(naive_rank($n, board.0.into(), board.1.into(), stringify!($order) == "lex"), rank);
                assert_eq!(board.rank(), rank);
            }
        })*};
    }
    check!(16 u16 lex, 20 u32 colex, 21 u32 lex, 32 u32 lex, 39 u64 lex, 40 u64 lex, 40 u64 colex, 41 u64 colex, 64 u64 lex, 80 u128 lex);
}

#[derive(Rank, Debug, PartialEq)]
struct WithKing {
    #[rank(range = 2..7)]
    king: u8,
    #[rank(subset, range = 2..7, disjoint_from = king)]
    mine: u8,
    #[rank(skip)]
    note: u8,
    #[rank(subset, range = 2..7, disjoint_from = mine)]
    yours: u32,
    turn: bool,
}

#[test]
fn both_masks_avoid_what_the_first_avoids() {
    assert_in_order((2..7).flat_map(|king| {
        pairs_within(0b111_1100 & !(1 << king), [true; 2]).flat_map(move |(mine, yours)| {
            [false, true].map(|turn| WithKing { king, mine: mine as u8, note: 0, yours, turn })
        })
    }));
    let rank = |mine, yours| WithKing { king: 2, mine, note: 0, yours, turn: false }.try_rank();
    assert_error(rank(8, 8), ErrorKind::RepeatedValue, &["yours"]);
    assert_error(rank(8, 4), ErrorKind::RepeatedValue, &["yours"]);
    assert_error(rank(4, 8), ErrorKind::RepeatedValue, &["mine"]);
    assert_error(rank(1, 0), ErrorKind::ValueOutOfRange, &["mine"]);
    assert_error(rank(0, 128), ErrorKind::ValueOutOfRange, &["yours"]);
}

#[test]
fn the_size_may_be_a_parameter_and_batches_agree() {
    #[derive(Rank, Clone, Debug, PartialEq)]
    struct Board<const N: usize> {
        #[rank(perm)]
        order: [u8; 8],
        #[rank(subset, n = N)]
        mine: u8,
        #[rank(subset, n = N, disjoint_from = mine)]
        yours: u8,
    }
    let order = [0, 1, 2, 3, 4, 5, 6, 7];
    let boards: Vec<Board<4>> = pairs_within(15, [true; 2])
        .map(|(mine, yours)| Board { order, mine: mine as u8, yours: yours as u8 })
        .collect();
    let mut ranks = [0; 81];
    permrank::Ranker::rank_batch(&Board::<4>::ranker(), &boards, &mut ranks).unwrap();
    assert!(ranks.into_iter().eq(0..81));
}
