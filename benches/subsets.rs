//! Ranks of k-subsets and multisets, against loops over a table of binomials and `number-encoding`.

use crate::harness::{INPUTS, Race, Times, rng, table_of_races};
use crate::lex::baseline_of;
use number_encoding::{combinadics, multinadics};
use permrank::{Ranker, multiset_table, subset_table};
use rand::{RngExt, seq::SliceRandom};

/// `[k][n]`, with a column for every byte so that no index needs a check.
static BINOMIALS: [[u32; 256]; 16] = {
    let mut table = [[0u32; 256]; 16];
    let mut n = 0;
    while n < 256 {
        table[0][n] = 1;
        let mut k = 1;
        while n > 0 && k < 16 {
            table[k][n] = table[k - 1][n - 1].saturating_add(table[k][n - 1]);
            k += 1;
        }
        n += 1;
    }
    table
};

#[inline(always)]
fn rank_colex<const K: usize>(ascending: &[u8; K]) -> u64 {
    (0..K).map(|i| BINOMIALS[i + 1][usize::from(ascending[i])]).sum::<u32>().into()
}

#[inline(always)]
fn unrank_colex<const K: usize>(
    rank: u64,
    mut largest_within: impl FnMut(&[u32; 256], u32) -> u8,
) -> [u8; K] {
    let mut rank = rank as u32;
    let mut elements = [0; K];
    for i in (1..K).rev() {
        elements[i] = largest_within(&BINOMIALS[i + 1], rank);
        rank -= BINOMIALS[i + 1][usize::from(elements[i])];
    }
    elements[0] = rank as u8;
    elements
}

fn combinations<const N: u8, const K: usize>(
    ranker: impl Ranker<Object = [u8; K], Rank = u64> + Copy,
) -> (String, Times) {
    let mut rng = rng();
    let ranks: Vec<u64> = (0..INPUTS).map(|_| rng.random_range(0..ranker.count())).collect();
    let wide: Vec<[usize; K]> = ranks
        .iter()
        .map(|&rank| combinadics::decode(rank as usize, K).try_into().unwrap())
        .collect();
    let objects: Vec<[u8; K]> =
        wide.iter().map(|elements| elements.map(|element| element as u8)).collect();
    let mut shuffled = objects.clone();
    shuffled.iter_mut().for_each(|elements| elements.shuffle(&mut rng));

    let mut race = Race::default();
    race.each("peer rank: `number-encoding`", &wide, &ranks, |elements| {
        combinadics::encode(elements) as u64
    });
    race.native("hand rank", &objects, &ranks, rank_colex);
    race.native(
        "checked rank",
        &objects,
        &ranks,
        #[inline(always)]
        |elements| {
            let ascends = (1..K).fold(true, |all, i| all & (elements[i - 1] < elements[i]));
            assert!(ascends & (elements[K - 1] < N));
            rank_colex(elements)
        },
    );
    race.each("`rank`", &objects, &ranks, move |elements| ranker.rank(elements));
    race.each("`rank_unchecked`", &objects, &ranks, move |elements| {
        ranker.rank_unchecked(elements)
    });
    race.each("rank of unsorted elements", &shuffled, &ranks, move |elements| {
        ranker.rank(elements)
    });
    race.batch("peer unrank: `number-encoding`", &ranks, &wide, |ranks, objects| {
        ranks
            .iter()
            .zip(objects)
            .for_each(|(&rank, elements)| combinadics::decode_mut(rank as usize, K, elements));
    });
    race.native(
        "hand unrank: scan",
        &ranks,
        &objects,
        #[inline(always)]
        |&rank| {
            let mut value = N;
            unrank_colex(rank, |row, rank| {
                value -= 1;
                while row[usize::from(value)] > rank {
                    value -= 1;
                }
                value
            })
        },
    );
    race.native(
        "hand unrank: branch-free bisection",
        &ranks,
        &objects,
        #[inline(always)]
        |&rank| {
            unrank_colex(rank, |row, rank| {
                let steps = (0..N.next_power_of_two().ilog2()).rev().map(|bit| 1 << bit);
                steps.fold(0, |value: usize, step| {
                    std::hint::select_unpredictable(row[value + step] <= rank, value + step, value)
                }) as u8
            })
        },
    );
    race.each("`unrank`", &ranks, &objects, move |&rank| ranker.unrank(rank));
    (format!("{K} of {N}"), race.run())
}

/// Of the orderings of three kinds with `left` of each, those that start with kind 0 and with kind 1.
#[inline(always)]
fn starts(left: [usize; 4], len: usize) -> [u32; 2] {
    let at = |n: usize, k: usize| BINOMIALS[k & 15][n & 255];
    let others = len - left[0];
    [
        at(len - 1, left[0].wrapping_sub(1)) * at(others, left[1]),
        at(len - 1, left[0])
            * at(others.wrapping_sub(1), left[1].wrapping_sub(1))
            * u32::from(left[1] > 0),
    ]
}

#[inline(always)]
fn rank_multiset(items: &[u8; 12]) -> u64 {
    let mut left = [4; 4];
    let mut rank = 0;
    for (i, &item) in items[..11].iter().enumerate() {
        let [zeros, ones] = starts(left, 12 - i);
        rank += zeros * u32::from(item > 0) + ones * u32::from(item > 1);
        left[0] -= usize::from(item == 0);
        left[1] -= usize::from(item == 1);
    }
    rank.into()
}

fn multiset() -> (String, Times) {
    multiset_table!(counts = [4, 4, 4]);
    const SORTED: [u8; 12] = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2];
    let mut rng = rng();
    let ranks: Vec<u64> = (0..INPUTS).map(|_| rng.random_range(0..Multiset12::COUNT)).collect();
    let peer_unrank = |&rank: &u64| {
        let mut items = SORTED;
        multinadics::decode_mut(&mut items, rank as usize);
        items
    };
    let objects: Vec<[u8; 12]> = ranks.iter().map(peer_unrank).collect();

    let mut race = Race::default();
    race.each("peer rank: `number-encoding`", &objects, &ranks, |items| {
        multinadics::encode(items) as u64
    });
    race.native("hand rank", &objects, &ranks, rank_multiset);
    race.native(
        "checked rank",
        &objects,
        &ranks,
        #[inline(always)]
        |items| {
            let count = |kind: u8| items.iter().map(|&item| u8::from(item == kind)).sum::<u8>();
            assert!([0, 1, 2].map(count) == [4; 3]);
            rank_multiset(items)
        },
    );
    race.each("`rank`", &objects, &ranks, |items| Multiset12::rank(items));
    race.each("`rank_unchecked`", &objects, &ranks, Multiset12::rank_unchecked);
    race.each("peer unrank: `number-encoding`", &ranks, &objects, peer_unrank);
    race.native(
        "hand unrank: scan",
        &ranks,
        &objects,
        #[inline(always)]
        |&rank| {
            let mut left = [4; 4];
            let mut rank = rank as u32;
            let mut items = [0; 12];
            for (i, item) in items.iter_mut().enumerate() {
                let [zeros, ones] = starts(left, 12 - i);
                *item = u8::from(rank >= zeros) + u8::from(rank >= zeros + ones);
                rank -= zeros * u32::from(*item > 0) + ones * u32::from(*item > 1);
                left[0] -= usize::from(*item == 0);
                left[1] -= usize::from(*item == 1);
            }
            items
        },
    );
    race.each("`unrank`", &ranks, &objects, |&rank| Multiset12::unrank(rank));
    ("multiset [4, 4, 4]".to_owned(), race.run())
}

pub fn ranking() -> String {
    subset_table!(struct Five, n = 52, k = 5, order = colex);
    subset_table!(struct Seven, n = 52, k = 7, order = colex);
    subset_table!(struct Four, n = 12, k = 4, order = colex);
    table_of_races(
        &[
            combinations::<52, 5>(Five),
            combinations::<52, 7>(Seven),
            combinations::<12, 4>(Four),
            multiset(),
        ],
        baseline_of,
    )
}
