//! Ways between states, as the moves to make.

use super::Search;
use super::distances::Distances;
use super::job::Job;
use super::moves::{Moves, Walker, steps_from};
use super::sparse::seen::Shard;
use crate::base::error::{Cause, Origin, WithOrigin};
use crate::base::memory::{try_grow, try_push};
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::{Arithmetic, fail, or_fail};
use permrank_runtime::{Error, Ranker};

impl<R: Ranker> Search<'_, R> {
    /// The moves of a way from `state` to a start, or `None` if the table has no distance for it. The way costs
    /// exactly that distance. Of moves that are equally good it takes the first.
    ///
    /// It follows the distances downhill. That works where moves are reversible at the same cost, and on a
    /// table that was made with the reverses of these moves.
    ///
    /// # Panics
    /// If `state` is not valid, `distances` have another numbering, or no move leads downhill. Also if the way needs a
    /// move of a table made on classes, and that move differs between the members of a class, or if a
    /// `#[rank(skip)]` field holds data.
    #[must_use]
    #[track_caller]
    pub fn path(
        &self,
        distances: &Distances<R, impl AsRef<[u8]>>,
        state: &R::Object,
    ) -> Option<Vec<usize>> {
        self.numbering.require_same(&self.ranker, &distances.numbering, &distances.ranker);
        or_fail(self.require_whole_objects());
        let rank = self.ranker.rank(state).to_word();
        let distance_of = |rank: u128| distances.table.get(rank as usize);
        let starts = distances.notes.starts.as_deref();
        let is_start =
            |rank: u128| starts.is_none_or(|starts| starts.binary_search(&(rank as usize)).is_ok());

        distance_of(rank)?;
        let way = or_fail(downhill(&*self.moves, rank, &distance_of, &is_start));
        let Some(way) = way else {
            panic!(
                "on the way from the state of rank {rank}, no move leads nearer to a start: the moves are not reversible, or the distances were made with others"
            );
        };

        match or_fail(follow(self.moves.walker(state, rank), &way)) {
            Followed::Whole(path) => Some(path),
            Followed::StuckAt(step) => {
                let class = step.checked_sub(1).map_or(rank, |before| way[before].0);
                fail(or_fail(self.job()).audit.members_differ(class))
            }
        }
    }

    /// The moves of a shortest way from one state to another, or `None` if there is none. With costs it is
    /// a cheapest way, and after [`up_to`](Self::up_to) only a way within that distance counts.
    ///
    /// It keeps only the states that it reaches, so the space may be of any size up to `u128`. If the moves are
    /// [`reversible`](Self::reversible) it searches from both ends. On classes, the way ends in some member of the class of `to`.
    ///
    /// ```
    /// use permrank::{Perm, Search};
    ///
    /// let search = Search::new(Perm::<20>::new(), 19, |stack, flip| {
    ///     stack[..flip + 2].reverse();
    ///     true
    /// })
    /// .reversible();
    /// let sorted = Perm::<20>::unrank(0);
    /// let mut stack = sorted;
    /// stack[5..10].reverse();
    /// assert_eq!(search.shortest(&stack, &sorted)?, Some(vec![8, 3, 8]));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a state is not valid, the states reached outgrow the memory, a move makes an invalid state or has
    /// no way back, or the callback stops it. Also where [`path`](Self::path) refuses a table made on classes.
    pub fn shortest(&self, from: &R::Object, to: &R::Object) -> Result<Option<Vec<usize>>, Error> {
        let rank = |index: usize, state: &R::Object| match self.ranker.try_rank(state) {
            Ok(rank) => Ok(rank.to_word()),
            Err(error) => Err(error.with_origin(Origin::Start(index))),
        };
        let ends = [rank(0, from)?, rank(1, to)?];
        let mut job = self.job()?;
        if ends[0] == ends[1] {
            return Ok(Some(Vec::new()));
        }
        let Some(states) = (self.method.between)(&mut job, ends)? else { return Ok(None) };

        let mut way = Vec::new();
        reserve_way(&mut way, states.len())?;
        for &[here, next] in states.array_windows() {
            way.push((next, least_cost(&job, here, next)?));
        }

        match follow(self.moves.walker(from, ends[0]), &way)? {
            Followed::Whole(path) => Ok(Some(path)),
            Followed::StuckAt(step) => Err(job.audit.members_differ(states[step])),
        }
    }
}

/// Of a move between two neighbours on a way that a search has found.
#[cfg_attr(debug_assertions, inline)]
fn least_cost(job: &Job<'_, '_>, here: u128, next: u128) -> Result<u32, Error> {
    let steps = steps_from(job.moves, here)?;
    if let Some(cost) = steps.iter().filter(|step| step.target == next).map(|step| step.cost).min()
    {
        return Ok(cost);
    }

    // The search came the other way.
    let back = steps_from(job.moves, next)?.into_iter().find(|step| step.target == here);
    let varies = Cause::MovesVary { rank: here.into() }.into();
    Err(back.map_or(varies, |step| job.audit.no_way_back(next, &step)))
}

fn reserve_way<T>(way: &mut Vec<T>, more: usize) -> Result<(), Error> {
    let len = (way.len() + more) as u64;
    try_grow(way, more).ok_or_else(|| Cause::PathTooLong { len }.into())
}

enum Followed {
    /// The moves of the whole way.
    Whole(Vec<usize>),
    /// No move makes the step with this index.
    StuckAt(usize),
}

/// Finds the moves that lead through these states at these costs.
#[cfg_attr(debug_assertions, inline)]
fn follow(mut walker: Walker<'_>, way: &[(u128, u32)]) -> Result<Followed, Error> {
    let mut path = Vec::new();
    reserve_way(&mut path, way.len())?;
    for &wanted in way {
        match walker(&|rank, cost| (rank, cost) == wanted)? {
            Some(index) => path.push(index),
            None => return Ok(Followed::StuckAt(path.len())),
        }
    }
    Ok(Followed::Whole(path))
}

/// The states and costs of a way on which the distance falls by the cost of each move.
#[cfg_attr(debug_assertions, inline)]
fn downhill(
    moves: &dyn Moves,
    mut state: u128,
    distance_of: &dyn Fn(u128) -> Option<u64>,
    is_start: &dyn Fn(u128) -> bool,
) -> Result<Option<Vec<(u128, u32)>>, Error> {
    let mut way = Vec::new();
    // Free moves may go round in circles, so the states that they reach are searched for a way on.
    'onward: loop {
        let distance = distance_of(state);
        // Each with the place here of the state that it was reached from.
        let mut reached = vec![(state, 0)];
        let mut seen = Shard::<u128>::default();
        let mut place = 0;
        while let Some(&(here, _)) = reached.get(place) {
            let has_arrived = distance == Some(0) && is_start(here);
            let mut steps = if has_arrived { vec![] } else { steps_from(moves, here)? };
            steps.retain(|step| {
                distance_of(step.target).map(|rest| rest + u64::from(step.cost)) == distance
            });

            let down = steps.iter().find(|step| step.cost > 0);
            if has_arrived || down.is_some() {
                let first_free = way.len();
                while place > 0 {
                    reserve_way(&mut way, 1)?;
                    let (free, from) = reached[place];
                    way.push((free, 0));
                    place = from;
                }
                way[first_free..].reverse();

                let Some(down) = down else { return Ok(Some(way)) };
                reserve_way(&mut way, 1)?;
                way.push((down.target, down.cost));
                state = down.target;
                continue 'onward;
            }

            for step in steps.iter().filter(|step| step.target != state) {
                let outgrown = Cause::SearchOutgrowsMemory { depth: 0, reached: reached.len() };
                // A key is never 0.
                if seen.insert(step.target + 1).ok_or(outgrown)? {
                    try_push(&mut reached, (step.target, place)).ok_or(outgrown)?;
                }
            }
            place += 1;
        }
        return Ok(None);
    }
}
