//! A graph as the tables that `fixed` reads.

use super::graph::{Graph, Language};
use crate::base::entries::{push, width_for};
use crate::base::tally::Tallies;
use crate::families::constants::{Constant, Tables};
use alloc::vec::Vec;

impl Graph {
    /// `None` past `u128`.
    pub fn count(&self) -> Option<u128> {
        self.tally().ok().map(|tally| tally.1)
    }

    /// Of `tables`, for digits below `radix`.
    pub fn table_bytes(&self, radix: usize, count: u128) -> u128 {
        (self.is_live.iter().filter(|&&is_live| is_live).count() as u128 + 1)
            * (radix as u128 + 1)
            * (width_for(count) as u128 + 4)
    }

    /// For a count from 1 to `u128::MAX`.
    pub fn tables(self, radix: usize) -> Tables {
        let Language { graph, ways, .. } = Language::<u128>::new(self).expect("a count that fits");
        let width = width_for(ways[0]);
        let mut rows = 0;
        let number = |&is_live: &bool| {
            rows += usize::from(is_live);
            rows * (radix + 1)
        };
        let starts: Vec<usize> = graph.is_live.iter().map(number).collect();

        let mut offsets = alloc::vec![0; (radix + 1) * width];
        let mut targets = alloc::vec![0; (radix + 1) * 4];
        for state in (0..starts.len()).filter(|&state| graph.is_live[state]) {
            let mut offset = 0;
            for digit in 0..=radix {
                let target =
                    graph.edge_for(state, digit).map(|edge| graph.edges[edge].target as usize);
                push(&mut offsets, width, offset);
                push(&mut targets, 4, target.map_or(0, |target| starts[target] as u128));
                offset += target.map_or(0, |target| ways[target]);
            }
        }

        let mut tables = Tables::default();
        tables.add("RADIX", Constant::Number(radix));
        tables.add("OFFSETS", Constant::Bytes(offsets));
        tables.add("TARGETS", Constant::Bytes(targets));
        tables
    }
}
