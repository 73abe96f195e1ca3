//! Searches on generators, against the same moves as a closure with `reversible()`. Each fills a table of distances.

use super::{Row, against_a_closure};
use crate::harness::rng;
use permrank::{Perm, Ranker, Search, inverse, moves, perm_table};
use rand::seq::SliceRandom;

type Generators = Vec<Vec<usize>>;

pub fn flips(n: usize) -> Generators {
    (2..=n).map(|lifted| (0..lifted).rev().chain(lifted..n).collect()).collect()
}

/// Turning a ring either way, and swapping its first two cells.
fn lrx(n: usize) -> Generators {
    let turned = |steps: usize| (0..n).map(|cell| (cell + steps) % n).collect();
    vec![turned(1), turned(n - 1), flips(n).remove(0)]
}

/// Gives `pairs` random generators with their inverses.
fn random(n: usize, pairs: usize) -> Generators {
    let mut rng = rng();
    let pair = |_| {
        let mut generator: Vec<usize> = (0..n).collect();
        generator.shuffle(&mut rng);
        [inverse(&generator).unwrap(), generator]
    };
    (0..pairs).flat_map(pair).collect()
}

fn row<const K: usize>(
    job: &str,
    ranker: impl Ranker<Object = [u8; K], Rank = u64> + Copy + Send + Sync,
    generators: &Generators,
    make: impl Fn(&mut [u8; K], usize) + Sync,
) -> Row {
    let counts =
        |search: Search<'_, _>| search.distances(&[ranker.unrank(0)]).unwrap().counts().to_vec();
    let applies = |list: &mut [u8; K], index| {
        make(list, index);
        true
    };
    against_a_closure(
        job,
        &|| counts(Search::new(ranker, generators.len(), applies).reversible()),
        &|| counts(Search::on_generators(ranker, generators).unwrap()),
    )
}

fn pancakes<const N: usize>(
    job: &str,
    ranker: impl Ranker<Object = [u8; N], Rank = u64> + Copy + Send + Sync,
) -> Row {
    row(job, ranker, &flips(N), |stack, flip| stack[..flip + 2].reverse())
}

fn permutations<const N: usize>(job: &str, generators: &Generators) -> Row {
    let bytes: Vec<[u8; N]> =
        generators.iter().map(|it| std::array::from_fn(|cell| it[cell] as u8)).collect();
    row(job, Perm::<N>::new(), generators, |list, index| {
        *list = moves::permute(&bytes[index], list)
    })
}

fn five_of_forty(job: &str, generators: &Generators) -> Row {
    let padded =
        |it: &Vec<usize>| std::array::from_fn(|cell| it.get(cell).map_or(0, |&image| image as u8));
    let bytes: Vec<[u8; 256]> = generators.iter().map(padded).collect();
    row(job, Perm::<40, 5>::new(), generators, |list, index| {
        *list = list.map(|cell| bytes[index][usize::from(cell)])
    })
}

pub fn twelve_pancakes() -> Vec<Row> {
    vec![pancakes("12 pancakes", Perm::<12>::new())]
}

pub fn rows() -> Vec<Row> {
    perm_table!(struct Heap, n = 10, order = heap);
    let others = [
        pancakes("11 pancakes", Perm::<11>::new()),
        permutations::<11>("`lrx` of 11", &lrx(11)),
        permutations::<10>("6 random generators of 10", &random(10, 3)),
        permutations::<9>("1,200 random generators of 9", &random(9, 600)),
        five_of_forty("5 of 40, `lrx`", &lrx(40)),
        five_of_forty("5 of 40, random generators", &random(40, 2)),
        pancakes("10 pancakes in the order `heap`", Heap),
    ];
    twelve_pancakes().into_iter().chain(others).collect()
}
