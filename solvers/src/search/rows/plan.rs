//! Cutting move tables into those that make the rows and those that make the places.

use super::places::Places;
use super::routes::{Plain, RowMap};
use crate::base::memory::has_room_for;
use crate::reduced::numbering::Numbering;
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::{Parts, any_drives, column_of, count_of, tables_before};
use alloc::{boxed::Box, vec, vec::Vec};
use permrank_runtime::RankInt;

/// A shorter row does not repay looking its moves up, and a longer one outgrows the cache.
const SHORTEST: u128 = 24;
const IDEAL: u128 = 1 << 11;
const LONGEST: u128 = 1 << 22;
/// Beyond what the given tables take, the tables of places may have an entry for this many states, or `FREE_ENTRIES` in all.
const STATES_PER_ENTRY: u128 = 32;
const FREE_ENTRIES: u128 = 1 << 20;
/// Each thread lists where every move leads from a row.
pub(super) const BYTES_PER_MOVE: u128 = 512;

pub(crate) struct Plan {
    leading: Leading,
    places: Places,
}

/// A plan, with the place of its rows among a search's ranks.
pub(crate) struct PlannedRows<'a> {
    pub(super) leading: &'a Leading,
    pub(super) map: Box<dyn RowMap + 'a>,
    pub(super) places: &'a Places,
}

/// The tables that make the rows.
pub(super) struct Leading {
    parts: Parts,
    pub(super) moves: usize,
    has_drivers: bool,
    choice: Choice,
}

/// What chooses the table of places for a move.
#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Own,
    /// The move that the last of the leading tables drives.
    Driven,
    /// Both do, since some later table makes the search's own move. The driven move is the more significant.
    DrivenAndOwn,
}

/// Working space for `Leading::follow`, with an item for each move.
pub(super) struct RowMoves {
    pub(super) leads: Vec<u64>,
    pub(super) tables: Vec<u32>,
    driven: Vec<u16>,
}

impl RowMoves {
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn new(moves: usize) -> Self {
        Self { leads: vec![0; moves], tables: (0..moves as u32).collect(), driven: vec![0; moves] }
    }
}

impl Leading {
    /// Finds the lead after each move, and the move's table of places.
    #[cfg_attr(debug_assertions, inline)]
    pub(super) fn follow(&self, lead: u64, RowMoves { leads, tables, driven }: &mut RowMoves) {
        if !self.has_drivers {
            return self.parts.after_each(lead, leads);
        }

        self.parts.drive_each(lead, leads, driven);
        let each = tables.iter_mut().zip(driven.iter().map(|&driven| u32::from(driven)));
        match self.choice {
            Choice::Own => {}
            Choice::Driven => each.for_each(|(table, driven)| *table = driven),
            Choice::DrivenAndOwn => {
                for (own, (table, driven)) in (0..).zip(each) {
                    // It wraps only for a move that does not apply.
                    *table = driven.wrapping_mul(self.moves as u32).wrapping_add(own);
                }
            }
        }
    }
}

/// One way to cut the tables.
struct Cut<'t> {
    leading: &'t [MoveTable],
    trailing: &'t [MoveTable],
    choice: Choice,
    /// The number of tables of places.
    count: usize,
}

impl<'t> Cut<'t> {
    /// Gives `None` if rows of the first `leading` tables would not pay.
    #[cfg_attr(debug_assertions, inline)]
    fn after(leading: usize, tables: &'t [MoveTable]) -> Option<Self> {
        let (leading, trailing) = tables.split_at(leading);
        let moves = tables[0].moves;
        if !(SHORTEST..=LONGEST).contains(&count_of(trailing))
            || !(1..=u64::MAX.into()).contains(&count_of(tables))
        {
            return None;
        }

        let is_one_chain = trailing[..trailing.len() - 1].iter().all(|it| it.driving.is_some());
        let driving = leading.last().and_then(|last| last.driving.as_ref());
        let (choice, count) = match driving.map(|it| trailing[0].moves.min(it.greatest + 1)) {
            None => (Choice::Own, moves),
            Some(driven) if is_one_chain => (Choice::Driven, driven),
            Some(driven) => (Choice::DrivenAndOwn, driven.checked_mul(moves)?),
        };

        // Each driven move has a table of all the places, so those could dwarf both the given tables and the marks.
        let len = count_of(trailing);
        let given: u128 = trailing.iter().map(|table| table.entries.len as u128).sum();
        let small = (count_of(tables) / STATES_PER_ENTRY).max(FREE_ENTRIES).min(count_of(tables));
        let most_entries = small.max(given).max(moves as u128 * len);
        if count > u32::MAX as usize || count as u128 * len > most_entries {
            return None;
        }

        Some(Self { leading, trailing, choice, count })
    }
}

impl Plan {
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn without_symmetries(tables: &[MoveTable]) -> Option<Self> {
        // Near the ideal, and rather longer than shorter. Rows that cannot fill a bucket count against a cut.
        let misfit = |&leading: &usize| {
            let misfit = match count_of(&tables[leading..]) {
                len @ IDEAL.. => len / IDEAL,
                len => 16 * IDEAL / len.max(1),
            };
            if count_of(&tables[..leading]) < 64 { misfit.saturating_mul(64) } else { misfit }
        };
        let fitting = (0..tables.len()).filter(|&leading| Cut::after(leading, tables).is_some());
        Self::cut_after::<u64>(fitting.min_by_key(misfit)?, tables, None)
    }

    /// The rows are the blocks of the classes, so those must start between two of the moves' tables.
    pub(crate) fn for_classes<N: RankInt>(
        tables: &[MoveTable],
        classes: &Numbering<N>,
    ) -> Option<Self> {
        if !classes.has_routes() {
            return None;
        }
        let leading = tables_before(tables, classes.blocks.split.block_len.to_word())?;
        Self::cut_after(leading, tables, Some(classes))
    }

    /// Makes rows of the first `leading` tables. It gives `None` if such rows would not pay, or would not fit in memory.
    pub(crate) fn cut_after<N: RankInt>(
        leading: usize,
        tables: &[MoveTable],
        classes: Option<&Numbering<N>>,
    ) -> Option<Self> {
        let Cut { leading, trailing, choice, count } = Cut::after(leading, tables)?;
        let moves = tables[0].moves;
        if !has_room_for(moves as u128 * BYTES_PER_MOVE) {
            return None;
        }
        let after = |table: usize| match choice {
            Choice::Own | Choice::Driven => column_of(trailing, table, table),
            Choice::DrivenAndOwn => column_of(trailing, table / moves, table % moves),
        };

        let places = Places::new(count_of(trailing) as usize, count, &after, classes)?;
        let has_drivers = any_drives(leading);
        let leading = Leading { parts: Parts::new(leading), moves, has_drivers, choice };
        Some(Self { leading, places })
    }

    /// Gives the memory of its tables, for a plan without symmetries.
    #[cfg(feature = "store")]
    pub(super) fn bytes(&self) -> usize {
        let Places { len, tables, .. } = self.places;
        self.leading.parts.bytes() + (len + 1) * tables * size_of::<super::places::Place>()
    }

    /// `classes` are those that it was made for.
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn rows<'a, N: RankInt>(
        &'a self,
        classes: Option<&'a Numbering<N>>,
    ) -> PlannedRows<'a> {
        let Self { leading, places } = self;
        let map: Box<dyn RowMap> = match classes {
            Some(classes) => Box::new(classes),
            None => Box::new(Plain { count: leading.parts.count as usize, len: places.len }),
        };
        PlannedRows { leading, map, places }
    }
}
