//! What moves and symmetries do to the places of a row.
//!
//! Each list has one more place than a row has. A move that does not apply leads there, and nothing leads away.

use super::Row;
use crate::base::memory::reserved;
use crate::reduced::numbering::Numbering;
use crate::reduced::{Symmetry, sets};
use crate::tabulated::parts::Parts;
use alloc::{vec, vec::Vec};
use permrank_runtime::RankInt;

/// The most entries for the symmetries, and for the orbits under all stabilisers.
const MOST_ENTRIES: usize = 1 << 25;

/// A place in the narrowest type that serves, since the lists must fit the cache.
pub(super) trait Place: Copy + Eq + Send + Sync {
    const NONE: Self;
    fn of(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! places {
    ($($word:ident)*) => {$(
        impl Place for $word {
            const NONE: Self = $word::MAX;

            #[inline(always)]
            fn of(index: usize) -> Self {
                index as $word
            }

            #[inline(always)]
            fn index(self) -> usize {
                self as usize
            }
        }
    )*};
}
places!(u16 u32);

pub(super) struct Places<P> {
    pub(super) len: usize,
    pub(super) moves: usize,
    after_moves: Vec<P>,
    after_symmetries: Vec<P>,
    /// By the number of a set among the larger ones.
    orbits: Vec<Option<Orbits<P>>>,
}

/// The orbits of the places under one stabiliser. They are the states of a row that has it.
pub(super) struct Orbits<P> {
    pub(super) orbit_of: Vec<P>,
    /// The least place of each.
    pub(super) least: Vec<P>,
}

/// For each of `count` moves or symmetries in turn, where it takes every place.
fn columns<P: Place>(parts: &Parts, count: usize) -> Option<Vec<P>> {
    let mut columns = reserved((parts.count as usize + 1).checked_mul(count)?)?;
    for index in 0..count {
        let after = (0..parts.count).map(|place| parts.after(place, index).unwrap_or(parts.count));
        columns.extend(after.chain([parts.count]).map(|place| P::of(place as usize)));
    }
    Some(columns)
}

impl<P: Place> Places<P> {
    /// `None` if they would be too large.
    pub(super) fn new<N: RankInt>(
        trailing: &Parts,
        moves: usize,
        classes: Option<&Numbering<N>>,
    ) -> Option<Self> {
        let len = trailing.count as usize;
        let after_moves = columns(trailing, moves)?;
        let mut places =
            Self { len, moves, after_moves, after_symmetries: Vec::new(), orbits: Vec::new() };
        let Some(Numbering { all, blocks, tables: Some(tables), .. }) = classes else {
            return Some(places);
        };

        if all.len() > MOST_ENTRIES / len {
            return None;
        }
        places.after_symmetries = columns(&tables.trailing, all.len())?;

        let mut room = MOST_ENTRIES / len;
        for block in blocks.least.iter().filter(|block| block.is_symmetric()) {
            let number = sets::number_among_larger(block.stabiliser);
            if places.orbits.len() <= number {
                places.orbits.resize_with(number + 1, || None);
            }
            if places.orbits[number].is_none() {
                room = room.checked_sub(1)?;
                places.orbits[number] =
                    Some(places.orbits_under(blocks.sets.members(block.stabiliser)));
            }
        }
        Some(places)
    }

    fn orbits_under(&self, stabiliser: &[Symmetry]) -> Orbits<P> {
        let mut orbit_of = vec![P::NONE; self.len + 1];
        let mut least = Vec::new();
        for place in 0..self.len {
            if orbit_of[place] == P::NONE {
                for &symmetry in stabiliser {
                    let image = self.after_symmetry(symmetry.into())[place];
                    orbit_of[image.index()] = P::of(least.len());
                }
                least.push(P::of(place));
            }
        }

        orbit_of[self.len] = P::of(least.len());
        Orbits { orbit_of, least }
    }

    #[inline]
    pub(super) fn after_move(&self, index: usize) -> &[P] {
        &self.after_moves[index * (self.len + 1)..][..self.len + 1]
    }

    #[inline]
    pub(super) fn after_symmetry(&self, symmetry: usize) -> &[P] {
        &self.after_symmetries[symmetry * (self.len + 1)..][..self.len + 1]
    }

    #[inline]
    pub(super) fn orbits_of(&self, row: Row) -> Option<&Orbits<P>> {
        self.orbits[sets::number_among_larger(row.stabiliser?)].as_ref()
    }
}
