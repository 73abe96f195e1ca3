//! The move tables that the macros compute from `generators`.

use crate::common::{List, assert_panics, oracle};
use permrank::{CombinationOrder, PermOrder, Search, perm_table, subset_table};

/// Tests `after` on every rank. `objects` are those of the oracle, in order, and `is_set` has their images sorted.
#[track_caller]
fn check<const N: usize>(
    objects: &[List],
    is_set: bool,
    generators: &[[usize; N]],
    after: &dyn Fn(usize, usize) -> usize,
) {
    assert!(!objects.is_empty());
    for (rank, object) in objects.iter().enumerate() {
        for (index, generator) in generators.iter().enumerate() {
            let mut image: List = object.iter().map(|&cell| generator[cell]).collect();
            if is_set {
                image.sort();
            }
            assert_eq!(objects[after(rank, index)], image, "move {index} of {object:?}");
        }
    }
}

macro_rules! check {
    ($table:ident!($($options:tt)*), $objects:expr) => {{
        $table!(struct Ranker, $($options)*);
        let objects: Vec<List> = $objects;
        assert_eq!(objects.len(), Ranker::COUNT as usize);
        let is_set = stringify!($table) == "subset_table";
        check(&objects, is_set, &Ranker::GENERATORS, &|rank, index| Ranker::after(rank as _, index) as usize);
    }};
}

#[test]
fn permutations_in_every_order() {
    macro_rules! orders {
        ($($order:ident)*) => {
            $(check!(
                perm_table!(n = 6, order = $order, generators = [[1, 0, 2, 3, 4, 5], [3, 5, 1, 0, 2, 4], [5, 0, 1, 2, 3, 4]]),
                oracle::permutations(stringify!($order).parse().unwrap(), 6)
            );)*
            assert_eq!([$(stringify!($order)),*].len(), PermOrder::ALL.len());
        };
    }
    orders!(
        lex trotter_johnson myrvold_ruskey heap wells zaks tompkins langdon sorted_left sorted_right
        lipski1 lipski2 lipski3 lipski4 lipski5 lipski6 lipski7 lipski8
        lipski9 lipski10 lipski11 lipski12 lipski13 lipski14 lipski15 lipski16
    );
}

#[test]
fn arrangements_and_parity_classes() {
    check!(perm_table!(n = 0, generators = [[]]), vec![vec![]]);
    check!(perm_table!(n = 3, k = 0, generators = [[1, 2, 0]]), vec![vec![]]);
    check!(perm_table!(n = 2, parity = odd, generators = [[0, 1]]), vec![vec![1, 0]]);
    check!(
        perm_table!(n = 5, pattern = [4, 1], repr = u8, generators = [[3, 4, 1, 0, 2]]),
        oracle::arrangements(5, 2)
    );
    check!(
        perm_table!(
            n = 5,
            strategy = full,
            item = u32,
            repr = u128,
            generators = [[3, 4, 1, 0, 2]]
        ),
        oracle::arrangements(5, 5)
    );

    let class = |is_odd| {
        oracle::arrangements(5, 5).into_iter().filter(move |it| oracle::is_odd(it) == is_odd)
    };
    check!(
        perm_table!(n = 5, parity = even, generators = [[1, 2, 0, 3, 4], [1, 2, 3, 4, 0]]),
        class(false).collect()
    );
    check!(perm_table!(n = 5, parity = odd, generators = [[1, 0, 2, 4, 3]]), class(true).collect());
}

/// Entries widen past 256 ranks and past 65,536.
#[test]
fn entries_of_every_width() {
    macro_rules! of_seventeen {
        ($($k:literal)*) => {$(check!(
            perm_table!(n = 17, k = $k, generators = [[16, 3, 4, 5, 0, 7, 8, 9, 1, 11, 12, 2, 14, 15, 6, 10, 13]]),
            oracle::arrangements(17, $k)
        );)*};
    }
    of_seventeen!(1 2);
    check!(
        subset_table!(n = 2, k = 255, repeat = true, generators = [[1, 0]]),
        (0..=255).map(|ones| [vec![0; 255 - ones], vec![1; ones]].concat()).collect()
    );
    check!(
        perm_table!(n = 11, k = 5, generators = [[10, 3, 4, 5, 0, 7, 8, 9, 1, 2, 6]]),
        oracle::arrangements(11, 5)
    );
    check!(
        perm_table!(n = 12, k = 5, generators = [[10, 3, 4, 11, 0, 7, 8, 9, 1, 2, 6, 5]]),
        oracle::arrangements(12, 5)
    );
}

#[test]
fn subsets_in_every_order() {
    macro_rules! sizes {
        ($order:ident $variant:ident: $($k:literal)*) => {$(check!(
            subset_table!(n = 7, k = $k, order = $order, generators = [[1, 2, 3, 4, 5, 6, 0], [4, 6, 2, 0, 1, 3, 5]]),
            oracle::combinations(7, $k, CombinationOrder::$variant)
        );)*};
    }
    sizes!(lex Lex: 0 1 3 6 7);
    sizes!(colex Colex: 1 4 7);
    sizes!(revolving_door RevolvingDoor: 0 1 2 3 4 6 7);

    macro_rules! long {
        ($($order:ident $variant:ident)*) => {$(check!(
            subset_table!(n = 12, k = 9, order = $order, mask = true, generators = [[10, 3, 4, 11, 0, 7, 8, 9, 1, 2, 6, 5]]),
            oracle::combinations(12, 9, CombinationOrder::$variant)
        );)*};
    }
    long!(lex Lex colex Colex revolving_door RevolvingDoor);
    check!(
        subset_table!(n = 4, k = 5, repeat = true, generators = [[2, 3, 1, 0]]),
        oracle::with_repetition(4, 5)
    );
}

perm_table!(struct Stacks, n = 4, repr = u16, generators = [[1, 0, 2, 3], [2, 1, 0, 3], [3, 2, 1, 0]]);

#[test]
fn the_table_serves_constants_and_searches() {
    const REVERSED: u16 = Stacks::after(0, 2);
    assert_eq!(REVERSED, 23);

    // OEIS A092113.
    let on_generators = Search::on_generators(Stacks, &Stacks::GENERATORS).unwrap();
    let on_ranks = Search::on_ranks(Stacks, 3, |rank, flip| Some(Stacks::after(rank, flip)));
    for search in [on_generators, on_ranks] {
        assert_eq!(search.counts(&[[0, 1, 2, 3]]).unwrap(), [1, 3, 6, 11, 3]);
    }
}

#[test]
fn a_rank_or_a_move_out_of_range_panics() {
    assert_panics(|| Stacks::after(24, 0), &["rank is out of range"]);
    assert_panics(|| Stacks::after(0, 3), &["move is out of range"]);

    perm_table!(struct Wide, n = 3, repr = u128, generators = [[1, 2, 0]]);
    assert_panics(|| Wide::after(1 << 64, 0), &["rank is out of range"]);
}

#[test]
fn all_tables_together_keep_to_the_budget() {
    perm_table!(struct Plain, n = 6);
    perm_table!(struct ByDefault, n = 6, generators = [[5, 0, 1, 2, 3, 4]]);
    perm_table!(struct Tight, n = 6, max_table_bytes = 1440, generators = [[5, 0, 1, 2, 3, 4]]);
    assert_eq!(ByDefault::TABLE_BYTES, Plain::TABLE_BYTES + 2 * 720);
    assert_eq!(Tight::TABLE_BYTES, 1440);
    assert_eq!(Tight::unrank(Tight::after(0, 0)), [5, 0, 1, 2, 3, 4]);
}
