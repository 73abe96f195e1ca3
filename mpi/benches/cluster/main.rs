//! Two processes with one thread each, against a search by hand over MPI and against one thread in memory. It starts `mpirun`
//! itself, and prints the table of docs/performance.md.
//!
//!     cargo bench --manifest-path mpi/Cargo.toml

mod by_hand;
#[path = "../../tests/mpirun/launch.rs"]
mod launch;

use launch::{Transport, mpirun};
use mpi::collective::SystemOperation;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives};
use permrank::{Perm, Ranker, Search, perm_table};
use permrank_mpi::OverMpi;
use std::time::Instant;

perm_table!(struct Eleven, n = 11);

/// The argument with which this program starts itself.
const UNDER_MPIRUN: &str = "--under-mpirun";

struct Job {
    name: &'static str,
    rival: &'static str,
    runs: usize,
    race: fn(&SimpleCommunicator) -> [f64; 3],
}

const IN_MEMORY: &str = "one thread in memory";

const JOBS: [Job; 4] = [
    Job {
        name: "11 pancakes, by a closure",
        rival: "by hand, over MPI",
        runs: 5,
        race: by_a_closure,
    },
    Job {
        name: "11 pancakes, by generators",
        rival: IN_MEMORY,
        runs: 7,
        race: by_generators::<11>,
    },
    Job {
        name: "12 pancakes, by generators",
        rival: IN_MEMORY,
        runs: 7,
        race: by_generators::<12>,
    },
    Job {
        name: "13 pancakes, by generators",
        rival: IN_MEMORY,
        runs: 1,
        race: by_generators::<13>,
    },
];

/// Gives the bytes that this process has written. Over TCP, those are what it has sent.
fn bytes_written() -> f64 {
    let report = std::fs::read_to_string("/proc/self/io").unwrap_or_default();
    report.split_whitespace().nth(3).and_then(|it| it.parse().ok()).unwrap_or(f64::NAN)
}

fn seconds_of(world: &SimpleCommunicator, work: impl FnOnce() -> Vec<u64>) -> (Vec<u64>, f64) {
    world.barrier();
    let start = Instant::now();
    let counts = work();
    (counts, start.elapsed().as_secs_f64())
}

/// Gives the seconds of the rival and of `over`, and the bytes that all processes send for each state.
fn race(
    world: &SimpleCommunicator,
    rival: impl FnOnce() -> Vec<u64>,
    over: impl FnOnce() -> Vec<u64>,
) -> [f64; 3] {
    let (expected, rival_seconds) = seconds_of(world, rival);
    let before = bytes_written();
    let (counts, seconds) = seconds_of(world, over);
    let mut sent = 0.0;
    world.all_reduce_into(&(bytes_written() - before), &mut sent, SystemOperation::sum());
    assert!(world.rank() > 0 || counts == expected, "{counts:?} is not {expected:?}");
    [rival_seconds, seconds, sent / counts.iter().sum::<u64>() as f64]
}

fn by_a_closure(world: &SimpleCommunicator) -> [f64; 3] {
    let search = Search::new(Eleven, 10, |stack, flip| {
        stack[..flip + 2].reverse();
        true
    });
    race(
        world,
        || by_hand::counts(world, Eleven),
        || search.over(world).counts(&[Eleven::unrank(0)]).unwrap(),
    )
}

fn by_generators<const N: usize>(world: &SimpleCommunicator) -> [f64; 3]
where
    Perm<N>: Ranker<Object = [u8; N]>,
{
    let flips: Vec<Vec<usize>> =
        (2..=N).map(|top| (0..top).rev().chain(top..N).collect()).collect();
    let sorted = [std::array::from_fn(|it| it as u8)];
    // Each run makes its own search, and so its own tables.
    let search = || Search::on_generators(Perm::<N>::new(), &flips).unwrap();
    let in_memory =
        || if world.rank() == 0 { search().counts(&sorted).unwrap() } else { Vec::new() };
    race(world, in_memory, || search().over(world).counts(&sorted).unwrap())
}

/// Prints the medians of each job on a line.
fn measure() {
    let universe = mpi::initialize().expect("MPI is started once");
    let world = universe.world();
    for Job { runs, race, .. } in JOBS {
        let mut runs: Vec<[f64; 3]> = (0..runs).map(|_| race(&world)).collect();
        let medians = [0, 1, 2].map(|column| {
            runs.sort_by(|a, b| a[column].total_cmp(&b[column]));
            runs[runs.len() / 2][column].to_string()
        });
        if world.rank() == 0 {
            println!("{}", medians.join(" "));
        }
    }
}

fn main() {
    if std::env::args().any(|argument| argument == UNDER_MPIRUN) {
        return measure();
    }
    let [over_shared_memory, over_tcp] =
        [Transport::SharedMemory, Transport::Tcp].map(|transport| {
            let mut command = mpirun(2, transport, "export RAYON_NUM_THREADS=1");
            let output = command.arg(UNDER_MPIRUN).output().expect("`mpirun` is installed");
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            let printed = String::from_utf8_lossy(&output.stdout);
            printed.split_whitespace().map(|figure| figure.parse().unwrap()).collect::<Vec<f64>>()
        });

    println!(
        "| job | rival | rival, s | shared memory, s | TCP, s | bytes sent for each state |\n|---|---|--:|--:|--:|--:|"
    );
    let figures = over_shared_memory.as_chunks().0.iter().zip(over_tcp.as_chunks().0);
    for (Job { name, rival, .. }, (&[rival_seconds, shared, _], &[rival_again, tcp, bytes])) in
        JOBS.iter().zip(figures)
    {
        let [gain, tcp_gain] = [rival_seconds / shared, rival_again / tcp];
        println!(
            "| {name} | {rival} | {rival_seconds:.2} | {shared:.2} (**{gain:.2}×**) | {tcp:.2} (**{tcp_gain:.2}×**) | {bytes:.1} |"
        );
    }
}
