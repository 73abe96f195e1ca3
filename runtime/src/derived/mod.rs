//! Ranks for users' own types: the trait, and what the derive and `#[permutation]` expand to.

#[doc(hidden)]
pub(crate) mod batch;
pub(crate) mod builtin;
#[doc(hidden)]
pub(crate) mod codecs;
#[doc(hidden)]
pub(crate) mod const_fns;
#[doc(hidden)]
pub(crate) mod mode;
#[doc(hidden)]
pub(crate) mod permutation;
mod rank;
#[doc(hidden)]
pub(crate) mod sizes;
#[doc(hidden)]
pub(crate) mod variants;
#[doc(hidden)]
pub(crate) mod whole_number;

#[doc(hidden)]
pub(crate) mod links;
pub(crate) mod lost_field;

pub use rank::{Derived, Rank, TypeRanker, type_ranker};
