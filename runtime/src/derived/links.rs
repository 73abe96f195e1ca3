//! What a field may ask of an earlier one, whose attributes the derive cannot see if it is in another type.
//!
//! A path is a list of field names, each as a hash.

use crate::ranker::area::Area;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    /// The mask of the cells that the field takes or avoids.
    Cells,
    /// 1 if it is odd. `None` where the field's plain values give the answer.
    Parity,
}

/// A field of a derived struct.
pub struct Part {
    pub name: u64,
    pub area: Option<Area>,
    pub parts: &'static [Part],
}

pub const fn area_at(mut parts: &[Part], path: &[u64]) -> Option<Area> {
    while let ([part, others @ ..], [name, rest @ ..]) = (parts, path) {
        if part.name == *name {
            return if rest.is_empty() { part.area } else { area_at(part.parts, rest) };
        }
        parts = others;
    }
    None
}
