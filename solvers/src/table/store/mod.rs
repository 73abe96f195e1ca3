//! Tables in files. docs/files.md states the format, which must stay readable for good.

#[cfg(any(unix, windows, target_os = "wasi"))]
mod access;
#[cfg(target_os = "linux")]
mod acl;
mod difference;
mod error;
pub(crate) mod file;
pub(crate) mod header;
mod renaming;
#[cfg_attr(not(any(unix, windows, target_os = "wasi")), path = "no_files.rs")]
mod replace;
mod tables;
pub(crate) mod value;
mod view;

pub use error::StoreError;
pub use renaming::accept_renaming;
pub use value::StoredValue;
pub use view::TableView;
