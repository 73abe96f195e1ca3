//! Searches that take memory only for the states that they reach.

pub(super) mod dijkstra;
pub(super) mod seen;
pub(super) mod waves;

use crate::base::scatter::mixed;

#[inline(always)]
fn hash(word: u128) -> u64 {
    mixed(word as u64 ^ ((word >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15))
}
