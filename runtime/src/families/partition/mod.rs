//! Partitions of a set, and of an integer.

pub(crate) mod integers;
pub(crate) mod sets;
