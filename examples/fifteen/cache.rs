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

pub fn default_folder() -> PathBuf {
    let named = ["XDG_CACHE_HOME", "LOCALAPPDATA"]
        .into_iter()
        .filter_map(std::env::var_os)
        .find(|folder| !folder.is_empty());
    let base = named.map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".cache")));
    base.unwrap_or_else(std::env::temp_dir).join("permrank-fifteen")
}

fn spelled(tiles: &[u8]) -> String {
    tiles.iter().map(u8::to_string).collect::<Vec<_>>().join("-")
}

pub fn path_of(folder: &Path, tiles: &[u8]) -> PathBuf {
    folder.join(format!("tiles-{}.pdb", spelled(tiles)))
}

fn header(tiles: &[u8]) -> String {
    format!("permrank fifteen database, format 1, tiles {}\n", spelled(tiles))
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
    let (mut file, header) = (File::open(path)?, header(tiles));
    let mut found = Vec::new();
    (&mut file).take(header.len() as u64).read_to_end(&mut found)?;
    if found != header.as_bytes() {
        return Err(io::Error::other("it is not this database"));
    }
    let (len, expected) = (file.metadata()?.len(), (header.len() + entries(tiles) + 4) as u64);
    if len != expected {
        return Err(io::Error::other(format!("it has {len} bytes, not {expected}")));
    }
    let (mut distances, mut checksum) = (vec![0; entries(tiles)], [0; 4]);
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
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    for part in [header(tiles).as_bytes(), distances, &crc32fast::hash(distances).to_le_bytes()] {
        file.write_all(part)?;
    }
    file.as_file().sync_all()?;
    file.persist(path_of(folder, tiles))?;
    Ok(())
}
