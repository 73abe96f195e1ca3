//! What moves and symmetries do to the places of a row.
//!
//! Each list has one more place than a row has. A move that does not apply leads there, and nothing leads away.

use super::Row;
use crate::base::memory::reserved;
use crate::reduced::numbering::Numbering;
use crate::reduced::sets;
use crate::tabulated::parts::Parts;
use alloc::{vec, vec::Vec};
use permrank_runtime::RankInt;

/// The most entries for the symmetries, and for all folds.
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
    folds: Vec<Option<Fold<P>>>,
}

/// A row that has symmetries of its own has one state for each class of places.
pub(super) struct Fold<P> {
    pub(super) class_of: Vec<P>,
    pub(super) least: Vec<P>,
}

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
        let (len, after_moves) = (trailing.count as usize, columns(trailing, moves)?);
        let mut places =
            Self { len, moves, after_moves, after_symmetries: Vec::new(), folds: Vec::new() };
        let Some(Numbering { all, blocks, tables: Some(tables), .. }) = classes else {
            return Some(places);
        };
        (all.len() <= MOST_ENTRIES / len).then_some(())?;
        places.after_symmetries = columns(&tables.trailing, all.len())?;
        let mut room = MOST_ENTRIES / len;
        for block in blocks.least.iter().filter(|block| block.is_symmetric()) {
            let own = block.stabiliser;
            let number = sets::number_among_larger(own);
            if places.folds.len() <= number {
                places.folds.resize_with(number + 1, || None);
            }
            if places.folds[number].is_none() {
                room = room.checked_sub(1)?;
                places.folds[number] = Some(places.fold(blocks.sets.members(own)));
            }
        }
        Some(places)
    }

    fn fold(&self, own: &[u16]) -> Fold<P> {
        let mut fold = Fold { class_of: vec![P::NONE; self.len + 1], least: Vec::new() };
        for place in 0..self.len {
            if fold.class_of[place] == P::NONE {
                for &symmetry in own {
                    let image = self.after_symmetry(symmetry.into())[place];
                    fold.class_of[image.index()] = P::of(fold.least.len());
                }
                fold.least.push(P::of(place));
            }
        }
        fold.class_of[self.len] = P::of(fold.least.len());
        fold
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
    pub(super) fn fold_of(&self, row: Row) -> Option<&Fold<P>> {
        self.folds[sets::number_among_larger(row.own?)].as_ref()
    }
}
