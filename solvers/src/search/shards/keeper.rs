//! What the driver asks of the place where shards are kept.

use super::budget::Shares;
use super::piece::Piece;
use super::posts::Outboxes;
use crate::search::progress::Reporter;
use crate::table::store::StoreError;
use alloc::boxed::Box;

pub(in crate::search) type Pieces<'k> =
    Box<dyn Iterator<Item = Result<Piece, StoreError>> + Send + 'k>;

pub(in crate::search) trait Keeper: Sync {
    /// Gives the number of states in each level that is finished. The last is 0 if nothing lies past the others.
    fn counts(&self) -> &[u64];

    /// Takes its share of the memory, before the first post.
    fn prepare(&mut self, shares: Shares);

    /// Gives the last level, in the order of ranks.
    fn level(&self) -> Pieces<'_>;

    /// Takes a parcel of posts for the next level.
    fn deliver(&self, shard: usize, parcel: &[u32]) -> Result<(), StoreError>;

    /// Finishes the next level, from what was delivered and what is still in the outboxes. It reports the states that it
    /// finds.
    fn settle(
        &mut self,
        outboxes: &[Outboxes],
        reporter: &Reporter<'_, '_>,
    ) -> Result<(), StoreError>;
}
