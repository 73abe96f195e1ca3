//! The files of one shard.
//!
//! A *generation* is a file with the states that are nearer than some distance, and a file with the levels from that
//! distance on. A level is only ever appended, so a thin one writes little, and a kill harms no earlier one. When the levels
//! have grown long, the next starts a new generation. The old one stays until that level is finished in every shard.

use super::names::{Name, failed_at};
use super::records::{Extent, RecordReader, RecordWriter};
use crate::search::shards::bitmap::Bitmap;
use crate::search::shards::layout::Layout;
use crate::search::shards::piece::{PLACES_PER_QUICK_LIST, PLACES_PER_SHORT_LIST, Piece};
use crate::table::store::StoreError;
use alloc::vec::Vec;
use permrank_runtime::ErrorKind;
use std::fs::File;
use std::io;
use std::path::PathBuf;

/// Levels of fewer bytes than this are not worth new files, unless the shard is tiny.
const SHORT_LEVELS: u64 = 1 << 11;

/// What all shards of a search have in common.
pub(super) struct Site {
    pub(super) folder: PathBuf,
    pub(super) layout: Layout,
    /// Whether every level is kept, for a table of distances.
    pub(super) keeps_levels: bool,
}

#[derive(Default)]
pub(super) struct ShardFiles {
    /// The distance at which the present generation starts.
    generation: u32,
    seen: Extent,
    levels: Extent,
    /// The byte of `levels` at which its last level starts.
    last_start: u64,
    /// The levels of earlier generations, if they are kept.
    earlier: Vec<(u32, Extent)>,
    /// A generation whose files are to go once the level is finished.
    replaced: Option<u32>,
}

impl Site {
    /// Gives `None` if there is nothing to read.
    fn reader(&self, name: Name, bytes: [u64; 2]) -> Result<Option<RecordReader>, StoreError> {
        let open = || RecordReader::open(name, &self.folder, self.layout, bytes);
        (bytes[0] < bytes[1]).then(open).transpose()
    }

    fn for_each_record(
        &self,
        name: Name,
        extent: Extent,
        f: impl FnMut(u32, &Piece),
    ) -> Result<(), StoreError> {
        self.reader(name, [0, extent.len])?.map_or(Ok(()), |reader| reader.for_each(f))
    }

    /// Writes the states of `bitmap` after `extent`. Returns the new extent, and how many the states are.
    fn append(
        &self,
        (name, extent): (Name, Extent),
        distance: u32,
        bitmap: &Bitmap,
    ) -> Result<(Extent, usize), StoreError> {
        let stays = self.keeps_levels && matches!(name, Name::Levels { .. });
        let places_per_listed = if stays { PLACES_PER_SHORT_LIST } else { PLACES_PER_QUICK_LIST };
        let mut writer = RecordWriter::after(extent, name, &self.folder, self.layout);
        let mut states = 0;
        for piece in bitmap.pieces(name.shard() * self.layout.shard_len(), places_per_listed) {
            states += piece.states;
            writer.write(distance, &piece)?;
        }
        Ok((writer.finish()?, states))
    }
}

impl ShardFiles {
    /// Gives the two files of the present generation.
    fn present(&self, shard: usize) -> [(Name, Extent); 2] {
        let distance = self.generation;
        [
            (Name::Seen { shard, distance }, self.seen),
            (Name::Levels { shard, distance }, self.levels),
        ]
    }

    fn earlier(&self, shard: usize) -> impl Iterator<Item = (Name, Extent)> {
        self.earlier
            .iter()
            .map(move |&(distance, extent)| (Name::Levels { shard, distance }, extent))
    }

    /// Gives each file that counts.
    pub(super) fn all(&self, shard: usize) -> impl Iterator<Item = (Name, Extent)> {
        self.earlier(shard).chain(self.present(shard)).filter(|(_, extent)| extent.len > 0)
    }

    /// Sums the hashes of the files that count.
    pub(super) fn hash(&self) -> u64 {
        self.all(0).fold(0, |sum, (_, extent)| sum.wrapping_add(extent.hash))
    }

    /// Keeps the `posted` states that are new, as the level at this distance, and returns how many they are. `seen` is an
    /// empty bitmap to work in.
    pub(super) fn settle(
        &mut self,
        (site, shard): (&Site, usize),
        distance: u32,
        [posted, seen]: [&mut Bitmap; 2],
    ) -> Result<usize, StoreError> {
        let short = SHORT_LEVELS.min(site.layout.bitmap_bytes() as u64 / 2);
        let starts_generation = self.levels.len > short.max(self.seen.len / 2);
        for (name, extent) in self.present(shard) {
            site.for_each_record(name, extent, |_, piece| {
                let offset = site.layout.offset_of(piece.first);
                if starts_generation || posted.may_have_piece_at(offset) {
                    seen.add_piece(offset, piece);
                }
            })?;
        }
        posted.remove_all(seen);

        if starts_generation {
            let new = (Name::Seen { shard, distance }, Extent::default());
            (self.seen, _) = site.append(new, distance, seen)?;
            let old = core::mem::replace(&mut self.generation, distance);
            let levels = core::mem::take(&mut self.levels);
            self.earlier.extend(site.keeps_levels.then_some((old, levels)));
            self.replaced = Some(old);
        }

        let [_, levels] = self.present(shard);
        self.last_start = self.levels.len;
        let (extent, states) = site.append(levels, distance, posted)?;
        self.levels = extent;
        Ok(states)
    }

    /// Removes what the level that is now finished has replaced.
    pub(super) fn remove_replaced(&mut self, site: &Site, shard: usize) -> Result<(), StoreError> {
        let Some(distance) = self.replaced.take() else { return Ok(()) };
        if !site.keeps_levels {
            Name::Levels { shard, distance }.remove_from(&site.folder)?;
        }
        Name::Seen { shard, distance }.remove_from(&site.folder)
    }

    /// Has the system write the files to the disk. Earlier generations are left out if they `were_flushed`.
    pub(super) fn flush(
        &self,
        site: &Site,
        shard: usize,
        were_flushed: bool,
    ) -> Result<(), StoreError> {
        let flushed = if were_flushed { self.earlier.len() } else { 0 };
        self.all(shard).skip(flushed).try_for_each(|(name, _)| {
            let path = name.path_in(&site.folder);
            let file = File::options().append(true).open(&path);
            file.and_then(|file| file.sync_data()).map_err(failed_at(&path))
        })
    }

    /// Opens the level that was last settled in this shard.
    pub(super) fn last_level(
        &self,
        site: &Site,
        shard: usize,
    ) -> Result<Option<RecordReader>, StoreError> {
        let [_, (name, levels)] = self.present(shard);
        site.reader(name, [self.last_start, levels.len])
    }

    /// Calls `f` with the distance and the piece of each record of every level that is kept.
    pub(super) fn for_each_kept(
        &self,
        (site, shard): (&Site, usize),
        mut f: impl FnMut(u32, &Piece),
    ) -> Result<(), StoreError> {
        let [_, levels] = self.present(shard);
        let mut files = self.earlier(shard).chain([levels]);
        files.try_for_each(|(name, extent)| site.for_each_record(name, extent, &mut f))
    }

    /// Notes that the folder has a file of this generation. `recover` then reads it.
    pub(super) fn note_generation(&mut self, distance: u32) {
        if let Err(index) = self.earlier.binary_search_by_key(&distance, |&(it, _)| it) {
            self.earlier.insert(index, (distance, Extent::default()));
        }
    }

    /// Finds the records of the generations that were noted, up to the `last` distance that was finished. Returns how
    /// many states the shard has at that distance.
    ///
    /// It reads each file as far as it is sound, and leaves the first flaw in `flaw`. That may be damage, or only the
    /// end of a write that was cut off.
    pub(super) fn recover(
        &mut self,
        (site, shard): (&Site, usize),
        last: u32,
        flaw: &mut Option<StoreError>,
    ) -> Result<usize, StoreError> {
        let Some((generation, _)) = self.earlier.pop() else { return Ok(0) };
        if !site.keeps_levels {
            self.earlier = Vec::new();
        }
        let mut read = |name: Name| sound_start(site, name, last, flaw);
        for (distance, extent) in &mut self.earlier {
            *extent = read(Name::Levels { shard, distance: *distance })?.extent;
        }
        self.generation = generation;
        self.seen = read(Name::Seen { shard, distance: generation })?.extent;
        let levels = read(Name::Levels { shard, distance: generation })?;
        self.levels = levels.extent;
        self.last_start = levels.last_start;
        Ok(levels.last_len)
    }
}

/// The records of a file that count.
#[derive(Default)]
struct Sound {
    extent: Extent,
    /// The byte at which those of the last finished level start, and the number of their states.
    last_start: u64,
    last_len: usize,
}

/// Reads a file up to its first flaw or the first distance past `last`.
fn sound_start(
    site: &Site,
    name: Name,
    last: u32,
    flaw: &mut Option<StoreError>,
) -> Result<Sound, StoreError> {
    let path = name.path_in(&site.folder);
    let len = match path.metadata() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => 0,
        metadata => metadata.map_err(failed_at(&path))?.len(),
    };
    let mut sound = Sound::default();
    let Some(mut reader) = site.reader(name, [0, len])? else { return Ok(sound) };
    let mut piece = Piece::default();
    loop {
        match reader.read(&mut piece) {
            Ok(Some(distance)) if distance < last => sound.last_start = reader.extent.len,
            Ok(Some(distance)) if distance == last => sound.last_len += piece.states,
            Ok(_) => return Ok(sound),
            Err(error) if error.kind() == ErrorKind::Damaged => {
                flaw.get_or_insert(error);
                return Ok(sound);
            }
            Err(error) => return Err(error),
        }
        sound.extent = reader.extent;
    }
}
