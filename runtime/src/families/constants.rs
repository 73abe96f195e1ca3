//! The form in which families hand their tables to the macros.

use alloc::vec::Vec;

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

    pub(super) fn add(&mut self, name: &'static str, constant: Constant) {
        self.0.push((name, constant));
    }
}
