//! Telling whether a folder is that of this search.
//!
//! Tables and generators have a digest of all their moves. A closure has none, so each level names a few states that were
//! expanded, its *witnesses*, with a hash of their moves.

use crate::base::scatter::fingerprint;
use crate::search::batch::BATCH;
use crate::search::moves::{Moves, for_each_step};
use crate::table::store::StoreError;
use crate::table::store::header::wrong_numbering;
use alloc::string::String;
use alloc::vec::Vec;
use permrank_runtime::{Error, ErrorKind};

/// A level has `FEWEST_WITNESSES`, and one more for every `STATES_PER_WITNESS` states, up to a batch.
const FEWEST_WITNESSES: u64 = 8;
const STATES_PER_WITNESS: u64 = 1 << 12;
/// Later levels have none once the witnesses have made this many moves together.
const MOST_WITNESSED_MOVES: usize = 1 << 16;

pub(in crate::search) struct Identity {
    pub(in crate::search) numbering: String,
    pub(in crate::search) states: u64,
    /// A hash of the set of starts.
    pub(in crate::search) starts: u64,
    pub(in crate::search) moves: u64,
    /// It is `None` if the moves have no digest.
    pub(in crate::search) digest: Option<u64>,
    pub(in crate::search) keeps_levels: bool,
}

pub(super) fn other_search(difference: &str) -> StoreError {
    let message = format_args!(
        "the folder holds another search: {difference}. Give this search a folder of its own, or remove the files `permrank-*` to drop that one"
    );
    StoreError::new(ErrorKind::Inconsistent, message)
}

impl Identity {
    /// Refuses a `stored` search that is not this one, or that cannot be shown to be.
    pub(super) fn require_same(&self, stored: &Self, is_checked: bool) -> Result<(), StoreError> {
        if stored.numbering != self.numbering {
            return Err(wrong_numbering("folder's search", &stored.numbering, &self.numbering));
        }
        let difference = if stored.states != self.states {
            "its ranker has another count"
        } else if stored.starts != self.starts {
            "it has other starts"
        } else if (stored.moves, stored.digest) != (self.moves, self.digest) {
            "it has other moves"
        } else if stored.keeps_levels && !self.keeps_levels {
            "it was begun by `save_distances`, and `counts` would lose its distances"
        } else if !stored.keeps_levels && self.keeps_levels {
            "it was begun by `counts`, which keeps no distances"
        } else if self.digest.is_none() && is_checked {
            let message = "the folder holds an unfinished search, and moves or symmetries that a closure makes cannot be proved to be the same as its own. \
                If they are, call `unchecked()` on the search to go on. To start afresh, remove the files `permrank-*`";
            return Err(StoreError::new(ErrorKind::Inconsistent, message));
        } else {
            return Ok(());
        };
        Err(other_search(difference))
    }
}

/// Up to a batch of states that were expanded.
#[derive(Default)]
pub(super) struct Witnesses {
    pub(super) ranks: Vec<u128>,
    pub(super) hash: u64,
}

impl Witnesses {
    /// Gives how many a level of `len` states gets, if the earlier levels have `earlier` together.
    pub(super) fn wanted(moves: &dyn Moves, len: u64, earlier: usize) -> usize {
        let is_wanted =
            moves.digest().is_none() && earlier * moves.count().max(16) < MOST_WITNESSED_MOVES;
        let wanted = len.min(FEWEST_WITNESSES + len / STATES_PER_WITNESS).min(BATCH as u64);
        if is_wanted { wanted as usize } else { 0 }
    }

    pub(super) fn new(moves: &dyn Moves, ranks: Vec<u128>) -> Result<Self, Error> {
        // The sum does not depend on the order of the moves, as the levels do not.
        let mut hash = 0u64;
        for_each_step(moves, &mut *moves.batch(), &ranks, |place, step| {
            let edge = [ranks[place] as u64, step.target as u64];
            hash = hash.wrapping_add(fingerprint(edge.into_iter()));
            Ok(())
        })?;
        Ok(Self { ranks, hash })
    }

    pub(super) fn require_same(self, moves: &dyn Moves) -> Result<(), StoreError> {
        match Self::new(moves, self.ranks) {
            Ok(now) if now.hash == self.hash => Ok(()),
            _ => Err(other_search("it has other moves")),
        }
    }
}
