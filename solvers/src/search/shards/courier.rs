//! One thread's way to the owner of each shard.

use super::depot::Depot;
use super::keeper::Keeper;
use super::posts::{Deliver, Outboxes};
use super::rounds::Rounds;
use crate::search::progress::Reporter;
use crate::table::store::StoreError;

pub(super) struct Courier<'c, 'r, 'a> {
    keeper: &'c dyn Keeper,
    reporter: &'c Reporter<'c, 'a>,
    depot: &'c Depot,
    /// Only the thread that began the search has them.
    rounds: Option<&'c mut Rounds<'r>>,
}

impl<'c, 'r, 'a> Courier<'c, 'r, 'a> {
    pub(super) fn new(
        keeper: &'c dyn Keeper,
        reporter: &'c Reporter<'c, 'a>,
        depot: &'c Depot,
        rounds: Option<&'c mut Rounds<'r>>,
    ) -> Self {
        depot.add_poster();
        Self { keeper, reporter, depot, rounds }
    }

    /// Sends what the outboxes still have for other processes, and then helps until every post of the level has arrived.
    pub(super) fn finish(mut self, outboxes: &mut Outboxes) -> Result<(), StoreError> {
        let Self { keeper, reporter, depot, .. } = self;
        let is_foreign = |shard: usize| !depot.ownership.owns(shard);
        for &shard in outboxes.used().iter().filter(|&&shard| is_foreign(shard)) {
            self.deliver(shard, outboxes.posts_for(shard))?;
        }
        outboxes.forget(is_foreign);
        depot.remove_poster();

        loop {
            let is_over = match &mut self.rounds {
                Some(rounds) => {
                    depot.wait_for_posters(rounds.time_left());
                    depot.is_closed() || rounds.make(reporter)?
                }
                None => !depot.wait_if_open(),
            };
            depot.unload(keeper)?;
            if is_over {
                return Ok(());
            }
        }
    }
}

impl Deliver for Courier<'_, '_, '_> {
    fn deliver(&mut self, shard: usize, parcel: &[u32]) -> Result<(), StoreError> {
        if self.depot.ownership.owns(shard) {
            self.keeper.deliver(shard, parcel)?;
        } else {
            // A queue that has no room is worth a round.
            while !self.depot.try_queue(shard, parcel, self.rounds.is_none()) {
                self.attend()?;
            }
        }
        self.attend()
    }

    fn attend(&mut self) -> Result<(), StoreError> {
        if let Some(rounds) = self.rounds.as_mut().filter(|rounds| rounds.is_due()) {
            rounds.make(self.reporter)?;
        }
        self.depot.unload(self.keeper)
    }
}

/// However a thread ends, no other waits for it.
impl Drop for Courier<'_, '_, '_> {
    fn drop(&mut self) {
        self.depot.close();
    }
}
