//! Builds and keeps the tables of chess endings with up to four men and no pawns, and answers from them.
//!
//!     cargo run --release --example endgame -- "8/8/8/8/4k3/8/8/R3K3 w - - 0 1"
//!     cargo run --release --example endgame -- KQvKR

#[path = "../common/cache.rs"]
mod cache;
mod chess;
mod material;
mod plies;
mod probe;
#[path = "../common/progress.rs"]
mod progress;
mod rules;
mod tablebase;
#[cfg(test)]
mod tests;

use lexopt::{Arg, ValueExt};
use material::Material;
use permrank::Verdict;
use probe::Ending;
use std::error::Error;
use std::io::Write;
use std::process::ExitCode;
use tablebase::Tablebase;

const USAGE: &str = "\
usage: endgame [OPTIONS]          builds KQvK and KRvK, and prints their longest mates
       endgame [OPTIONS] ENDING   does that for one ending, such as KQvKR
       endgame [OPTIONS] FEN      prints the moves to mate and a best move

An ending has up to four men, and no pawns.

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

    let mut tables = Tablebase::kept_in(&folder);
    tables.is_checked = is_checked;
    let names = match &fields[..] {
        [] => vec!["KQvK", "KRvK"],
        [name] if !name.contains('/') && name.starts_with(char::is_alphabetic) => {
            vec![name.as_str()]
        }
        _ => {
            let ending = Ending::from_fen(&fields.join(" "))?;
            tables.prepare(&ending.material)?;
            return Ok(writeln!(output, "{}", ending.answer(&tables))?);
        }
    };

    for name in names {
        writeln!(output, "{}", summary(&mut tables, &Material::named(name)?)?)?;
    }
    Ok(())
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
