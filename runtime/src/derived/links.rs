//! What a field may ask of an earlier one, whose attributes the derive cannot see if it is in another type.
//!
//! A path is a list of field names, each as a hash.

use crate::base::description::{is_format_1, name_hash};
use crate::ranker::area::Area;
use core::fmt::{self, Formatter};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    /// The mask of the cells that the field takes or avoids.
    Cells,
    /// 1 if it is odd. `None` where the field's plain values give the answer.
    Parity,
}

/// A field of a derived struct or of a tuple.
pub struct Part {
    pub name: u64,
    /// Its position among the ranked fields of a derived struct.
    pub position: Option<usize>,
    pub area: Option<Area>,
    pub parts: &'static [Part],
}

impl Part {
    /// A tuple answers no question, so `area_at` does not look within one.
    #[inline]
    pub(super) const fn of_tuple(index: &str, parts: &'static [Self]) -> Self {
        Self { name: name_hash(index), position: None, area: None, parts }
    }
}

#[inline]
pub const fn area_at(mut parts: &[Part], path: &[u64]) -> Option<Area> {
    while let ([part, others @ ..], [name, rest @ ..]) = (parts, path) {
        if part.name == *name && part.position.is_some() {
            return if rest.is_empty() { part.area } else { area_at(part.parts, rest) };
        }
        parts = others;
    }
    None
}

/// Describes the path of a link, which starts among `parts`. A numbered field is written as its position
/// among the ranked ones, since skipped fields are left out of a description. Format 1 wrote the number.
#[inline]
pub fn describe_path(f: &mut Formatter<'_>, mut parts: &[Part], path: &[&str]) -> fmt::Result {
    for (step, &name) in path.iter().enumerate() {
        let part = parts.iter().find(|part| part.name == name_hash(name));
        f.write_str(if step == 0 { "" } else { "." })?;
        match name.parse::<usize>() {
            Err(_) => write!(f, "`{name}`")?,
            Ok(number) if is_format_1(f) => write!(f, "{number}")?,
            Ok(number) => write!(f, "#{}", part.and_then(|part| part.position).unwrap_or(number))?,
        }
        parts = part.map_or(&[], |part| part.parts);
    }
    Ok(())
}
