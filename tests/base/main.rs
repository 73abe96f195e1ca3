//! Counting.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod counting;
