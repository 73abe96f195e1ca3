//! The search in which only a part of the marks is in memory at a time.
//!
//! A *shard* is a range of ranks. A move may lead to any shard, so its target is not tested at once. It is *posted* to the
//! shard that owns it, and tested when that shard is *settled*:
//!
//! ```text
//! for each piece of the level:                                       (`expansion`)
//!     make every move on its states
//!     put each target in the outbox for its shard                    (`posts`)
//!     deliver each outbox that is full
//!
//! for each shard that has posts:                                     (the `Keeper`)
//!     the posted states that it has not seen are its part of the next level
//! ```
//!
//! Where the shards and their posts wait meanwhile is up to a `Keeper`. Nothing here knows of files.

pub(super) mod bitmap;
pub(super) mod budget;
pub(super) mod driver;
mod expansion;
pub(super) mod keeper;
pub(super) mod layout;
pub(super) mod piece;
pub(super) mod posts;
