//! Compares permrank with hand-written baselines and with its peers, all in one run.
//!
//!     cargo bench                  print every section
//!     cargo bench -- search big    print these
//!     cargo bench -- experts --only=masks,swaps
//!     cargo bench -- --write       also rewrite their tables in docs/, and the chart

mod baselines;
mod big;
mod building;
mod chart;
mod constants;
mod derived;
mod experts;
mod fifteen;
mod harness;
mod incremental;
mod jobs;
mod lex;
mod limits;
mod listing;
mod native;
mod search;
mod subsets;
mod symmetry;

use std::process::ExitCode;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

type Section = (&'static str, fn() -> String);

const SECTIONS: &[Section] = &[
    ("experts", experts::section),
    ("search", search::section),
    ("tables", jobs::move_tables),
    ("classes", jobs::symmetry),
    ("games", jobs::games),
    ("depth", jobs::to_a_depth),
    ("symmetry", symmetry::section),
    ("strategies", lex::strategies),
    ("runtime", lex::runtime),
    ("big", big::section),
    ("growth", big::other_families),
    ("limits", limits::section),
    ("listing", listing::orders),
    ("subsets", subsets::ranking),
    ("derived", derived::section),
    ("constants", constants::section),
    ("incremental", incremental::section),
    ("threads", listing::threads),
    ("fifteen", fifteen::section),
    ("building", building::section),
];

fn writing() -> bool {
    std::env::args().any(|argument| argument == "--write")
}

/// Whether `--only=` names this part of a section, or is absent.
fn is_wanted(part: &str) -> bool {
    let only =
        std::env::args().find_map(|argument| argument.strip_prefix("--only=").map(String::from));
    only.is_none_or(|only| only.split(',').any(|name| name == part))
}

/// Replaces what stands between `<!-- name -->` and `<!-- /name -->`. Not every section is in the manual.
fn rewrite(name: &str, table: &str) {
    let path = format!("{ROOT}/docs/performance.md");
    let page = std::fs::read_to_string(&path).expect("a readable page");
    let open = format!("<!-- {name} -->\n");
    let close = format!("<!-- /{name} -->");
    let Some((before, rest)) = page.split_once(&open) else { return };
    let (_, after) = rest.split_once(&close).expect("the section's closing mark");
    std::fs::write(path, [before, &open, table, &close, after].concat()).expect("a writable page");
}

fn main() -> ExitCode {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    if let Some(unknown) =
        wanted.iter().find(|name| SECTIONS.iter().all(|section| section.0 != *name))
    {
        eprintln!(
            "no section `{unknown}`; the sections are {}",
            SECTIONS.iter().map(|section| section.0).collect::<Vec<_>>().join(", ")
        );
        return ExitCode::from(2);
    }

    if writing() && !is_wanted("") {
        eprintln!("`--write` needs whole sections, so it does not go with `--only`");
        return ExitCode::from(2);
    }

    println!("back end: {}", permrank::backend());
    for (name, run) in SECTIONS
        .iter()
        .filter(|section| wanted.is_empty() || wanted.iter().any(|name| name == section.0))
    {
        let table = run();
        println!("\n## {name}\n\n{table}");
        if writing() {
            rewrite(name, &table);
        }
    }

    if let Some(chart) = chart::svg().filter(|_| writing()) {
        std::fs::write(format!("{ROOT}/docs/speed.svg"), chart).expect("a writable docs/speed.svg");
    }
    ExitCode::SUCCESS
}
