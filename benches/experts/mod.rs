//! Every job for which experts have a method of their own, against the best of those methods.

mod changes;
mod colours;
mod cubes;
mod disjoint;
mod enums;
mod held_karp;
mod listing;
mod masks;
mod short;
mod sparse;
mod swaps;
mod tables;
mod totals;

use crate::harness::{Times, figure, table};
use crate::lex::against_baselines;
use permrank::perm_table;

/// One job at several sizes.
pub struct Job {
    pub name: String,
    /// A size, our time in ns, and how many times as fast as the baseline that is.
    pub sizes: Vec<(String, f64, f64)>,
}

/// Our contestant `ours` against the fastest whose name starts with `hand`.
fn job(name: &str, races: &[(String, Times)], ours: &str, hand: &str) -> Job {
    let size = |(label, times): &(String, Times)| {
        let time = times.get(ours).expect("one of our contestants");
        (label.clone(), time, times.best(hand) / time)
    };
    Job { name: name.to_owned(), sizes: races.iter().map(size).collect() }
}

fn lex() -> Vec<Job> {
    macro_rules! shapes {
        ($($k:literal of $n:literal),*) => {[$({
            perm_table!(struct Shape, n = $n, k = $k);
            against_baselines::<_, $n, $k>(Shape)
        }),*]};
    }

    let races = shapes!(8 of 8, 12 of 12, 16 of 16, 20 of 20, 6 of 25);
    let calls = [
        "`rank`",
        "`rank_unchecked`",
        "`rank_batch`",
        "`rank_batch_unchecked`",
        "`unrank`",
        "`unrank_batch`",
    ];
    let hand = |call: &str| crate::lex::baseline_of(call).expect("one of our calls");
    calls.map(|call| job(&format!("lex {call}"), &races, call, hand(call))).into()
}

type Part = (&'static str, fn() -> Vec<Job>);

const PARTS: &[Part] = &[
    ("lex", lex),
    ("swaps", swaps::jobs),
    ("cubes", cubes::jobs),
    ("masks", masks::jobs),
    ("run-time-masks", masks::at_run_time),
    ("sparse", sparse::jobs),
    ("short", short::jobs),
    ("disjoint", disjoint::jobs),
    ("colours", colours::jobs),
    ("enums", enums::jobs),
    ("maps", tables::maps),
    ("after", tables::moves),
    ("antipodes", tables::antipodes),
    ("totals", totals::jobs),
    ("listing", listing::jobs),
    ("changes", changes::jobs),
    ("held-karp", held_karp::jobs),
];

/// Those of the parts with these names.
pub fn jobs(names: &[&str]) -> Vec<Job> {
    PARTS.iter().filter(|(name, _)| names.contains(name)).flat_map(|(_, jobs)| jobs()).collect()
}

pub fn section() -> String {
    let names: Vec<&str> =
        PARTS.iter().map(|&(name, _)| name).filter(|name| crate::is_wanted(name)).collect();
    let jobs = jobs(&names);

    let row = |Job { name, sizes }: &Job| {
        let cells = sizes.iter().map(|(size, time, ratio)| {
            format!("{size}: {} (**{}×**)", figure(*time), figure(*ratio))
        });
        [name.clone()]
            .into_iter()
            .chain(cells)
            .chain(std::iter::repeat(String::new()))
            .take(6)
            .collect()
    };
    table(&["ns each", "", "", "", "", ""], jobs.iter().map(row))
}
