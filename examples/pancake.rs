//! Counts the stacks of n pancakes at each number of flips from sorted, by breadth-first search.
//!
//!     cargo run --release --example pancake -- 12

#[path = "common/counts.rs"]
mod counts;
#[path = "common/progress.rs"]
mod progress;

use permrank::{Error, PermOrder, Permutations, Search};
use std::process::ExitCode;

const MOST_PANCAKES: usize = 14;

/// A stack lists the position of each pancake, from the top. So a flip reverses the first positions.
fn stacks_by_distance(pancakes: usize) -> Result<Vec<u64>, Error> {
    let flip = |lifted: usize| (0..lifted).rev().chain(lifted..pancakes).collect();
    let flips: Vec<Vec<usize>> = (2..=pancakes).map(flip).collect();
    let stacks = Permutations::<u64>::new(pancakes, PermOrder::Lex)?;
    let sorted = stacks.unrank(0);
    Search::on_generators(stacks, &flips)?.on_progress(progress::bar("distance")).counts(&[sorted])
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let size: Option<usize> = match &arguments[..] {
        [] => Some(10),
        [size] => size.to_str().and_then(|size| size.parse().ok()),
        _ => None,
    };

    match size.filter(|size| (1..=MOST_PANCAKES).contains(size)).map(stacks_by_distance) {
        Some(Ok(counts)) => {
            counts::print("stacks", &counts);
            ExitCode::SUCCESS
        }
        Some(Err(error)) => {
            eprintln!("pancake: {error}");
            ExitCode::FAILURE
        }
        None => {
            eprintln!(
                "usage: pancake [N], where N is the number of pancakes, from 1 to {MOST_PANCAKES}; got {arguments:?}"
            );
            ExitCode::from(2)
        }
    }
}

/// OEIS A092113.
#[test]
fn seven_pancakes() {
    assert_eq!(stacks_by_distance(7).unwrap(), [1, 6, 30, 149, 543, 1357, 1903, 1016, 35]);
}
