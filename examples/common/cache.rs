//! Where the examples keep their tables.

use std::ffi::OsString;
use std::path::PathBuf;

/// The folder of this name in the user's cache.
pub fn folder(name: &str) -> PathBuf {
    base_among(["XDG_CACHE_HOME", "LOCALAPPDATA"].map(std::env::var_os)).join(name)
}

/// A relative path is ignored, as the XDG specification demands: it would scatter caches about.
pub fn base_among(named: [Option<OsString>; 2]) -> PathBuf {
    let home = std::env::home_dir().map(|home| home.join(".cache"));
    let mut bases = named.into_iter().flatten().map(PathBuf::from).chain(home);
    bases.find(|base| base.is_absolute()).unwrap_or_else(std::env::temp_dir)
}
