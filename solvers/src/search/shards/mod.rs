//! The search in which only a part of the marks is in one memory at a time.
//!
//! A *shard* is a range of ranks. A move may lead to any shard, so its target is not tested at once. It is *posted* to the
//! shard that owns it, and tested when that shard is *settled*:
//!
//! ```text
//! for each piece of the level:                                       (`expansion`)
//!     make every move on its states
//!     put each target in the outbox for its shard                    (`posts`)
//!     deliver each outbox that is full                               (`courier`)
//!
//! for each shard that has posts:                                     (the `Keeper`)
//!     the posted states that it has not seen are its part of the next level
//! ```
//!
//! Each process of a `team` does this with the shards that it owns. Posts for another process wait in a `depot`, and travel
//! in `rounds` through an `exchange`. A search on one machine is a team of one.
//!
//! Where the shards and their posts wait meanwhile is up to a `Keeper`. `resident` keeps them in memory. Nothing here knows of
//! files or of MPI.

pub(super) mod bitmap;
pub(super) mod budget;
mod courier;
mod depot;
pub(super) mod driver;
pub(crate) mod exchange;
mod expansion;
pub(super) mod keeper;
pub(super) mod layout;
pub(super) mod piece;
pub(super) mod posts;
pub(super) mod resident;
mod rounds;
pub(super) mod team;
