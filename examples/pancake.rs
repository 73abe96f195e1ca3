//! Counts the stacks of n pancakes at each number of flips from sorted, by breadth-first search.
//!
//!     cargo run --release --example pancake -- 10

#[path = "common/counts.rs"]
mod counts;
#[path = "common/progress.rs"]
mod progress;

use permrank::{Error, Ranker, Search, perm_table};
use std::process::ExitCode;

fn stacks_by_distance<const N: usize>(
    stacks: impl Ranker<Object = [u8; N]> + Send + Sync,
) -> Result<Vec<u64>, Error> {
    let search = Search::new(stacks, N - 1, |stack, flip| {
        stack[..flip + 2].reverse();
        true
    });
    search
        .reversible()
        .on_progress(progress::bar("distance"))
        .counts(&[std::array::from_fn(|size| size as u8)])
}

fn main() -> ExitCode {
    macro_rules! search {
        ($size:expr, $($n:literal)*) => {
            match $size {
                $(Some($n) => {
                    perm_table!(struct Stacks, n = $n);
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

    match search!(size, 1 2 3 4 5 6 7 8 9 10 11 12 13 14) {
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
                "usage: pancake [N], where N is the number of pancakes, from 1 to 14; got {arguments:?}"
            );
            ExitCode::from(2)
        }
    }
}

/// OEIS A092113.
#[test]
fn seven_pancakes() {
    perm_table!(n = 7);
    assert_eq!(stacks_by_distance(Perm7).unwrap(), [1, 6, 30, 149, 543, 1357, 1903, 1016, 35]);
}
