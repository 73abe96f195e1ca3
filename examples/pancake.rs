//! Counts the stacks of n pancakes at each number of flips from sorted, by breadth-first search.
//!
//!     cargo run --release --example pancake -- 10

use permrank::{Ranker, perm_table};
use std::process::ExitCode;

const UNSEEN: u8 = u8::MAX;

/// The table has one byte per stack, at its rank, and is also the queue.
fn stacks_by_distance<const N: usize>(
    stacks: impl Ranker<Object = [u8; N], Rank = usize>,
) -> Vec<usize> {
    let mut distances = vec![UNSEEN; stacks.count()];
    distances[0] = 0;
    let (mut counts, mut seen) = (vec![1], 1);
    for distance in 0.. {
        if seen == distances.len() {
            break;
        }
        let before = seen;
        for rank in 0..distances.len() {
            if distances[rank] != distance {
                continue;
            }
            let stack = stacks.unrank(rank);
            let mut flipped = [stack; N];
            for (top, stack) in flipped.iter_mut().enumerate() {
                stack[..=top].reverse();
            }
            // Ranking them all first lets the cache misses below overlap.
            let mut neighbours = [0; N];
            stacks.rank_batch_unchecked(&flipped, &mut neighbours);
            for &neighbour in &neighbours[1..] {
                seen += usize::from(distances[neighbour] == UNSEEN);
                distances[neighbour] = distances[neighbour].min(distance + 1);
            }
        }
        counts.push(seen - before);
    }
    counts
}

fn main() -> ExitCode {
    macro_rules! search {
        ($size:expr, $($n:literal)*) => {
            match $size {
                $(Some($n) => {
                    perm_table!(struct Stacks, n = $n, order = lex, repr = usize);
                    Some(stacks_by_distance(Stacks))
                })*
                _ => None,
            }
        };
    }
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let size: Option<u32> = match &arguments[..] {
        [] => Some(10),
        [size] => size.to_str().and_then(|size| size.parse().ok()),
        _ => None,
    };
    let Some(counts) = search!(size, 1 2 3 4 5 6 7 8 9 10 11 12) else {
        eprintln!(
            "usage: pancake [N], where N is the number of pancakes, from 1 to 12; got {arguments:?}"
        );
        return ExitCode::from(2);
    };
    println!("distance  stacks");
    for (distance, count) in counts.iter().enumerate() {
        println!("{distance:>8}  {count}");
    }
    println!("   total  {}", counts.iter().sum::<usize>());
    ExitCode::SUCCESS
}

/// OEIS A092113.
#[test]
fn seven_pancakes() {
    perm_table!(n = 7, repr = usize);
    assert_eq!(stacks_by_distance(Perm7), [1, 6, 30, 149, 543, 1357, 1903, 1016, 35]);
}
