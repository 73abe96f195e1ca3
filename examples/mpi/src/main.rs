//! Counts the ways to place n queens by trying every permutation, over MPI. Each process takes its
//! shard of the ranks, so only the results are ever sent.
//!
//!     cargo build --release --manifest-path examples/mpi/Cargo.toml
//!     mpirun -n 2 examples/mpi/target/release/queens-mpi 11

use mpi::collective::SystemOperation;
use mpi::traits::{Communicator, CommunicatorCollectives};
use permrank::{PermOrder, Permutations};
use std::process::ExitCode;

/// A permutation gives each row its own column, so only the diagonals are left to check.
fn is_peaceful(columns: &[usize]) -> bool {
    let mut rising = 0u64;
    let mut falling = 0u64;
    for (row, &column) in columns.iter().enumerate() {
        rising |= 1 << (row + column);
        falling |= 1 << (row + columns.len() - column);
    }
    (rising.count_ones() + falling.count_ones()) as usize == 2 * columns.len()
}

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1).unwrap_or("10".into());
    let n = argument.to_str().and_then(|n| n.parse().ok());
    let Some(boards) = n.and_then(|n| Permutations::<u64>::new(n, PermOrder::Lex).ok()) else {
        eprintln!("usage: queens-mpi [N], where N is a whole number up to 20; got {argument:?}");
        return ExitCode::from(2);
    };
    let universe = mpi::initialize().expect("MPI is started once");
    let world = universe.world();

    let shard = boards.shard(world.rank() as usize, world.size() as usize);
    let mut rank = shard.start;
    let mut solutions = 0u64;
    let mut first = boards.count();
    boards.for_each_in(shard, |columns| {
        if is_peaceful(columns) {
            solutions += 1;
            first = first.min(rank);
        }
        rank += 1;
    });

    // A rank names a whole board, so the smallest one is the first solution.
    let mut all_solutions = 0u64;
    let mut very_first = 0u64;
    world.all_reduce_into(&solutions, &mut all_solutions, SystemOperation::sum());
    world.all_reduce_into(&first, &mut very_first, SystemOperation::min());
    if world.rank() == 0 {
        println!("processes: {}\nsolutions: {all_solutions}", world.size());
        if let Ok(columns) = boards.try_unrank(very_first) {
            println!("first: {columns:?}");
        }
    }
    ExitCode::SUCCESS
}
