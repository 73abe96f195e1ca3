//! The fannkuch-redux benchmark. Its checksum depends on an order of its own, which is three lines
//! here; ranks in that order let threads start anywhere in it.
//!
//!     cargo run --release --example fannkuch -- 11

use permrank::{Error, Framework, StepOrder};
use std::process::ExitCode;

/// The most items whose ranks fit `u64`.
const MAX_N: usize = 20;

fn step<T>(items: &mut [T], k: usize, _turn: usize) {
    (2..=k).for_each(|len| items[..len].rotate_left(1));
}

/// Reverses the first `perm[0] + 1` items until 0 is in front.
fn flips(perm: &[usize]) -> i64 {
    let mut stack = [0; MAX_N];
    stack.iter_mut().zip(perm).for_each(|(slot, &item)| *slot = item as u8);
    let mut flips = 0;
    while let top @ 1.. = usize::from(stack[0]) {
        stack[..=top].reverse();
        flips += 1;
    }
    flips
}

/// The checksum and the most flips.
fn fannkuch(n: usize, threads: usize) -> Result<(i64, i64), Error> {
    let order = StepOrder::<u64>::new(n, Framework::Left, step)?;
    let search = |thread: usize| {
        let ranks = order.shard(thread, threads);
        let mut sign = if ranks.start % 2 == 0 { 1 } else { -1 };
        let mut checksum = 0;
        let mut most = 0;
        order.for_each_in(ranks, |perm| {
            let flips = flips(perm);
            checksum += sign * flips;
            most = most.max(flips);
            sign = -sign;
        });
        (checksum, most)
    };

    Ok(std::thread::scope(|scope| {
        let workers: Vec<_> =
            (0..threads).map(|thread| scope.spawn(move || search(thread))).collect();
        let results =
            workers.into_iter().map(|worker| worker.join().expect("the search does not panic"));
        results.fold((0, 0), |all, part| (all.0 + part.0, all.1.max(part.1)))
    }))
}

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1).unwrap_or("10".into());
    let Some(n) = argument.to_str().and_then(|n| n.parse().ok()) else {
        eprintln!("usage: fannkuch [N], where N is a whole number up to {MAX_N}; got {argument:?}");
        return ExitCode::from(2);
    };

    match fannkuch(n, std::thread::available_parallelism().map_or(1, usize::from)) {
        Ok((checksum, most)) => println!("{checksum}\nPfannkuchen({n}) = {most}"),
        Err(error) => {
            eprintln!("fannkuch takes N up to {MAX_N}: {error}");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

/// The Computer Language Benchmarks Game.
#[test]
fn seven_items_on_any_number_of_threads() {
    assert_eq!([1, 2, 11].map(|threads| fannkuch(7, threads)), [const { Ok((228, 16)) }; 3]);
}
