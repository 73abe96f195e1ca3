//! Checking that ranking undoes unranking.

use super::Ranker;
use crate::base::error::{Cause, Error};
use crate::base::int::Arithmetic;

const MOST_IN_FULL: u128 = 1 << 32;
/// Of more ranks than that, this many stretches are checked, each this long.
const STRETCH: usize = 1 << 8;

/// Checks that each rank's object has that rank.
///
/// It tries every rank, up to a count of 2^32. Past that it tries 65,536: stretches at both ends and
/// evenly between. It cannot see whether an object that should have no rank is given one.
///
/// # Errors
/// With the first of those ranks that does not come back.
pub fn verify<R: Ranker>(ranker: &R) -> Result<(), Error> {
    let check = |mut rank: R::Rank, end: R::Rank| {
        while rank < end {
            let found = ranker.rank_if_valid(&ranker.object_at(rank.clone()));
            if found.as_ref() != Some(&rank) {
                let found = found.map(|found| found.to_number());
                return Err(Cause::DoesNotComeBack { rank: rank.to_number(), found }.into());
            }
            rank.increment();
        }
        Ok(())
    };

    let count = ranker.count();
    if count.bit_len() <= 128 && count.to_word() <= MOST_IN_FULL {
        return check(0.into(), count);
    }

    let len = R::Rank::from_word(STRETCH as u128);
    (0..STRETCH).try_for_each(|stretch| {
        let start = count.minus(&len).fraction(stretch, STRETCH - 1);
        check(start.clone(), start.plus(&len))
    })
}
