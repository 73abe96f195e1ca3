//! Counting, and the layers of the source.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod counting;
mod front_page;
mod layers;
