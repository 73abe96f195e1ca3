//! Incremental ranks, against a move from `moves` and ranking it afresh.

use crate::harness::{INPUTS, Race, rng, table_of_races};
use permrank::{moves, perm_table};
use rand::RngExt;

/// `$n` and `$k` are the shape; a whole permutation has no free value to move to.
macro_rules! race {
    ($label:literal, $k:literal of $n:literal, $moves:tt $(, $($options:tt)*)?) => {{
        perm_table!(struct Shape, n = $n, k = $k, $($($options)*)?);
        let mut rng = rng();
        let objects: Vec<_> = (0..INPUTS).map(|_| Shape::sample(&mut rng)).map(|items| (items, Shape::rank(&items))).collect();
        let swapped = |&((mut items, _), a, b): &(([u8; $k], _), usize, usize)| {
            if let Some(short) = items.first_chunk::<{ if $k <= 32 { $k } else { 0 } }>().filter(|_| $k <= 32) {
                return Shape::rank_unchecked(moves::swap(short, a, b).first_chunk().unwrap());
            }
            items.swap(a, b);
            Shape::rank_unchecked(&items)
        };
        let any: Vec<_> = objects.iter().map(|&object| (object, rng.random_range(0..$k), rng.random_range(0..$k))).collect();
        let near: Vec<_> = any.iter().map(|&(object, a, _)| (object, a % ($k - 1), a % ($k - 1) + 1)).collect();
        let any_ranks: Vec<_> = any.iter().map(swapped).collect();
        let near_ranks: Vec<_> = near.iter().map(swapped).collect();
        let mut race = Race::default();
        race.each("afresh, any swap", &any, &any_ranks, swapped);
        race.each("incremental, any swap", &any, &any_ranks, |((items, rank), a, b)| Shape::rank_after_swap_unchecked(items, *rank, *a, *b));
        race.each("afresh, neighbours", &near, &near_ranks, swapped);
        race.each("incremental, neighbours", &near, &near_ranks, |((items, rank), a, _)| Shape::rank_after_swap_unchecked(items, *rank, *a, *a + 1));
        race!(@$moves race, any, rng, $k of $n);
        ($label.to_owned(), race.run())
    }};
    (@swaps $($unused:tt)*) => {};
    (@moves $race:ident, $any:ident, $rng:ident, $k:literal of $n:literal) => {
        let mut free_value = |items: &[u8; $k]| std::iter::repeat_with(|| $rng.random_range(0..$n)).find(|value| !items.contains(value)).unwrap();
        let moves = &*$any.iter().map(|&(object, position, _)| (object, position, free_value(&object.0))).collect::<Vec<_>>().leak();
        let moved = |((items, _), position, value): &(([u8; $k], _), usize, u8)| Shape::rank_unchecked(&moves::set(items, *position, *value));
        let ranks = &*moves.iter().map(moved).collect::<Vec<_>>().leak();
        $race.each("afresh, move", moves, ranks, moved);
        $race.each("incremental, move", moves, ranks, |((items, rank), position, value)| Shape::rank_after_move_unchecked(items, *rank, *position, *value));
    };
}

pub fn section() -> String {
    let races = [
        race!("n = 12", 12 of 12, swaps),
        race!("n = 20", 20 of 20, swaps),
        race!("n = 34", 34 of 34, swaps),
        race!("7 of 16", 7 of 16, moves),
        race!("7 of 16, `scalar`", 7 of 16, moves, strategy = scalar),
        race!("20 of 64", 20 of 64, moves),
    ];

    table_of_races(&races, |name| {
        ["afresh, any swap", "afresh, neighbours", "afresh, move"]
            .into_iter()
            .find(|rival| name == rival.replace("afresh", "incremental"))
    })
}
