//! The kernels, written once over the few operations of `lanes`; `x86` and `neon` supply those.

mod compose;
mod lanes;
mod layout;
#[cfg_attr(target_arch = "x86_64", path = "x86/mod.rs")]
#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
mod native;
mod rank;
#[cfg(test)]
mod tests;
mod unrank;

pub(crate) use compose::{Block, SHUFFLES_ARE_FAST, compose, compose_many, list, sift};
pub(crate) use native::{name, rank_many, unrank_many};
pub(crate) use rank::{is_valid, rank};
pub(crate) use unrank::unrank;
