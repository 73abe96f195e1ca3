//! Objects of a few items and many values, at run time. The rivals are a checked formula, and nested loops.

use super::{Job, job};
use crate::harness::{INPUTS, Race, Times, rng};
use crate::native;
use permrank::{CombinationOrder, Combinations, MixedRadix, Permutations, Ranker};
use rand::seq::SliceRandom;
use std::array::from_fn;
use std::hint::black_box;

/// Which tuples a ranker has, and in which order.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Lex,
    Colex,
    Repeating,
    Arranged,
    Digits,
}

/// For sizes at which the product fits `u64`.
#[inline(always)]
fn binomial(top: u64, level: usize) -> u64 {
    let product =
        (0..level as u64).fold(1, |product: u64, i| product.wrapping_mul(top.wrapping_sub(i)));
    product / (1..=level as u64).product::<u64>()
}

/// The rank by a formula, with the checks that permrank makes. `last` is the last rank.
#[inline(always)]
fn formula<const K: usize>(shape: Shape, n: u64, last: u64, items: &[u32; K]) -> u64 {
    let mut items = items.map(u64::from);
    if let Shape::Arranged | Shape::Digits = shape {
        return (0..K).fold(0, |rank, i| {
            let earlier = if shape == Shape::Arranged { &items[..i] } else { &[] };
            assert!(items[i] < n && earlier.iter().all(|&item| item != items[i]));
            let smaller = earlier.iter().filter(|&&item| item < items[i]).count();
            rank * (n - earlier.len() as u64) + items[i] - smaller as u64
        });
    }

    for end in 1..K {
        for i in (0..end).rev() {
            (items[i], items[i + 1]) = (items[i].min(items[i + 1]), items[i].max(items[i + 1]));
        }
    }
    assert!(items[K - 1] < n);
    assert!(shape == Shape::Repeating || (1..K).all(|i| items[i - 1] != items[i]));
    (0..K).fold(if shape == Shape::Colex { 0 } else { last }, |rank, i| match shape {
        Shape::Colex => rank + binomial(items[i], i + 1),
        Shape::Lex => rank - binomial(n - 1 - items[i], K - i),
        _ => rank - binomial(n + (K - i) as u64 - 2 - items[i], K - i),
    })
}

/// Nested loops, from the item at `DEPTH` inward. No shape here has over five items.
macro_rules! loops {
    ($shape:ident, $n:ident, $items:ident, $is_held:ident, $visit:block) => {
        loops!($shape, $n, $items, $is_held, $visit, 0 1 2 3 4)
    };
    ($shape:ident, $n:ident, $items:ident, $is_held:ident, $visit:block,) => { $visit };
    ($shape:ident, $n:ident, $items:ident, $is_held:ident, $visit:block, $depth:literal $($deeper:literal)*) => {
        if $depth >= K $visit else {
            let position = if $shape == Shape::Colex { K - 1 - $depth } else { $depth };
            let before = position.checked_sub(1).map(|position| $items[position]);
            let values = match $shape {
                Shape::Lex => before.map_or(0, |before| before + 1)..$n,
                Shape::Colex => position..$items.get(position + 1).copied().unwrap_or($n),
                Shape::Repeating => before.unwrap_or(0)..$n,
                Shape::Arranged | Shape::Digits => 0..$n,
            };
            for value in values {
                let marks = $shape == Shape::Arranged && $depth + 1 < K;
                if $shape == Shape::Arranged && $is_held[value] {
                    continue;
                }
                $items[position] = value;
                if marks { $is_held[value] = true }
                loops!($shape, $n, $items, $is_held, $visit, $($deeper)*);
                if marks { $is_held[value] = false }
            }
        }
    };
}

/// Looks both ends of an object up, as a program that sums costs would.
#[inline(always)]
fn add_cost<const K: usize>(total: u64, costs: &[u64], items: &[usize]) -> u64 {
    total.rotate_left(1) ^ (costs[items[0]] + costs[items[K - 1]])
}

#[inline(always)]
fn by_loops<const K: usize>(shape: Shape, n: usize, costs: &[u64]) -> u64 {
    let mut total = 0;
    let mut items = [0; K];
    let mut is_held = vec![false; n];
    loops!(shape, n, items, is_held, { total = add_cost::<K>(total, costs, &items) });
    total
}

/// `shape` gives a constant, so that the rival is compiled for that shape alone.
fn listing<const K: usize>(
    shape: impl Fn() -> Shape,
    n: usize,
    ranker: impl Ranker<Object = Vec<usize>, Rank = u64>,
) -> (String, Times) {
    let costs: Vec<u64> = (0..n as u64).map(|value| value * value).collect();
    let by_hand = || {
        native::run(
            #[inline(always)]
            || by_loops::<K>(shape(), black_box(n), &costs),
        )
    };

    let count = ranker.count() as usize;
    let mut race = Race::default();
    race.whole("hand", count, by_hand(), by_hand);
    race.whole("ours", count, by_hand(), || {
        let mut total = 0;
        ranker.for_each(|items| total = add_cost::<K>(total, &costs, items));
        total
    });
    (format!("{K} of {n}"), race.run())
}

/// The items of each object come in any order.
fn ranking<const K: usize>(
    shape: impl Fn() -> Shape,
    n: usize,
    ranker: &impl Ranker<Object = Vec<usize>, Rank = u64>,
    rank: impl Fn(&[u32; K]) -> u64,
) -> (String, Times) {
    let mut rng = rng();
    let draw = |_| {
        let mut items = ranker.sample(&mut rng);
        items.shuffle(&mut rng);
        from_fn(|i| items[i] as u32)
    };
    let objects: Vec<[u32; K]> = (0..INPUTS).map(draw).collect();
    let (bound, last) = black_box((n as u64, ranker.count() - 1));
    let ranks: Vec<u64> = objects.iter().map(|it| formula(shape(), bound, last, it)).collect();

    let mut race = Race::default();
    race.native(
        "hand",
        &objects,
        &ranks,
        #[inline(always)]
        |items| formula(shape(), bound, last, items),
    );
    race.each("ours", &objects, &ranks, rank);
    (format!("{K} of {n}"), race.run())
}

pub fn jobs() -> Vec<Job> {
    macro_rules! both {
        ($name:literal, $shape:ident, $make:expr) => {
            both!($name, $shape, $make, [2 of 10_000, 3 of 10_000, 4 of 10_000, 5 of 52], [2 of 2000, 2 of 5000, 3 of 200, 4 of 50, 5 of 20])
        };
        ($name:literal, $shape:ident, $make:expr, [$($k:literal of $n:literal),*], [$($listed_k:literal of $listed_n:literal),*]) => {{
            let make = |n: usize, k: usize| Result::unwrap($make(black_box(n), black_box(k)));
            let ranks = [$({
                let ranker = make($n, $k);
                ranking::<$k>(|| Shape::$shape, $n, &ranker, |items| ranker.rank(items))
            }),*];
            let lists = [$(listing::<$listed_k>(|| Shape::$shape, $listed_n, make($listed_n, $listed_k))),*];
            [
                job(concat!("short ", $name, ": `rank`"), &ranks, "ours", "hand"),
                job(concat!("short ", $name, ": `for_each`"), &lists, "ours", "hand"),
            ]
        }};
    }

    let in_order = |order| move |n, k| Combinations::<u64>::new(n, k, black_box(order));
    let jobs = [
        both!("subsets, `lex`", Lex, in_order(CombinationOrder::Lex)),
        both!("subsets, `colex`", Colex, in_order(CombinationOrder::Colex)),
        both!("choices with repetition", Repeating, Combinations::<u64>::with_repetition),
        both!("arrangements", Arranged, Permutations::<u64>::partial),
        both!("tuples of digits", Digits, |n, k| MixedRadix::<u64>::new(&vec![n; k])),
    ];
    jobs.into_iter().flatten().collect()
}
