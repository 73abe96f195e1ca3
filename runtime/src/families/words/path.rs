//! Stepping a word along its graph, in time that follows how much of it changes.

use super::graph::{Edge, Language};
use crate::base::int::RankInt;
use crate::base::item::Item;
use crate::ranker::change::{Change, Direction};
use alloc::vec::Vec;

/// It is filled by the first step, which tells the direction.
#[derive(Clone, Default)]
pub struct Path {
    /// For each position, its state and the edge that the word takes.
    taken: Vec<(usize, usize)>,
    /// The positions that have a further digit, ascending.
    open: Vec<usize>,
}

impl<R: RankInt> Language<R> {
    /// The next digit from a state in this direction, and its edge.
    #[inline]
    fn further(
        &self,
        (state, edge): (usize, usize),
        digit: usize,
        direction: Direction,
    ) -> Option<(usize, usize)> {
        let own = self.graph.edges_of(state);
        let edges = &self.graph.edges;
        match direction {
            Direction::Forward if digit + 1 < edges[edge].end as usize => Some((digit + 1, edge)),
            Direction::Forward => {
                (edge + 1 < own.end).then(|| (edges[edge + 1].start as usize, edge + 1))
            }
            Direction::Backward if digit > edges[edge].start as usize => Some((digit - 1, edge)),
            Direction::Backward => {
                (edge > own.start).then(|| (edges[edge - 1].end as usize - 1, edge - 1))
            }
        }
    }

    /// For a valid word. At an end it returns `None`.
    #[inline]
    pub(crate) fn step<T: Item>(
        &self,
        path: &mut Path,
        word: &mut [T],
        direction: Direction,
    ) -> Option<Change> {
        let edges = &self.graph.edges;
        for (position, digit) in word.iter().enumerate().skip(path.taken.len()) {
            let state = path.taken.last().map_or(0, |last| edges[last.1].target as usize);
            let digit = digit.index();
            path.taken.push((state, self.graph.edge_for(state, digit)?));
            path.open
                .extend(self.further(path.taken[position], digit, direction).map(|_| position));
        }

        let mut position = path.open.pop()?;
        let one = &self.ways[self.graph.edges[path.taken.last()?.1].target as usize];
        let (mut state, _) = path.taken[position];
        let (mut digit, mut edge) =
            self.further(path.taken[position], word[position].index(), direction)?;

        loop {
            word[position] = T::from_index(digit);
            path.taken[position] = (state, edge);
            path.open.extend(self.further((state, edge), digit, direction).map(|_| position));
            position += 1;
            state = edges[edge].target as usize;
            // From a state with only one way to finish, the rest is already in place.
            if path.taken.get(position).is_none_or(|old| old.0 == state && self.ways[state] == *one)
            {
                return Some(Change::Other);
            }
            let own = self.graph.edges_of(state);
            edge = if direction == Direction::Forward { own.start } else { own.end - 1 };
            let Edge { start, end, .. } = edges[edge];
            digit = if direction == Direction::Forward { start } else { end - 1 } as usize;
        }
    }
}

/// The items of `SliceFamily` that follow from a field `language`.
macro_rules! by_language {
    () => {
        type Rank = R;
        type State = $crate::families::words::path::Path;

        fn object_len(&self) -> usize {
            self.language.graph.len
        }

        fn total(&self) -> &R {
            self.language.count()
        }

        fn encode<T: Item>(&self, word: &[T]) -> Option<R> {
            self.language.rank(word)
        }

        fn decode<T: Item>(&self, rank: R, word: &mut [T]) {
            self.language.unrank(rank, word);
        }

        fn state<T: Item>(&self, _: &mut [T]) -> Self::State {
            Self::State::default()
        }

        #[inline]
        fn advance<T: Item>(
            &self,
            path: &mut Self::State,
            word: &mut [T],
            direction: Direction,
        ) -> Option<Change> {
            self.language.step(path, word, direction)
        }
    };
}
pub(crate) use by_language;
