//! Databases on disk.
//!
//! A file is one line of text that names the format and the tiles, one byte per rank, and the CRC-32
//! of those bytes, little-endian. Any other file in its place is replaced.

use crate::database::{Database, build, entries};
use crate::rankers::Rankers;
use indicatif::MultiProgress;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

const SIGNATURE: &str = "permrank fifteen database";
const TEMPORARY_PREFIX: &str = ".tmp-fifteen-";

/// Removes the temporary files of runs that were killed while saving. A living run holds a lock on
/// its file from before the first byte.
pub fn remove_leftovers(folder: &Path) {
    let is_leftover = |path: &Path, name: &str| -> io::Result<bool> {
        let file = File::open(path)?;
        let mut start = Vec::new();
        (&file).take(SIGNATURE.len() as u64).read_to_end(&mut start)?;
        let is_old = file.metadata()?.modified()?.elapsed().is_ok_and(|age| age.as_secs() > 60);
        let is_ours = start == SIGNATURE.as_bytes() || name.starts_with(TEMPORARY_PREFIX) && is_old;
        Ok(is_ours && file.try_lock().is_ok())
    };

    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = entry.path();
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with(".tmp") && path.is_file() && is_leftover(&path, &name).unwrap_or(false)
        {
            _ = fs::remove_file(path);
        }
    }
}

fn spelled(tiles: &[u8]) -> String {
    tiles.iter().map(u8::to_string).collect::<Vec<_>>().join("-")
}

pub fn path_of(folder: &Path, tiles: &[u8]) -> PathBuf {
    folder.join(format!("tiles-{}.pdb", spelled(tiles)))
}

fn header(tiles: &[u8]) -> String {
    format!("{SIGNATURE}, format 1, tiles {}\n", spelled(tiles))
}

pub fn load_or_build<R: Rankers>(
    folder: &Path,
    tiles: &'static [u8],
    bars: &MultiProgress,
) -> Database {
    let path = path_of(folder, tiles);
    match load(&path, tiles) {
        Ok(distances) => return Database { tiles, distances },
        Err(error) if error.kind() == io::ErrorKind::NotFound => {}
        Err(error) => bars.suspend(|| eprintln!("rebuilding {}: {error}", path.display())),
    }

    let bar = bars.add(crate::progress_bar(format!("tiles {}", spelled(tiles)), entries(tiles)));
    let database = build::<R>(tiles, &bar);
    bar.finish_and_clear();
    if let Err(error) = save(folder, &database) {
        bars.suspend(|| eprintln!("cannot keep {} for next time: {error}", path.display()));
    }
    database
}

pub fn load(path: &Path, tiles: &[u8]) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    let header = header(tiles);
    let mut found = Vec::new();
    (&mut file).take(header.len() as u64).read_to_end(&mut found)?;
    if found != header.as_bytes() {
        return Err(io::Error::other("it is not this database"));
    }

    let len = file.metadata()?.len();
    let expected = (header.len() + entries(tiles) + 4) as u64;
    if len != expected {
        return Err(io::Error::other(format!("it has {len} bytes, not {expected}")));
    }

    let mut distances = vec![0; entries(tiles)];
    let mut checksum = [0; 4];
    file.read_exact(&mut distances)?;
    file.read_exact(&mut checksum)?;
    if crc32fast::hash(&distances) != u32::from_le_bytes(checksum) {
        return Err(io::Error::other("its checksum is wrong"));
    }
    Ok(distances)
}

/// Writes beside the final name and then renames, so that no reader sees half a file.
fn save(folder: &Path, Database { tiles, distances }: &Database) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::with_prefix_in(TEMPORARY_PREFIX, folder)?;
    // Where there are no locks, no other run can take one and remove the file either.
    _ = file.as_file().lock();
    for part in [header(tiles).as_bytes(), distances, &crc32fast::hash(distances).to_le_bytes()] {
        file.write_all(part)?;
    }
    file.as_file().sync_all()?;
    file.persist(path_of(folder, tiles))?;
    Ok(())
}
