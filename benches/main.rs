//! Compares permrank with hand-written baselines and with its peers, all in one run.
//!
//!     cargo bench                  print every section
//!     cargo bench -- search big    print these
//!     cargo bench -- experts --only=masks,swaps
//!     cargo bench -- --write       measure and rewrite docs/performance.md, and the chart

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
mod page;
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
    ("checks", jobs::checks::section),
    ("depth", jobs::to_a_depth),
    ("disk", jobs::disk::section),
    ("symmetry", symmetry::section),
    ("strategies", lex::strategies),
    ("runtime", lex::runtime),
    ("big", big::section),
    ("growth", big::growth_of_families),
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

/// Whether `--only=` names this part of a section, or is absent.
fn is_wanted(part: &str) -> bool {
    let only =
        std::env::args().find_map(|argument| argument.strip_prefix("--only=").map(String::from));
    only.is_none_or(|only| only.split(',').any(|name| name == part))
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

    let is_writing = std::env::args().any(|argument| argument == "--write");
    if is_writing && !(wanted.is_empty() && is_wanted("")) {
        eprintln!(
            "`--write` makes the whole page in one run, so it takes no section and no `--only`"
        );
        return ExitCode::from(2);
    }

    println!("back end: {}", permrank::backend());
    if is_writing {
        page::write();
        return ExitCode::SUCCESS;
    }

    for (name, run) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("\n## {name}\n\n{}", run());
        }
    }
    ExitCode::SUCCESS
}
