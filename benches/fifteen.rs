//! A whole search, cache effects included: the `fifteen` example with each of its two rankers.

use crate::harness::{figure, median, rng, table, versus};
use crate::jobs::Row;
use permrank::{Parity, perm_table};
use std::process::Command;

const RUNS: usize = 5;

/// Random solvable boards, as Korf's are.
fn boards() -> String {
    perm_table!(n = 16);
    let mut rng = rng();
    let solvable = |tiles: &[u8; 16]| {
        let blank = tiles.iter().position(|&tile| tile == 0).unwrap();
        (permrank::parity(tiles).unwrap() == Parity::Odd) == ((blank / 4 + blank % 4) % 2 == 1)
    };
    std::iter::repeat_with(|| Perm16::sample(&mut rng))
        .filter(solvable)
        .take(100)
        .map(|tiles| format!("{tiles:?}\n"))
        .collect()
}

/// The solutions, and the seconds to build, the seconds to search and the peak megabytes.
fn run(ranker: &str) -> (Vec<u8>, Vec<f64>) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("boards"), boards()).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/..")).args([
        "run",
        "--quiet",
        "--release",
        "--example",
        "fifteen",
        "--",
    ]);

    let output = cargo
        .env("RAYON_NUM_THREADS", "1")
        .args(["--ranker", ranker, "--cache"])
        .arg(folder.path())
        .arg(folder.path().join("boards"))
        .output()
        .unwrap();

    let report = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{report}");
    (
        output.stdout,
        report
            .lines()
            .last()
            .unwrap()
            .split_whitespace()
            .filter_map(|word| word.parse().ok())
            .collect(),
    )
}

/// The medians of the three figures of `run`, each by hand and with permrank.
fn medians() -> [[f64; 2]; 3] {
    let runs: Vec<_> = (0..RUNS).map(|_| [run("hand"), run("permrank")]).collect();
    assert!(
        runs.iter().all(|[(hand, _), (ours, _)]| hand == ours),
        "the rankers gave different solutions"
    );

    let median_of = |figure: usize, ranker: usize| {
        let each = runs.iter().map(|run| run[ranker].1.get(figure).copied().unwrap_or(f64::NAN));
        median(each.collect())
    };
    [0, 1, 2].map(|figure| [median_of(figure, 0), median_of(figure, 1)])
}

fn timed_rows(building: [f64; 2], solving: [f64; 2]) -> [Row; 2] {
    [("building the databases, s", building), ("solving 100 boards, s", solving)].map(
        |(job, [theirs, one_thread])| Row {
            job: job.into(),
            rival: "hand-written ranks",
            theirs,
            one_thread,
            two_threads: None,
        },
    )
}

pub fn rows() -> Vec<Row> {
    let [building, solving, _] = medians();
    timed_rows(building, solving).into()
}

pub fn section() -> String {
    let [building, solving, [their_memory, our_memory]] = medians();
    let timed = timed_rows(building, solving)
        .map(|row| vec![row.job, figure(row.theirs), versus(row.one_thread, row.theirs)]);
    let memory = vec!["peak memory, MB".into(), figure(their_memory), figure(our_memory)];
    table(&["6-6-3", "hand-written", "permrank"], timed.into_iter().chain([memory]))
}
