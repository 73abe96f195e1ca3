//! Each family against its oracle.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod combination;
mod composition;
mod generators;
mod lectures;
mod masks;
mod mixed_radix;
mod multiset;
mod partition;
mod permutation;
mod short;
mod sparse;
mod subset;
mod words;
