//! A whole search, cache effects included: the `fifteen` example with each of its two rankers.

use crate::harness::{figure, median, rng, table, versus};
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

pub fn section() -> String {
    let runs: Vec<_> = (0..RUNS).map(|_| [run("hand"), run("permrank")]).collect();
    assert!(
        runs.iter().all(|[hand, ours]| hand.0 == ours.0),
        "the rankers gave different solutions"
    );
    let both = |measure: &dyn Fn(&[f64]) -> f64| {
        [0, 1].map(|ranker| median(runs.iter().map(|run| measure(&run[ranker].1)).collect()))
    };
    let timed = |label: &str, [hand, ours]: [f64; 2]| {
        vec![label.to_owned(), figure(hand), versus(ours, hand)]
    };
    let memory = both(&|figures| figures.get(2).copied().unwrap_or(f64::NAN)).map(figure);
    let [hand, ours] = both(&|figures| figures[0]);
    crate::chart::record("a pattern database", "the 15-puzzle's 6-6-3", hand, ours);

    let rows = [
        timed("building the databases, s", both(&|figures| figures[0])),
        timed("solving 100 boards, s", both(&|figures| figures[1])),
        timed("both, s", both(&|figures| figures[0] + figures[1])),
        ["peak memory, MB".to_owned()].into_iter().chain(memory).collect(),
    ];
    table(&["6-6-3", "hand-written", "permrank"], rows)
}
