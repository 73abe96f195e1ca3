//! The 15-puzzle's additive databases for 6-6-3: two searches against a builder that is written for them.

#[allow(dead_code)]
#[path = "../../examples/fifteen"]
mod example {
    pub mod board;
    pub mod database;
}

use super::Row;
use crate::baselines::{rank_by_counters, unrank_by_counters};
use example::board::{around, is_dark};
pub use example::database::reorder;
use permrank::{Ranker, Search, perm_table};
use std::ops::ControlFlow;

const PATTERNS: [&[u8]; 3] = [&[4, 5, 8, 9, 12, 13], &[6, 7, 10, 11, 14, 15], &[1, 2, 3]];

/// For one placement, masks of the cells in which the search has had the blank, and will next.
#[derive(Clone, Copy, Default)]
struct Blanks {
    seen: u16,
    open: u16,
}

/// Searches breadth first from the goal, with the table as the queue. It floods all the cells that the blank reaches for free.
#[inline(always)]
fn by_hand<const K: usize>(tiles: [u8; K]) -> Vec<u8> {
    let mut distances = vec![0; example::database::entries(&tiles)];
    let mut blanks = vec![Blanks::default(); distances.len()];
    let colour = |cells: &[u8]| cells.iter().fold(false, |dark, &cell| dark != is_dark(cell));
    blanks[rank_by_counters::<16, K>(&tiles) as usize].open = 1;

    for distance in 0.. {
        let mut any_open = false;
        let wanted = colour(&tiles) != (distance % 2 == 1);
        for rank in 0..blanks.len() {
            let Blanks { seen, open } = blanks[rank];
            if open == 0 {
                continue;
            }
            any_open = true;
            let cells = unrank_by_counters::<16, K>(rank as u128);
            // Each move changes the colour, so the other colour was opened for the next distance.
            if colour(&cells) != wanted {
                continue;
            }

            let free = cells.iter().fold(u16::MAX, |free, cell| free ^ 1 << cell);
            let mut region = open;
            while let grown = region | around(region) & free
                && grown != region
            {
                region = grown;
            }
            blanks[rank] = Blanks { seen: seen | region, open: 0 };
            if seen == 0 {
                distances[rank] = distance;
            }

            // A move is one XOR in a word, where a store of one byte would stall the loads that follow it.
            let word = cells.iter().rev().fold(0, |word, &cell| word << 8 | u64::from(cell));
            for (slot, from) in cells.into_iter().enumerate() {
                let mut targets = around(1 << from) & region;
                while targets != 0 {
                    let moved =
                        word ^ u64::from(from ^ targets.trailing_zeros() as u8) << (8 * slot);
                    let moved = std::array::from_fn(|slot| (moved >> (8 * slot)) as u8);
                    let next = &mut blanks[rank_by_counters::<16, K>(&moved) as usize];
                    next.open |= 1 << from & !next.seen;
                    targets &= targets - 1;
                }
            }
        }
        if !any_open {
            break;
        }
    }
    distances
}

/// A state has the cell of each tile, and then that of the blank. Only moves of those tiles count.
fn with_costs<const K: usize, const WITH_BLANK: usize>(
    tiles: &[u8],
    placements: impl Ranker<Object = [u8; K], Rank = u64> + Sync,
    states: impl Ranker<Object = [u8; WITH_BLANK]> + Send + Sync,
) -> Vec<u8> {
    let search = Search::with_costs(states, 4, |cells, slide| {
        let blank = cells[K];
        let next = blank.wrapping_add_signed([-4, 4, -1, 1][slide]);
        let applies = next < 16 && (slide < 2 || next / 4 == blank / 4);
        let moves_a_tile = cells.iter().fold(false, |any, &cell| any | (cell == next));
        *cells = cells.map(|cell| {
            if cell == next {
                blank
            } else if cell == blank {
                next
            } else {
                cell
            }
        });
        applies.then_some(moves_a_tile.into())
    });

    let goal = std::array::from_fn(|slot| tiles.get(slot).copied().unwrap_or(0));
    let tiles_of = |cells: &[u8; WITH_BLANK]| std::array::from_fn(|slot| cells[slot]);
    let table = search.least_distances(&[goal], placements, tiles_of).unwrap();
    (0..table.len() as u64).map(|rank| table.get_by_rank(rank).unwrap() as u8).collect()
}

pub fn rows() -> Vec<Row> {
    perm_table!(struct Three, n = 16, k = 3);
    perm_table!(struct Four, n = 16, k = 4);
    perm_table!(struct Six, n = 16, k = 6);
    perm_table!(struct Seven, n = 16, k = 7);

    let theirs = || {
        PATTERNS.map(|tiles| {
            crate::native::run(
                #[inline(always)]
                || match tiles.try_into() {
                    Ok(tiles) => by_hand::<3>(tiles),
                    Err(_) => by_hand::<6>(tiles.try_into().unwrap()),
                },
            )
        })
    };
    let driving = || {
        PATTERNS.map(|tiles| {
            example::database::build(tiles, |_| ControlFlow::Continue(())).unwrap().distances
        })
    };
    let costly = || {
        PATTERNS.map(|tiles| {
            if tiles.len() == 3 {
                with_costs(tiles, Three, Four)
            } else {
                with_costs(tiles, Six, Seven)
            }
        })
    };
    super::rows(
        &[("a flood of the blank", &theirs)],
        &[
            ("the 15-puzzle's 6-6-3, driving tables", &driving),
            ("the 15-puzzle's 6-6-3, `with_costs`", &costly),
        ],
    )
}
