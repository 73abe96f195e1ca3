//! Searches under `mpirun`. permrank's own tests have the finer cases, on a cluster of threads.

mod failures;
mod job;
mod launch;
mod resources;
mod results;

use job::{Job, job, run};
use launch::Transport;
use mpi::traits::Communicator;
use permrank::ErrorKind::*;
use permrank::{Custom, Perm, PermOrder, Permutations, Ranker, Search};
use permrank_mpi::OverMpi;
use std::fs;
use std::ops::ControlFlow;

/// OEIS A092113.
const NINE: [u64; 11] = [1, 8, 56, 391, 2278, 10666, 38015, 93585, 132697, 79379, 5804];
const TEN: [u64; 12] = [1, 9, 72, 575, 3963, 22825, 106461, 377863, 919365, 1309756, 814678, 73232];

const SORTED: [[u8; 9]; 1] = [[0, 1, 2, 3, 4, 5, 6, 7, 8]];

fn numbers(count: u64) -> Custom<u64> {
    Custom::new("numbers", count, |&number| Some(number), |rank| rank)
}

fn flip(stack: &mut [u8], index: usize) -> bool {
    stack[..index + 2].reverse();
    true
}

fn nine_by_closure<'a>() -> Search<'a, Perm<9>> {
    Search::new(Perm::<9>::new(), 8, |stack, index| flip(stack, index))
}

/// Gives the search of `n` pancakes, and its start.
fn by_generators<'a>(n: usize) -> (Search<'a, Permutations<u64>>, [Vec<usize>; 1]) {
    let flips: Vec<Vec<usize>> =
        (2..=n).map(|top| (0..top).rev().chain(top..n).collect()).collect();
    let stacks = Permutations::new(n, PermOrder::Lex).unwrap();
    let sorted = stacks.unrank(0);
    (Search::on_generators(stacks, &flips).unwrap(), [sorted])
}

/// Gives a job for each of these numbers of processes, on each transport.
fn on_both_transports(counts: &[usize]) -> Vec<Job<'static>> {
    let both = |&count: &usize| [job(count), Job { transport: Transport::Tcp, ..job(count) }];
    counts.iter().flat_map(both).collect()
}
