//! Whole checks of tables, which cost their entries and not the states that they make together.

mod claim;
mod members;
mod reversal;
mod symmetry;

pub(crate) use members::require_alike_for_members;
pub(crate) use reversal::require_reversible;
pub(crate) use symmetry::require_symmetric;
