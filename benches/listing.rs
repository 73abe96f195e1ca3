//! Listing whole families, on one thread and on two.

use crate::harness::{INPUTS, Race, Times, figure, rng, table, table_of_races, versus};
use permrank::{PermOrder, Permutations, Ranker, perm_table};
use permutohedron::LexicalPermutation;
use rayon::prelude::*;
use std::hint::black_box;

const N: usize = 11;
const COUNT: usize = 39_916_800;
/// Each value is first, and last, equally often.
const TOTAL: u64 = COUNT as u64 * (N as u64 - 1);
const IDENTITY: [u8; N] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

/// Makes the whole object exist in memory, and reads both its ends.
#[inline(always)]
pub fn consume<const K: usize>(items: &[u8; K]) -> u64 {
    let items = black_box(items);
    u64::from(items[0]) + u64::from(items[K - 1])
}

#[inline(always)]
fn total_by_for_each<const K: usize>(ranker: impl Ranker<Object = [u8; K]>) -> u64 {
    let mut total = 0;
    ranker.for_each(|items| total += consume(items));
    total
}

#[inline(always)]
fn total_by_loop<const K: usize>(objects: impl Iterator<Item = [u8; K]>) -> u64 {
    let mut total = 0;
    for items in objects {
        total += consume(&items);
    }
    total
}

fn permutohedron(race: &mut Race<'_>) {
    race.whole("peer: `heap_recursive`", COUNT, TOTAL, || {
        let mut total = 0;
        permutohedron::heap_recursive(&mut { IDENTITY }, |items| {
            total += consume::<N>(items.first_chunk().unwrap())
        });
        total
    });

    race.whole("peer: `Heap`", COUNT, TOTAL, || {
        let mut items = IDENTITY;
        let mut total = 0;
        let mut heap = permutohedron::Heap::new(&mut items);
        while let Some(items) = heap.next_permutation() {
            total += consume(items);
        }
        total
    });

    race.whole("peer: `next_permutation`", COUNT, TOTAL, || {
        let mut items = IDENTITY;
        let mut total = consume(&IDENTITY);
        while items.next_permutation() {
            total += consume(&items);
        }
        total
    });
}

/// Ranks and their objects, by the run-time ranker, which has no tables.
fn samples<const K: usize>(order: &str) -> (&'static [u64], &'static [[u8; K]]) {
    let perms = Permutations::<u64>::new(K, order.parse::<PermOrder>().unwrap()).unwrap();
    let mut rng = rng();
    let objects: Vec<[u8; K]> = (0..INPUTS)
        .map(|_| perms.sample(&mut rng))
        .map(|perm| std::array::from_fn(|i| perm[i] as u8))
        .collect();
    (objects.iter().map(|items| perms.rank(items)).collect::<Vec<_>>().leak(), objects.leak())
}

pub fn orders() -> String {
    let mut lists = Race::default();
    let mut calls = Race::default();
    let mut names = Vec::new();
    permutohedron(&mut lists);
    lists.whole("floor, lent", COUNT, TOTAL, || {
        std::iter::repeat_n(&IDENTITY, COUNT).map(consume).sum()
    });
    lists.whole("floor, copied", COUNT, TOTAL, || {
        total_by_loop(std::iter::repeat_n(IDENTITY, COUNT))
    });

    macro_rules! orders {
        ($($order:ident)*) => {$({
            let name = stringify!($order);
            perm_table!(n = 11, order = $order);
            perm_table!(n = 16, order = $order);
            perm_table!(n = 20, order = $order);
            lists.whole(&format!("{name} for_each"), COUNT, TOTAL, || total_by_for_each(Perm11));
            lists.whole(&format!("{name} iter"), COUNT, TOTAL, || total_by_loop(Perm11::iter()));
            let short = samples(name);
            let middle = samples(name);
            let long = samples(name);
            calls.each(&format!("{name} rank"), short.1, short.0, |items| Perm11::rank(items));
            calls.each(&format!("{name} 11"), short.0, short.1, |&rank| Perm11::unrank(rank));
            calls.each(&format!("{name} 16"), middle.0, middle.1, |&rank| Perm16::unrank(rank));
            calls.each(&format!("{name} 20"), long.0, long.1, |&rank| Perm20::unrank(rank));
            names.push(name);
        })*};
    }

    // The other Lipski orders and `tompkins` run the code of `heap` and `zaks` on other tables.
    orders!(lex trotter_johnson myrvold_ruskey heap wells lipski11 zaks langdon sorted_left sorted_right);
    let lists = lists.run();
    let calls = calls.run();
    let peers = lists.0.iter().filter_map(|(name, time)| {
        Some(vec![format!("permutohedron {}", name.strip_prefix("peer: ")?), figure(*time)])
    });

    let rows = names.iter().map(|name| {
        let listed = ["for_each", "iter"]
            .map(|way| versus(lists.best(&format!("{name} {way}")), lists.best("peer")));
        let called =
            ["rank", "11", "16", "20"].map(|call| figure(calls.best(&format!("{name} {call}"))));
        [format!("`{name}`")].into_iter().chain(listed).chain(called).collect()
    });

    let header = [
        "ns each, n = 11",
        "`for_each`",
        "`for` over `iter()`",
        "`rank`",
        "`unrank`",
        "`unrank`, n = 16",
        "`unrank`, n = 20",
    ];

    table(
        &header,
        peers
            .chain([vec![
                "the same array every time".to_owned(),
                figure(lists.best("floor, lent")),
                figure(lists.best("floor, copied")),
            ]])
            .map(|row| {
                row.into_iter().chain(std::iter::repeat(String::new())).take(header.len()).collect()
            })
            .chain(rows),
    )
}

/// `work` on all objects sums to `total`.
fn on_threads<const K: usize>(
    label: &str,
    ranker: impl Ranker<Object = [u8; K], Rank = u64> + Send + Sync,
    work: impl Fn([u8; K]) -> u64 + Copy + Send + Sync,
    total: u64,
) -> (String, Times) {
    let pools =
        [1, 2].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    let count = ranker.count() as usize;
    let mut race = Race::default();
    race.whole("serial `iter`", count, total, || ranker.iter().map(work).sum());
    for (pool, name) in pools.iter().zip(["`par_iter`, 1 thread", "`par_iter`, 2 threads"]) {
        race.whole(name, count, total, || pool.install(|| ranker.par_iter().map(work).sum()));
    }

    // The peer takes minutes at n = 11.
    if K <= 9 {
        race.whole("peer: `par_itertools`, 2 threads", count, total, || {
            pools[1].install(|| {
                par_itertools::ParItertools::permutations::<K>(0..K as u8).map(work).sum()
            })
        });
    }
    (format!("n = {K}, {label}"), race.run())
}

pub fn threads() -> String {
    perm_table!(n = 9);
    perm_table!(n = 11);
    let races = [
        on_threads(
            "adding the ends",
            Perm9,
            |items| (items[0] + items[8]).into(),
            Perm9::COUNT * 8,
        ),
        on_threads("adding the ends", Perm11, |items| (items[0] + items[10]).into(), TOTAL),
        on_threads("ranking", Perm11, |items| Perm11::rank(&items), (0..Perm11::COUNT).sum()),
    ];
    table_of_races(&races, |name| name.starts_with('`').then_some("serial"))
}
