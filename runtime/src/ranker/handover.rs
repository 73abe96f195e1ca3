//! The engine of every macro whose ranks are `BigUint`: it hands over to a run-time ranker.

use super::fixed::engine;
use crate::base::error::Error;
use crate::base::item::Item;
use crate::ranker::change::{Change, Direction};
use crate::ranker::slices::{self, Family};
use crate::ranker::{Ranker, list_steps};
use core::ops::Range;
use num_bigint::BigUint;

pub trait BigSpec: Copy + 'static {
    type Family: Family<Rank = BigUint>;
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
        let build = || (self.build)().expect("the macro has checked the limits");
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

impl<S: BigSpec, T: Item, const K: usize> Ranker for FixedBig<S, T, K> {
    type Rank = BigUint;
    type Object = [T; K];
    type Cursor = (S::Family, [T; K], <S::Family as Family>::State);

    fn count(&self) -> BigUint {
        S::with_family(|family| family.total().clone())
    }

    fn rank_if_valid(&self, items: &[T; K]) -> Option<BigUint> {
        S::with_family(|family| family.encode(items))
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

    fn cursor_at(&self, rank: &BigUint) -> Self::Cursor {
        let mut items = self.object_at(rank.clone());
        S::with_family(|family| {
            let state = family.state(&mut items);
            (family.clone(), items, state)
        })
    }

    fn shift(&self, (family, items, state): &mut Self::Cursor, direction: Direction) {
        family.advance(state, items, direction);
    }

    fn object_under(&self, (_, items, _): &Self::Cursor) -> [T; K] {
        *items
    }

    fn list_changes(&self, ranks: Range<BigUint>, f: impl FnMut(&[T; K], Option<Change>)) {
        let (family, items, mut state) = self.cursor_at(&ranks.start);
        list_steps(ranks, items, |items| family.advance(&mut state, items, Direction::Forward), f);
    }
}
