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
    /// Of the tables that a running program reads, which those named `CONST_…` are not.
    pub fn bytes(&self) -> usize {
        let len = |(name, constant): &(&str, Constant)| match constant {
            Constant::Bytes(bytes) if !name.starts_with("CONST_") => bytes.len(),
            _ => 0,
        };
        self.0.iter().map(len).sum()
    }

    pub(super) fn add(&mut self, name: &'static str, constant: Constant) {
        self.0.push((name, constant));
    }
}
