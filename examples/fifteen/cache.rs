//! Databases on disk.
//!
//! Each is a `Table` with a byte for each placement. Any other file in its place is replaced.
//!
//! Where there is no such table, a file of *format 1* is read. That is one line of text that names the format and the tiles,
//! one byte per rank, and the CRC-32 of those bytes, little-endian.

use crate::database::{Database, build, entries};
use permrank::{ErrorKind, Permutations, Table};
use std::error::Error;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

/// The distances, or `None` if there is no file.
type Loaded = Result<Option<Vec<u8>>, Box<dyn Error>>;

fn spelled(tiles: &[u8]) -> String {
    tiles.iter().map(u8::to_string).collect::<Vec<_>>().join("-")
}

pub fn path_of(folder: &Path, tiles: &[u8]) -> PathBuf {
    folder.join(format!("tiles-{}.safetensors", spelled(tiles)))
}

fn placements(tiles: &[u8]) -> Result<Permutations, permrank::Error> {
    Permutations::partial(16, tiles.len())
}

pub fn load_or_build(folder: &Path, tiles: &'static [u8]) -> Result<Database, Box<dyn Error>> {
    let path = path_of(folder, tiles);
    let stored = load(&path, tiles).transpose();
    match stored.or_else(|| load_format_1(&path.with_extension("pdb"), tiles).transpose()) {
        Some(Ok(distances)) => return Ok(Database { tiles, distances }),
        Some(Err(error)) => {
            eprintln!("rebuilding the database of the tiles {}: {error}", spelled(tiles))
        }
        None => {}
    }

    let level = format!("tiles {}, distance", spelled(tiles));
    let built = build(tiles, crate::progress::bar(&level))?;
    let table = Table::from_vec(placements(tiles)?, built.distances)?;
    let save = || -> Result<(), Box<dyn Error>> {
        fs::create_dir_all(folder)?;
        Ok(table.save(&path)?)
    };
    if let Err(error) = save() {
        eprintln!("cannot keep {} for next time: {error}", path.display());
    }
    Ok(Database { tiles, distances: table.into_vec() })
}

pub fn load(path: &Path, tiles: &[u8]) -> Loaded {
    let table = match Table::<_, u8>::load(placements(tiles)?, path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        loaded => loaded?,
    };
    // The patterns of one size have the same ranker, but each has the distance 0 only at its own home.
    if table[&tiles.iter().map(|&tile| tile.into()).collect()] != 0 {
        return Err(format!("{} is of other tiles", path.display()).into());
    }
    Ok(Some(table.into_vec()))
}

pub fn load_format_1(path: &Path, tiles: &[u8]) -> Loaded {
    if !path.exists() {
        return Ok(None);
    }
    read_format_1(path, tiles)
        .map(Some)
        .map_err(|error| format!("{}: {error}", path.display()).into())
}

fn read_format_1(path: &Path, tiles: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut file = File::open(path)?;
    let header = format!("permrank fifteen database, format 1, tiles {}\n", spelled(tiles));
    let mut found = Vec::new();
    (&mut file).take(header.len() as u64).read_to_end(&mut found)?;
    if found != header.as_bytes() {
        return Err("it is not this database".into());
    }

    let len = file.metadata()?.len();
    let expected = (header.len() + entries(tiles) + 4) as u64;
    if len != expected {
        return Err(format!("it has {len} bytes, not {expected}").into());
    }

    let mut distances = vec![0; entries(tiles)];
    let mut checksum = [0; 4];
    file.read_exact(&mut distances)?;
    file.read_exact(&mut checksum)?;
    if crc32fast::hash(&distances) != u32::from_le_bytes(checksum) {
        return Err("its checksum is wrong".into());
    }
    Ok(distances)
}
