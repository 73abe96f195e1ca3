//! A pattern database: for each placement of some tiles, the fewest moves of those tiles that bring
//! them home. Moves of other tiles are free, so databases of disjoint patterns may be added.
//!
//! The blank roams its *region* of free cells at no cost. So a state need only say which region that is, and then every move
//! costs 1. A state has two parts. Its `Layout` has the cells that the tiles take, and the region. Its *order* gives each
//! tile's *slot*, which is the number of its cell among those. A tile that moves up or down passes the cells between, so the
//! layout drives a change of the order.

use super::board::around;
use permrank::{Comb, Custom, Error, MoveTable, Perm, Product, Progress, Ranker, Search, moves};
use std::ops::ControlFlow;
use std::sync::Arc;

pub struct Database {
    pub tiles: &'static [u8],
    /// Indexed by the rank of the tiles' cells.
    pub distances: Vec<u8>,
}

pub fn entries(tiles: &[u8]) -> usize {
    (0..tiles.len()).map(|slot| 16 - slot).product()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Layout<const K: usize> {
    /// The cells that the blank can reach, as a mask.
    region: u16,
    /// The cells of the tiles, ascending.
    cells: [u8; K],
}

impl<const K: usize> Layout<K> {
    fn new(mut cells: [u8; K], blank: u8) -> Self {
        cells.sort_unstable();
        let free = cells.iter().fold(u16::MAX, |free, cell| free ^ 1 << cell);
        let mut region = 1 << blank;
        while let grown = region | around(region) & free
            && grown != region
        {
            region = grown;
        }
        Self { region, cells }
    }

    fn slot_of(&self, cell: u8) -> u8 {
        self.cells.partition_point(|&own| own < cell) as u8
    }

    /// Move 4s + d slides the tile in slot s in direction d. Gives the move of the order, if the blank can make room.
    fn slide(&mut self, index: usize) -> Option<usize> {
        let slot = index / 4;
        let from = self.cells[slot];
        let to = from.checked_add_signed([-4, 4, -1, 1][index % 4]).filter(|&to| to < 16)?;
        if around(1 << from) & self.region & 1 << to == 0 {
            return None;
        }
        self.cells[slot] = to;
        *self = Self::new(self.cells, from);
        Some(slot * K + usize::from(self.slot_of(to)))
    }

    /// Numbers all the layouts by their places in a sorted list.
    fn ranker() -> impl Ranker<Object = Self, Rank = u64> + Send + Sync {
        let mut all = Vec::new();
        for cells in Comb::<16, K>::iter() {
            let blanks = (0..16).filter(|blank| !cells.contains(blank));
            all.extend(blanks.map(|blank| Self::new(cells, blank)));
        }
        all.sort_unstable();
        all.dedup();

        let all: Arc<[Self]> = all.into();
        let sorted = all.clone();
        let encode = move |layout: &Self| sorted.binary_search(layout).ok().map(|rank| rank as u64);
        Custom::new("layouts", all.len() as u64, encode, move |rank| all[rank as usize])
    }
}

/// Move K * a + b takes the tile in slot a to slot b, and the tiles between them close up.
pub fn reorder<const K: usize>(order: &mut [u8; K], index: usize) -> bool {
    let [from, to] = [index / K, index % K].map(|slot| slot as u8);
    *order = order.map(|slot| {
        let closed_up = slot - u8::from(slot > from);
        if slot == from { to } else { closed_up + u8::from(closed_up >= to) }
    });
    true
}

pub fn build(
    tiles: &'static [u8],
    report: impl FnMut(Progress) -> ControlFlow<()> + Send,
) -> Result<Database, Error> {
    let distances = match *tiles {
        [a, b, c] => search([a, b, c], report),
        [a, b, c, d, e, f] => search([a, b, c, d, e, f], report),
        [a, b, c, d, e, f, g] => search([a, b, c, d, e, f, g], report),
        _ => search::<8>(tiles.try_into().expect("a pattern of 3, 6, 7 or 8 tiles"), report),
    }?;
    Ok(Database { tiles, distances })
}

/// Tile t belongs in cell t, and the blank in cell 0.
fn search<const K: usize>(
    tiles: [u8; K],
    report: impl FnMut(Progress) -> ControlFlow<()> + Send,
) -> Result<Vec<u8>, Error> {
    let layouts = Layout::<K>::ranker();
    let slides = MoveTable::driving(layouts.clone(), 4 * K, Layout::slide)?;
    let orders = MoveTable::new(Perm::<K>::new(), K * K, reorder)?;
    let states = Product::new((layouts, Perm::<K>::new()))?;
    let search = Search::on_tables(states, &[&slides, &orders])?.on_progress(report);

    let home = Layout::new(tiles, 0);
    let goal = (home, tiles.map(|tile| home.slot_of(tile)));
    let table = search.least_distances(&[goal], Perm::<16, K>::new(), |(layout, order)| {
        moves::permute(&layout.cells, order)
    })?;
    let distance = |rank: u64| table.get_by_rank(rank).expect("every placement can be reached");
    Ok((0..table.len() as u64).map(|rank| distance(rank) as u8).collect())
}
