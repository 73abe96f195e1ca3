//! Tables in files. docs/files.md states the format, which must stay readable for good.

mod atomic;
mod difference;
mod drafts;
mod error;
pub(crate) mod file;
pub(crate) mod header;
mod renaming;
mod tables;
pub(crate) mod value;
mod view;

pub use error::StoreError;
pub use renaming::accept_renaming;
pub use value::StoredValue;
pub use view::TableView;
