//! Words that an automaton accepts, in lex order, ranked by counting the ways to finish from each state.

#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod fixed;
#[cfg(feature = "heap")]
pub(crate) mod graph;
#[cfg(feature = "heap")]
mod interner;
#[cfg(feature = "alloc")]
pub(crate) mod path;
#[doc(hidden)]
pub(crate) mod rule;
#[cfg(feature = "expansion")]
#[doc(hidden)]
pub(crate) mod tables;
