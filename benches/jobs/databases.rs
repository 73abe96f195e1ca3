//! The 15-puzzle's additive databases for 6-6-3: `Search` against the builder of the `fifteen` example.

#[allow(dead_code)]
#[path = "../../examples/fifteen"]
pub mod example {
    pub mod board;
    pub mod database;
    pub mod rankers;
}

use super::{Row, race};
use example::{database, rankers::Permrank};
use indicatif::ProgressBar;
use permrank::{Ranker, Search, perm_table};
use rayon::prelude::*;

const PATTERNS: [&[u8]; 3] = [&[4, 5, 8, 9, 12, 13], &[6, 7, 10, 11, 14, 15], &[1, 2, 3]];

/// A state has the cell of each tile, and then that of the blank. Only moves of those tiles count.
fn search<const K: usize, const WITH_BLANK: usize>(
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

    let theirs = || -> Vec<Vec<u8>> {
        PATTERNS
            .par_iter()
            .map(|tiles| database::build::<Permrank>(tiles, &ProgressBar::hidden()).distances)
            .collect()
    };

    let one = |tiles: &[u8]| {
        if tiles.len() == 3 { search(tiles, Three, Four) } else { search(tiles, Six, Seven) }
    };
    let ours = || PATTERNS.map(one).to_vec();
    let times = race(&[(1, &theirs), (1, &ours), (2, &ours)]);
    let job = "the 15-puzzle's 6-6-3, `least_distances`".into();
    let rival = "a flood of the blank";
    vec![Row { job, rival, theirs: times[0], one_thread: times[1], two_threads: Some(times[2]) }]
}
