//! Rankers made from others: the objects that a filter keeps, and classes under symmetry.
//!
//! The symmetries are a group, and these files use the words of group theory:
//!
//! - An *image* is what one symmetry makes of an object.
//! - An object's *orbit* is all its images. The manual calls an orbit a *class*. A class is numbered by its
//!   *least member*, the one with the lowest inner rank.
//! - The *stabiliser* of something is the symmetries that keep it in place. The size of an orbit times that of
//!   its stabiliser is the number of symmetries.
//! - The symmetries that take one thing to another are a *coset* of the latter's stabiliser, and are as many.
//!
//! `blocks` cuts the inner ranks into blocks. `numbering` chooses one of three ways from a rank to its class:
//! `flat`, `by_lead` or `visited`. `index` joins that to the inner ranker, and `classes` is what users call.

mod action;
pub(crate) mod blocks;
mod buckets;
mod by_lead;
pub(crate) mod classes;
mod digest;
pub(crate) mod filtered;
mod flat;
mod flat_tables;
mod group;
mod index;
mod inverses;
mod kept_classes;
mod leads;
mod least;
pub(crate) mod member_maker;
mod members;
pub(crate) mod nesting;
pub(crate) mod numbering;
mod pace;
pub(crate) mod sets;
pub(crate) mod symmetries;
mod table_group;
mod visited;
mod walk;

use alloc::vec::Vec;
use permrank_runtime::__solvers::Helpers;

/// A symmetry's number.
pub(crate) type Symmetry = u16;

#[inline]
fn all_of(symmetries: usize) -> Vec<Symmetry> {
    (0..symmetries).map(|symmetry| symmetry as Symmetry).collect()
}

/// Threads pay from about a millisecond of work.
#[inline]
fn helpers_for(objects: usize) -> Helpers {
    Helpers::when(objects >= 1 << 18)
}
