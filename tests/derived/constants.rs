//! Sizes from constants and generic parameters rank as their literal twins do.

use crate::common::laws::{Plain, Promise, check_agrees};
use crate::{are_distinct, check_values, tuples};
use permrank::{
    BigUint, Comb, CombinationOrder, Combinations, Perm, PermOrder, Permutations, Rank,
};
use permrank::{lookup, multiset_table, perm_table, permutation, subset_table};

const N: usize = 9;
const K: u8 = 3;
const COUNTS: [usize; 3] = [2, 3, 1];

macro_rules! twins {
    ($table:ident $promise:ident: $([$($constant:tt)*] [$($literal:tt)*])*) => {$({
        $table!(struct Constant, $($constant)*);
        $table!(struct Literal, $($literal)*);
        check_agrees(&Constant, Promise::$promise, &Literal);
        // The types are the same too.
        assert_eq!(Constant::count(), Literal::count());
        assert_eq!(Constant::unrank(1u8.into()), Literal::unrank(1u8.into()));
    })*};
}

#[test]
fn macros_take_any_constant_expression() {
    twins!(perm_table Nothing:
        [n = N] [n = 3 * 3]
        [n = N + 12] [n = 21]
        [n = 300 + N, k = K] [n = 309, k = 3]
        [n = N, parity = odd, repr = u32] [n = 9, parity = odd, repr = u32]
        [n = K, strategy = korf_schultze] [n = 3]
        [n = 9, max_table_bytes = N * 100] [n = 9]
        [n = N * 5, repr = BigUint] [n = 45]
    );
    twins!(perm_table Swap: [n = N, order = heap] [n = 9, order = heap]);
    twins!(subset_table Nothing:
        [n = 52, k = K] [n = 52, k = 3]
        [n = N, k = N + 2, repeat = true] [n = 9, k = 11, repeat = true]
        [n = 8 * N, k = K, mask = true, order = colex] [n = 72, k = 3, mask = true, order = colex]
        [n = N + 15, k = N + 3, mask = true] [n = 24, k = 12, mask = true]
        [n = N + 8, k = N, order = colex] [n = 17, k = 9, order = colex]
        [n = N] [n = 9]
    );
    twins!(multiset_table Nothing: [counts = COUNTS] [counts = [2, 3, 1]] [counts = [K; K as usize]] [counts = [3; 3]]);

    perm_table!(struct Tiles, n = N, pattern = [K, 1]);
    assert_eq!(Tiles::rank_pattern(&[0, 3, 2, 1, 4, 5, 6, 7, 8]), 10);
    subset_table!(struct Hand, n = N, k = K);
    assert_eq!(Hand::rank_mask(0b1011), 1);
    assert_eq!(Hand::K, 3);
    check_const_forms!(Hand);
    check_const_forms!(Tiles);
}

#[test]
fn the_compiler_and_the_macro_choose_the_same_tables() {
    macro_rules! sizes {
        ($($n:literal)*) => {$({
            const SIZE: usize = $n;
            perm_table!(struct Constant, n = SIZE);
            perm_table!(struct Literal, n = $n);
            assert_eq!(Constant::TABLE_BYTES, Literal::TABLE_BYTES);
        })*};
    }
    sizes!(0 1 2 8 12 16 20 34);
    subset_table!(struct Constant, n = N + 11, k = 10, mask = true);
    subset_table!(struct Literal, n = 20, k = 10, mask = true);
    assert_eq!(Constant::TABLE_BYTES, Literal::TABLE_BYTES);
}

#[test]
fn perm_and_comb_agree_with_the_run_time_rankers() {
    fn perms<const N: usize, const K: usize>() {
        check_agrees(
            &Perm::<N, K, u128>::new(),
            Promise::Nothing,
            &Permutations::<BigUint>::partial(N, K).unwrap(),
        );
    }

    fn combs<const N: usize, const K: usize>() {
        let other = Combinations::<BigUint>::new(N, K, CombinationOrder::Lex).unwrap();
        check_agrees(&Comb::<N, K>::new(), Promise::Nothing, &other);
    }

    for check in [
        perms::<0, 0>,
        perms::<5, 5>,
        perms::<16, 7>,
        perms::<20, 20>,
        perms::<34, 34>,
        perms::<256, 2>,
    ] {
        check();
    }

    for check in [combs::<0, 0>, combs::<9, 1>, combs::<20, 10>, combs::<52, 5>, combs::<256, 9>] {
        check();
    }

    type Eight = Perm<8, 8, u16>;
    check_const_forms!(Eight);
    check_agrees(
        &Perm::<12>::default(),
        Promise::Nothing,
        &Permutations::<u64>::new(12, PermOrder::Lex).unwrap(),
    );
}

#[test]
fn fields_take_constants() {
    const RADIX: u8 = 2;
    const SIDE: usize = 2;
    #[derive(Rank)]
    struct State(
        #[rank(perm)] [[u8; SIDE]; SIDE],
        #[rank(radix = RADIX, sum = RADIX - 1)] [u8; SIDE],
        #[rank(radix = RADIX)] u8,
    );
    let flat = |state: &State| {
        [state.0[0].plain(), state.0[1].plain(), state.1.plain(), [state.2].plain()].concat()
    };
    check_values(
        flat,
        &tuples(&[vec![0..4; 4], vec![0..2; 3]].concat(), |t| {
            are_distinct(&t[..4]) && t[4] != t[5]
        }),
    );

    #[derive(Rank)]
    struct Pair(#[rank(perm, n = 3)] [u8; SIDE]);
    #[lookup(Pair)]
    const fn last(pair: &Pair) -> u8 {
        pair.0[1]
    }
    assert_eq!(LAST, [1, 2, 0, 2, 0, 1]);
}

#[test]
fn types_may_be_generic_over_their_sizes() {
    #[derive(Rank)]
    struct Puzzle<T, const N: usize, const R: u8 = 2> {
        #[rank(perm)]
        tiles: [T; N],
        #[rank(perm, range = 1..=N, same_parity_as = tiles)]
        labels: [u8; N],
        #[rank(radix = R)]
        turns: [u8; N],
        #[rank(subset, n = N + 1, k = 1)]
        lamp: u8,
    }
    let flat = |p: &Puzzle<u8, 2, 3>| {
        [p.tiles.plain(), p.labels.plain(), p.turns.plain(), p.lamp.plain()].concat()
    };
    let ranges = [0..2, 0..2, 1..3, 1..3, 0..3, 0..3, 0..3];
    check_values(flat, &tuples(&ranges, |t| t[0] != t[1] && t[2] != t[3] && t[0] + 1 == t[2]));
    assert_eq!(Puzzle::<Option<bool>, 3>::COUNT, 6 * 3 * 8 * 4);

    #[derive(Rank)]
    #[rank(repr = u128)]
    struct Wide<const N: usize>(#[rank(perm)] [u8; N]);
    assert_eq!(Wide::<25>::unrank(Wide::<25>::COUNT - 1).0, std::array::from_fn(|i| 24 - i as u8));
}

#[test]
fn permutation_types_take_constants_and_parameters() {
    #[permutation]
    struct Stack([u8; K as usize + 1]);
    #[permutation]
    struct Any<const N: usize>([u8; N]);
    let perms = tuples(&vec![0..4; 4], are_distinct);
    check_values(|stack: &Stack| stack.as_array().plain(), &perms);
    check_values(|stack: &Any<4>| stack.as_array().plain(), &perms);
    assert_eq!(Any::<3>::IDENTITY.swap(0, 2).to_string(), "[2, 1, 0]");
}
