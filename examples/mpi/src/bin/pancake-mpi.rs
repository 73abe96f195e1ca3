//! Counts the stacks of n pancakes at each number of flips from sorted, over MPI. With a folder it searches from files, and the
//! same command goes on with a job that was killed.
//!
//!     cargo build --release --manifest-path examples/mpi/Cargo.toml
//!     mpirun -n 2 examples/mpi/target/release/pancake-mpi 12
//!     mpirun -n 2 examples/mpi/target/release/pancake-mpi 13 stacks

#[path = "../../../common/counts.rs"]
mod counts;

use mpi::traits::Communicator;
use permrank::{PermOrder, Permutations, Search};
use permrank_mpi::OverMpi;
use std::error::Error;
use std::process::ExitCode;

/// A process that searches from files takes at most this many bytes, which leaves room for the tables of 15 pancakes.
const BUDGET: usize = 16_000_000_000;

fn stacks_by_distance(world: &impl Communicator) -> Result<Vec<u64>, Box<dyn Error>> {
    let mut arguments = std::env::args_os().skip(1);
    let number = arguments.next().unwrap_or("10".into());
    let Some(n @ 1..=20) = number.to_str().and_then(|n| n.parse().ok()) else {
        return Err(format!(
            "usage: pancake-mpi [N [FOLDER]], where N is from 1 to 20; got {number:?}"
        )
        .into());
    };

    let flips: Vec<Vec<usize>> =
        (2..=n).map(|top| (0..top).rev().chain(top..n).collect()).collect();
    let stacks = Permutations::<u64>::new(n, PermOrder::Lex)?;
    let sorted = [stacks.unrank(0)];
    let search = Search::on_generators(stacks, &flips)?;
    let sharded = match arguments.next() {
        Some(folder) => search.on_disk(folder, BUDGET).over(world),
        None => search.over(world),
    };
    Ok(sharded.counts(&sorted)?)
}

fn main() -> ExitCode {
    let (universe, _) =
        mpi::initialize_with_threading(mpi::Threading::Funneled).expect("MPI is started once");
    let world = universe.world();
    let outcome = stacks_by_distance(&world);
    match (&outcome, world.rank()) {
        (Ok(counts), 0) => {
            println!("processes: {}", world.size());
            counts::print("stacks", counts);
        }
        (Err(error), 0) => eprintln!("{error}"),
        _ => {}
    }
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
