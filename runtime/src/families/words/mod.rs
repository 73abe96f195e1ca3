//! Words that an automaton accepts, in lex order, ranked by counting the ways to finish from each state.

#[cfg(feature = "alloc")]
pub(crate) mod dynamic;
#[doc(hidden)]
pub(crate) mod fixed;
#[cfg(feature = "alloc")]
pub(crate) mod graph;
#[cfg(feature = "alloc")]
mod interner;
#[cfg(feature = "alloc")]
pub(crate) mod path;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub(crate) mod tables;
