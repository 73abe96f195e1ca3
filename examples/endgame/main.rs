//! Builds and keeps the chess tables of king and queen, and of king and rook, against king, and answers from them.
//!
//!     cargo run --release --example endgame -- "8/8/8/8/4k3/8/8/R3K3 w - - 0 1"

#[path = "../common/cache.rs"]
mod cache;
mod position;
mod probe;
mod tablebase;
#[cfg(test)]
mod tests;

use lexopt::{Arg, ValueExt};
use position::Piece;
use probe::Ending;
use std::error::Error;
use std::io::Write;
use std::process::ExitCode;
use tablebase::{Tablebase, name_of};

const USAGE: &str = "\
usage: endgame [--cache DIR]       builds both tables, and prints their longest mates
       endgame [--cache DIR] FEN   prints the moves to mate and a best move

Tables are kept in DIR, or else in permrank-endgame in the user's cache.";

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
    let (mut folder, mut fields) = (cache::folder("permrank-endgame"), Vec::new());
    let (mut parser, mut output) = (lexopt::Parser::from_env(), std::io::stdout());
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("cache") => folder = parser.value()?.into(),
            Arg::Long("help") | Arg::Short('h') => return Ok(writeln!(output, "{USAGE}")?),
            Arg::Value(field) => fields.push(field.string()?),
            _ => return Err(format!("{}\n{USAGE}", argument.unexpected()).into()),
        }
    }
    if !fields.is_empty() {
        let ending = Ending::from_fen(&fields.join(" "))?;
        return Ok(writeln!(
            output,
            "{}",
            ending.answer(&Tablebase::load_or_build(ending.piece, &folder)?)
        )?);
    }
    for piece in [Piece::Queen, Piece::Rook] {
        let table = Tablebase::load_or_build(piece, &folder)?;
        let (name, positions, longest) = (name_of(piece), table.positions(), table.longest_mate());
        writeln!(
            output,
            "{name}: {positions} positions up to symmetry; the longest mate takes {longest} moves"
        )?;
    }
    Ok(())
}
