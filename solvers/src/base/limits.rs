//! The solvers' own limits. docs/limits.md has those of the rankers.

use super::error::Cause;
use permrank_runtime::__solvers::check_limit;
use permrank_runtime::Error;

pub(crate) const MAX_SYMMETRIES: usize = 1 << 16;

#[inline]
pub(crate) fn check_moves(moves: usize) -> Result<(), Error> {
    check_limit("the number of moves", moves as u128, u32::MAX.into())
}

/// Refuses classes whose members cannot all be listed. `symmetries` is what `Turns::symmetry_count` gives.
#[inline]
pub(crate) fn check_members_listed(symmetries: usize) -> Result<(), Error> {
    let too_many = Cause::TooManyMembers { limit: MAX_SYMMETRIES };
    if symmetries <= MAX_SYMMETRIES { Ok(()) } else { Err(too_many.into()) }
}

/// For a count that saturates.
#[inline]
pub(crate) fn check_wide_count(count: u128) -> Result<(), Error> {
    if count < u128::MAX { Ok(()) } else { Err(Cause::TooWideToSearch.into()) }
}
