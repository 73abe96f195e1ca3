//! The tables of the manual's page on performance, and the README's chart. They are a choice of rows from the
//! other sections, all from one run.

use crate::chart::{self, Pair};
use crate::experts::{self, Job};
use crate::harness::{figure, table, versus};
use crate::jobs::{self, Row};
use crate::{ROOT, big, building, fifteen, search};

/// For each whole job: its row in its own section, and then the page's words for it and for its rival.
const JOBS: &[[&str; 3]] = &[
    ["11 pancakes, generators", "a search of 11 pancakes, by generators", "a byte for each state"],
    ["11 pancakes, a closure", "the same by a closure", "the same"],
    ["Rubik's corners, derived", "Rubik's corners, by a closure on a derived type", "the same"],
    ["12 pancakes", "the distances of 12 pancakes, by generators", "`Search::new`"],
    ["seven edges", "the distances of seven of the cube's edges, by a driving table", "the same"],
    ["3 × 4", "the counts of the 3 × 4 puzzle, by a driving table", "the same"],
    ["Kociemba's phase 1", "the pruning table of Kociemba's phase 1", "a loop over move tables"],
    ["million nodes of an IDA*", "an IDA* on that table", "plain arrays"],
    ["million nodes of Korf's", "Korf's IDA* for the cube, with `prefetch`", "plain arrays"],
    ["the same nodes of Korf's", "the same", "prefetched arrays"],
    ["6-6-3, driving", "the 15-puzzle's databases, by a driving table", "a flood of the blank"],
    ["6-6-3, `with_costs`", "the same by `with_costs`", "the same"],
    ["solving 100 boards", "solving 100 boards with them", "hand-written ranks"],
    [
        "KBNvK, `Game::on_rules`, unchecked",
        "the chess ending KBNvK, by `Game::on_rules`, unchecked",
        "a solver for chess alone",
    ],
    ["KBNvK, `Game::on_rules`, proved", "the same, proved under all 8 symmetries", "the same"],
    ["KBNvK, `Game::new`", "KBNvK by `Game::new`, unchecked", "the same"],
    [
        "KBNvK, `on_tables`",
        "your own solver of KBNvK, on `Classes::on_tables`",
        "an index of 462 king pairs",
    ],
    ["KBNvK, `Filtered` on `on_tables`", "the same with `Filtered` around the classes", "the same"],
    ["14 of 28 spins", "a basis of 14 of 28 spins, by `Classes::new`", "a sorted list"],
];

/// For each single call: its row and its size in the section `experts`, and then the page's words for it.
const CALLS: &[[&str; 3]] = &[
    ["lex `rank`", "n = 8", "`rank` of a permutation"],
    ["lex `rank`", "n = 12", "the same"],
    ["lex `rank`", "n = 20", "the same"],
    ["lex `rank_unchecked`", "n = 12", "`rank_unchecked`"],
    ["lex `rank_batch`", "n = 12", "`rank_batch`, for each"],
    ["lex `unrank`", "n = 8", "`unrank` of a permutation"],
    ["lex `unrank`", "n = 12", "the same"],
    ["lex `unrank`", "n = 20", "the same"],
    ["lex `unrank_batch`", "n = 12", "`unrank_batch`, for each"],
    ["lex `rank`", "6 of 25", "`rank` of an arrangement"],
    ["a plain `swap`, then `rank_unchecked`", "n = 12", "a plain `swap`, then a rank"],
    ["`moves::swap`, then `rank_unchecked`", "n = 12", "`moves::swap`, then a rank"],
    ["`radix`: `rank`", "3⁷ twists", "`rank` of digits"],
    ["mask `rank`", "16 of 32", "`rank` of a mask"],
    ["mask `unrank`", "16 of 32", "`unrank` of a mask"],
    ["listing masks", "16 of 32", "listing masks, for each"],
    ["two colours: `rank`", "40 cells, `lex`", "`rank` of two colours on one board"],
    ["two colours: `unrank`", "40 cells, `lex`", "`unrank` of the same"],
    [
        "run-time pairs, `lex`: `unrank_into`",
        "2 of 1000000",
        "`unrank_into` of a pair, at run time",
    ],
    [
        "300 variants: `unrank`",
        "in the middle one",
        "`unrank` of an enum of 300 variants, with a field",
    ],
    ["`RankMap`, read", "4 variants", "indexing a `RankMap` on an array, against enum-map"],
    ["`RankMap`, read", "52 cards and 2 jokers", "the same"],
    ["`RankMap`, read", "5 variants, 3 with a field", "the same"],
    ["a macro's `after`, alone", "n = 8", "a macro's `after`"],
    [
        "the antipodes, for each 1,000 states",
        "11 pancakes",
        "`at` of the greatest distance, for each 1,000 states",
    ],
];

/// The first row whose name has these words.
fn row_with<'r>(rows: &'r [Row], words: &str) -> &'r Row {
    rows.iter().find(|row| row.job.contains(words)).expect(words)
}

/// The nanoseconds by hand and with permrank.
fn times_of(calls: &[Job], name: &str, size: &str) -> [f64; 2] {
    let job = calls.iter().find(|job| job.name == name).expect(name);
    let &(_, ours, ratio) = job.sizes.iter().find(|(label, ..)| label == size).expect(size);
    [ours * ratio, ours]
}

fn table_of_jobs(rows: &[Row]) -> String {
    let cells = |&[words, job, rival]: &[&str; 3]| {
        let &Row { theirs, one_thread, two_threads, .. } = row_with(rows, words);
        let two_threads = two_threads.map_or(String::new(), |time| versus(time, theirs));
        vec![job.into(), rival.into(), figure(theirs), versus(one_thread, theirs), two_threads]
    };
    let header = ["job", "rival", "rival, s", "one thread, s", "two threads, s"];
    table(&header, JOBS.iter().map(cells)).replacen("|---|--:|", "|---|---|", 1)
}

fn table_of_calls(calls: &[Job]) -> String {
    let cells = |&[name, size, call]: &[&str; 3]| {
        let [theirs, ours] = times_of(calls, name, size);
        vec![call.into(), size.into(), figure(theirs), versus(ours, theirs)]
    };
    let header = ["call", "shape", "by hand, ns", "permrank, ns"];
    table(&header, CALLS.iter().map(cells)).replacen("|---|--:|", "|---|---|", 1)
}

fn chart_of(rows: &[Row], calls: &[Job]) -> String {
    let call = |title, name| Pair {
        title,
        subject: "a permutation of 12, checked",
        unit: "ns",
        times: times_of(calls, name, "n = 12"),
    };
    let job = |title, subject, words| {
        let row = row_with(rows, words);
        Pair { title, subject, unit: "s", times: [row.theirs, row.one_thread] }
    };
    chart::svg(&[
        call("one rank", "lex `rank`"),
        call("one unrank", "lex `unrank`"),
        job("a search", "11 pancakes", "11 pancakes, generators"),
        job("a pruning table", "Kociemba's phase 1", "Kociemba's phase 1"),
        job("a pattern database", "the 15-puzzle's 6-6-3", "6-6-3, driving"),
        job(
            "a tablebase, unchecked",
            "bishop and knight against king",
            "KBNvK, `Game::on_rules`, unchecked",
        ),
    ])
}

/// Prints each table, and puts it between its marks `<!-- name -->` and `<!-- /name -->`.
pub fn write() {
    let rows: Vec<Row> = [search::rows(), jobs::for_the_page(), vec![fifteen::row()]]
        .into_iter()
        .flatten()
        .collect();
    let parts = "lex swaps cubes masks colours sparse enums listing maps after antipodes";
    let calls = experts::jobs(&parts.split(' ').collect::<Vec<_>>());
    let tables = [
        ("jobs", table_of_jobs(&rows)),
        ("disk", jobs::disk::in_a_tenth()),
        ("checked searches", jobs::checks::of_searches()),
        ("checked games", jobs::checks::of_games()),
        ("calls", table_of_calls(&calls)),
        ("building", building::for_the_page()),
        ("growth", big::growth_of_families()),
    ];

    let path = format!("{ROOT}/docs/performance.md");
    let mut page = std::fs::read_to_string(&path).expect("a readable page");
    for (name, table) in tables {
        println!("\n## {name}\n\n{table}");
        let open = format!("<!-- {name} -->\n");
        let start = page.find(&open).expect("the opening mark") + open.len();
        let end = page.find(&format!("<!-- /{name} -->")).expect("the closing mark");
        page.replace_range(start..end, &table);
    }

    std::fs::write(path, page).expect("a writable page");
    std::fs::write(format!("{ROOT}/docs/speed.svg"), chart_of(&rows, &calls))
        .expect("a writable chart");
}
