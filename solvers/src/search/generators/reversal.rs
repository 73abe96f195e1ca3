//! Whether generators can be undone.
//!
//! They can if the inverse of each is among them, and on whole permutations only then. A shorter list may be put back by a
//! generator that is no inverse, so there a counterexample is looked for.

use super::Generators;
use crate::base::scatter::drawn;
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::ListKind;
use std::collections::HashSet;

/// The most lists that are tried for one generator.
const TRIALS: usize = 64;
/// No further generator is tried once about this many images have been looked up.
const MOST_LOOK_UPS: usize = 1 << 22;

/// A move that no move undoes.
pub(super) struct OneWayEdge {
    pub(super) index: usize,
    /// The cells before it and after it.
    pub(super) lists: [Vec<u32>; 2],
}

impl Generators {
    /// Gives the numbers of the generators whose inverse is no generator.
    #[inline]
    pub(super) fn lacking_inverses(&self) -> Vec<usize> {
        let all: HashSet<&[u32]> = (0..self.count).map(|index| self.images_under(index)).collect();
        let lacks_inverse = |&index: &usize| {
            let mut inverse = vec![0; self.list.cells];
            for (cell, &image) in (0..).zip(self.images_under(index)) {
                inverse[image as usize] = cell;
            }
            !all.contains(&inverse[..])
        };
        (0..self.count).filter(lacks_inverse).collect()
    }

    /// Looks for a list on which one of the `lacking` generators cannot be undone. It starts from a valid list. While some
    /// generator puts that back, it takes a cell into the list which that generator does not put back.
    #[inline]
    pub(super) fn one_way_edge(&self, lacking: &[usize], mut list: Vec<u32>) -> Option<OneWayEdge> {
        let cells = self.list.cells;
        let look_ups = TRIALS.saturating_mul(self.count.saturating_mul(list.len()) + cells);
        for &index in lacking.iter().take(MOST_LOOK_UPS.div_ceil(look_ups)) {
            for trial in 0..TRIALS.min(TRIALS * list.len()) {
                let moved = self.after(&list, index);
                let Some(back) = (0..self.count).find(|&back| self.after(&moved, back) == list)
                else {
                    return Some(OneWayEdge { index, lists: [list, moved] });
                };

                let [there, back] = [index, back].map(|index| self.images_under(index));
                let first = drawn(trial, &cells);
                let mut candidates = (first..cells).chain(0..first).map(|cell| cell as u32);
                let strays = |&cell: &u32| back[there[cell as usize] as usize] != cell;
                let stray = candidates.find(strays)?;
                if !list.contains(&stray) {
                    let position = drawn(TRIALS + trial, &list.len());
                    list[position] = stray;
                    self.tidy(&mut list);
                }
            }
        }
        None
    }

    #[inline]
    fn after(&self, list: &[u32], index: usize) -> Vec<u32> {
        let images = self.images_under(index);
        let mut moved: Vec<u32> = list.iter().map(|&cell| images[cell as usize]).collect();
        self.tidy(&mut moved);
        moved
    }

    #[inline]
    fn tidy(&self, list: &mut [u32]) {
        if self.list.kind == ListKind::Subset {
            list.sort_unstable();
        }
    }
}
