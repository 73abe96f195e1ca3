//! Where the posts for each shard wait until it is settled.
//!
//! As long as the budget has a bitmap to spare, a shard gets one, and its posts never reach the disk. The parcels for any
//! other shard go to a file. When that grows too long they are *folded*: the file starts again with one bitmap of them all.
//!
//! The files are written over from level to level, which is quicker than making new ones. They mean nothing to a later run.

use super::names::{Name, failed_at};
use super::shard::Site;
use crate::base::threads::locked;
use crate::search::shards::bitmap::Bitmap;
use crate::search::shards::budget::Shares;
use crate::search::shards::layout::Layout;
use crate::search::shards::posts::LONGEST_POST;
use crate::table::store::StoreError;
use alloc::{vec, vec::Vec};
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::sync::Mutex;

/// A file of posts is at most this many times as long as a bitmap.
const BITMAPS_PER_FILE: usize = 3;
/// This many bytes hold two of the longest posts, and stay in the cache between the copy and the checksum.
const AT_A_TIME: usize = 2 * LONGEST_POST * size_of::<u32>();

#[derive(Default)]
struct Inbox {
    /// It has all the posts, if the shard has been given one.
    bitmap: Option<Bitmap>,
    /// The bytes of the file that count.
    len: usize,
    /// The CRC-32 of those bytes.
    checksum: u32,
    /// Whether they start with a bitmap.
    is_folded: bool,
}

#[derive(Default)]
struct Stock {
    /// Empty bitmaps that are not in use.
    spare: Vec<Bitmap>,
    /// The shards that have been given a bitmap.
    in_memory: Vec<usize>,
    /// The others that have had a parcel.
    in_files: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Inboxes {
    inboxes: Vec<Mutex<Inbox>>,
    stock: Mutex<Stock>,
    /// The most shards that may be given a bitmap.
    most_in_memory: usize,
}

impl Inboxes {
    pub(super) fn new(layout: Layout, shares: Shares) -> Self {
        let spare = (0..shares.bitmaps).map(|_| Bitmap::new(layout)).collect();
        Self {
            inboxes: (0..layout.shards()).map(|_| Mutex::default()).collect(),
            stock: Mutex::new(Stock { spare, ..Stock::default() }),
            // A thread needs one bitmap to fold. It needs a second only to settle, and the shards in memory are settled first.
            most_in_memory: shares.bitmaps - shares.threads,
        }
    }

    pub(super) fn empty_bitmap(&self) -> Bitmap {
        locked(&self.stock).spare.pop().expect("there are two for each thread")
    }

    pub(super) fn give_back(&self, mut bitmap: Bitmap) {
        bitmap.clear();
        locked(&self.stock).spare.push(bitmap);
    }

    pub(super) fn deliver(
        &self,
        site: &Site,
        shard: usize,
        parcel: &[u32],
    ) -> Result<(), StoreError> {
        let inbox = &mut *locked(&self.inboxes[shard]);
        if inbox.bitmap.is_none() && inbox.len == 0 {
            let mut stock = locked(&self.stock);
            if stock.in_memory.len() < self.most_in_memory {
                inbox.bitmap = stock.spare.pop();
                stock.in_memory.push(shard);
            } else {
                stock.in_files.push(shard);
            }
        }

        if let Some(bitmap) = &mut inbox.bitmap {
            bitmap.add_parcel(parcel);
            return Ok(());
        }
        let bitmap_bytes = site.layout.used_bytes(shard, 1) as usize;
        if inbox.len + size_of_val(parcel) <= BITMAPS_PER_FILE * bitmap_bytes {
            return inbox.append(site, shard, bytemuck::cast_slice(parcel));
        }

        let mut bitmap = self.read_file(site, shard, inbox)?;
        bitmap.add_parcel(parcel);
        inbox.append(site, shard, &bitmap.bytes()[..bitmap_bytes])?;
        inbox.is_folded = true;
        self.give_back(bitmap);
        Ok(())
    }

    /// Gives the shards that have posts, in the order in which to settle them, and forgets them. `others` may have posts
    /// elsewhere. It also says whether any parcel was delivered.
    pub(super) fn take_shards(
        &mut self,
        others: impl Iterator<Item = usize>,
    ) -> (Vec<usize>, bool) {
        let Stock { in_memory, in_files, .. } = &mut *locked(&self.stock);
        let has_parcels = !in_memory.is_empty() || !in_files.is_empty();
        let mut rest = core::mem::take(in_files);
        rest.extend(others.filter(|&shard| locked(&self.inboxes[shard]).bitmap.is_none()));
        rest.sort_unstable();
        rest.dedup();
        let mut shards = core::mem::take(in_memory);
        shards.append(&mut rest);
        (shards, has_parcels)
    }

    /// Gives the states that were delivered to a shard, and empties its inbox.
    pub(super) fn take_posts(&self, site: &Site, shard: usize) -> Result<Bitmap, StoreError> {
        let inbox = &mut *locked(&self.inboxes[shard]);
        inbox.bitmap.take().map_or_else(|| self.read_file(site, shard, inbox), Ok)
    }

    /// Gives the states in a shard's file, which then counts as empty.
    fn read_file(
        &self,
        site: &Site,
        shard: usize,
        inbox: &mut Inbox,
    ) -> Result<Bitmap, StoreError> {
        let Inbox { len: mut left, checksum, is_folded, .. } = core::mem::take(inbox);
        let mut bitmap = self.empty_bitmap();
        if left == 0 {
            return Ok(bitmap);
        }

        let path = Name::Posts { shard }.path_in(&site.folder);
        let mut file = File::open(&path).map_err(failed_at(&path))?;
        let mut hasher = crc32fast::Hasher::new();
        let mut read = |bytes: &mut [u8]| {
            file.read_exact(bytes).map(|()| hasher.update(bytes)).map_err(failed_at(&path))
        };
        if is_folded {
            let bytes = &mut bitmap.bytes_mut()[..site.layout.used_bytes(shard, 1) as usize];
            bytes.chunks_mut(AT_A_TIME).try_for_each(&mut read)?;
            left -= bytes.len();
        }

        let damaged = || StoreError::damaged("its posts do not match their checksum").at(&path);
        let mut buffer = vec![0u32; AT_A_TIME.min(left) / 4];
        // The buffer starts with this many words of a post that the last read has cut in two.
        let mut begun = 0;
        while left > 0 {
            let end = buffer.len().min(begun + left / 4);
            read(bytemuck::cast_slice_mut(&mut buffer[begun..end]))?;
            left -= 4 * (end - begun);
            let rest = bitmap.add_posts(&buffer[..end]).filter(|&rest| rest < LONGEST_POST);
            begun = rest.ok_or_else(damaged)?;
            buffer.copy_within(end - begun..end, 0);
        }
        (hasher.finalize() == checksum).then_some(bitmap).ok_or_else(damaged)
    }
}

impl Inbox {
    fn append(&mut self, site: &Site, shard: usize, bytes: &[u8]) -> Result<(), StoreError> {
        let path = Name::Posts { shard }.path_in(&site.folder);
        let file = File::options().write(true).create(true).truncate(false).open(&path);
        let written = file.and_then(|mut file| {
            file.seek(SeekFrom::Start(self.len as u64))?;
            file.write_all(bytes)
        });
        written.map_err(failed_at(&path))?;

        let mut hasher = crc32fast::Hasher::new_with_initial(self.checksum);
        hasher.update(bytes);
        self.checksum = hasher.finalize();
        self.len += bytes.len();
        Ok(())
    }
}
