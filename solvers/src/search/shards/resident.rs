//! The keeper that has all of a process's shards in memory, at three bits for each state.

use super::bitmap::Bitmap;
use super::budget::Budget;
use super::keeper::{Keeper, Pieces, WriteValues};
use super::layout::{Layout, Ownership, SHARDS_PER_PROCESS};
use super::piece::PLACES_PER_QUICK_LIST;
use super::posts::Outboxes;
use super::team::Team;
use crate::base::error::Cause;
use crate::base::memory::{has_room_for_each, try_push};
use crate::base::packed::{Packed, width_for};
use crate::base::threads::{ShareTasks, locked};
use crate::search::layers::WORTH_A_THREAD;
use crate::search::progress::Reporter;
use crate::search::room::TABLE_BITS;
use crate::table::store::StoreError;
use alloc::{boxed::Box, vec::Vec};
use permrank_runtime::__solvers::Helpers;
use permrank_runtime::Error;
use std::sync::{Mutex, PoisonError};

const MARK_BITS: usize = 3;
/// With this many shards, even two processes get about the same work.
const FEWEST_SHARDS: usize = 32;
/// A thread locks the shard that it delivers to, so there are this many for each.
const SHARDS_PER_THREAD: usize = 2;

struct Inbox {
    bitmap: Bitmap,
    /// The words that have been posted since the shard was settled.
    words: usize,
}

struct Shard {
    seen: Bitmap,
    level: Bitmap,
    /// The number of states in `level`.
    len: usize,
    inbox: Mutex<Inbox>,
    /// The distances, if they are wanted.
    table: Option<Packed>,
}

impl Inbox {
    fn add(&mut self, posts: &[u32]) {
        self.bitmap.add_parcel(posts);
        self.words += posts.len();
    }
}

impl Shard {
    fn new(layout: Layout, keeps_distances: bool) -> Option<Self> {
        let bitmap = || Bitmap::resident(layout);
        let table = if keeps_distances {
            Some(Packed::empty(layout.shard_len(), TABLE_BITS)?)
        } else {
            None
        };
        let inbox = Mutex::new(Inbox { bitmap: bitmap()?, words: 0 });
        Some(Self { seen: bitmap()?, level: bitmap()?, len: 0, inbox, table })
    }

    /// Makes the posted states that are new its level.
    fn settle<'p>(&mut self, undelivered: impl Iterator<Item = &'p [u32]>) {
        if core::mem::take(&mut self.len) > 0 {
            self.level.clear();
        }
        let inbox = self.inbox.get_mut().unwrap_or_else(PoisonError::into_inner);
        undelivered.filter(|posts| !posts.is_empty()).for_each(|posts| inbox.add(posts));
        if core::mem::take(&mut inbox.words) > 0 {
            self.len = inbox.bitmap.keep_unseen(&mut self.seen);
            core::mem::swap(&mut self.level, &mut inbox.bitmap);
        }
    }

    /// Gives the states of its level this distance. It gives `None` if the table lacks the memory to widen.
    fn write_level(&mut self, distance: u64) -> Option<()> {
        let table = self.table.as_mut()?;
        table.widen_for(distance).ok()?;
        if self.len > 0 {
            for piece in self.level.pieces(0, PLACES_PER_QUICK_LIST) {
                piece.write_to(
                    &mut table.bytes[piece.first / 8 * table.width..],
                    table.width,
                    distance,
                );
            }
        }
        Some(())
    }
}

pub(in crate::search) struct Resident {
    layout: Layout,
    ownership: Ownership,
    shards: Vec<Shard>,
    counts: Vec<u64>,
    /// The bits of a distance, or 0 if none are kept.
    width: usize,
}

impl Resident {
    /// Takes the memory for the marks, and gives the budget for all else. No process takes any before all have found room.
    pub(in crate::search) fn new(
        states: usize,
        keeps_distances: bool,
        team: &Team<'_>,
    ) -> Result<(Self, Budget), StoreError> {
        let ownership = team.ownership;
        let threads = team.least(Helpers::when(states >= WORTH_A_THREAD).threads())?;
        let each = SHARDS_PER_PROCESS.max(SHARDS_PER_THREAD * threads);
        let layout = Layout::with_at_least(FEWEST_SHARDS.max(each * ownership.processes), states);
        let width = if keeps_distances { TABLE_BITS } else { 0 };
        let mut keeper = Self { layout, ownership, shards: Vec::new(), counts: Vec::new(), width };

        let too_large = keeper.too_large(width, team);
        let budget = Budget::beside_marks(layout, keeper.bytes_for(MARK_BITS + width), team);
        let budget = budget.ok_or_else(|| too_large.clone())?;
        team.wait()?;
        let make = |_| Shard::new(layout, keeps_distances).ok_or(());
        let shards = Helpers::when(threads > 1).map(ownership.own_shards(layout), make);
        keeper.shards = shards.map_err(|()| too_large)?;
        Ok((keeper, budget))
    }

    /// Gives the bytes that `bits` for each state of its shards take.
    fn bytes_for(&self, bits: usize) -> u128 {
        let shards = self.ownership.own_shards(self.layout).len();
        shards as u128 * self.layout.bitmap_bytes() as u128 * bits as u128
    }

    /// Gives the error for a lack of memory, with distances of `width` bits.
    fn too_large(&self, width: usize, team: &Team<'_>) -> Error {
        let bytes = self.bytes_for(MARK_BITS + width).into();
        Cause::ShareTooLarge { bytes, processes: team.processes_on_machine() }.into()
    }

    /// Writes the level that has just been settled into the tables.
    fn write_level(&mut self, helpers: Helpers, team: &Team<'_>) -> Result<(), StoreError> {
        let distance = self.counts.len() as u64;
        let width = width_for(distance, self.width);
        if width > self.width {
            if !has_room_for_each(team.processes_on_machine(), self.bytes_for(width - self.width)) {
                return Err(self.too_large(width, team).into());
            }
            team.wait()?;
            self.width = width;
        }
        let written =
            helpers.map(self.shards.iter_mut(), |shard| shard.write_level(distance).ok_or(()));
        written.map(drop).map_err(|()| self.too_large(width, team).into())
    }
}

impl Keeper for Resident {
    fn counts(&self) -> &[u64] {
        &self.counts
    }

    fn level(&self) -> Pieces<'_> {
        let shards = self.ownership.own_shards(self.layout).zip(&self.shards);
        let pieces = shards.filter(|(_, shard)| shard.len > 0).flat_map(|(number, shard)| {
            shard.level.pieces(number * self.layout.shard_len(), PLACES_PER_QUICK_LIST)
        });
        Box::new(pieces.map(Ok))
    }

    fn deliver(&self, shard: usize, parcel: &[u32]) -> Result<(), StoreError> {
        locked(&self.shards[self.ownership.index_of(shard)].inbox).add(parcel);
        Ok(())
    }

    fn settle(
        &mut self,
        outboxes: &[Outboxes],
        reporter: &Reporter<'_, '_>,
        team: &Team<'_>,
    ) -> Result<(), StoreError> {
        let delivered: usize = self.shards.iter().map(|shard| locked(&shard.inbox).words).sum();
        let helpers = Helpers::when(delivered >= WORTH_A_THREAD);
        let shards = self.ownership.own_shards(self.layout).zip(&mut self.shards);
        let found = helpers.map(shards, |(number, shard)| {
            shard.settle(outboxes.iter().map(|outboxes| outboxes.posts_for(number)));
            if shard.len > 0 {
                reporter.add(0, shard.len)?;
            }
            Ok::<_, Error>(shard.len as u64)
        })?;

        let count = team.sum(found.iter().sum())?;
        if self.width > 0 && count > 0 {
            self.write_level(helpers, team)?;
        }
        let len = self.counts.len() as u64 + 1;
        Ok(try_push(&mut self.counts, count)
            .ok_or_else(|| Error::from(Cause::TooManyDistances { len }))?)
    }

    fn write_values(&self, width: usize, write: WriteValues<'_>) -> Result<(), StoreError> {
        for (number, shard) in self.ownership.own_shards(self.layout).zip(&self.shards) {
            let table = shard.table.as_ref().expect("the search was begun for its distances");
            write(number, &table.bytes[..self.layout.used_bytes(number, width) as usize])?;
        }
        Ok(())
    }
}
