//! Counts the stacks of n pancakes at each number of flips from sorted, by breadth-first search.
//!
//!     cargo run --release --example pancake -- 12
//!     cargo run --release --example pancake -- 13 --folder stacks --memory 200MB

#[path = "common/counts.rs"]
mod counts;
#[path = "common/progress.rs"]
mod progress;

use lexopt::{Arg, ValueExt};
use permrank::{PermOrder, Permutations, Search, StoreError};
use std::path::PathBuf;
use std::process::ExitCode;

/// The ranks of more do not fit `u64`.
const MOST_PANCAKES: usize = 20;
const DEFAULT_MEMORY: usize = 1_000_000_000;

const USAGE: &str = "usage: pancake [N] [--folder FOLDER [--memory SIZE]]

  N         the number of pancakes, from 1 to 20; by default 10
  --folder  search from files in this folder; the same command goes on with a search that was killed
  --memory  the memory for that search, such as 200MB or 4GiB; by default 1GB";

/// A folder, and the bytes of memory that a search in it may take.
type Disk = (PathBuf, usize);

/// A stack lists the position of each pancake, from the top. So a flip reverses the first positions.
fn stacks_by_distance(pancakes: usize, disk: Option<Disk>) -> Result<Vec<u64>, StoreError> {
    let flip = |lifted: usize| (0..lifted).rev().chain(lifted..pancakes).collect();
    let flips: Vec<Vec<usize>> = (2..=pancakes).map(flip).collect();
    let stacks = Permutations::<u64>::new(pancakes, PermOrder::Lex)?;
    let sorted = [stacks.unrank(0)];
    let search = Search::on_generators(stacks, &flips)?.on_progress(progress::bar("distance"));
    match disk {
        Some((folder, bytes)) => search.on_disk(folder, bytes).counts(&sorted),
        None => Ok(search.counts(&sorted)?),
    }
}

/// Gives `None` if the user asks for help.
fn read_arguments(
    mut parser: lexopt::Parser,
) -> Result<Option<(usize, Option<Disk>)>, lexopt::Error> {
    let mut pancakes = None;
    let mut folder = None;
    let mut memory = None;
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("folder") => folder = Some(parser.value()?.into()),
            Arg::Long("memory") => {
                let bytes = parser.value()?.parse_with(|size| parse_size::parse_size(size))?;
                memory = Some(bytes.try_into().unwrap_or(usize::MAX));
            }
            Arg::Long("help") | Arg::Short('h') => return Ok(None),
            Arg::Value(number) if pancakes.is_none() => pancakes = Some(number.parse()?),
            _ => return Err(argument.unexpected()),
        }
    }

    let pancakes = pancakes.unwrap_or(10);
    if !(1..=MOST_PANCAKES).contains(&pancakes) {
        return Err(
            format!("there must be from 1 to {MOST_PANCAKES} pancakes, not {pancakes}").into()
        );
    }
    if memory.is_some() && folder.is_none() {
        return Err("--memory needs --folder".into());
    }
    Ok(Some((pancakes, folder.map(|folder| (folder, memory.unwrap_or(DEFAULT_MEMORY))))))
}

fn main() -> ExitCode {
    match read_arguments(lexopt::Parser::from_env()) {
        Ok(Some((pancakes, disk))) => match stacks_by_distance(pancakes, disk) {
            Ok(counts) => counts::print("stacks", &counts),
            Err(error) => {
                eprintln!("pancake: {error}");
                return ExitCode::FAILURE;
            }
        },
        Ok(None) => println!("{USAGE}"),
        Err(error) => {
            eprintln!("pancake: {error}\n{USAGE}");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

/// OEIS A092113.
#[test]
fn seven_pancakes() {
    assert_eq!(stacks_by_distance(7, None).unwrap(), [1, 6, 30, 149, 543, 1357, 1903, 1016, 35]);
}

#[test]
fn the_options_are_read() {
    let read = |line: &str| read_arguments(lexopt::Parser::from_args(line.split(' ')));
    let disk = |bytes: usize| Some(("here".into(), bytes));
    assert_eq!(read("--memory 200MB 13 --folder here").unwrap(), Some((13, disk(200_000_000))));
    assert_eq!(read("--folder=here --memory=1.5MiB").unwrap(), Some((10, disk(3 << 19))));
    for line in ["0", "21", "7 8", "--memory 1GB", "--folder here --memory lots", "--folder"] {
        assert!(read(line).is_err(), "{line}");
    }
}
