//! What the families that keep tables of counts cost, at a large size and at their limits.

use crate::harness::{figure, table};
use permrank::{
    BigUint, Compositions, Error, IntegerPartitions, Permutations, Ranker, SetPartitions, Words,
};
use std::time::Instant;

fn measure<R: Ranker<Rank = BigUint>>(build: impl FnOnce() -> Result<R, Error>) -> [f64; 4] {
    fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
        let start = Instant::now();
        (work(), start.elapsed().as_secs_f64() * 1e3)
    }
    let (ranker, building) = timed(|| build().unwrap());
    let (object, unranking) = timed(|| ranker.unrank(ranker.count() / 3u32));
    let (rank, ranking) = timed(|| ranker.rank(&object));
    assert_eq!(rank, ranker.count() / 3u32);
    [building, ranking, unranking, crate::harness::megabytes("VmHWM:")]
}

type Case = (&'static str, fn() -> [f64; 4]);

const CASES: [Case; 9] = [
    ("set partitions of 500", || measure(|| SetPartitions::new(500))),
    ("set partitions of 1,000", || measure(|| SetPartitions::new(1000))),
    ("integer partitions of 2,000", || measure(|| IntegerPartitions::new(2000))),
    ("integer partitions of 4,000", || measure(|| IntegerPartitions::new(4000))),
    ("derangements of 1,000", || measure(|| Permutations::derangements(1000))),
    ("derangements of 10,000", || measure(|| Permutations::derangements(10_000))),
    ("100 parts, total 1,000", || measure(|| Compositions::new(&[1000; 100], 1000..=1000))),
    ("64 parts, total 65,536", || measure(|| Compositions::new(&[1 << 16; 64], 1 << 16..=1 << 16))),
    ("`Words` with 4,194,303 states", || {
        measure(|| Words::new(21, 2, 0, |&word: &usize, _, digit| Some(2 * word + digit), |_| true))
    }),
];

const CASE: &str = "PERMRANK_BENCH_LIMIT";

/// Each case runs in a process of its own, so that the peak of memory is its own.
pub fn section() -> String {
    if let Ok(name) = std::env::var(CASE) {
        let case = CASES.iter().find(|case| case.0 == name).expect("one of the cases");
        eprint!("{}", case.1().map(figure).join(" "));
        std::process::exit(0);
    }

    let row = |(name, _): Case| {
        let mut child = std::process::Command::new(std::env::current_exe().unwrap());
        let output = child.arg("limits").env(CASE, name).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        [name]
            .into_iter()
            .chain(str::from_utf8(&output.stderr).unwrap().split(' '))
            .map(str::to_owned)
            .collect()
    };

    table(
        &["one run, with `BigUint`", "`new`, ms", "`rank`, ms", "`unrank`, ms", "peak MB"],
        CASES.map(row),
    )
}
