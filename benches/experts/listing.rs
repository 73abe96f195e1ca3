//! Listing, against the successor of each family. Each object is made to exist in memory, and read.

use super::{Job, job};
use crate::baselines::next_mask;
use crate::harness::{Race, Times};
use crate::listing::consume;
use crate::native;
use permrank::{Ranker, multiset_table, subset_table};
use std::hint::black_box;

/// From a third of the way in, or all if they are fewer.
fn stretch(count: u64) -> std::ops::Range<u64> {
    if count < 4_000_000 { 0..count } else { count / 3..count / 3 + 2_000_000 }
}

/// `step` is never asked to go past the last object.
fn race<R: Ranker<Rank = u64, Object: Copy>>(
    label: &str,
    ranker: R,
    step: impl Fn(&mut R::Object),
    read: impl Fn(&R::Object) -> u64,
) -> (String, Times) {
    let ranks = stretch(ranker.count());
    let first = ranker.unrank(ranks.start);
    let len = (ranks.end - ranks.start) as usize;
    let by_hand = || {
        native::run(
            #[inline(always)]
            || {
                let mut object = black_box(first);
                (1..len).fold(
                    read(&object),
                    #[inline(always)]
                    |total: u64, _| {
                        step(&mut object);
                        total.wrapping_add(read(&object))
                    },
                )
            },
        )
    };

    let mut race = Race::default();
    race.whole("hand", len, by_hand(), by_hand);
    race.whole("for_each", len, by_hand(), || {
        let mut total = 0u64;
        ranker.for_each_in(black_box(ranks.clone()), |object| {
            total = total.wrapping_add(read(object))
        });
        total
    });
    (label.to_owned(), race.run())
}

#[inline(always)]
fn next_lex<const N: u8, const K: usize>(elements: &mut [u8; K]) {
    if elements[K - 1] < N - 1 {
        return elements[K - 1] += 1;
    }
    let mut moved = K - 2;
    while elements[moved] + 1 == elements[moved + 1] {
        moved -= 1;
    }
    let first = elements[moved] + 1;
    (first..).zip(&mut elements[moved..]).for_each(|(value, element)| *element = value);
}

#[inline(always)]
fn next_colex<const K: usize>(elements: &mut [u8; K]) {
    let mut moved = 0;
    while moved + 1 < K && elements[moved] + 1 == elements[moved + 1] {
        elements[moved] = moved as u8;
        moved += 1;
    }
    elements[moved] += 1;
}

#[inline(always)]
fn next_ordering<const K: usize>(items: &mut [u8; K]) {
    let mut pivot = K - 2;
    let mut heir = K - 1;
    while items[pivot] >= items[pivot + 1] {
        pivot -= 1;
    }

    while items[pivot] >= items[heir] {
        heir -= 1;
    }

    items.swap(pivot, heir);
    let mut low = pivot + 1;
    let mut high = K - 1;
    while low < high {
        items.swap(low, high);
        low += 1;
        high -= 1;
    }
}

pub fn jobs() -> Vec<Job> {
    macro_rules! subsets {
        ($options:tt, $step:expr, $read:expr, $($k:literal of $n:literal),*) => {[$(subsets!(@ $options, $step, $read, $k of $n)),*]};
        (@ [$($option:tt)*], $step:expr, $read:expr, $k:literal of $n:literal) => {{
            subset_table!(struct Shape, n = $n, k = $k, $($option)*);
            #[allow(dead_code, reason = "only lex needs it")]
            const N: u8 = $n;
            race(concat!($k, " of ", $n), Shape, $step, $read)
        }};
    }

    macro_rules! multisets {
        ($($counts:tt)*) => {[$({
            multiset_table!(struct Shape, counts = $counts);
            race(stringify!($counts), Shape, next_ordering, consume)
        }),*]};
    }

    #[inline(always)]
    fn gosper(mask: &mut u64) {
        *mask = next_mask(*mask);
    }

    let masks = subsets!([order = colex, mask = true], gosper, |mask: &u64| black_box(*mask), 3 of 60, 7 of 52, 16 of 32, 20 of 40, 45 of 52);
    let lex = subsets!([order = lex], next_lex::<N, _>, consume, 3 of 60, 7 of 52, 12 of 24, 20 of 40, 45 of 52);
    let colex = subsets!([order = colex], next_colex, consume, 3 of 60, 7 of 52, 12 of 24, 20 of 40, 45 of 52);
    let multisets = multisets!([5, 5, 5] [12, 12] [2, 2, 2, 2, 2] [30, 2, 1]);

    let rows: [(_, &[_]); 4] = [
        ("masks", &masks),
        ("combinations, `lex`", &lex),
        ("combinations, `colex`", &colex),
        ("multisets", &multisets),
    ];
    rows.map(|(name, races)| job(&format!("listing {name}"), races, "for_each", "hand")).into()
}
