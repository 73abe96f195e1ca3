//! Moves and symmetries as tables, one for each part of a state.

pub(crate) mod checks;
pub(crate) mod filling;
pub(crate) mod matching;
pub(crate) mod move_table;
pub(crate) mod parts;
pub(crate) mod renumbering;
