//! A pattern database: for each placement of some tiles, the fewest moves of those tiles that bring
//! them home. Moves of other tiles are free, so databases of disjoint patterns may be added.

use super::board::{around, is_dark};
use super::rankers::{Places, Rankers};
use indicatif::ProgressBar;

pub struct Database {
    pub tiles: &'static [u8],
    /// Indexed by the rank of the tiles' cells.
    pub distances: Vec<u8>,
}

pub fn entries(tiles: &[u8]) -> usize {
    (0..tiles.len()).map(|slot| 16 - slot).product()
}

/// For one placement, masks of the cells in which the search has had the blank, and will next.
#[derive(Clone, Copy, Default)]
struct Blanks {
    seen: u16,
    open: u16,
}

pub fn build<R: Rankers>(tiles: &'static [u8], bar: &ProgressBar) -> Database {
    let distances = match tiles.len() {
        3 => search::<R, 3>(tiles, bar),
        6 => search::<R, 6>(tiles, bar),
        7 => search::<R, 7>(tiles, bar),
        _ => search::<R, 8>(tiles, bar),
    };
    Database { tiles, distances }
}

/// Breadth first from the goal, with the table as the queue.
fn search<R: Rankers, const K: usize>(tiles: &[u8], bar: &ProgressBar) -> Vec<u8> {
    let mut distances = vec![0; entries(tiles)];
    let mut blanks = vec![Blanks::default(); entries(tiles)];
    let colour = |cells: &[u8]| cells.iter().fold(false, |dark, &cell| dark != is_dark(cell));
    blanks[R::rank(K, Places::of(tiles))].open = 1;

    let mut reached = 0;
    for distance in 0.. {
        let mut any_open = false;
        let wanted = colour(tiles) != (distance % 2 == 1);
        for rank in 0..blanks.len() {
            let Blanks { seen, open } = blanks[rank];
            if open == 0 {
                continue;
            }

            any_open = true;
            let places = R::unrank(K, rank);
            let cells = places.cells::<K>();

            // Each move changes the colour, so the other colour was opened for the next distance.
            if colour(&cells) != wanted {
                continue;
            }

            let region = flood(open, cells.iter().fold(u16::MAX, |free, cell| free ^ 1 << cell));
            blanks[rank] = Blanks { seen: seen | region, open: 0 };
            if seen == 0 {
                distances[rank] = distance;
                reached += 1;
                if reached % (1 << 16) == 0 {
                    bar.set_position(reached);
                }
            }

            for (slot, from) in cells.into_iter().enumerate() {
                let mut targets = around(1 << from) & region;
                while targets != 0 {
                    let next = &mut blanks
                        [R::rank(K, places.moved(slot, from, targets.trailing_zeros() as u8))];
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

/// The `free` cells that the blank can reach from any of `cells`.
fn flood(mut cells: u16, free: u16) -> u16 {
    while let grown = cells | around(cells) & free
        && grown != cells
    {
        cells = grown;
    }
    cells
}
