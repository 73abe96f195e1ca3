//! Whether two lists have the same edges, in a few passes over them and without keeping either.
//!
//! Each edge has a hash, which one list adds and the other subtracts. If the sum is not 0, a sum for each state finds one
//! that has an unpaired edge, and only that state's edges are then kept.

use crate::base::error::Cause;
use crate::base::memory;
use crate::base::scatter::mixed;
use alloc::vec::Vec;
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::Error;

/// Which list an edge is in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum List {
    Moves,
    /// The ways back, each turned round.
    Backs,
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) list: List,
    pub(crate) from: usize,
    pub(crate) to: usize,
}

impl Edge {
    /// The same edge in the other list cancels it.
    #[cfg_attr(debug_assertions, inline)]
    pub(crate) fn weight(self) -> u64 {
        let hash = mixed(mixed(self.from as u64 + 1) ^ self.to as u64);
        if self.list == List::Moves { hash } else { hash.wrapping_neg() }
    }
}

/// Gives each edge of each list once.
pub(crate) type EdgeLister<'a> = &'a dyn Fn(&mut dyn FnMut(Edge)) -> Result<(), Error>;

/// An edge that only one list has, from the first of the `states` that has such an edge.
#[cfg_attr(debug_assertions, inline)]
pub(crate) fn unpaired(states: usize, edges: EdgeLister<'_>) -> Result<Option<Edge>, Error> {
    let mut total = 0u64;
    edges(&mut |edge| total = total.wrapping_add(edge.weight()))?;
    if total == 0 {
        return Ok(None);
    }

    let no_room = Cause::OutOfMemory { entries: states.to_number() };
    let mut sums: Vec<u64> = memory::zeros(states).ok_or(no_room)?;
    edges(&mut |edge| sums[edge.from] = sums[edge.from].wrapping_add(edge.weight()))?;
    let from = sums.iter().position(|&sum| sum != 0);

    let mut of_state = Vec::new();
    edges(&mut |edge| of_state.extend((Some(edge.from) == from).then_some(edge)))?;
    of_state.sort_unstable_by_key(|edge| edge.to);
    let single = of_state.chunk_by(|a, b| a.to == b.to).filter(|pair| pair.len() == 1);
    Ok(single.map(|pair| pair[0]).min_by_key(|edge| edge.list))
}
