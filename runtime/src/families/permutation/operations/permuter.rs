//! Permuting a user's own slice in place.

use super::ops::gather;
use crate::families::permutation::orders::digits::{Coder, inverse_codes};
use crate::families::permutation::orders::steps::Walk;
use crate::families::permutation::{Kind, PermOrder};
use crate::ranker::change::{Change, Direction};
use alloc::{vec, vec::Vec};

/// Takes a slice of anything through all its arrangements, in any order, in place.
///
/// It never compares, clones or ranks the items, and a step allocates nothing. The slice as given
/// stands for the identity. After the last permutation it is put back that way, which allocates, as
/// making a `Permuter` does.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::{Change, PermOrder, Permuter};
///
/// let mut towns = ["Bath", "Ely", "York"];
/// let mut tour = Permuter::new(&mut towns, PermOrder::Heap);
/// assert_eq!(tour.advance(), Some(Change::Swap(0, 1)));
/// assert_eq!(tour.items(), ["Ely", "Bath", "York"]);
///
/// let mut rest = 0;
/// tour.for_each(|_| rest += 1);
/// assert_eq!(rest, 5);
/// assert_eq!(towns, ["Bath", "Ely", "York"]);
/// ```
#[derive(Debug)]
pub struct Permuter<'a, T> {
    items: &'a mut [T],
    order: PermOrder,
    /// `None` once the last permutation is past.
    walk: Option<Walk<Vec<u32>>>,
}

impl<'a, T> Permuter<'a, T> {
    /// Starts at the order's first permutation: the slice as given, except in `myrvold_ruskey`.
    ///
    /// # Panics
    /// If the slice has 2^32 items or more.
    #[track_caller]
    pub fn new(items: &'a mut [T], order: PermOrder) -> Self {
        let n = items.len();
        crate::base::error::or_fail(crate::base::limits::check_limit(
            "the length",
            n as u128,
            u32::MAX.into(),
        ));
        let mut first: Vec<u32> = (0..n as u32).collect();
        if order.kind() == Kind::MyrvoldRuskey {
            first.fill(0);
            Coder { order, n, runs: &[] }.decode_allocating(&mut first);
            gather(items, first.clone());
        }
        Self { items, order, walk: Some(Walk::new(order, vec![0; n], first)) }
    }

    /// The current arrangement.
    #[must_use]
    pub fn items(&self) -> &[T] {
        self.items
    }

    /// Moves to the next arrangement and says what changed, or returns `None` after the last.
    #[inline]
    pub fn advance(&mut self) -> Option<Change> {
        let change = self.walk.as_mut()?.step(self.order, self.items, Direction::Forward);
        if change.is_none() {
            self.restore();
        }
        change
    }

    /// Lends `f` the current arrangement and each one after it.
    #[inline]
    pub fn for_each(mut self, mut f: impl FnMut(&[T])) {
        while self.walk.is_some() {
            f(self.items);
            self.advance();
        }
    }

    #[cold]
    fn restore(&mut self) {
        let order = self.order;
        let n = self.items.len();
        let mut last: Vec<u32> = (0..n).map(|i| order.radices(n).at(i) - 1).collect();
        Coder { order, n, runs: &crate::families::permutation::orders::digits::runs_for(order, n) }
            .decode_allocating(&mut last);
        gather(self.items, inverse_codes(&last));
        self.walk = None;
    }
}
