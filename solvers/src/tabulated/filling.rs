//! Filling a move table, on all threads.

use super::move_table::{Driving, MoveTable};
use crate::base::error::{Cause, Origin, WithOrigin};
use crate::base::limits::check_moves;
use crate::base::memory::{self, has_room_for};
use crate::base::packed::{self, Packed, width_for};
use crate::base::threads::ShareTasks;
use crate::base::{number, numbering_of};
use alloc::string::String;
use alloc::sync::Arc;
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::{Arithmetic, Grid, Helpers, shared_zeros};
use permrank_runtime::{Error, Ranker};

/// The entries that one thread fills at a time.
const TASK: usize = 1 << 13;

/// What a `Fill` gives for a move that does not apply. It stays all ones in any width, as `Packed` needs.
pub(super) const GAP: usize = usize::MAX;

/// A driven move takes two bytes.
pub(crate) const MOST_DRIVEN: usize = 1 << 16;

/// Writes the entries of the ranks from a first one on, into zeros. For a driving table it also writes the driven moves.
type Fill<'a> = &'a (dyn Fn(usize, &mut [usize], &mut [[u8; 2]]) -> Result<(), Error> + Sync);

/// The shape of a new table.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) count: usize,
    pub(crate) moves: usize,
    pub(crate) drives: bool,
}

/// Does the work of a `Fill` by moves on objects. `make` gives the driven move, which is dropped if `driven` is empty.
#[inline(always)]
pub(super) fn fill_from_objects<R: Ranker<Object: Clone>>(
    ranker: &R,
    moves: usize,
    make: impl Fn(&mut R::Object, usize) -> Option<usize>,
    first: usize,
    entries: &mut [usize],
    driven: &mut [[u8; 2]],
) -> Result<(), Error> {
    let ranks = first..first + entries.len() / moves;
    let objects: Vec<R::Object> = ranks.map(|rank| ranker.unrank(number(rank))).collect();
    let mut moved = objects.clone();
    let mut targets = vec![0.into(); objects.len()];
    for index in 0..moves {
        moved.clone_from_slice(&objects);
        for (place, object) in moved.iter_mut().enumerate() {
            match make(object, index) {
                None => {
                    object.clone_from(&objects[place]);
                    entries[place * moves + index] = GAP;
                }
                Some(next @ MOST_DRIVEN..) => {
                    let rank = first + place;
                    return Err(Cause::DrivenPastLimit { index, rank, driven: next }.into());
                }
                Some(next) => {
                    if let Some(entry) = driven.get_mut(place * moves + index) {
                        *entry = (next as u16).to_le_bytes();
                    }
                }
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
}

impl MoveTable {
    pub(super) fn of(
        ranker: &impl Ranker,
        moves: usize,
        drives: bool,
        fill: Fill<'_>,
    ) -> Result<Self, Error> {
        check_moves(moves)?;
        let too_large = || Cause::MoveTableTooLarge { ranks: ranker.count().to_number(), moves };
        let count = ranker.count().to_usize().ok_or_else(too_large)?;
        Self::filled(Shape { count, moves, drives }, &|| numbering_of(ranker), fill)
    }

    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn filled(
        Shape { count, moves, drives }: Shape,
        numbering: &dyn Fn() -> String,
        fill: Fill<'_>,
    ) -> Result<Self, Error> {
        let too_large = || Cause::MoveTableTooLarge { ranks: count.to_number(), moves };
        let width = width_for(count.saturating_sub(1) as u64, 16);
        let len = count.checked_mul(moves).ok_or_else(too_large)?;
        let driven_width = if drives { 16 } else { 0 };
        if !has_room_for(len as u128 * (width + driven_width) as u128 / 8) {
            return Err(too_large().into());
        }
        let mut bytes = shared_zeros(len * (width / 8), memory::touch_pages);
        let mut driven = shared_zeros(len * (driven_width / 8), memory::touch_pages);

        let ranks = TASK.div_ceil(moves.max(1));
        let each = ranks * moves.max(1);
        let [own_bytes, own_driven] =
            [&mut bytes, &mut driven].map(|bytes| Arc::get_mut(bytes).expect("no other owner yet"));
        let mut pieces = own_driven.as_chunks_mut().0.chunks_mut(each);
        let tasks = own_bytes.chunks_mut(each * (width / 8)).enumerate();
        let tasks = tasks.map(|(task, bytes)| (task, bytes, pieces.next().unwrap_or_default()));
        let summaries = Helpers::when(len >= 1 << 16).map(tasks, |(task, bytes, driven)| {
            let mut wide: Vec<usize> =
                memory::zeros(bytes.len() / (width / 8)).ok_or_else(too_large)?;
            fill(task * ranks, &mut wide, driven)?;
            packed::write_all(bytes, width, &wide);
            let greatest = driven.iter().fold(0, |most, &it| most.max(u16::from_le_bytes(it)));

            // Most tables have no gap, and `contains` shows that a vector at a time.
            if !wide.contains(&GAP) {
                return Ok::<_, Error>((None, greatest));
            }
            let gap = wide.iter().position(|&entry| entry == GAP);
            Ok((gap.map(|entry| task * each + entry), greatest))
        })?;

        let first_gap = summaries.iter().find_map(|&(gap, _)| gap);
        let greatest = summaries.iter().map(|&(_, greatest)| greatest.into()).fold(0, usize::max);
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
            driving: drives.then_some(Driving { bytes: driven, greatest }),
        })
    }
}
