//! Ways to find Lehmer digits, which only the order `lex` has.

#[cfg(feature = "rankers")]
pub(crate) mod incremental;
#[cfg(feature = "rankers")]
#[doc(hidden)]
pub(crate) mod korf_schultze;
pub(crate) mod lehmer;
