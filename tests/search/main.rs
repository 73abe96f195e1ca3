//! Searches and games.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

#[path = "../common/morris.rs"]
mod morris;
#[allow(dead_code, unused_imports, reason = "the benchmark uses the rest")]
#[path = "../common/rubik/mod.rs"]
mod rubik;

mod checks;
mod cluster;
mod disk;
mod faults;
mod games;
mod generators;
mod graphs;
mod kept;
mod memory;
mod own_loop;
mod pairs;
mod puzzles;
mod rows;
mod tables;
