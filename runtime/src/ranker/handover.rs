//! The engine of every macro whose ranks are `BigUint`: it hands over to a run-time ranker.

use super::cell_list::CellList;
use super::change::{Change, Direction};
use super::cursor::Cursor;
use super::family::Family;
use super::fixed::engine;
use super::slices::{self, SliceFamily};
use crate::base::error::{Error, or_fail};
use crate::base::item::Item;
use alloc::{vec, vec::Vec};
use core::fmt;
use num_bigint::BigUint;

pub trait BigSpec: Copy + 'static {
    type Family: SliceFamily<Rank = BigUint>;
    fn with_family<O>(f: impl FnOnce(&Self::Family) -> O) -> O;
}

/// A ranker that is built on first use. Without `std` there is no lock, so it is built for each.
pub struct Lazy<F> {
    build: fn() -> Result<F, Error>,
    #[cfg(feature = "std")]
    built: std::sync::OnceLock<F>,
}

impl<F> Lazy<F> {
    pub const fn new(build: fn() -> Result<F, Error>) -> Self {
        Self {
            build,
            #[cfg(feature = "std")]
            built: std::sync::OnceLock::new(),
        }
    }

    pub fn with<O>(&self, f: impl FnOnce(&F) -> O) -> O {
        let build = || or_fail((self.build)());
        cfg_select! {
            feature = "std" => { f(self.built.get_or_init(build)) }
            _ => { f(&build()) }
        }
    }
}

engine! {
    /// K items of type `T`.
    FixedBig<S, T; const K>
}

impl<S: BigSpec, T: Item, const K: usize> Family for FixedBig<S, T, K> {
    type Number = BigUint;
    type Member = [T; K];
    type Cursor = BigCursor<S::Family, T>;

    fn member_count(&self) -> BigUint {
        S::with_family(|family| family.total().clone())
    }

    fn rank_if_valid(&self, items: &[T; K]) -> Option<BigUint> {
        S::with_family(|family| family.encode(items))
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        S::with_family(|family| family.describe(f))
    }

    fn list_of_cells(&self) -> Option<CellList> {
        S::with_family(SliceFamily::cell_list)
    }

    fn check(&self, items: &[T; K]) -> Result<(), Error> {
        S::with_family(|family| family.validate(items))
    }

    fn object_at(&self, rank: BigUint) -> [T; K] {
        let mut items = [T::ZERO; K];
        S::with_family(|family| family.decode(rank, &mut items));
        items
    }

    fn step(&self, items: &mut [T; K], direction: Direction) -> Option<Change> {
        S::with_family(|ranker| slices::step(ranker, items, direction))
    }
}

/// The object is on the heap: iterators are moved about, and it may be very long.
#[derive(Clone)]
pub struct BigCursor<F: SliceFamily, T> {
    family: F,
    items: Vec<T>,
    state: F::State,
}

impl<S: BigSpec, T: Item, const K: usize> Cursor<FixedBig<S, T, K>> for BigCursor<S::Family, T> {
    fn at(_: &FixedBig<S, T, K>, rank: &BigUint) -> Self {
        let family = S::with_family(Clone::clone);
        let mut items = vec![T::ZERO; K];
        family.decode(rank.clone(), &mut items);
        Self { state: family.state(&mut items), family, items }
    }

    fn shift(&mut self, _: &FixedBig<S, T, K>, direction: Direction) -> Change {
        self.family.advance(&mut self.state, &mut self.items, direction).unwrap_or(Change::Other)
    }

    fn object(&self, _: &FixedBig<S, T, K>) -> [T; K] {
        *self.items.first_chunk().expect("K items")
    }

    fn lend<O>(&self, _: &FixedBig<S, T, K>, f: impl FnOnce(&[T; K]) -> O) -> O {
        f(self.items.first_chunk().expect("K items"))
    }
}
