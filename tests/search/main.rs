//! Breadth-first search.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod faults;
mod puzzles;
