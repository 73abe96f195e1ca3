//! Two searches by IDA*, one within the other.
//!
//! Phase 1 lists all its ways, the shortest first. Phase 2 then finishes each, if it can within the moves that are left. A
//! longer phase 1 often allows a much shorter phase 2, so the search goes on for a while after its first solution.
//!
//! Both searches ask for the entries of all of a node's children before they read the first, so that the waits for memory overlap.

use crate::cube::{Cube, TURNS, face_of};
use crate::tables::{Node, Tables};
use crate::{phase1, phase2};
use std::array::from_fn;

/// Every cube can be solved in 20, so the search ends.
const MOST_MOVES: usize = 22;
/// The search looks for a shorter solution until it has made this many nodes.
const PATIENCE: u64 = 500_000;

struct Search<'t> {
    tables: &'t Tables,
    cube: Cube,
    /// The turns that lead from `cube` to the current node.
    turns: Vec<usize>,
    best: Option<Vec<usize>>,
    nodes: u64,
}

/// Turns that solve the cube.
pub fn solve(tables: &Tables, cube: Cube) -> Vec<usize> {
    let mut search = Search { tables, cube, turns: Vec::new(), best: None, nodes: 0 };
    let start = phase1::ranks_of(&cube);
    let mut len = tables.phase1_distance(tables.phase1_entry(start));
    while len < search.too_long() && !search.is_content() {
        search.phase1(start, len);
        len += 1;
    }
    search.best.expect("a solution of at most 20 moves")
}

impl Search<'_> {
    /// A solution of this length is of no use.
    fn too_long(&self) -> usize {
        self.best.as_ref().map_or(MOST_MOVES + 1, Vec::len)
    }

    fn is_content(&self) -> bool {
        self.best.is_some() && self.nodes > PATIENCE
    }

    /// No face is turned twice in a row, and opposite faces are turned in only one order.
    fn may_follow(&self, turn: usize) -> bool {
        let face = face_of(turn);
        self.turns
            .last()
            .map(|&last| face_of(last))
            .is_none_or(|last| last != face && last != face + 3)
    }

    /// Tries each way to end phase 1 in just `left` more turns. The node is no further away than that.
    fn phase1(&mut self, node: Node, left: usize) {
        if left == 0 {
            // A way that ends in a move of phase 2 has been tried without that move.
            if self.turns.last().is_none_or(|last| !phase2::MOVES.contains(last)) {
                self.finish();
            }
            return;
        }

        let tables = self.tables;
        let child = tables.phase1_moves.children(node);
        let entries: [_; TURNS.len()] =
            from_fn(|turn| self.may_follow(turn).then(|| tables.phase1_entry(child(turn))));

        for (turn, &entry) in entries.iter().enumerate() {
            let Some(entry) = entry.filter(|_| !self.is_content()) else { continue };
            self.nodes += 1;
            if tables.phase1_distance(entry) < left {
                self.turns.push(turn);
                self.phase1(child(turn), left - 1);
                self.turns.pop();
            }
        }
    }

    /// Looks for the shortest phase 2 after the current turns, if that makes a better solution.
    fn finish(&mut self) {
        let start = phase2::ranks_of(&self.cube.after(&self.turns));
        let mut len = self.tables.phase2_bound(self.tables.phase2_entries(start));
        while self.turns.len() + len < self.too_long() {
            self.phase2(start, len);
            len += 1;
        }
    }

    /// Says whether `left` more moves solve the cube. The node's bound is at most that.
    fn phase2(&mut self, node: Node, left: usize) -> bool {
        if left == 0 {
            self.best = Some(self.turns.clone());
            return true;
        }

        let tables = self.tables;
        let child = tables.phase2_moves.children(node);
        let entries: [_; phase2::MOVES.len()] = from_fn(|index| {
            self.may_follow(phase2::MOVES[index]).then(|| tables.phase2_entries(child(index)))
        });

        for (index, &entries) in entries.iter().enumerate() {
            let Some(entries) = entries else { continue };
            self.nodes += 1;
            if tables.phase2_bound(entries) < left {
                self.turns.push(phase2::MOVES[index]);
                let is_solved = self.phase2(child(index), left - 1);
                self.turns.pop();
                if is_solved {
                    return true;
                }
            }
        }
        false
    }
}
