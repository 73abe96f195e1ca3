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

/// Gives the solutions, and the seconds to find them.
fn run(ranker: &str) -> (Vec<u8>, f64) {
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
    let (_, after) = report.rsplit_once("search ").unwrap();
    (output.stdout, after.split(' ').next().unwrap().parse().unwrap())
}

pub fn row() -> Row {
    let runs: Vec<_> = (0..RUNS).map(|_| [run("hand"), run("permrank")]).collect();
    assert!(
        runs.iter().all(|[(hand, _), (ours, _)]| hand == ours),
        "the rankers gave different solutions"
    );

    let [theirs, one_thread] =
        [0, 1].map(|ranker| median(runs.iter().map(|run| run[ranker].1).collect()));
    Row {
        job: "solving 100 boards, s".into(),
        rival: "hand-written ranks",
        theirs,
        one_thread,
        two_threads: None,
    }
}

pub fn section() -> String {
    let Row { job, theirs, one_thread, .. } = row();
    table(
        &["6-6-3", "hand-written", "permrank"],
        [vec![job, figure(theirs), versus(one_thread, theirs)]],
    )
}
