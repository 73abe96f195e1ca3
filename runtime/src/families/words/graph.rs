//! An automaton unrolled over the positions of a word, and the counts that rank its paths.

use super::interner::Interner;
use crate::base::description::digest;
use crate::base::error::{Cause, Error};
use crate::base::int::RankInt;
use crate::base::item::Item;
use crate::base::limits::{MAX_EDGES, MAX_STATES, check_limit, check_size};
use crate::base::tally::{Halt, Tallies, Tally};
use alloc::{vec, vec::Vec};
use core::hash::Hash;
use core::ops::Range;

/// Consecutive digits that lead to one state.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) target: u32,
}

/// State 0 is the start, and edges lead to higher states. Every edge is on the way to an accepted word.
#[derive(Clone)]
pub struct Graph {
    pub(crate) len: usize,
    /// For each state and one more, its first edge.
    firsts: Vec<u32>,
    pub(super) edges: Vec<Edge>,
    /// The states from here on come after the last position.
    finals: usize,
    pub(super) is_live: Vec<bool>,
}

/// Takes the edges of one state, in ascending order of their digits.
pub(crate) struct Fan<'a, S> {
    graph: &'a mut Graph,
    next: &'a mut Interner<S>,
    position: usize,
}

impl<S: Hash + Eq> Fan<'_, S> {
    pub(crate) fn add(&mut self, digits: Range<usize>, state: S) -> Result<(), Error> {
        let target = self.graph.finals + self.next.index_of(state);
        let graph = &mut *self.graph;
        if target >= MAX_STATES {
            return Err(Cause::TooManyStates {
                position: self.position,
                states: target + 1,
                limit: MAX_STATES,
            }
            .into());
        }

        let edge =
            Edge { start: digits.start as u32, end: digits.end as u32, target: target as u32 };
        match graph.edges[graph.firsts[graph.firsts.len() - 1] as usize..].last_mut() {
            Some(last) if (last.end, last.target) == (edge.start, edge.target) => {
                last.end = edge.end
            }
            _ => graph.edges.push(edge),
        }

        check_limit(
            "the number of the rule's transitions",
            graph.edges.len() as u128,
            MAX_EDGES as u64,
        )
    }
}

impl Graph {
    /// `expand` gives the edges from a state at a position.
    pub(crate) fn new<S: Hash + Eq>(
        len: usize,
        start: S,
        mut expand: impl FnMut(&S, usize, &mut Fan<'_, S>) -> Result<(), Error>,
        accepts: impl FnMut(&S) -> bool,
    ) -> Result<Self, Error> {
        check_size("the length", len)?;
        let mut graph =
            Self { len, firsts: vec![0], edges: Vec::new(), finals: 0, is_live: Vec::new() };
        let mut states = vec![start];
        for position in 0..len {
            let mut next = Interner::new();
            graph.finals += states.len();
            for state in &states {
                expand(state, position, &mut Fan { graph: &mut graph, next: &mut next, position })?;
                graph.firsts.push(graph.edges.len() as u32);
            }
            states = next.states;
        }

        graph.firsts.resize(graph.finals + states.len() + 1, graph.edges.len() as u32);
        graph.is_live =
            core::iter::repeat_n(false, graph.finals).chain(states.iter().map(accepts)).collect();
        graph.trim();
        Ok(graph)
    }

    #[inline]
    fn trim(&mut self) {
        for state in (0..self.finals).rev() {
            self.is_live[state] = self.edges[self.edges_of(state)]
                .iter()
                .any(|edge| self.is_live[edge.target as usize]);
        }

        let mut index = 0;
        let mut kept = 0;
        for end in &mut self.firsts {
            while index < *end {
                self.edges[kept] = self.edges[index as usize];
                index += 1;
                kept = kept + usize::from(self.is_live[self.edges[kept].target as usize]);
            }
            *end = kept as u32;
        }
        self.edges.truncate(kept);
    }

    #[inline]
    pub(super) fn edges_of(&self, state: usize) -> Range<usize> {
        self.firsts[state] as usize..self.firsts[state + 1] as usize
    }

    #[inline]
    pub(super) fn edge_for(&self, state: usize, digit: usize) -> Option<usize> {
        let edges = self.edges_of(state);
        let index = edges.start
            + self.edges[edges.clone()].partition_point(|edge| edge.end as usize <= digit);
        (index < edges.end && self.edges[index].start as usize <= digit).then_some(index)
    }

    /// Finds where a word of the right length leaves the graph.
    pub(crate) fn check<T: Item>(&self, word: &[T]) -> Result<(), Error> {
        let mut state = 0;
        for (position, value) in word.iter().map(|digit| digit.index()).enumerate() {
            state = self.edges
                [self.edge_for(state, value).ok_or(Cause::BrokenRule { value, position })?]
            .target as usize;
        }
        if self.is_live[state] { Ok(()) } else { Err(Cause::EmptyWordRefused.into()) }
    }

    /// Depends on the words alone, not on the states by which a rule tells them apart. It is stored data.
    #[inline]
    pub(super) fn digest(&self) -> u64 {
        let mut hashes: Vec<u64> = self.is_live.iter().map(|&is_live| is_live.into()).collect();
        for state in (0..self.finals).rev() {
            let after = |edge: &Edge| hashes[edge.target as usize];
            let runs = self.edges[self.edges_of(state)]
                .chunk_by(|a, b| a.end == b.start && after(a) == after(b));
            let numbers = runs.flat_map(|run| {
                [run[0].start.into(), run[run.len() - 1].end.into(), after(&run[0])]
            });
            hashes[state] = digest(numbers);
        }
        hashes[0]
    }
}

impl Tallies for Graph {
    /// For each state, the ways to finish from it. Then for each edge, those that take an earlier one.
    fn tally<R: RankInt>(&self) -> Result<(Tally<R>, R), Halt> {
        let states = self.is_live.len();
        let mut tally = Tally::<R>::zeros(states + self.edges.len());
        for state in (0..states).rev() {
            let mut ways = R::from(u8::from(state >= self.finals && self.is_live[state]));
            for (index, edge) in self.edges_of(state).map(|index| (index, self.edges[index])) {
                let more = tally.entries[edge.target as usize]
                    .checked_times((edge.end - edge.start) as usize);
                let total = more.and_then(|more| more.checked_plus(&ways)).ok_or(Halt::Overflow)?;
                tally.set(states + index, Some(core::mem::replace(&mut ways, total)))?;
            }
            tally.set(state, Some(ways))?;
        }

        let count = tally.entries[0].clone();
        Ok((tally, count))
    }
}

/// A graph with its counts.
pub(crate) struct Language<R> {
    pub(crate) graph: Graph,
    pub(super) ways: Vec<R>,
    pub(super) earlier: Vec<R>,
}

impl<R: RankInt> Language<R> {
    pub(crate) fn new(graph: Graph) -> Result<Self, Error> {
        let (mut ways, _) = graph.tally_as()?;
        let earlier = ways.split_off(graph.is_live.len());
        ways.shrink_to_fit();
        Ok(Self { graph, ways, earlier })
    }

    pub(crate) fn count(&self) -> &R {
        &self.ways[0]
    }

    pub(crate) fn rank<T: Item>(&self, word: &[T]) -> Option<R> {
        let mut rank = R::from(0);
        let mut state = 0;
        for digit in word.iter().map(|digit| digit.index()) {
            let index = self.graph.edge_for(state, digit)?;
            let Edge { start, target, .. } = self.graph.edges[index];
            rank = rank.plus(&self.earlier[index]);
            state = target as usize;
            if digit > start as usize {
                rank = rank.plus(&self.ways[state].times(digit - start as usize));
            }
        }
        self.graph.is_live[state].then_some(rank)
    }

    pub(crate) fn unrank<T: Item>(&self, mut rank: R, word: &mut [T]) {
        let mut state = 0;
        for digit in word {
            let edges = self.graph.edges_of(state);
            let index =
                edges.start + self.earlier[edges].partition_point(|earlier| *earlier <= rank) - 1;
            let Edge { start, end, target } = self.graph.edges[index];
            rank = rank.minus(&self.earlier[index]);
            state = target as usize;
            *digit = T::from_index(
                start as usize
                    + if end - start > 1 { rank.take_multiples(&self.ways[state]) } else { 0 },
            );
        }
    }
}
