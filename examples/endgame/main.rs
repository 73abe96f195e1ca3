//! Builds and keeps the tables of chess endings with up to four men and no pawns, and answers from them.
//!
//!     cargo run --release --example endgame -- "8/8/8/8/4k3/8/8/R3K3 w - - 0 1"
//!     cargo run --release --example endgame -- KQvKR

#[path = "../common/cache.rs"]
mod cache;
mod chess;
#[path = "../common/lines.rs"]
mod lines;
mod material;
mod plies;
mod probe;
#[path = "../common/progress.rs"]
mod progress;
mod query;
mod rules;
mod tablebase;
#[cfg(test)]
mod tests;

use lexopt::{Arg, ValueExt};
use material::Material;
use permrank::Verdict;
use query::Query;
use std::error::Error;
use std::io::{IsTerminal, Write};
use std::process::ExitCode;
use tablebase::Tablebase;

const USAGE: &str = "\
usage: endgame [OPTIONS]          builds KQvK and KRvK, and prints their longest mates
       endgame [OPTIONS] ENDING   does that for one ending, such as KQvKR
       endgame [OPTIONS] FEN      prints the moves to mate and a best move
       endgame [OPTIONS] < FILE   answers each line, which is an ending or a FEN; # starts a comment

An ending has up to four men, and no pawns. A FEN may end after the side to move, or go on with the
operations of EPD, which are passed over.

  --cache DIR   keeps the tables in DIR, and not in permrank-endgame in the user's cache
  --unchecked   builds a table several times as fast, without proving it against the moves";

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("endgame: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut folder = cache::folder("permrank-endgame");
    let mut is_checked = true;
    let mut fields = Vec::new();
    let mut parser = lexopt::Parser::from_env();
    let mut output = std::io::stdout();
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("cache") => folder = parser.value()?.into(),
            Arg::Long("unchecked") => is_checked = false,
            Arg::Long("help") | Arg::Short('h') => return Ok(writeln!(output, "{USAGE}")?),
            Arg::Value(field) => fields.push(field.string()?),
            _ => return Err(format!("{}\n{USAGE}", argument.unexpected()).into()),
        }
    }

    let mut queries =
        if fields.is_empty() { piped_queries()? } else { vec![Query::read(&fields.join(" "))?] };
    if queries.is_empty() {
        queries = vec![Query::read("KQvK")?, Query::read("KRvK")?];
    }

    let mut tables = Tablebase::kept_in(&folder);
    tables.is_checked = is_checked;
    for query in queries {
        let answer = match query {
            Query::LongestMate(material) => summary(&mut tables, &material)?,
            Query::BestMove(ending) => {
                tables.prepare(&ending.material)?;
                ending.answer(&tables)
            }
        };
        writeln!(output, "{answer}")?;
    }
    Ok(())
}

/// All are read first, so that a wrong one is refused before any work.
fn piped_queries() -> Result<Vec<Query>, Box<dyn Error>> {
    if std::io::stdin().is_terminal() {
        return Ok(Vec::new());
    }
    Ok(Query::read_all(&lines::read(std::io::stdin())?)?)
}

fn summary(tables: &mut Tablebase, material: &Material) -> Result<String, permrank::Error> {
    tables.prepare(material)?;
    let counts = tables.table(material.0.iter().copied()).expect("a prepared ending").counts();
    let positions: u64 = counts.iter().map(|(_, count)| count).sum();
    let moves = |&(verdict, _): &(Verdict, u64)| match verdict {
        Verdict::Win(plies) | Verdict::Loss(plies) => Some(plies.div_ceil(2)),
        Verdict::Draw => None,
    };
    let longest = match counts.iter().filter_map(moves).max() {
        None => "every one is a draw".to_owned(),
        Some(1) => "the longest mate takes 1 move".to_owned(),
        Some(moves) => format!("the longest mate takes {moves} moves"),
    };
    Ok(format!("{material}: {positions} positions up to symmetry; {longest}"))
}
