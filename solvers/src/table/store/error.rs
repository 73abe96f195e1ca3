//! Why a file was refused.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use permrank_runtime::__solvers::KINDS;
use permrank_runtime::{Error, ErrorKind};
use std::path::{Path, PathBuf};
use std::{fmt, io};

/// Why a table could not be saved, loaded or viewed, or a search on disk or on a cluster failed. Needs the feature `store`.
///
/// The message names the file and the cause. Match on [`StoreError::kind`] to react to it.
pub struct StoreError {
    kind: ErrorKind,
    message: String,
    path: Option<PathBuf>,
    ranks: Vec<u128>,
}

impl StoreError {
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string(), path: None, ranks: Vec::new() }
    }

    pub(crate) fn damaged(detail: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Damaged, format_args!("the file is damaged: {detail}"))
    }

    pub(crate) fn of_io(error: io::Error) -> Self {
        let is_missing = error.kind() == io::ErrorKind::NotFound;
        Self::new(if is_missing { ErrorKind::NotFound } else { ErrorKind::Io }, error)
    }

    pub(crate) fn at(self, path: &Path) -> Self {
        Self { path: Some(path.into()), ..self }
    }

    /// Gives the same error with another message, which must name any path itself.
    pub(crate) fn reworded(&self, message: String) -> Self {
        Self { kind: self.kind, message, path: None, ranks: self.ranks.clone() }
    }

    /// Packs it for another process of the same program.
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        serde_json::to_vec(&(self.kind as usize, self.to_string(), &self.ranks))
            .expect("numbers and text are valid JSON")
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Self {
        let (kind, message, ranks): (usize, _, _) =
            serde_json::from_slice(bytes).expect("`to_bytes` has made them");
        Self { kind: KINDS[kind], message, path: None, ranks }
    }

    /// The kind of fault.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The ranks that the message names, as [`Error::ranks`] gives them.
    pub fn ranks(&self) -> impl Iterator<Item = u128> {
        self.ranks.iter().copied()
    }
}

impl From<Error> for StoreError {
    fn from(error: Error) -> Self {
        Self { ranks: error.ranks().collect(), ..Self::new(error.kind(), error) }
    }
}

impl fmt::Display for StoreError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.iter().try_for_each(|path| write!(f, "{}: ", path.display()))?;
        f.write_str(&self.message)
    }
}

/// With the message as it reads, since `main` and `unwrap` print this form.
impl fmt::Debug for StoreError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind)
    }
}

impl core::error::Error for StoreError {}
