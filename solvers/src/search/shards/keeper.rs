//! What the driver asks of the place where shards are kept.

use super::budget::Shares;
use super::piece::Piece;
use super::posts::Outboxes;
use super::team::Team;
use crate::search::progress::Reporter;
use crate::table::store::StoreError;
use alloc::boxed::Box;

pub(in crate::search) type Pieces<'k> =
    Box<dyn Iterator<Item = Result<Piece, StoreError>> + Send + 'k>;

/// Takes the next bytes of a shard's distances.
pub(in crate::search) type WriteValues<'w> =
    &'w mut dyn FnMut(usize, &[u8]) -> Result<(), StoreError>;

/// It has the shards that this process owns.
pub(in crate::search) trait Keeper: Sync {
    /// Gives the number of states in each level that is finished, in all processes together. The last is 0 if nothing lies past the others.
    fn counts(&self) -> &[u64];

    /// Takes its share of the budget, if it needs any, before the first post.
    fn prepare(&mut self, _shares: Shares) {}

    /// Gives its part of the last level, in the order of ranks.
    fn level(&self) -> Pieces<'_>;

    /// Takes a parcel of posts for the next level.
    fn deliver(&self, shard: usize, parcel: &[u32]) -> Result<(), StoreError>;

    /// Finishes the next level, from what was delivered and what is still in the outboxes. It reports the states that it
    /// finds. All processes call it together.
    fn settle(
        &mut self,
        outboxes: &[Outboxes],
        reporter: &Reporter<'_, '_>,
        team: &Team<'_>,
    ) -> Result<(), StoreError>;

    /// Gives `write` the distances in its shards, in order and in `width` bits each. The search must be over, and must have
    /// been begun for its distances.
    fn write_values(&self, width: usize, write: WriteValues<'_>) -> Result<(), StoreError>;
}
