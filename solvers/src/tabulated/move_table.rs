//! What each move does to the rank of one part.

use super::filling::{GAP, fill_from_objects};
use super::renumbering::{self, Renumbering};
use crate::base::error::{Cause, Origin, WithOrigin};
use crate::base::invariance::{Step, require_testable};
use crate::base::packed::{Packed, width_for};
use crate::base::turning::Turns;
use crate::base::{memory, number};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use permrank_runtime::__solvers::{Arithmetic, Grid, fail, rank_out_of_range};
use permrank_runtime::{Error, RankInt, Ranker};

/// The rank after each move, for every rank of one part of a state. Cloning is cheap.
///
/// [`Search::on_tables`](crate::Search::on_tables) searches with one table for each part, and ranks
/// nothing. A table may hold symmetries instead of moves, for [`Classes::on_tables`](crate::Classes::on_tables).
///
/// ```
/// use permrank::{MoveTable, Perm};
///
/// let flips = MoveTable::new(Perm::<4>::new(), 3, |stack, flip| {
///     stack[..flip + 2].reverse();
///     true
/// })?;
/// assert_eq!(flips.after(0, 2), Some(23));
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// An entry takes two bytes for up to 65,535 ranks, and then four or eight. Needs the feature `std`.
#[derive(Clone)]
#[doc(alias = "TransitionTable")]
pub struct MoveTable {
    pub(crate) count: usize,
    pub(crate) moves: usize,
    /// A rank's moves stand together.
    pub(crate) entries: Packed<Arc<[u8]>>,
    /// The same entries if they have two bytes, and otherwise empty. A search that waits for memory overlaps fewer misses
    /// with each instruction that a move takes, so the usual width is read as an array is.
    pub(super) short: Grid,
    /// The first entry for a move that does not apply.
    pub(crate) first_gap: Option<usize>,
    pub(crate) numbering: Arc<str>,
    /// Empty unless it was made on classes.
    pub(crate) renumberings: Arc<[Renumbering]>,
    pub(crate) driving: Option<Driving>,
}

/// The moves that a driving table names for the next table.
#[derive(Clone)]
pub(crate) struct Driving {
    /// Two little-endian bytes for each entry. They are 0 where the move does not apply.
    pub(super) bytes: Arc<[u8]>,
    pub(crate) greatest: usize,
}

impl Driving {
    #[inline(always)]
    fn moves(&self) -> &[[u8; 2]] {
        self.bytes.as_chunks().0
    }
}

impl MoveTable {
    /// Makes each move on each object. `make(object, m)` makes move m in place, or returns `false` if it
    /// does not apply, as in [`Search::new`](crate::Search::new).
    ///
    /// On [`Classes`](crate::Classes) it holds the moves of each class's least member, and tests them against those of every
    /// other member. To find paths, make it on the ranker inside the classes.
    ///
    /// # Errors
    /// If the table does not fit in memory, a move makes an invalid object, a symmetry does not turn moves into
    /// moves, or a `#[rank(skip)]` field holds data.
    pub fn new<R>(
        ranker: R,
        moves: usize,
        make: impl Fn(&mut R::Object, usize) -> bool + Sync,
    ) -> Result<Self, Error>
    where
        R: Ranker<Object: Clone> + Sync,
    {
        require_testable(&ranker)?;

        let table = Self::of(&ranker, moves, false, &|first, entries, _| {
            let make = |object: &mut R::Object, index| make(object, index).then_some(0);
            fill_from_objects(&ranker, moves, make, first, entries, &mut [])
        })?;

        let steps = |rank: u128, symmetry: Option<usize>, steps: &mut Vec<Step>| {
            let object = ranker.member_at(R::Rank::from_word(rank), symmetry)?;
            for index in 0..moves {
                let mut moved = object.clone();
                if make(&mut moved, index) {
                    let blame =
                        |error: Error| error.with_origin(Origin::Move { index, from: rank });
                    let target = ranker.try_rank(&moved).map_err(blame)?.to_word();
                    Step { target, cost: 1, index }.push_to(steps)?;
                }
            }
            Ok(())
        };
        let renumberings =
            renumbering::find_all(&steps, table.count, ranker.symmetry_count(), moves)?;
        Ok(Self { renumberings: renumberings.into(), ..table })
    }

    /// Makes a table that also names the move of the next part. `make(object, m)` makes move m in place and returns the
    /// *driven* move, or `None` if move m does not apply.
    ///
    /// In [`Search::on_tables`](crate::Search::on_tables), the table after this one makes the driven move in place of
    /// the search's own. Use it where what a move does to one part depends on the part before.
    ///
    /// ```
    /// use permrank::{MoveTable, Rank, Search};
    ///
    /// // A counter of two bytes. The low byte stands first, and tells the high byte whether to carry.
    /// let low = MoveTable::driving(u8::ranker(), 1, |low, _| {
    ///     *low = low.wrapping_add(1);
    ///     Some(usize::from(*low == 0))
    /// })?;
    /// let high = MoveTable::on_ranks(u8::ranker(), 2, |high, carry| Some((high + carry as u64) % 256))?;
    /// assert_eq!([low.driven(7, 0), low.driven(255, 0)], [Some(0), Some(1)]);
    ///
    /// let search = Search::on_tables(<(u8, u8)>::ranker(), &[&low, &high])?;
    /// assert_eq!(search.distances(&[(0, 0)])?.get(&(4, 1)), Some(260));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// Each entry takes two bytes more than in another table.
    ///
    /// # Errors
    /// Where [`new`](Self::new) gives one. Also if a driven move is past 65,535, or the ranker has [`Classes`](crate::Classes).
    pub fn driving<R>(
        ranker: R,
        moves: usize,
        make: impl Fn(&mut R::Object, usize) -> Option<usize> + Sync,
    ) -> Result<Self, Error>
    where
        R: Ranker<Object: Clone> + Sync,
    {
        if ranker.symmetry_count() > 0 {
            return Err(Cause::DrivingOnClasses.into());
        }
        require_testable(&ranker)?;
        Self::of(&ranker, moves, true, &|first, entries, driven| {
            fill_from_objects(&ranker, moves, &make, first, entries, driven)
        })
    }

    /// Does what [`new`](Self::new) does, from ranks: `make(rank, m)` gives the rank after move m, or `None` if it does not apply.
    ///
    /// ```
    /// use permrank::{MoveTable, Rank};
    ///
    /// let dial = MoveTable::on_ranks(u8::ranker(), 1, |rank, _| (rank < 255).then_some(rank + 1))?;
    /// assert_eq!([dial.after(7, 0), dial.after(255, 0)], [Some(8), None]);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the table does not fit in memory, or a move gives a rank that is not below the count.
    pub fn on_ranks<R: Ranker>(
        ranker: R,
        moves: usize,
        make: impl Fn(R::Rank, usize) -> Option<R::Rank> + Sync,
    ) -> Result<Self, Error> {
        let count = ranker.count();
        Self::of(&ranker, moves, false, &|first, entries, _| {
            for (rank, row) in (first..).zip(entries.chunks_exact_mut(moves)) {
                for (index, entry) in row.iter_mut().enumerate() {
                    *entry = match make(number(rank), index) {
                        None => GAP,
                        Some(target) if target < count => target.to_word() as usize,
                        Some(target) => {
                            let origin = Origin::Move { index, from: rank as u128 };
                            return Err(
                                rank_out_of_range(target, count.clone()).with_origin(origin)
                            );
                        }
                    };
                }
            }
            Ok(())
        })
    }

    /// The rank after move number `index`, or `None` if that move does not apply.
    ///
    /// # Panics
    /// If `rank` is not below the ranker's count, or `index` is not below the number of moves.
    #[inline(always)]
    #[must_use]
    #[track_caller]
    pub fn after(&self, rank: usize, index: usize) -> Option<usize> {
        match self.short.get(rank, index) {
            Some(entry) => (entry != u16::MAX).then_some(entry.into()),
            None => self.after_in_any_width(rank, index),
        }
    }

    /// Gives the move that the next part makes when this one makes move number `index`. It is `None` if that move does not
    /// apply, or if the table was not made by [`driving`](Self::driving).
    ///
    /// # Panics
    /// If `rank` is not below the ranker's count, or `index` is not below the number of moves.
    #[inline(always)]
    #[must_use]
    #[track_caller]
    pub fn driven(&self, rank: usize, index: usize) -> Option<usize> {
        self.after(rank, index)?;
        self.driven_entry(rank, index)
    }

    /// Copies the table into plain arrays, one for each rank, with a `T` for each of the `MOVES` moves. Where a move does not
    /// apply, the entry is the greatest `T`.
    ///
    /// This is the fastest form for a loop of your own, since the compiler then knows the width and the number of moves.
    /// For a driving table it has the ranks, and [`driven`](Self::driven) gives the driven moves.
    ///
    /// ```
    /// use permrank::{MoveTable, Rank};
    ///
    /// let steps = MoveTable::on_ranks(bool::ranker(), 2, |rank, is_up| [rank.checked_sub(1), Some(1)][is_up])?;
    /// assert_eq!(steps.to_arrays::<u8, 2>()?, [[u8::MAX, 1], [0, 1]]);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `MOVES` is not the number of moves, the ranker's count does not fit `T`, or the arrays do not fit in memory.
    pub fn to_arrays<T: RankInt + Copy, const MOVES: usize>(
        &self,
    ) -> Result<Vec<[T; MOVES]>, Error> {
        let &Self { count, moves, .. } = self;
        if MOVES != moves {
            return Err(Cause::ArraysOfOtherLength { moves, len: MOVES }.into());
        }
        // The count must fit, and not only each rank, so that no rank looks like a move that does not apply.
        if T::LARGEST.is_some_and(|largest| count as u128 > largest) {
            let bits = width_for(count as u64 - 1, 16);
            return Err(Cause::ArraysTooNarrow { count, rank_type: T::NAME, bits }.into());
        }

        let too_large = Cause::MoveTableTooLarge { ranks: count.to_number(), moves };
        let mut arrays = memory::filled(count, [T::from(0); MOVES]).ok_or(too_large)?;
        self.entries.zip_from(0, arrays.as_flattened_mut(), |target, entry| {
            *target = T::from_word(entry.map_or(u128::MAX, u128::from));
        });
        Ok(arrays)
    }

    /// Inline, it would take registers from a loop on short tables. Wider tables miss the cache, which costs more than a call.
    #[cold]
    #[inline(never)]
    #[track_caller]
    fn after_in_any_width(&self, rank: usize, index: usize) -> Option<usize> {
        if rank >= self.count {
            fail(rank_out_of_range(rank, self.count));
        } else if index >= self.moves {
            fail(Cause::NoSuch { what: "move", index, len: self.moves });
        }
        self.entry(rank, index)
    }

    #[inline(always)]
    pub(crate) fn entry(&self, rank: usize, index: usize) -> Option<usize> {
        self.entries.get(rank * self.moves + index).map(|entry| entry as usize)
    }

    /// Gives `None` only if the table drives no other.
    #[inline(always)]
    pub(crate) fn driven_entry(&self, rank: usize, index: usize) -> Option<usize> {
        Some(u16::from_le_bytes(self.driving.as_ref()?.moves()[rank * self.moves + index]).into())
    }

    /// Gives the driven move for each move from this rank, if the table drives another.
    #[inline(always)]
    pub(crate) fn driven_row(&self, rank: usize) -> Option<impl Iterator<Item = u16>> {
        let row = &self.driving.as_ref()?.moves()[rank * self.moves..][..self.moves];
        Some(row.iter().map(|&driven| u16::from_le_bytes(driven)))
    }

    /// Hashes its shape and every entry. Stored distances keep the result, so a change makes them be proved once more.
    #[cfg(feature = "store")]
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn digest(&self) -> u64 {
        use crate::base::scatter::{fingerprint, words_of};

        let shape = [self.count as u64, self.moves as u64];
        let driven = self.driving.iter().flat_map(|driving| words_of(&driving.bytes));
        fingerprint(shape.into_iter().chain(words_of(&self.entries.bytes)).chain(driven))
    }

    /// Gives `f` an item for each move, with the entry of this rank.
    #[inline(always)]
    pub(crate) fn zip_row<T>(&self, rank: usize, items: &mut [T], f: impl Fn(&mut T, Option<u64>)) {
        debug_assert_eq!(items.len(), self.moves);
        self.entries.zip_from(rank * self.moves, items, f);
    }
}

impl fmt::Debug for MoveTable {
    #[cfg_attr(debug_assertions, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MoveTable")
            .field("numbering", &self.numbering)
            .field("moves", &self.moves)
            .field("driving", &self.driving.is_some())
            .finish_non_exhaustive()
    }
}
