//! Searches on disk, against the same searches in memory. The folder is in the system's temporary one, which `TMPDIR` sets.

use super::driving::{three_by_four, two_by_seven};
use super::generators::flips;
use super::on_threads;
use crate::harness::{figure, median, peak_megabytes_of, table};
use permrank::{Perm, Ranker, Search};
use std::time::Instant;

/// A tenth of the two bits that each of 12! ranks takes in memory.
const TENTH: usize = 479_001_600 / 4 / 10;

/// What a run has taken. All but the wall time are from Linux's reports, and are not numbers elsewhere.
#[derive(Clone, Copy)]
struct Cost {
    cpu_seconds: f64,
    wall_seconds: f64,
    gigabytes_written: f64,
}

/// Gives the CPU seconds that the process has taken so far, with the system's, and the gigabytes that it has written.
fn totals() -> [f64; 2] {
    const TICKS_PER_SECOND: f64 = 100.0;
    let number = |file: &str, index: usize| {
        let text = std::fs::read_to_string(format!("/proc/self/{file}")).unwrap_or_default();
        text.split_whitespace().nth(index).and_then(|it| it.parse().ok()).unwrap_or(f64::NAN)
    };
    [(number("stat", 13) + number("stat", 14)) / TICKS_PER_SECOND, number("io", 3) / 1e9]
}

fn cost_of(work: impl FnOnce() -> Vec<u64>) -> (Vec<u64>, Cost) {
    let before = totals();
    let start = Instant::now();
    let counts = work();
    let wall_seconds = start.elapsed().as_secs_f64();
    let [cpu_seconds, gigabytes_written] = [0, 1].map(|index| totals()[index] - before[index]);
    (counts, Cost { cpu_seconds, wall_seconds, gigabytes_written })
}

/// Each run makes its own search, and so its own tables.
fn row<R: Ranker>(
    job: &str,
    rounds: usize,
    make: impl Fn() -> (Search<'static, R>, R::Object) + Sync,
) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let in_memory = || {
        let (search, start) = make();
        search.counts(&[start]).unwrap()
    };
    let on_disk = || {
        let (search, start) = make();
        search.on_disk(&folder, TENTH).counts(&[start]).unwrap()
    };

    let round = |_| {
        let (expected, in_memory) = cost_of(|| on_threads(1, in_memory));
        let [one, two] = [1, 2].map(|threads| {
            let (counts, cost) = cost_of(|| on_threads(threads, on_disk));
            assert_eq!(counts, expected, "{job}");
            cost
        });
        [
            in_memory.cpu_seconds,
            one.cpu_seconds,
            one.wall_seconds,
            two.wall_seconds,
            one.gigabytes_written,
        ]
    };
    let rounds: Vec<[f64; 5]> = (0..rounds).map(round).collect();
    let [in_memory, cpu, one, two, written] =
        std::array::from_fn(|column| median(rounds.iter().map(|it| it[column]).collect()));
    let longer = format!("{} (**{}×**)", figure(cpu), figure(cpu / in_memory));
    vec![job.into(), figure(in_memory), longer, figure(one), figure(two), figure(written)]
}

fn by_generators<const N: usize>() -> (Search<'static, Perm<N>>, [u8; N])
where
    Perm<N>: Ranker<Object = [u8; N]>,
{
    (
        Search::on_generators(Perm::<N>::new(), &flips(N)).unwrap(),
        std::array::from_fn(|it| it as u8),
    )
}

fn by_a_closure() -> (Search<'static, Perm<12>>, [u8; 12]) {
    let search = Search::new(Perm::<12>::new(), 11, |stack, flip| {
        stack[..flip + 2].reverse();
        true
    });
    (search.reversible(), Perm::<12>::unrank(0))
}

pub fn in_a_tenth() -> String {
    let rows = [
        crate::is_wanted("closure").then(|| row("12 pancakes, by a closure", 1, by_a_closure)),
        crate::is_wanted("generators")
            .then(|| row("12 pancakes, by generators", 5, by_generators::<12>)),
        crate::is_wanted("sliding")
            .then(|| row("the 3 × 4 puzzle, by driving tables", 5, three_by_four)),
    ];
    let header = [
        "job",
        "in memory, CPU s",
        "on disk, CPU s",
        "wall s",
        "wall s, two threads",
        "GB written",
    ];
    table(&header, rows.into_iter().flatten())
}

/// Searches once, on all threads, and gives the cost and the counts.
fn once<R: Ranker>(
    job: &str,
    bytes: usize,
    make: impl FnOnce() -> (Search<'static, R>, R::Object),
) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut outcome = None;
    let megabytes = peak_megabytes_of(|| {
        outcome = Some(cost_of(|| {
            let (search, start) = make();
            search.on_disk(&folder, bytes).counts(&[start]).unwrap()
        }));
    });
    let (counts, Cost { cpu_seconds, wall_seconds, gigabytes_written }) = outcome.unwrap();
    format!(
        "{job}: {wall_seconds:.0} s, {cpu_seconds:.0} CPU s, {megabytes:.0} MB of memory, {gigabytes_written:.0} GB written\n{counts:?}\n"
    )
}

/// The two large searches take long, and tens of gigabytes of disk, so they run only if `--only` names them.
pub fn section() -> String {
    let is_named = |part: &str| crate::is_wanted(part) && !crate::is_wanted("");
    // Each budget leaves room for the program, and for any tables of its own.
    if is_named("thirteen") {
        once("13 pancakes", 184_000_000, by_generators::<13>)
    } else if is_named("two_by_seven") {
        once("the 2 × 7 puzzle", 3_900_000_000, two_by_seven)
    } else {
        in_a_tenth()
    }
}
