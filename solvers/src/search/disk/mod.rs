//! Shards that are files.
//!
//! `folder` is the keeper for the driver in `shards`. It has a `manifest`, which holds the search's `identity`; the files of
//! each `shard`, which are made of `records`; and `inboxes` for the posts.
//!
//! The processes of a cluster may share one folder, or each have its own. Only the first process has the manifest, and only a
//! shard's owner touches that shard's files. No file says who wrote it, so in a shared folder any number of processes can go on.

pub(super) mod folder;
pub(super) mod identity;
mod inboxes;
mod manifest;
mod names;
mod records;
mod shard;
