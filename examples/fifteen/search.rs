//! IDA*. The goal is its own reflection, so the databases also bound the reflected board, and the
//! larger of the two sums counts.

use crate::board::{Board, around, reflect};
use crate::database::Database;
use crate::rankers::{Places, Rankers};

pub struct Solution {
    /// The blank's moves: L, U, R and D.
    pub moves: String,
    /// The boards generated, in all iterations.
    pub nodes: u64,
}

/// The board as the databases see it, either as it is or reflected.
#[derive(Clone, Copy, Default)]
struct View {
    places: [Places; 3],
    distances: [u8; 3],
    sum: u8,
}

struct Search<'a> {
    databases: &'a [Database],
    /// For each tile, its database and its slot in that pattern.
    homes: [(usize, usize); 16],
    tiles: [u8; 16],
    views: [View; 2],
    /// The blank's cells before and after each move, from the last move to the first.
    moves: Vec<(u8, u8)>,
    nodes: u64,
}

/// `on_bound` hears of each iteration.
pub fn solve<R: Rankers>(board: &Board, databases: &[Database], on_bound: impl Fn(u8)) -> Solution {
    let cells = board.tiles().inverse();
    let mut search = Search {
        databases,
        homes: [(0, 0); 16],
        tiles: *board.tiles(),
        views: Default::default(),
        moves: Vec::new(),
        nodes: 0,
    };
    for (group, Database { tiles, distances }) in databases.iter().enumerate() {
        tiles
            .iter()
            .enumerate()
            .for_each(|(slot, &tile)| search.homes[usize::from(tile)] = (group, slot));
        for (view, image) in search.views.iter_mut().zip([|cell| cell, reflect]) {
            let places = Places::of(
                &tiles
                    .iter()
                    .map(|&tile| image(cells[usize::from(image(tile))]))
                    .collect::<Vec<_>>(),
            );
            view.places[group] = places;
            view.distances[group] = distances[R::rank(tiles.len(), places)];
            view.sum += view.distances[group];
        }
    }

    // The estimate has the parity of the true distance, so only every other bound can succeed.
    let mut bound = search.views[0].sum.max(search.views[1].sum);
    loop {
        on_bound(bound);
        if search.within::<R>(bound, cells[0], 0) {
            let moves =
                search.moves.iter().rev().map(|&(from, to)| board.letter(from, to)).collect();
            return Solution { moves, nodes: search.nodes };
        }
        bound += 2;
    }
}

impl Search<'_> {
    /// Whether the goal is at most `budget` moves away, without moving the blank to `came_from`.
    fn within<R: Rankers>(&mut self, budget: u8, blank: u8, came_from: u16) -> bool {
        if self.views[0].sum == 0 {
            return true;
        }

        let mut targets = around(1 << blank) & !came_from;
        while targets != 0 {
            let from = targets.trailing_zeros() as u8;
            targets &= targets - 1;
            self.nodes += 1;
            let tile = self.tiles[usize::from(from)];
            let steps = [
                self.look_up::<R>(0, tile, from, blank),
                self.look_up::<R>(1, reflect(tile), reflect(from), reflect(blank)),
            ];
            if steps[0].sum.max(steps[1].sum) >= budget {
                continue;
            }

            let before = [self.views[0].take(steps[0]), self.views[1].take(steps[1])];
            self.tiles[usize::from(blank)] = tile;
            if self.within::<R>(budget - 1, from, 1 << blank) {
                self.moves.push((blank, from));
                return true;
            }

            self.tiles[usize::from(from)] = tile;
            self.views[0].take(before[0]);
            self.views[1].take(before[1]);
        }
        false
    }

    #[inline(always)]
    fn look_up<R: Rankers>(&self, view: usize, tile: u8, from: u8, to: u8) -> Step {
        let view = &self.views[view];
        let (group, slot) = self.homes[usize::from(tile)];
        let database = &self.databases[group];
        let places = view.places[group].moved(slot, from, to);
        let distance = database.distances[R::rank(database.tiles.len(), places)];
        Step { group, places, distance, sum: view.sum - view.distances[group] + distance }
    }
}

/// What a move changes in a view.
#[derive(Clone, Copy)]
struct Step {
    group: usize,
    places: Places,
    distance: u8,
    sum: u8,
}

impl View {
    /// Makes the step, and returns the one that undoes it.
    #[inline(always)]
    fn take(&mut self, Step { group, places, distance, sum }: Step) -> Step {
        use std::mem::replace;
        Step {
            group,
            places: replace(&mut self.places[group], places),
            distance: replace(&mut self.distances[group], distance),
            sum: replace(&mut self.sum, sum),
        }
    }
}
