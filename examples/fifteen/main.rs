//! Solves the 15-puzzle optimally, by IDA* with the additive pattern databases of Korf and Felner.
//!
//!     cargo run --release --example fifteen -- 14 13 15 7 11 12 9 5 6 0 2 1 4 8 10 3

mod board;
mod cache;
mod cells;
mod database;
mod headings;
mod input;
#[path = "../common/lines.rs"]
mod lines;
#[path = "../common/progress.rs"]
mod progress;
mod rankers;
mod search;
#[cfg(test)]
mod tests;
#[path = "../common/cache.rs"]
mod user_cache;

use board::GOALS;
use database::Database;
use indicatif::{ProgressBar, ProgressStyle};
use input::Puzzle;
use lexopt::Arg;
use rankers::{HandWritten, Permrank, Rankers};
use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

const USAGE: &str = "\
usage: fifteen [OPTIONS] TILE...   one board: 16 numbers, row by row, with 0 or . for the blank
       fifteen [OPTIONS] FILE      one board per line, with an optional id before and length after;
                                   - reads standard input
The moves printed are the blank's.

  --goal blank-first|blank-last
                            0 1 2 ... 15 (the default), or 1 2 ... 15 0
  --databases 6-6-3|7-8     how the tiles are grouped (default 6-6-3; 7-8 takes minutes and 3 GB)
  --cache DIR               where databases are kept (default: permrank-fifteen in the user's cache)
  --ranker permrank|hand    what indexes the databases, to compare the two (default permrank)";

const FILE_RULES: &str = "\
Every board can reach exactly one of the two goals. The same databases serve both.

A file has one board per line, or as four lines of four. Every board is checked before any work starts.
  - An id may stand before the tiles, and a length after them; further columns are ignored. If a
    solution has another length, the program says so and fails.
  - A file may have a line of headings. Sixteen that differ only in a number, such as t0 to t15,
    give the order of the cells. The length is then read from the column whose heading names it.
  - A line with the size, `4` or `4 4`, shows that the file is from another program, whose goal may
    differ. Such a file is read only if you give --goal.
  - Spaces, tabs, commas and semicolons separate, and tiles may be joined as in 1-2-0-3 or 1/2/0/3.
    An empty cell among the tiles is refused. # starts a comment.
  - Titles, quotes and any line ending are fine. The text is UTF-8, or UTF-16 with a byte-order mark.";

type Partition = &'static [&'static [u8]];

const SIX_SIX_THREE: Partition = &[&[4, 5, 8, 9, 12, 13], &[6, 7, 10, 11, 14, 15], &[1, 2, 3]];
const SEVEN_EIGHT: Partition = &[&[1, 2, 3, 4, 5, 6, 7], &[8, 9, 10, 11, 12, 13, 14, 15]];

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("fifteen: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let mut partition = SIX_SIX_THREE;
    let mut cache = user_cache::folder("permrank-fifteen");
    let mut by_hand = false;
    let mut words = Vec::new();
    let mut goal = None;
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("databases") => {
                partition = choose(
                    &mut parser,
                    "databases",
                    [("6-6-3", SIX_SIX_THREE), ("7-8", SEVEN_EIGHT)],
                )?
            }
            Arg::Long("ranker") => {
                by_hand = choose(&mut parser, "ranker", [("permrank", false), ("hand", true)])?
            }
            Arg::Long("goal") => goal = Some(choose(&mut parser, "goal", GOALS)?),
            Arg::Long("cache") => cache = parser.value()?.into(),
            Arg::Long("help") | Arg::Short('h') => {
                return Ok(writeln!(std::io::stdout(), "{USAGE}\n\n{FILE_RULES}")?);
            }
            Arg::Short('0'..='9') => {
                return Err("a tile cannot be negative: tiles are 0 to 15".into());
            }
            Arg::Value(word) => words.push(PathBuf::from(word)),
            _ => return Err(format!("{}\n{USAGE}", argument.unexpected()).into()),
        }
    }

    let line = words.iter().map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    let puzzles = match &words[..] {
        [] => return Err(format!("no board is given\n{USAGE}").into()),
        [file] if file.exists() || headings::is_title(&line) => {
            input::read_file(file, goal).map_err(|error| format!("{}: {error}", file.display()))?
        }
        _ => vec![input::read_board(&line, goal.unwrap_or_default())?],
    };

    writeln!(std::io::stdout(), "goal: {}\n", goal.unwrap_or_default())?;
    if by_hand {
        solve_all::<HandWritten>(&puzzles, partition, &cache)
    } else {
        solve_all::<Permrank>(&puzzles, partition, &cache)
    }
}

fn choose<T>(
    parser: &mut lexopt::Parser,
    option: &str,
    choices: [(&str, T); 2],
) -> Result<T, Box<dyn Error>> {
    let value = parser.value()?;
    let message =
        format!("--{option} takes {} or {}, not {}", choices[0].0, choices[1].0, value.display());
    Ok(choices.into_iter().find(|choice| value == choice.0).ok_or(message)?.1)
}

/// Hidden unless standard error is a terminal.
fn progress_bar(len: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("solving {wide_bar} {percent:>3}% {elapsed} {msg}")
        .expect("a valid template");
    ProgressBar::new(len as u64).with_style(style)
}

fn solve_all<R: Rankers>(
    puzzles: &[Puzzle],
    partition: Partition,
    cache: &Path,
) -> Result<(), Box<dyn Error>> {
    let start = Instant::now();
    let databases: Vec<Database> = partition
        .iter()
        .map(|tiles| cache::load_or_build(cache, tiles))
        .collect::<Result<_, _>>()?;
    let preparing = start.elapsed();
    let start = Instant::now();

    let bar = progress_bar(puzzles.len());
    bar.enable_steady_tick(Duration::from_millis(200));
    let mut moves = 0;
    let mut nodes = 0;
    let mut unexpected = Vec::new();
    for Puzzle { name, board, length } in puzzles {
        let solution = search::solve::<R>(board, &databases, |bound| {
            bar.set_message(format!("trying {bound} moves"))
        });
        let heading = name.as_ref().map_or(String::new(), |name| format!("{name}\n"));
        let report = format!(
            "{heading}{board}length: {}\nnodes: {}\nmoves: {}\n",
            solution.moves.len(),
            solution.nodes,
            solution.moves
        );
        bar.suspend(|| writeln!(std::io::stdout(), "{report}"))?;
        bar.inc(1);
        moves += solution.moves.len();
        nodes += solution.nodes;
        if let Some(length) = length.filter(|&length| length != solution.moves.len()) {
            unexpected.push(format!(
                "{} takes {} moves, but {length} is given",
                name.as_deref().unwrap_or("the board"),
                solution.moves.len()
            ));
        }
    }
    bar.finish_and_clear();

    writeln!(std::io::stdout(), "total: {} solved, {moves} moves, {nodes} nodes", puzzles.len())?;
    let memory = peak_megabytes().map_or(String::new(), |peak| format!(", peak memory {peak} MB"));
    eprintln!(
        "databases {:.3} s, search {:.3} s{memory}",
        preparing.as_secs_f64(),
        start.elapsed().as_secs_f64()
    );
    if unexpected.is_empty() { Ok(()) } else { Err(unexpected.join("; ").into()) }
}

/// Where the system reports it, as Linux does.
fn peak_megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: u64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024 / 1_000_000)
}
