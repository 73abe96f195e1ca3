//! Searches over any ranker.
//!
//! A *level* is the states at one distance, and the *frontier* is the last level found. To *expand* a state is to make
//! every move on it. States are expanded a batch at a time: unrank all, make one move on all, rank all, and only then
//! touch the marks. So no load waits for a store, and the cache misses overlap.
//!
//! | what is kept | moves cost 1 | moves have costs |
//! |---|---|---|
//! | `marks` for every state | `levels` | `costs` |
//! | a set of the states reached | `sparse::waves` | `sparse::dijkstra` |
//!
//! `moves` hides a user's types from all four, and a `Method` chooses among them. The two with marks share a `pipeline`.
//! `rows` is a faster way to expand a level on move tables and generators. A `Job` carries the settings, and a `Record`
//! takes what is found. `audit` tests the user's claims, and `unfolded` is a faster way to test symmetries on every
//! member of a class.
//!
//! `shards` is the search for a space whose marks do not fit in one memory, and `disk` keeps its shards in files. `sharded`
//! has the user's calls for both.

mod audit;
mod batch;
mod coarser;
mod costs;
mod counting;
mod dense;
#[cfg(feature = "store")]
mod disk;
pub(crate) mod distances;
mod generators;
mod job;
mod layers;
mod levels;
pub(crate) mod marks;
mod method;
mod moves;
pub(crate) mod pairing;
mod paths;
mod pipeline;
pub(crate) mod progress;
mod queue;
mod record;
mod room;
mod rows;
#[cfg(feature = "store")]
pub(crate) mod sharded;
#[cfg(feature = "store")]
pub(crate) mod shards;
mod sparse;
#[cfg(feature = "store")]
pub(crate) mod store;
mod unfolded;
mod waiting;

pub use distances::Distances;
pub use progress::Progress;

use crate::base::error::{Origin, WithOrigin};
use crate::base::limits::{check_moves, check_wide_count};
use crate::tabulated::move_table::MoveTable;
use alloc::sync::Arc;
use alloc::{boxed::Box, vec::Vec};
use audit::Audit;
use core::fmt;
use core::ops::ControlFlow;
use distances::Description;
use job::Job;
use method::Method;
use moves::{Walks, on_ranks::OnRanks, on_states::OnStates, on_tables::OnTables};
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Error, Ranker};
use progress::{Listener, Reporter};
use record::{Findings, Notes, Purpose, counts_of};
use std::sync::Mutex;

/// The distance of every state from the nearest start, given only the moves.
///
/// ```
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
#[doc(alias = "Bfs", alias = "Dijkstra")]
pub struct Search<'a, R> {
    ranker: R,
    numbering: Description,
    moves: Arc<dyn Walks<R> + 'a>,
    method: Method,
    reversal: Reversal,
    is_checked: bool,
    depth: Option<u32>,
    listener: Option<Arc<Listener<'a>>>,
}

/// What is known about undoing moves.
#[derive(Clone)]
enum Reversal {
    Unknown,
    Claimed,
    /// Tables or generators have shown it.
    Certain,
    /// They have shown this exception.
    Refuted(Box<Error>),
    /// The user has claimed it all the same.
    WronglyClaimed(Box<Error>),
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
        Self::with(ranker.clone(), OnStates { ranker, count: moves, make, shortcuts: None })
    }

    /// A search in which moves have costs, and a distance is the least sum of them. `make(state, m)` makes move m
    /// in place and returns its cost, which may be 0, or returns `None` if it does not apply.
    ///
    /// ```
    /// use permrank::{Perm, Search};
    ///
    /// // A flip costs as many as the pancakes that it lifts.
    /// let search = Search::with_costs(Perm::<3>::new(), 2, |stack, flip| {
    ///     stack[..flip + 2].reverse();
    ///     Some(flip as u32 + 2)
    /// });
    /// assert_eq!(search.distances(&[[0, 1, 2]])?.get(&[0, 2, 1]), Some(7));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    #[doc(alias = "weighted")]
    pub fn with_costs(
        ranker: R,
        moves: usize,
        make: impl Fn(&mut R::Object, usize) -> Option<u32> + Send + Sync + 'a,
    ) -> Self
    where
        R: Send + Sync + 'a,
        R::Object: Clone,
    {
        Self {
            method: Method::WITH_COSTS,
            ..Self::with(ranker.clone(), OnStates { ranker, count: moves, make, shortcuts: None })
        }
    }

    /// A search on ranks: `make(rank, m)` gives the rank after move m, or `None` if it does not apply. No state
    /// is ever unranked.
    ///
    /// ```
    /// use permrank::{Rank, Search};
    ///
    /// let search = Search::on_ranks(u8::ranker(), 2, |rank, m| Some([rank + 1, rank * 2][m] % 256));
    /// assert_eq!(search.distances(&[1])?.get(&10), Some(4));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn on_ranks(
        ranker: R,
        moves: usize,
        make: impl Fn(R::Rank, usize) -> Option<R::Rank> + Send + Sync + 'a,
    ) -> Self {
        let states = ranker.count();
        Self::with(ranker, OnRanks { states, count: moves, make })
    }

    /// A search from a [`MoveTable`] for each part of the state, in order. It is many times as fast as a closure.
    ///
    /// The parts are the fields of a derived struct, or their fields in turn, or those of a tuple, an array or a
    /// `Product`. Classes and filters have the parts of the ranker inside them. A move applies where
    /// it does in every part. The table after a [driving](MoveTable::driving) table makes the move that it drives. The
    /// tables show whether the moves are reversible.
    ///
    /// ```
    /// use permrank::{MoveTable, Rank, Search};
    ///
    /// // Move 0 turns the first dial, and move 1 turns both.
    /// let first = MoveTable::on_ranks(u8::ranker(), 2, |dial, _| Some((dial + 1) % 256))?;
    /// let second = MoveTable::on_ranks(u8::ranker(), 2, |dial, m| Some((dial + m as u64) % 256))?;
    /// let search = Search::on_tables(<(u8, u8)>::ranker(), &[&first, &second])?;
    /// assert_eq!(search.distances(&[(0, 0)])?.get(&(5, 3)), Some(5));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the tables are not the ranker's parts, have unequal numbers of moves, or lack a move that is driven. Also if the symmetries of
    /// [`Classes::on_tables`](crate::Classes::on_tables), or of a table made on classes, do not turn moves into moves.
    pub fn on_tables(ranker: R, tables: &[&MoveTable]) -> Result<Self, Error>
    where
        R: Send + Sync + 'a,
    {
        let moves = OnTables::new(ranker.clone(), tables)?;
        let reversal = match moves.require_reversible() {
            Ok(true) if moves.is_unfiltered() => Reversal::Certain,
            Err(error) if moves.is_unfiltered() => Reversal::Refuted(error.into()),
            // A filter may leave out the exceptions, and states that cannot be reached may have moves that leave it.
            _ => Reversal::Unknown,
        };
        Ok(Self { reversal, ..Self::with(ranker, moves) })
    }

    fn with(ranker: R, moves: impl Walks<R> + 'a) -> Self {
        Self {
            method: Method::plain(&ranker.count()),
            ranker,
            numbering: Description::default(),
            moves: Arc::new(moves),
            reversal: Reversal::Unknown,
            is_checked: true,
            depth: None,
            listener: None,
        }
    }

    /// Promises that every move can be undone by some move. The last levels are then searched backward, from the states
    /// not yet seen, so moves must cope with states that cannot be reached too. [`shortest`](Self::shortest) then
    /// searches from both ends.
    ///
    /// Skipping work is its purpose, so past 2^22 states times moves the promise is tested only on a sample. A rare
    /// exception can then give wrong distances.
    pub fn reversible(self) -> Self {
        let reversal = match self.reversal {
            Reversal::Unknown => Reversal::Claimed,
            Reversal::Refuted(error) => Reversal::WronglyClaimed(error),
            known => known,
        };
        Self { reversal, ..self }
    }

    /// Tests a large space on samples, where a search would otherwise check everything. That is faster on classes, and when
    /// `distances_in` opens a file that a closure made. A mistake that escapes the samples gives wrong distances.
    ///
    /// It also allows a `#[rank(skip)]` field that holds data. Moves then see that field at its default.
    pub fn unchecked(self) -> Self {
        Self { is_checked: false, ..self }
    }

    /// The same search, but only up to this distance. [`counts`](Self::counts) then works in a space of any size up
    /// to `u128`, as long as the states that it reaches fit in memory.
    ///
    /// ```
    /// use permrank::{Perm, Search};
    ///
    /// let search = Search::new(Perm::<20>::new(), 19, |stack, flip| {
    ///     stack[..flip + 2].reverse();
    ///     true
    /// });
    /// assert_eq!(search.up_to(2).counts(&[Perm::<20>::unrank(0)])?, [1, 19, 342]);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    #[doc(alias = "max_depth")]
    pub fn up_to(&self, distance: u32) -> Self {
        self.with_depth(Some(distance))
    }

    fn with_depth(&self, depth: Option<u32>) -> Self {
        Self {
            ranker: self.ranker.clone(),
            numbering: self.numbering.clone(),
            moves: self.moves.clone(),
            method: self.method,
            reversal: self.reversal.clone(),
            is_checked: self.is_checked,
            depth,
            listener: self.listener.clone(),
        }
    }

    /// Calls `report` at the end of each level and every so often within it, on any of the search's
    /// threads. If that gives `Break`, the search ends with the error `Stopped`.
    pub fn on_progress(self, report: impl FnMut(Progress) -> ControlFlow<()> + Send + 'a) -> Self {
        Self { listener: Some(Arc::new(Mutex::new(Box::new(report)))), ..self }
    }

    /// The number of states at each distance from the nearest start. It takes memory for the states that it reaches,
    /// but no more than 3 bits for each of the ranker's states. On classes, a checked search takes those bits for each
    /// member too, if that much memory is free.
    ///
    /// # Errors
    /// If a start is not valid, the states do not fit in memory, a move makes an invalid state or is
    /// found to have no way back, a symmetry does not turn moves into moves, a `#[rank(skip)]` field holds data, a distance
    /// does not fit `u32`, or the callback stops it.
    pub fn counts(&self, starts: &[R::Object]) -> Result<Vec<u64>, Error> {
        let starts = self.ranks_of(starts)?;
        counts_of(&counting::tally(self.method, &mut self.job()?, &starts)?)
    }

    /// The distance of each state. A distance takes 4 bits. If the search goes deeper than 14, the table widens to
    /// 8 bits, and so on. The search takes under 3 more bits for each state, or twice that with costs.
    ///
    /// # Errors
    /// Where `counts` gives one, or if there is no memory to widen the table.
    pub fn distances(&self, starts: &[R::Object]) -> Result<Distances<R>, Error> {
        let mut findings = self.empty_findings()?;
        let starts = self.ranks_of(starts)?;
        dense::go_on(
            self.method,
            &mut self.job()?,
            &starts,
            &mut findings,
            Purpose::Own,
            &mut |_| true,
        )?;
        let notes = self.notes_of(&findings, &starts);
        Ok(self.distances_of(findings, notes))
    }

    fn distances_of(&self, findings: Findings, notes: Notes) -> Distances<R> {
        Distances::found(self.ranker.clone(), self.numbering.clone(), findings, notes)
    }

    /// Gives what is kept beside a table of the search's own states.
    fn notes_of(&self, findings: &Findings, starts: &[u128]) -> Notes {
        let notes = findings.notes(starts, &*self.moves);
        #[cfg(feature = "store")]
        let notes = Notes { moves: self.digest_for(findings, starts), ..notes };
        notes
    }

    fn require_whole_objects(&self) -> Result<(), Error> {
        if self.is_checked { self.moves.require_whole_objects() } else { Ok(()) }
    }

    fn empty_findings(&self) -> Result<Findings, Error> {
        room::empty_findings(&self.ranker.count(), self.moves.have_costs())
    }

    fn ranks_of(&self, starts: &[R::Object]) -> Result<Vec<u128>, Error> {
        let rank = |(index, start): (usize, &R::Object)| match self.ranker.try_rank(start) {
            Ok(rank) => Ok(rank.to_word()),
            Err(error) => Err(error.with_origin(Origin::Start(index))),
        };
        starts.iter().enumerate().map(rank).collect()
    }

    fn job(&self) -> Result<Job<'_, 'a>, Error> {
        let count = self.ranker.count();
        let states = if count.bit_len() <= 128 { count.to_word() } else { u128::MAX };
        check_wide_count(states)?;
        check_moves(self.moves.count())?;
        self.require_whole_objects()?;

        let (is_reversible, tests_reversal) = match &self.reversal {
            Reversal::Unknown | Reversal::Refuted(_) => (false, false),
            Reversal::Claimed => (true, true),
            Reversal::Certain => (true, false),
            Reversal::WronglyClaimed(error) => return Err(Error::clone(error)),
        };

        let is_surely_reversible = is_reversible && !tests_reversal;
        let moves = &*self.moves;
        let depth = self.depth;
        let audit = Audit::new(moves, states, tests_reversal, self.is_checked)?;
        let reporter = Reporter::new(self.listener.as_deref(), states);
        Ok(Job { moves, states, is_reversible, is_surely_reversible, depth, audit, reporter })
    }
}

impl<R: Ranker> fmt::Debug for Search<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("numbering", &self.numbering.of(&self.ranker))
            .field("moves", &self.moves.count())
            .field("reversible", &matches!(self.reversal, Reversal::Claimed | Reversal::Certain))
            .field("checked", &self.is_checked)
            .finish_non_exhaustive()
    }
}
