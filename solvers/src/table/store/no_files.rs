//! What stands for `replace` on a target without files, such as a browser. Views of embedded tables work there all the same.

use super::file::Stays;
use std::fs::File;
use std::io;
use std::path::Path;

pub(super) fn replace(
    path: &Path,
    _: Option<Stays<'_>>,
    _: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    rehearse(path)
}

pub(super) fn rehearse(_: &Path) -> io::Result<()> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "this target cannot save files"))
}
