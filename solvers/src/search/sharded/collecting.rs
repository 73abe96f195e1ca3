//! Bringing the distances of all shards to the first process, in order.

use crate::search::shards::keeper::Keeper;
use crate::search::shards::layout::Layout;
use crate::search::shards::team::Team;
use crate::table::store::StoreError;
use alloc::{vec, vec::Vec};

/// This many bytes are sent at a time.
const PART_BYTES: usize = 1 << 21;

type Write<'w> = &'w mut dyn FnMut(&[u8]) -> Result<(), StoreError>;

/// Calls `write` in the first process with all the values of the table, `width` bits each. Every process takes part.
pub(super) fn collect(
    (keeper, layout): (&dyn Keeper, Layout),
    width: usize,
    team: &Team<'_>,
    write: Write<'_>,
) -> Result<(), StoreError> {
    let mut collector = Collector { team, layout, width, next_shard: 0, buffer: Vec::new(), write };
    keeper.write_values(width, &mut |shard, values| {
        collector.pass_shards_before(shard)?;
        if team.is_first() {
            return (collector.write)(values);
        }
        let own = team.ownership.process;
        values.chunks(PART_BYTES).try_for_each(|part| collector.pass(own, part).map(drop))
    })?;
    collector.pass_shards_before(layout.shards())
}

struct Collector<'c> {
    team: &'c Team<'c>,
    layout: Layout,
    width: usize,
    /// The shards before this one have been passed on, or are this process's own.
    next_shard: usize,
    buffer: Vec<u8>,
    write: Write<'c>,
}

impl Collector<'_> {
    /// Takes part while other processes pass their shards on.
    fn pass_shards_before(&mut self, end: usize) -> Result<(), StoreError> {
        let ownership = self.team.ownership;
        for shard in core::mem::replace(&mut self.next_shard, end)..end {
            let owner = ownership.owner_of(shard);
            let is_sent = owner != 0 && owner != ownership.process;
            let mut left = if is_sent { self.layout.used_bytes(shard, self.width) } else { 0 };
            while left > 0 {
                left -= self.pass(owner, &[])? as u64;
            }
        }
        Ok(())
    }

    /// Takes one part from the process `owner` to the first, and returns its length. Every other process gives an empty `part`.
    fn pass(&mut self, owner: usize, part: &[u8]) -> Result<usize, StoreError> {
        let len = self.team.sum(part.len() as u64)? as usize;
        let mut sent_lens = vec![0; self.team.ownership.processes];
        let mut received_lens = sent_lens.clone();
        sent_lens[0] = part.len();
        received_lens[owner] = if self.team.is_first() { len } else { 0 };
        self.buffer.resize(received_lens[owner], 0);
        self.team.trade((part, &sent_lens), (&mut self.buffer, &received_lens));
        (self.write)(&self.buffer).map(|()| len)
    }
}
