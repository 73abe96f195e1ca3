//! Whole programs, with their checks and their building, against the same programs by hand.

pub mod checks;
mod chess;
mod cube;
mod databases;
pub mod disk;
mod driving;
mod generators;
mod heaps;
mod korf;
mod morris;
mod phase1;
mod puzzles;
mod shapes;
mod spins;

#[path = "../../tests/common/rubik/mod.rs"]
mod rubik;

use crate::harness::{figure, median, table, versus};
use std::fmt::Debug;
use std::time::Instant;

const ROUNDS: usize = 5;

pub type Program<'a, T> = &'a (dyn Fn() -> T + Sync);

/// Seconds.
pub struct Row {
    pub job: String,
    pub rival: &'static str,
    pub theirs: f64,
    pub one_thread: f64,
    pub two_threads: Option<f64>,
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// The median seconds of each program on its number of threads. They take turns, and must agree.
pub fn race<T: PartialEq + Debug + Send>(programs: &[(usize, Program<'_, T>)]) -> Vec<f64> {
    let mut samples = vec![Vec::new(); programs.len()];
    let mut first = None;
    for _ in 0..ROUNDS {
        for (&(threads, program), samples) in programs.iter().zip(&mut samples) {
            let start = Instant::now();
            let result = on_threads(threads, program);
            samples.push(start.elapsed().as_secs_f64());
            match &first {
                Some(first) => assert!(*first == result, "the programs disagree"),
                None => first = Some(result),
            }
        }
    }
    samples.into_iter().map(median).collect()
}

/// A row for each of our programs against each rival.
fn rows<T: PartialEq + Debug + Send>(
    rivals: &[(&'static str, Program<'_, T>)],
    ours: &[(&str, Program<'_, T>)],
) -> Vec<Row> {
    let theirs = rivals.iter().map(|&(_, program)| (1, program));
    let both = ours.iter().flat_map(|&(_, program)| [(1, program), (2, program)]);
    let times = race(&theirs.chain(both).collect::<Vec<_>>());
    let (theirs, own) = times.split_at(rivals.len());
    let mut rows = Vec::new();
    for ((job, _), own) in ours.iter().zip(own.chunks(2)) {
        for (&(rival, _), &theirs) in rivals.iter().zip(theirs) {
            let job = job.to_string();
            rows.push(Row { job, rival, theirs, one_thread: own[0], two_threads: Some(own[1]) });
        }
    }
    rows
}

/// Races a program against the same search by a closure. That takes so much longer that it runs only once.
fn against_a_closure(
    job: &str,
    closure: Program<'_, Vec<u64>>,
    ours: Program<'_, Vec<u64>>,
) -> Row {
    let start = Instant::now();
    let counts = on_threads(1, closure);
    let theirs = start.elapsed().as_secs_f64();
    let checked = || assert_eq!(ours(), counts, "{job}");
    let times = race(&[(1, &checked), (2, &checked)]);
    Row {
        job: job.into(),
        rival: "a closure",
        theirs,
        one_thread: times[0],
        two_threads: Some(times[1]),
    }
}

type Part = (&'static str, fn() -> Vec<Row>);

fn table_of(parts: &[Part]) -> String {
    let wanted = parts.iter().filter(|(name, _)| crate::is_wanted(name));
    let cells = |Row { job, rival, theirs, one_thread, two_threads }: Row| {
        let two_threads = two_threads.map_or(String::new(), |time| versus(time, theirs));
        vec![job, rival.into(), figure(theirs), versus(one_thread, theirs), two_threads]
    };
    let header = ["job", "rival", "rival, s", "one thread, s", "two threads, s"];
    table(&header, wanted.flat_map(|(_, rows)| rows()).map(cells)).replacen(
        "|---|--:|",
        "|---|---|",
        1,
    )
}

pub fn symmetry() -> String {
    table_of(&[
        ("chess", chess::indices::whole_jobs),
        ("morris", morris::rows),
        ("spins", spins::rows),
    ])
}

pub fn move_tables() -> String {
    table_of(&[
        ("corners", cube::corners),
        ("phase1", phase1::rows),
        ("korf", korf::rows),
        ("databases", databases::rows),
        ("generators", generators::rows),
        ("edges", driving::edges),
        ("sliding", driving::sliding),
        ("shapes", shapes::rows),
    ])
}

pub fn games() -> String {
    table_of(&[
        ("four", chess::games::four_men),
        ("five", chess::games::five_men),
        ("heaps", heaps::rows),
    ])
}

pub fn for_the_page() -> Vec<Row> {
    let parts = [
        phase1::rows,
        korf::rows,
        databases::rows,
        generators::twelve_pancakes,
        driving::edges,
        driving::sliding,
        chess::games::four_men,
        chess::indices::whole_jobs,
        spins::rows,
    ];
    parts.into_iter().flat_map(|rows| rows()).collect()
}

pub use chess::indices::single_ranks;
pub use cube::to_a_depth;
pub use generators::flips;
pub use rubik::TURNS;
