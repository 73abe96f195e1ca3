//! Values indexed by rank.

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod dense;
mod descriptions;
mod lookup;
mod numberings;
mod rank_map;
mod saving;
mod serde;
mod storage;
mod store;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod system;
