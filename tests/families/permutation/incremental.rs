//! Ranks after a small change.

use crate::common::laws::*;
use crate::common::*;
use permrank::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};

#[test]
fn incremental_ranks_for_every_small_change() {
    perm_table!(n = 6, k = 4, repr = u16);
    let runtime = Permutations::<u16>::partial(6, 4).unwrap();
    let all = oracle::arrangements(6, 4);
    for (rank, items) in (0..).zip(Perm6::iter()) {
        for (a, b) in (0..4).flat_map(|a| (0..6).map(move |b| (a, b))) {
            if b < 4 {
                let mut swapped = items.plain();
                swapped.swap(a, b);
                assert_eq!(
                    all[usize::from(Perm6::rank_after_swap_unchecked(&items, rank, a, b))],
                    swapped
                );
                assert_eq!(
                    all[usize::from(runtime.rank_after_swap_unchecked(&items, rank, a, b))],
                    swapped
                );
            }

            if !items.contains(&(b as u8)) {
                let mut moved = items.plain();
                moved[a] = b;
                assert_eq!(
                    all[usize::from(Perm6::rank_after_move_unchecked(&items, rank, a, b as u8))],
                    moved
                );
                assert_eq!(
                    all[usize::from(runtime.rank_after_move_unchecked(&items, rank, a, b as u8))],
                    moved
                );
            }
        }
    }

    assert_panics(
        || Perm6::rank_after_swap_unchecked(&[0, 1, 2, 3], 0, 1, 4),
        &["position 4", "below 4"],
    );
    assert_panics(|| runtime.rank_after_move_unchecked(&[0, 1, 2, 3], 0, 9, 5), &["position 9"]);
}

#[test]
fn incremental_ranks_on_a_long_walk() {
    let mut rng = StdRng::seed_from_u64(1);
    macro_rules! walks {
        ($($n:literal)*) => {$({
            perm_table!(struct Perm, n = $n);
            let runtime = Permutations::<BigUint>::new($n, PermOrder::Lex).unwrap();
            let mut items = Perm::iter().next().unwrap();
            let mut rank = 0u8.into();
            for _ in 0..300 {
                let a = rng.random_range(0..$n);
                let b = rng.random_range(0..$n);
                let by_runtime = runtime.rank_after_swap_unchecked(&items, big(&rank), a, b);
                rank = Perm::rank_after_swap_unchecked(&items, rank, a, b);
                items.swap(a, b);
                assert_eq!(oracle::lex_unrank($n, $n, &big(&rank)), items.plain());
                assert_eq!(by_runtime, big(&rank));
            }
        })*};
    }

    walks!(20 34 35);
    let heap = Permutations::<u64>::new(4, PermOrder::Heap).unwrap();
    assert_eq!(heap.rank_after_swap_unchecked(&[1, 0, 2, 3], 1, 0, 2), 2);
}
