//! Bonet's experiment: only the digits of a rank, for a size known at run time, with no allocation.

use crate::harness::{Race, figure, rng, table};
use permrank::{MixedRadix, PermOrder, Permutations};
use rand::seq::SliceRandom;

/// Figure 2 of the paper, as the library has it: without a branch, and with only left children's counts.
fn counting_tree(perm: &[u32], digits: &mut [u32], tree: &mut [u32]) {
    let leaves = perm.len().next_power_of_two();
    let tree = &mut tree[..leaves];
    tree.fill(0);
    for (&value, digit) in perm.iter().zip(digits) {
        let (mut node, mut smaller) = (leaves + value as usize, 0);
        for _ in 0..leaves.ilog2() {
            let from_right = node as u32 & 1;
            node >>= 1;
            smaller += tree[node] & from_right.wrapping_neg();
            tree[node] += from_right ^ 1;
        }
        *digit = value - smaller;
    }
}

fn myrvold_ruskey(perm: &[u32], digits: &mut [u32], places: &mut [u32]) {
    digits.copy_from_slice(perm);
    perm.iter().zip(0..).for_each(|(&value, place)| places[value as usize] = place);
    for last in (1..perm.len()).rev() {
        let (digit, place) = (digits[last], places[last]);
        (digits[place as usize], places[digit as usize]) = (digit, place);
    }
}

/// Knuth's method: for each bit, count the earlier values that agree above it and have it set.
fn knuth(perm: &[u32], digits: &mut [u32], counts: &mut [u32]) {
    perm.iter()
        .zip(digits.iter_mut())
        .zip(0..)
        .for_each(|((value, digit), position)| *digit = value.wrapping_sub(position));
    for bit in 0..perm.len().next_power_of_two().ilog2() {
        counts[..=perm.len() >> (bit + 1)].fill(0);
        for (&value, digit) in perm.iter().zip(digits.iter_mut()) {
            let (count, set) = (&mut counts[value as usize >> (bit + 1)], value >> bit & 1);
            *digit = digit.wrapping_add(*count & set.wrapping_sub(1));
            *count += set;
        }
    }
}

fn korf_schultze(perm: &[u32], digits: &mut [u32], popcount: &[u8; 1 << 16]) {
    let mut seen = 0u16;
    for (&value, digit) in perm.iter().zip(digits) {
        *digit = value - u32::from(popcount[usize::from(seen & ((1 << value) - 1))]);
        seen |= 1 << value;
    }
}

fn row(n: usize) -> Vec<String> {
    let mut rng = rng();
    let shuffled = |_| {
        let mut perm: Vec<u32> = (0..n as u32).collect();
        perm.shuffle(&mut rng);
        perm
    };
    let perms: Vec<Vec<u32>> = (0..(32_768 / n).max(64)).map(shuffled).collect();
    let lehmer: Vec<Vec<u32>> =
        perms.iter().map(|perm| permrank::lehmer_digits(perm).unwrap()).collect();
    let (order, radices) = (
        Permutations::<permrank::BigUint>::new(n, PermOrder::MyrvoldRuskey).unwrap(),
        MixedRadix::new(&Vec::from_iter(1..=n)).unwrap(),
    );
    let swaps: Vec<Vec<u32>> = perms
        .iter()
        .map(|perm| radices.unrank(order.rank(perm)).iter().map(|&digit| digit as u32).collect())
        .collect();
    let popcount = &std::array::from_fn(|mask| mask.count_ones() as u8);

    fn each(
        method: impl Fn(&[u32], &mut [u32], &mut [u32]),
    ) -> impl FnMut(&[Vec<u32>], &mut [Vec<u32>]) {
        let mut scratch = vec![0; 2048];
        move |perms, digits| {
            perms.iter().zip(digits).for_each(|(perm, digits)| method(perm, digits, &mut scratch))
        }
    }
    let mut race = Race::default();
    race.batch("myrvold_ruskey", &perms, &swaps, each(myrvold_ruskey));
    race.batch("tree", &perms, &lehmer, each(counting_tree));
    race.batch("knuth", &perms, &lehmer, each(knuth));
    if n == 16 {
        race.batch(
            "korf_schultze",
            &perms,
            &lehmer,
            each(|perm, digits, _| korf_schultze(perm, digits, popcount)),
        );
    }
    let times = race.run();
    let linear = times.best("myrvold_ruskey");
    let cell = |name| {
        times
            .get(name)
            .map_or(String::new(), |time| format!("{} ({})", figure(time), figure(time / linear)))
    };
    vec![n.to_string(), figure(linear), cell("tree"), cell("knuth"), cell("korf_schultze")]
}

pub fn section() -> String {
    table(
        &["n", "Myrvold-Ruskey", "counting tree", "Knuth", "Korf-Schultze"],
        [4, 8, 12, 16, 20, 24, 32, 64, 128, 256, 512, 1024].map(row),
    )
}
