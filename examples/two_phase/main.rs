//! Solves Rubik's cube in at most 22 moves, by Herbert Kociemba's two-phase algorithm.
//!
//!     cargo run --release --example two_phase -- "R U R' U2"
//!
//! Read `phase1` and `phase2` for the indices, `tables` for the pruning tables, and `search` for the solver itself.

// `.ci/examples` runs it, so `cargo test` need not compile it.
#![cfg(not(test))]

#[path = "../common/cache.rs"]
mod cache;
mod cube;
#[path = "../common/edges.rs"]
mod edges;
#[path = "../common/cube.rs"]
mod geometry;
mod notation;
mod parts;
mod phase1;
mod phase2;
#[path = "../common/progress.rs"]
mod progress;
mod search;
mod tables;

use lexopt::{Arg, ValueExt};
use std::error::Error;
use std::io::{IsTerminal, Write};
use std::process::ExitCode;
use tables::Tables;

const USAGE: &str = "\
usage: two_phase [--cache DIR] SCRAMBLE   prints a solution of at most 22 moves
       two_phase [--cache DIR] < FILE     does that for each line that is not blank

A scramble is a list of turns, such as \"R U R' U2\". A turn is one of the faces U, R, F, D, L
and B: alone for a clockwise quarter turn, with ' for the other way, or with 2 for a half turn.
Tables of 120 MB are kept in DIR, or else in permrank-two-phase in the user's cache.";

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("two_phase: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut folder = cache::folder("permrank-two-phase");
    let mut words = Vec::new();
    let mut output = std::io::stdout();
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("cache") => folder = parser.value()?.into(),
            Arg::Long("help") | Arg::Short('h') => return Ok(writeln!(output, "{USAGE}")?),
            Arg::Value(word) => words.push(word.string()?),
            _ => return Err(format!("{}\n{USAGE}", argument.unexpected()).into()),
        }
    }
    let scrambles =
        if words.is_empty() { piped_scrambles()? } else { vec![notation::read(&words.join(" "))?] };
    if scrambles.is_empty() {
        return Err(format!("there is no scramble\n{USAGE}").into());
    }

    let tables = Tables::kept_in(&folder)?;
    for scramble in scrambles {
        let solution = search::solve(&tables, cube::SOLVED.after(&scramble));
        writeln!(output, "{}", notation::write(&solution))?;
    }
    Ok(())
}

/// All are read first, so that a wrong one is refused before any work.
fn piped_scrambles() -> Result<Vec<Vec<usize>>, String> {
    if std::io::stdin().is_terminal() {
        return Ok(Vec::new());
    }

    let text = std::io::read_to_string(std::io::stdin())
        .map_err(|error| format!("cannot read the scrambles: {error}"))?;
    let mut scrambles = Vec::new();
    for (line, number) in text.replace("\r\n", "\n").split(['\n', '\r']).zip(1..) {
        let turns = notation::read(line).map_err(|cause| format!("line {number}: {cause}"))?;
        if !turns.is_empty() {
            scrambles.push(turns);
        }
    }
    Ok(scrambles)
}
