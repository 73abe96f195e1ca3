//! The file that says which search a folder holds, and how far it has come. docs/files.md has the format.
//!
//! A level is finished by appending its entry, and then writing the short *head* again, which no kill can cut in two. The
//! search holds a lock on this file, which the system frees however the program ends.
//!
//! In a cluster only the first process opens it. The others are sent what it holds, and their writes do nothing.

use super::identity::{Identity, Witnesses};
use super::names::{MANIFEST, Name, failed_at};
use crate::search::shards::layout::Layout;
use crate::search::shards::team::Team;
use crate::table::store::StoreError;
use crate::table::store::header::foreign;
use alloc::string::String;
use alloc::vec::Vec;
use permrank_runtime::ErrorKind;
use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

const MAGIC: &[u8; 16] = b"permrank search\n";
const FORMAT: u64 = 1;
const HEAD_BYTES: usize = MAGIC.len() + 6 * size_of::<u64>();

/// What changes with each level.
#[derive(Clone, Copy, Default)]
pub(super) struct Standing {
    /// The sum of the hashes of all the shards' files.
    pub(super) files_hash: u64,
    /// The time that the search has taken, over all its runs.
    pub(super) milliseconds: u64,
}

/// A search that has finished at least one level.
pub(super) struct Stored {
    pub(super) identity: Identity,
    pub(super) layout: Layout,
    pub(super) counts: Vec<u64>,
    pub(super) witnesses: Vec<Witnesses>,
    pub(super) standing: Standing,
}

pub(super) struct Manifest {
    /// Only the first process has it.
    file: Option<File>,
    path: PathBuf,
    /// The length and the CRC-32 of what counts after the head.
    body_len: u64,
    body_checksum: u32,
}

fn bytes_of(words: impl IntoIterator<Item = u64>) -> Vec<u8> {
    words.into_iter().flat_map(u64::to_le_bytes).collect()
}

fn take_words<const N: usize>(bytes: &mut &[u8]) -> Option<[u64; N]> {
    let words = bytes.split_off(..8 * N)?.as_chunks().0;
    Some(core::array::from_fn(|index| u64::from_le_bytes(words[index])))
}

/// Says whether the path still leads to this open file. Only Unix can tell one file from another.
#[cfg_attr(not(unix), allow(unused_variables))]
fn is_at(file: &File, path: &Path) -> bool {
    let Ok(named) = fs::metadata(path) else { return false };
    cfg_select! {
        unix => {
            use std::os::unix::fs::MetadataExt;
            file.metadata().is_ok_and(|open| open.ino() == named.ino())
        }
        _ => { true }
    }
}

/// Refuses files of shards that no manifest accounts for.
fn require_no_shards(folder: &Path) -> Result<(), StoreError> {
    Name::for_each_in(folder, |_| {
        let message = format_args!(
            "the folder is damaged: it has files of a search, but `{MANIFEST}` is missing or empty"
        );
        Err(StoreError::new(ErrorKind::Damaged, message).at(folder))
    })
}

/// Opens the file or makes an empty one, and takes the lock.
fn lock(folder: &Path, path: &Path) -> Result<File, StoreError> {
    let mut options = File::options();
    let file = options.read(true).write(true).create(true).truncate(false).open(path);
    let file = file.map_err(failed_at(path))?;
    let is_free = match file.try_lock() {
        // The last search may have removed the file between the opening and the lock.
        Ok(()) => is_at(&file, path),
        Err(TryLockError::WouldBlock) => false,
        Err(TryLockError::Error(error)) => {
            let message = format_args!("the file system cannot lock a file: {error}");
            return Err(StoreError::new(ErrorKind::Io, message).at(path));
        }
    };
    if !is_free {
        let message = "the folder is in use by another search";
        return Err(StoreError::new(ErrorKind::Io, message).at(folder));
    }
    Ok(file)
}

impl Manifest {
    /// Takes the folder's manifest, or makes one. It gives no `Stored` if no level is finished. Any files of shards are then
    /// left over from a search that was beginning or ending.
    pub(super) fn take(
        folder: &Path,
        team: &Team<'_>,
    ) -> Result<(Self, Option<Stored>), StoreError> {
        fs::create_dir_all(folder).map_err(|error| StoreError::of_io(error).at(folder))?;
        let path = folder.join(MANIFEST);
        let require_none_anywhere = || require_no_shards(folder).and_then(|()| team.wait());
        let is_missing = team.is_first() && !fs::exists(&path).map_err(failed_at(&path))?;
        if team.sum(is_missing.into())? > 0 {
            require_none_anywhere()?;
        }

        let file = team.is_first().then(|| lock(folder, &path)).transpose()?;
        let mut manifest = Self { file, path, body_len: 0, body_checksum: 0 };
        let mut bytes = Vec::new();
        if let Some(file) = &mut manifest.file {
            file.read_to_end(&mut bytes).map_err(failed_at(&manifest.path))?;
        }
        let bytes = team.of_first(bytes)?;
        let stored = if bytes.is_empty() {
            require_none_anywhere().map(|()| None)
        } else {
            manifest.parse(&bytes).map_err(|error| error.at(&manifest.path))
        };
        Ok((manifest, stored?))
    }

    fn parse(&mut self, bytes: &[u8]) -> Result<Option<Stored>, StoreError> {
        let cut = || StoreError::damaged("it is cut short");
        let (head, body) = bytes.split_at_checked(HEAD_BYTES).ok_or_else(cut)?;
        let [format, body_len, body_checksum, files_hash, milliseconds, own_checksum] =
            take_words(&mut &head[MAGIC.len()..]).ok_or_else(cut)?;
        if own_checksum != u64::from(crc32fast::hash(&head[..HEAD_BYTES - 8])) {
            return Err(StoreError::damaged("its head does not match its checksum"));
        }
        if format != FORMAT {
            return Err(foreign(format_args!(
                "the search has format {format}, and this release of permrank reads format {FORMAT}"
            )));
        }

        let body =
            usize::try_from(body_len).ok().and_then(|len| body.get(..len)).ok_or_else(cut)?;
        self.body_len = body_len;
        self.body_checksum = crc32fast::hash(body);
        if body_checksum != u64::from(self.body_checksum) {
            return Err(StoreError::damaged("it does not match its checksum"));
        }
        let unreadable = || StoreError::damaged("its contents cannot be read");
        let stored =
            || stored_in(body, Standing { files_hash, milliseconds }).ok_or_else(unreadable);
        (body_len > 0).then(stored).transpose()
    }

    fn write_at(&mut self, place: u64, bytes: &[u8], flushes: bool) -> Result<(), StoreError> {
        let Some(file) = &mut self.file else { return Ok(()) };
        let mut write = || -> io::Result<()> {
            file.seek(SeekFrom::Start(place))?;
            file.write_all(bytes)?;
            if flushes { file.sync_data() } else { Ok(()) }
        };
        write().map_err(failed_at(&self.path))
    }

    fn write_head(&mut self, standing: Standing, flushes: bool) -> Result<(), StoreError> {
        let Standing { files_hash, milliseconds } = standing;
        let words = [FORMAT, self.body_len, self.body_checksum.into(), files_hash, milliseconds];
        let mut head = [&MAGIC[..], &bytes_of(words)].concat();
        head.extend(bytes_of([crc32fast::hash(&head).into()]));
        self.write_at(0, &head, flushes)
    }

    /// Says that no level is finished, so that the files of shards mean nothing.
    pub(super) fn clear(&mut self, flushes: bool) -> Result<(), StoreError> {
        self.body_len = 0;
        self.body_checksum = 0;
        self.write_head(Standing::default(), flushes)
    }

    /// Finishes a level of `count` states. The first level also says which search this is.
    pub(super) fn add_level(
        &mut self,
        (identity, layout): (&Identity, Layout),
        (count, witnesses): (u64, &Witnesses),
        standing: Standing,
        flushes: bool,
    ) -> Result<(), StoreError> {
        let mut entry = if self.body_len == 0 { opening(identity, layout) } else { Vec::new() };
        entry.extend(count.to_le_bytes());
        entry.extend((witnesses.ranks.len() as u16).to_le_bytes());
        if !witnesses.ranks.is_empty() {
            let ranks = witnesses.ranks.iter().map(|&rank| rank as u64);
            entry.extend(bytes_of(ranks.chain([witnesses.hash])));
        }
        self.write_at(HEAD_BYTES as u64 + self.body_len, &entry, flushes)?;

        let mut hasher = crc32fast::Hasher::new_with_initial(self.body_checksum);
        hasher.update(&entry);
        self.body_checksum = hasher.finalize();
        self.body_len += entry.len() as u64;
        self.write_head(standing, flushes)
    }

    pub(super) fn remove(&self) -> Result<(), StoreError> {
        self.file
            .iter()
            .try_for_each(|_| fs::remove_file(&self.path))
            .map_err(failed_at(&self.path))
    }
}

/// Closing the file would not free the lock while a child process that is being started has a copy of it.
impl Drop for Manifest {
    fn drop(&mut self) {
        _ = self.file.as_ref().map(File::unlock);
    }
}

const KEEPS_LEVELS: u64 = 1;
const HAS_DIGEST: u64 = 2;

/// Gives the start of the body, which says what the search is.
fn opening(identity: &Identity, layout: Layout) -> Vec<u8> {
    let &Identity { ref numbering, states, starts, moves, digest, keeps_levels } = identity;
    let flags = KEEPS_LEVELS * u64::from(keeps_levels) + HAS_DIGEST * u64::from(digest.is_some());
    let digest = digest.unwrap_or(0);
    let words = [states, layout.shift.into(), flags, starts, moves, digest, numbering.len() as u64];
    [&bytes_of(words), numbering.as_bytes()].concat()
}

fn stored_in(mut body: &[u8], standing: Standing) -> Option<Stored> {
    let [states, shift, flags, starts, moves, digest, text_len] = take_words(&mut body)?;
    let numbering = String::from_utf8(body.split_off(..text_len.try_into().ok()?)?.into()).ok()?;
    let digest = (flags & HAS_DIGEST != 0).then_some(digest);
    let keeps_levels = flags & KEEPS_LEVELS != 0;
    let identity = Identity { numbering, states, starts, moves, digest, keeps_levels };
    let layout = Layout::all(states.try_into().ok()?).find(|it| shift == u64::from(it.shift))?;

    let mut counts = Vec::new();
    let mut witnesses = Vec::new();
    while counts.is_empty() || !body.is_empty() {
        counts.extend(take_words::<1>(&mut body)?);
        let len = u16::from_le_bytes(body.split_off(..2)?.try_into().ok()?);
        if len > 0 {
            let ranks = (0..len).map(|_| take_words(&mut body).map(|[rank]| rank.into()));
            let ranks = ranks.collect::<Option<_>>()?;
            let [hash] = take_words(&mut body)?;
            witnesses.push(Witnesses { ranks, hash });
        }
    }
    Some(Stored { identity, layout, counts, witnesses, standing })
}
