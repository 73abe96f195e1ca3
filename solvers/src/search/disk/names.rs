//! The names of a search's files. Any other file in the folder is the user's.

use crate::table::store::StoreError;
use alloc::format;
use alloc::string::String;
use std::path::{Path, PathBuf};
use std::{fs, io};

pub(super) const MANIFEST: &str = "permrank-search";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Name {
    /// It has the states of a shard that are nearer than the distance.
    Seen {
        shard: usize,
        distance: u32,
    },
    /// It has the levels of a shard from the distance on.
    Levels {
        shard: usize,
        distance: u32,
    },
    Posts {
        shard: usize,
    },
}

impl Name {
    fn text(self) -> String {
        match self {
            Self::Seen { shard, distance } => format!("permrank-{shard}-{distance}.seen"),
            Self::Levels { shard, distance } => format!("permrank-{shard}-{distance}.levels"),
            Self::Posts { shard } => format!("permrank-{shard}.posts"),
        }
    }

    fn parse(text: &str) -> Option<Self> {
        let (numbers, kind) = text.strip_prefix("permrank-")?.split_once('.')?;
        let (shard, distance) = numbers.split_once('-').unwrap_or((numbers, "0"));
        let shard = shard.parse().ok()?;
        let distance = distance.parse().ok()?;
        let name = match kind {
            "seen" => Self::Seen { shard, distance },
            "levels" => Self::Levels { shard, distance },
            _ => Self::Posts { shard },
        };
        (name.text() == text).then_some(name)
    }

    pub(super) fn shard(self) -> usize {
        let (Self::Seen { shard, .. } | Self::Levels { shard, .. } | Self::Posts { shard }) = self;
        shard
    }

    pub(super) fn path_in(self, folder: &Path) -> PathBuf {
        folder.join(self.text())
    }

    /// Removes the file, if it is there.
    pub(super) fn remove_from(self, folder: &Path) -> Result<(), StoreError> {
        let path = self.path_in(folder);
        match fs::remove_file(&path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(failed_at(&path)(error)),
            _ => Ok(()),
        }
    }

    /// Calls `f` with each name that a file in the folder has.
    pub(super) fn for_each_in(
        folder: &Path,
        mut f: impl FnMut(Self) -> Result<(), StoreError>,
    ) -> Result<(), StoreError> {
        for entry in fs::read_dir(folder).map_err(failed_at(folder))? {
            let name = entry.map_err(failed_at(folder))?.file_name();
            name.to_str().and_then(Self::parse).map_or(Ok(()), &mut f)?;
        }
        Ok(())
    }
}

/// Gives the error for a failure to read or write at a path.
pub(super) fn failed_at(path: &Path) -> impl Fn(io::Error) -> StoreError {
    move |error| match error.kind() {
        io::ErrorKind::UnexpectedEof => StoreError::damaged("it is cut short").at(path),
        io::ErrorKind::NotFound => StoreError::damaged("it is missing").at(path),
        _ => StoreError::of_io(error).at(path),
    }
}
