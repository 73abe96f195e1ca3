//! Turning the levels that a folder has kept into distances, a part at a time.

use super::Folder;
use crate::base::threads::locked;
use crate::search::shards::keeper::WriteValues;
use crate::table::store::StoreError;
use alloc::vec;

impl Folder<'_> {
    pub(super) fn write_kept(
        &self,
        width: usize,
        write: WriteValues<'_>,
    ) -> Result<(), StoreError> {
        let layout = self.site.layout;
        // The buffers take the place of the bitmaps, and so have their size, unless that is too small for a piece.
        let buffer_len = (layout.shard_len() / width).max(layout.piece_len());
        let count = (layout.shard_len() / buffer_len).min(1 << self.shares.bitmaps.ilog2());
        let part_len = count * buffer_len;
        let mut buffers = vec![vec![0; buffer_len / 8 * width]; count];

        // A shard's levels are read again for each of its parts.
        let firsts = (0..layout.states).step_by(part_len);
        for first in firsts.filter(|first| self.ownership.owns(first >> layout.shift)) {
            let shard = first >> layout.shift;
            buffers.iter_mut().for_each(|buffer| buffer.fill(u8::MAX));
            locked(&self.shards[shard]).for_each_kept((&self.site, shard), |distance, piece| {
                if let Some(buffer) = buffers.get_mut(piece.first.wrapping_sub(first) / buffer_len)
                {
                    let entries = &mut buffer[piece.first % buffer_len / 8 * width..];
                    piece.write_to(entries, width, distance.into());
                }
            })?;
            for (buffer, first) in buffers.iter().zip((first..layout.states).step_by(buffer_len)) {
                let len = buffer_len.min(layout.states - first);
                write(shard, &buffer[..(len as u64 * width as u64).div_ceil(8) as usize])?;
            }
        }
        Ok(())
    }
}
