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
mod facelets;
#[path = "../common/cube.rs"]
mod geometry;
mod input;
#[path = "../common/lines.rs"]
mod lines;
mod notation;
mod parts;
mod phase1;
mod phase2;
#[path = "../common/progress.rs"]
mod progress;
mod search;
mod tables;

use cube::Cube;
use lexopt::{Arg, ValueExt};
use std::error::Error;
use std::io::{IsTerminal, Write};
use std::process::ExitCode;
use tables::Tables;

const USAGE: &str = "\
usage: two_phase [--cache DIR] CUBE     prints a solution of at most 22 moves
       two_phase [--cache DIR] < FILE   does that for each cube in the file

A cube is given as a scramble or as its facelets.

A scramble is a list of turns, such as \"R U R' U2\". A turn is one of the faces U, R, F, D, L
and B: alone or with 1 for a clockwise quarter turn, with 2 for a half turn, or with ' or 3 for
the other way. (R U)3 repeats a group, and (R U)' reverses it.

The facelets are the colours of the 54 stickers, in Kociemba's order. The faces come in the order
U, R, F, D, L, B, and each is read row by row as it lies in this net. Any six letters serve.

      U        The solved cube:
    L F R B    UUUUUUUUURRRRRRRRRFFFFFFFFFDDDDDDDDDLLLLLLLLLBBBBBBBBB
      D

About 54 letters with no ' or number among them are taken for facelets, and so is a word of 24 or
more. A file has a cube on each line. Facelets may also have a line for each face or each row, or
be laid out as the net. # and // start a comment.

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
    let cubes =
        if words.is_empty() { piped_cubes()? } else { vec![input::read_cube(&words.join(" "))?] };
    if cubes.is_empty() {
        return Err(format!("there is no cube\n{USAGE}").into());
    }

    let tables = Tables::kept_in(&folder)?;
    for cube in cubes {
        let solution = search::solve(&tables, cube);
        writeln!(output, "{}", notation::write(&solution))?;
    }
    Ok(())
}

/// All are read first, so that a wrong one is refused before any work.
fn piped_cubes() -> Result<Vec<Cube>, Box<dyn Error>> {
    if std::io::stdin().is_terminal() {
        return Ok(Vec::new());
    }
    Ok(input::read_cubes(&lines::read(std::io::stdin())?)?)
}
