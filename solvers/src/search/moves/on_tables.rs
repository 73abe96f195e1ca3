//! Moves that are looked up, in one table for each part.
//!
//! Filters and classes may stand between the search's ranker and what the tables number. So a move takes a rank through
//! those wrappers to a *state*, splits that into a digit for each table, looks each up, and goes back the same way.

use super::orbits::Orbits;
use super::{Batch, Edges, Moves, Walker, Walks, made_by};
use crate::base::error::Cause;
use crate::base::invariance::Step;
use crate::base::limits::check_wide_count;
use crate::base::number;
use crate::base::turning::Turns;
use crate::reduced::nesting::Nesting;
use crate::search::marks::Soon;
use crate::search::rows::{Plan, PlannedRows, Rows};
use crate::tabulated::checks::{require_alike_for_members, require_reversible, require_symmetric};
use crate::tabulated::matching::{require_parts, with_fitting_moves};
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::{after_digits, any_drives, count_of, split};
use crate::tabulated::renumbering::Renumbering;
use alloc::{borrow::ToOwned, boxed::Box, vec, vec::Vec};
use core::ops::Range;
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Custom, Error, Ranker};

/// Stands for the target of a move that does not apply.
const NOWHERE: u128 = u128::MAX;

pub(crate) struct OnTables<R> {
    ranker: R,
    tables: Vec<MoveTable>,
    /// How many filters and classes stand between the ranker and what the tables number.
    depth: usize,
    untested_symmetries: usize,
    plan: Option<Plan>,
    #[cfg(feature = "store")]
    digest: std::sync::OnceLock<u64>,
}

impl<R: Ranker> OnTables<R> {
    pub(crate) fn new(ranker: R, tables: &[&MoveTable]) -> Result<Self, Error> {
        let (tables, _) = with_fitting_moves(tables)?;
        let fits = |depth: usize| require_parts(&ranker.wrapped_numbering(depth), &tables);

        // From the inside, since a wrapper's description costs a digest.
        let innermost = ranker.wrapper_depth();
        let depth = match fits(innermost) {
            Ok(()) => innermost,
            Err(error) => (0..innermost).rfind(|&depth| fits(depth).is_ok()).ok_or(error)?,
        };
        check_wide_count(count_of(&tables))?;
        require_alike_for_members(&tables)?;

        let mut moves = Self::unplanned(ranker, tables, depth);
        moves.untested_symmetries = moves.test_symmetries()?;
        moves.plan = match (depth, moves.ranker.class_numbering()) {
            (0, _) => Plan::without_symmetries(&moves.tables),
            (1, Some(classes)) if moves.untested_symmetries == 0 && moves.is_unfiltered() => {
                Plan::for_classes(&moves.tables, classes)
            }
            _ => None,
        };
        Ok(moves)
    }

    fn unplanned(ranker: R, tables: Vec<MoveTable>, depth: usize) -> Self {
        Self {
            ranker,
            tables,
            depth,
            untested_symmetries: 0,
            plan: None,
            #[cfg(feature = "store")]
            digest: std::sync::OnceLock::new(),
        }
    }

    /// Checks symmetries that are tables too, and returns how many are left to test on objects.
    fn test_symmetries(&self) -> Result<usize, Error> {
        if const { !R::HAS_MAKEUP } || self.depth == 0 {
            return Ok(0);
        }
        let all = self.ranker.symmetry_count();
        // The check of tables takes each part alone, which a driven part cannot be.
        let is_checkable = all > 0 && !any_drives(&self.tables);
        let Some(classes) = self.ranker.class_numbering().filter(|_| is_checkable) else {
            return Ok(all);
        };

        match &classes.tables {
            Some(symmetries)
                if symmetries.numbering == self.ranker.wrapped_numbering(self.depth) =>
            {
                require_symmetric(&symmetries.given, &symmetries.generators, &self.tables)?;
                Ok(0)
            }
            _ => Ok(all),
        }
    }

    /// Whether every state that the tables number has a rank.
    pub(crate) fn is_unfiltered(&self) -> bool {
        !self.ranker.has_filter_within(self.depth)
    }

    pub(crate) fn require_reversible(&self) -> Result<bool, Error> {
        require_reversible(&self.tables)
    }

    /// A table made on classes does not know which member the state is, so it can name only moves that are the same for all.
    fn require_same_for_members(&self, index: usize) -> Result<(), Error> {
        let renumbers = |table: &MoveTable| {
            table
                .renumberings
                .iter()
                .flat_map(Renumbering::changes)
                .any(|(changed, _)| changed == index)
        };
        match self.tables.iter().position(renumbers) {
            Some(table) => Err(Cause::PathOnClassTable { table, index }.into()),
            None => Ok(()),
        }
    }

    /// The rank of a state that the tables number, which a move has made from the rank `from`.
    #[inline(always)]
    fn rank_of(&self, state: u128, index: usize, from: u128) -> Result<u128, Error> {
        match self.ranker.rank_of_wrapped(self.depth, R::Rank::from_word(state)) {
            Some(rank) => Ok(rank.to_word()),
            None => Err(made_by(Cause::FilteredOut { rank: state.into() }.into(), index, from)),
        }
    }

    /// Each move that applies to a state that the tables number, with the state that it makes.
    fn successors(&self, state: u128) -> impl Iterator<Item = (usize, u128)> {
        let mut digits = vec![0; self.tables.len()];
        split(&self.tables, state, &mut digits);
        (0..self.tables[0].moves).filter_map(move |index| {
            Some((index, after_digits(&self.tables, &digits, index, index)?))
        })
    }

    fn planned_rows(&self) -> Option<PlannedRows<'_>> {
        Some(self.plan.as_ref()?.rows(self.ranker.class_numbering().filter(|_| self.depth > 0)))
    }

    fn state_of(&self, object: &R::Object) -> u128 {
        self.ranker.wrapped_rank(self.depth, object).map_or(0, |rank| rank.to_word())
    }
}

/// Gives the moves of tables whose parts have `count` states together, on the ranks of those states.
#[inline]
fn on_plain_ranks(count: u64, tables: &[MoveTable]) -> OnTables<Custom<u64>> {
    let ranks = Custom::<u64>::new("plain ranks", count, |&rank| Some(rank), |rank| rank);
    OnTables {
        plan: Plan::without_symmetries(tables),
        ..OnTables::unplanned(ranks, tables.to_vec(), 0)
    }
}

impl<R: Ranker + Send + Sync> Moves for OnTables<R> {
    #[allow(
        clippy::misnamed_getters,
        reason = "it counts moves, where a table's `count` is of ranks"
    )]
    fn count(&self) -> usize {
        self.tables[0].moves
    }

    fn batch(&self) -> Box<dyn Batch + '_> {
        Box::new(Digits { moves: self, ranks: Vec::new(), digits: Vec::new(), targets: Vec::new() })
    }

    fn steps(
        &self,
        rank: u128,
        symmetry: Option<usize>,
        steps: &mut Vec<Step>,
    ) -> Result<(), Error> {
        let own = R::Rank::from_word(rank);
        let state = match symmetry {
            None => self.ranker.wrapped_rank_at(self.depth, own).to_word(),
            Some(_) => self.state_of(&self.ranker.member_at(own, symmetry)?),
        };
        for (index, next) in self.successors(state) {
            Step { target: self.rank_of(next, index, rank)?, cost: 1, index }.push_to(steps)?;
        }
        Ok(())
    }

    fn untested_symmetries(&self) -> usize {
        self.untested_symmetries
    }

    fn unfolded(&self) -> Option<(Box<dyn Moves + '_>, &dyn Orbits)> {
        if const { !R::HAS_MAKEUP } || self.depth < self.ranker.wrapper_depth() {
            return None;
        }
        let count = u64::try_from(count_of(&self.tables)).ok()?;
        Some((Box::new(on_plain_ranks(count, &self.tables)), &self.ranker))
    }

    #[cfg(feature = "store")]
    fn digest(&self) -> Option<u64> {
        let of_tables =
            || crate::base::scatter::fingerprint(self.tables.iter().map(MoveTable::digest));
        (self.untested_symmetries == 0).then(|| *self.digest.get_or_init(of_tables))
    }

    fn rows(&self, _: usize) -> Option<Box<dyn Rows + '_>> {
        Some(Box::new(self.planned_rows()?))
    }

    #[cfg(feature = "store")]
    fn rows_within<'p>(
        &'p self,
        _: usize,
        _: usize,
        _: &'p core::cell::OnceCell<Plan>,
    ) -> Option<PlannedRows<'p>> {
        self.planned_rows()
    }
}

impl<R: Ranker + Send + Sync> Walks<R> for OnTables<R> {
    fn walker(&self, object: &R::Object, mut rank: u128) -> Walker<'_> {
        let mut state = self.state_of(object);
        Box::new(move |wanted| {
            for (index, next) in self.successors(state) {
                let target = self.rank_of(next, index, rank)?;
                if wanted(target, 1) {
                    self.require_same_for_members(index)?;
                    state = next;
                    rank = target;
                    return Ok(Some(index));
                }
            }
            Ok(None)
        })
    }
}

struct Digits<'m, R> {
    moves: &'m OnTables<R>,
    ranks: Vec<u128>,
    /// Those of one state stand together.
    digits: Vec<usize>,
    targets: Vec<u128>,
}

impl<R: Ranker> Digits<'_, R> {
    fn split(&mut self) {
        let OnTables { ranker, tables, depth, .. } = self.moves;
        self.digits.resize(self.ranks.len() * tables.len(), 0);
        for (&rank, digits) in self.ranks.iter().zip(self.digits.chunks_mut(tables.len())) {
            let state = ranker.wrapped_rank_at(*depth, R::Rank::from_word(rank));
            split(tables, state.to_word(), digits);
        }
    }
}

impl<R: Ranker> Batch for Digits<'_, R> {
    fn load(&mut self, ranks: &[usize]) {
        self.ranks.clear();
        self.ranks.extend(ranks.iter().map(|&rank| number::<u128>(rank)));
        self.split();
    }

    fn load_wide(&mut self, ranks: &[u128]) {
        ranks.clone_into(&mut self.ranks);
        self.split();
    }

    fn make(
        &mut self,
        index: usize,
        sources: &[u16],
        edges: &mut Edges,
        soon: Soon<'_>,
    ) -> Result<(), Error> {
        let tables = &self.moves.tables;
        self.targets.clear();
        let digits = |&source: &u16| &self.digits[usize::from(source) * tables.len()..];
        self.targets.extend(
            sources.iter().map(|source| {
                after_digits(tables, digits(source), index, index).unwrap_or(NOWHERE)
            }),
        );

        let mut made = 0;
        for (place, &source) in sources.iter().enumerate() {
            soon.fetch(place);
            if self.targets[place] != NOWHERE {
                let from = self.ranks[usize::from(source)];
                self.targets[made] = self.moves.rank_of(self.targets[place], index, from)?;
                edges.targets[made] = self.targets[made] as usize;
                edges.sources[made] = source;
                made += 1;
            }
        }
        edges.len = made;
        Ok(())
    }

    fn push_wide_targets(&self, edges: &Edges, targets: &mut Vec<u128>) {
        targets.extend_from_slice(&self.targets[..edges.len]);
    }

    /// Tables make no objects, so they have no quicker test than that of each member alone.
    fn doubtful_classes(&mut self, _: Range<usize>) -> Result<Vec<u128>, Error> {
        Ok(self.ranks.clone())
    }
}
