//! What each move does to the rank of one part.

use super::renumbering::{self, Renumbering};
use crate::base::error::{Cause, Origin, WithOrigin};
use crate::base::invariance::{Step, require_testable};
use crate::base::limits::check_moves;
use crate::base::memory::has_room_for;
use crate::base::packed::{self, Packed, width_for};
use crate::base::threads::ShareTasks;
use crate::base::turning::Turns;
use crate::base::{memory, number, numbering_of};
use alloc::string::String;
use alloc::sync::Arc;
use alloc::{vec, vec::Vec};
use core::fmt;
use permrank_runtime::__solvers::{
    Arithmetic, Grid, Helpers, fail, rank_out_of_range, shared_zeros,
};
use permrank_runtime::{Error, Ranker};

/// The entries that one thread fills at a time.
const TASK: usize = 1 << 13;

/// What a `Fill` gives for a move that does not apply. It stays all ones in any width, as `Packed` needs.
pub(super) const GAP: usize = usize::MAX;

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
    short: Grid,
    /// The first entry for a move that does not apply.
    pub(crate) first_gap: Option<usize>,
    pub(crate) numbering: Arc<str>,
    /// Empty unless it was made on classes.
    pub(crate) renumberings: Arc<[Renumbering]>,
}

/// Gives the entries of the ranks from a first one on, into zeros.
type Fill<'a> = &'a (dyn Fn(usize, &mut [usize]) -> Result<(), Error> + Sync);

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

        let fill = |first: usize, entries: &mut [usize]| {
            let ranks = first..first + entries.len() / moves;
            let objects: Vec<R::Object> = ranks.map(|rank| ranker.unrank(number(rank))).collect();
            let mut moved = objects.clone();
            let mut targets = vec![0.into(); objects.len()];
            for index in 0..moves {
                moved.clone_from_slice(&objects);
                for (place, object) in moved.iter_mut().enumerate() {
                    if !make(object, index) {
                        object.clone_from(&objects[place]);
                        entries[place * moves + index] = GAP;
                    }
                }

                ranker.rank_batch(&moved, &mut targets).map_err(|error| {
                    let from = first + error.index().unwrap_or(0);
                    error.with_origin(Origin::Move { index, from: from as u128 })
                })?;

                // A gap has all ones already, and keeps them.
                for (row, target) in entries.chunks_exact_mut(moves).zip(&targets) {
                    row[index] |= target.to_word() as usize;
                }
            }
            Ok(())
        };
        let table = Self::of(&ranker, moves, &fill)?;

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

    /// The same from ranks: `make(rank, m)` gives the rank after move m, or `None` if it does not apply.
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
        Self::of(&ranker, moves, &|first, entries| {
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

    fn of(ranker: &impl Ranker, moves: usize, fill: Fill<'_>) -> Result<Self, Error> {
        check_moves(moves)?;
        let too_large = || Cause::MoveTableTooLarge { ranks: ranker.count().to_number(), moves };
        let count = ranker.count().to_usize().ok_or_else(too_large)?;
        Self::filled(count, moves, &|| numbering_of(ranker), fill)
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn filled(
        count: usize,
        moves: usize,
        numbering: &dyn Fn() -> String,
        fill: Fill<'_>,
    ) -> Result<Self, Error> {
        let too_large = || Cause::MoveTableTooLarge { ranks: count.to_number(), moves };
        let width = width_for(count.saturating_sub(1) as u64, 16);
        let len = count.checked_mul(moves).ok_or_else(too_large)?;
        let byte_len = len.checked_mul(width / 8).filter(|&bytes| has_room_for(bytes as u128));
        let mut bytes = shared_zeros(byte_len.ok_or_else(too_large)?);

        let ranks = TASK.div_ceil(moves.max(1));
        let helpers = Helpers::when(len >= 1 << 16);
        let unshared = Arc::get_mut(&mut bytes).expect("no other owner yet");
        let tasks = unshared.chunks_mut(ranks * moves.max(1) * (width / 8)).enumerate();
        let gaps = helpers.map(tasks, |(task, bytes)| {
            let mut wide: Vec<usize> =
                memory::zeros(bytes.len() / (width / 8)).ok_or_else(too_large)?;
            fill(task * ranks, &mut wide)?;
            packed::write_all(bytes, width, &wide);

            // Most tables have no gap, and `contains` shows that a vector at a time.
            if !wide.contains(&GAP) {
                return Ok::<_, Error>(None);
            }
            let gap = wide.iter().position(|&entry| entry == GAP);
            Ok(gap.map(|entry| task * ranks * moves + entry))
        })?;

        let first_gap = gaps.into_iter().flatten().next();
        Ok(Self {
            count,
            moves,
            short: if width == 16 {
                Grid::new(count, moves, bytes.clone())
            } else {
                Grid::default()
            },
            entries: Packed::new(len, width, bytes),
            first_gap,
            numbering: numbering().into(),
            renumberings: Arc::default(),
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

    /// Hashes its shape and every entry. Stored distances keep the result, so a change makes them be proved once more.
    #[cfg(feature = "store")]
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn digest(&self) -> u64 {
        use crate::base::scatter::{fingerprint, mixed};

        // Each lane waits only for itself.
        let (blocks, rest) = self.entries.bytes.as_chunks::<64>();
        let mut lanes = [1; 8];
        for block in blocks {
            for (lane, &word) in lanes.iter_mut().zip(block.as_chunks().0) {
                *lane = mixed(*lane ^ u64::from_le_bytes(word));
            }
        }

        let shape = [self.count as u64, self.moves as u64];
        fingerprint(shape.into_iter().chain(lanes).chain(rest.iter().map(|&byte| byte.into())))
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
            .finish_non_exhaustive()
    }
}
