//! Making every member of some classes, to test a claim about them.

use super::nesting::Nesting;
use crate::base::turning::Turns;
use alloc::{vec, vec::Vec};
use permrank_runtime::{Error, Ranker};

/// Makes the other members of some classes from their least members, one symmetry at a time.
pub(crate) struct MemberMaker<'r, R: Ranker> {
    ranker: &'r R,
    classes: &'r [R::Rank],
    /// The plain ranks of the least members, if the ranker has such ranks.
    least: Option<Vec<R::Rank>>,
    /// Working space, with a rank for each class.
    found: Vec<R::Rank>,
}

impl<'r, R: Ranker> MemberMaker<'r, R> {
    /// `least` has the least member of each of the `classes`.
    pub(crate) fn new(ranker: &'r R, classes: &'r [R::Rank], least: &[R::Object]) -> Self {
        let mut found = vec![0.into(); classes.len()];
        let has_ranks =
            ranker.plain_count().is_some() && ranker.plain_ranks(least, &mut found).is_ok();
        let least = has_ranks.then(|| found.clone());
        Self { ranker, classes, least, found }
    }

    /// Replaces the least members by their images, and refuses an image that is not in its class. It returns `false` if
    /// the symmetry is known to have changed none of them, so that nothing is left to test.
    pub(crate) fn turn(
        &mut self,
        members: &mut [R::Object],
        symmetry: usize,
    ) -> Result<bool, Error> {
        let Self { ranker, classes, least, found } = self;
        ranker.turn_all(members, symmetry);

        // Mostly the first image shows already that the symmetry changes something.
        let mut keeps_first = |len: usize| {
            least.as_ref().is_some_and(|least| {
                ranker.plain_ranks(&members[..len], &mut found[..len]).is_ok()
                    && found[..len] == least[..len]
            })
        };
        if keeps_first(classes.len().min(1)) && keeps_first(classes.len()) {
            return Ok(false);
        }

        if ranker.rank_batch(members, found).is_err() || found != classes {
            for (member, class) in members.iter().zip(*classes) {
                ranker.require_member(member, class, symmetry)?;
            }
        }
        Ok(true)
    }
}
