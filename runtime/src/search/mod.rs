//! Breadth-first search over any ranker.
//!
//! States are expanded a block at a time: unrank all, make one move on all, rank all, and only then
//! touch the marks. So no load waits for a store, and the cache misses overlap.

mod distances;
mod levels;
mod marks;
mod moves;
mod packed;
mod progress;
mod reversal;
#[cfg(feature = "store")]
mod store;

pub use distances::Distances;
pub use progress::Progress;

use crate::base::error::{Cause, Error, Origin, or_fail};
use crate::base::int::Arithmetic;
use crate::base::memory::has_room_for;
use crate::ranker::Ranker;
use crate::ranker::family::numbering_of;
use alloc::{boxed::Box, vec::Vec};
use core::fmt;
use core::ops::ControlFlow;
use levels::Levels;
use marks::Marks;
use moves::{Moves, OnRanks, OnStates, Walks};
use packed::Packed;
use progress::{Listener, Reporter};
use std::sync::Mutex;

/// The distance of every state from the nearest start, given only the moves.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::{PermOrder, Permutations, Search};
///
/// let stacks = Permutations::<u64>::new(4, PermOrder::Lex)?;
/// let search = Search::new(stacks, 3, |stack, flip| {
///     stack[..flip + 2].reverse();
///     true
/// })
/// .reversible();
///
/// let distances = search.distances(&[vec![0, 1, 2, 3]])?;
/// assert_eq!(distances.counts(), [1, 3, 6, 11, 3]);
/// assert_eq!(search.path(&distances, &vec![1, 2, 3, 0]), Some(vec![1, 2]));
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// With the feature `rayon` it uses as many threads as rayon has, with the same results and errors.
/// Needs the feature `std`.
#[must_use = "a search does nothing until `counts` or `distances` is called"]
pub struct Search<'a, R: Ranker> {
    ranker: R,
    moves: Box<dyn Walks<R::Object> + 'a>,
    move_count: usize,
    is_reversible: bool,
    listener: Option<Listener<'a>>,
}

impl<'a, R: Ranker> Search<'a, R> {
    /// A search with this many moves. `make(state, m)` makes move m in place, or returns `false` if
    /// it does not apply; the state is then thrown away. It must depend on nothing but its arguments.
    pub fn new(
        ranker: R,
        moves: usize,
        make: impl Fn(&mut R::Object, usize) -> bool + Send + Sync + 'a,
    ) -> Self
    where
        R: Send + Sync + 'a,
        R::Object: Clone,
    {
        Self::with(ranker.clone(), moves, OnStates { ranker, make })
    }

    /// The same for those who have move tables: `make(rank, m)` gives the rank after move m, or `None`
    /// if it does not apply. No state is ever unranked.
    pub fn on_ranks(
        ranker: R,
        moves: usize,
        make: impl Fn(R::Rank, usize) -> Option<R::Rank> + Send + Sync + 'a,
    ) -> Self {
        let count = ranker.count();
        Self::with(ranker, moves, OnRanks { count, make })
    }

    fn with(ranker: R, move_count: usize, moves: impl Walks<R::Object> + 'a) -> Self {
        Self { ranker, moves: Box::new(moves), move_count, is_reversible: false, listener: None }
    }

    /// Says that every move can be undone by some move. That allows [`path`](Self::path), and lets the
    /// last levels be searched backward, from the states not yet seen. So moves are then made on
    /// states that cannot be reached too. The claim is tested on a sample.
    pub fn reversible(self) -> Self {
        Self { is_reversible: true, ..self }
    }

    /// Calls `report` at the end of each level and every so often within it, on any of the search's
    /// threads. If that gives `Break`, the search ends with the error `Stopped`.
    pub fn on_progress(self, report: impl FnMut(Progress) -> ControlFlow<()> + Send + 'a) -> Self {
        Self { listener: Some(Mutex::new(Box::new(report))), ..self }
    }

    /// The number of states at each distance from the nearest start. It takes under 3 bits for each of
    /// the ranker's states.
    ///
    /// # Errors
    /// If a start is not valid, the states do not fit in memory, a move makes an invalid state or is
    /// found to have no way back, or the callback stops it.
    pub fn counts(&self, starts: &[R::Object]) -> Result<Vec<u64>, Error> {
        let (states, starts) = self.prepare(starts, 0)?;
        self.levels(states).run(starts, None)
    }

    /// The distance of each state. The table has 4 bits for each while no distance is over 14, and
    /// then 8, 16 or 32; the search takes what [`counts`](Self::counts) does besides.
    ///
    /// # Errors
    /// Where `counts` gives one.
    pub fn distances(&self, starts: &[R::Object]) -> Result<Distances<R>, Error> {
        let (states, starts) = self.prepare(starts, packed::WIDTHS[0])?;
        let mut table = Packed::unreached(states);
        let counts = self.levels(states).run(starts, Some(&mut table))?;
        Ok(Distances { ranker: self.ranker.clone(), table, counts })
    }

    fn levels(&self, states: usize) -> Levels<'_, 'a> {
        let (moves, move_count, is_reversible) =
            (&*self.moves as &dyn Moves, self.move_count, self.is_reversible);
        let reporter = Reporter::new(self.listener.as_ref(), states);
        Levels { moves, move_count, is_reversible, marks: Marks::unseen(states), reporter }
    }

    /// The number of states and the ranks of the starts, if there is memory for the search.
    fn prepare(
        &self,
        starts: &[R::Object],
        table_bits: usize,
    ) -> Result<(usize, Vec<usize>), Error> {
        let (count, bits) = (self.ranker.count(), marks::MOST_BITS + table_bits);
        let fits = |&states: &usize| has_room_for(states as u128 * (2 * bits as u128 - 1) / 16);
        let states = count
            .to_usize()
            .filter(fits)
            .ok_or(Cause::SearchTooLarge { states: count.to_number(), bits })?;
        crate::base::limits::check_limit(
            "the number of moves",
            self.move_count as u128,
            u32::MAX.into(),
        )?;
        let rank = |(index, start): (usize, &R::Object)| match self.ranker.try_rank(start) {
            Ok(rank) => Ok(rank.to_word() as usize),
            Err(error) => Err(error.with_origin(Origin::Start(index))),
        };
        Ok((states, starts.iter().enumerate().map(rank).collect::<Result<_, _>>()?))
    }

    /// The moves of a shortest way from `state` to a start, or `None` if there is none. Of moves that
    /// are equally good it takes the first.
    ///
    /// # Panics
    /// Unless the search is [`reversible`](Self::reversible), `state` is valid, and `distances` were
    /// made with these moves.
    #[must_use]
    #[track_caller]
    pub fn path(&self, distances: &Distances<R>, state: &R::Object) -> Option<Vec<usize>> {
        assert!(self.is_reversible, "`path` walks back toward a start, so it needs `reversible()`");
        let numberings = [&self.ranker, &distances.ranker].map(numbering_of);
        assert!(
            numberings[0] == numberings[1],
            "the search is of {}, but the distances are of {}",
            numberings[0],
            numberings[1]
        );
        let rank = self.ranker.rank(state).to_word() as usize;
        let (mut walker, mut path) = (self.moves.walker(state, rank, self.move_count), Vec::new());
        for nearer in (0..distances.table.get(rank)?).rev() {
            let Some(index) = or_fail(walker(&|next| distances.table.get(next) == Some(nearer)))
            else {
                panic!(
                    "on the way from the state of rank {rank}, no move leads nearer to a start: the moves are not reversible, or the distances were made with others"
                );
            };
            path.push(index);
        }
        Some(path)
    }
}

impl<R: Ranker> fmt::Debug for Search<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("numbering", &numbering_of(&self.ranker))
            .field("moves", &self.move_count)
            .field("reversible", &self.is_reversible)
            .finish_non_exhaustive()
    }
}
