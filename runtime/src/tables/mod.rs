//! Builds the tables that the macros emit, from the same definitions that the rankers run.

pub(crate) mod combination;
mod multiset;
mod perm;
pub(crate) mod shuffles;

use alloc::vec::Vec;
pub use combination::combination_tables;
pub use multiset::multiset_tables;
pub use perm::{PermShape, bit_tables, perm_tables, required_bytes};

/// Values for the constants of a spec trait in `fixed`, by name.
#[derive(Debug, Default)]
pub struct Tables(pub Vec<(&'static str, Constant)>);

#[derive(Debug)]
pub enum Constant {
    Number(usize),
    Numbers(Vec<u32>),
    Bytes(Vec<u8>),
}

impl Tables {
    pub fn bytes(&self) -> usize {
        self.0
            .iter()
            .map(
                |(_, constant)| if let Constant::Bytes(bytes) = constant { bytes.len() } else { 0 },
            )
            .sum()
    }

    fn add(&mut self, name: &'static str, constant: Constant) {
        self.0.push((name, constant));
    }
}
