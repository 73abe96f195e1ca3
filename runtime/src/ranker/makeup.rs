//! How a ranker that is made of other rankers shows them.
//!
//! This is all that the crates above can learn of a ranker's inside. What they make of it is their own affair.

use super::Ranker;
use super::family::Family;
use core::any::Any;
use core::convert::Infallible;

pub enum Makeup<'a, W, P> {
    /// It has no other ranker inside.
    Whole,
    Wrapper(&'a W),
    Product(&'a P),
}

/// A ranker that gives ranks `N` of its own to the objects `O` of an inner one. It may leave some objects out, and give
/// several the same rank.
pub trait Wrapper<N, O> {
    fn inner(&self) -> &impl Ranker<Rank = N, Object = O>;

    /// `None` for an object that it leaves out.
    fn rank_of_inner(&self, inner: N) -> Option<N>;

    /// For an object that `unrank` gives, this gives its rank and the number of inner objects that share that rank. It
    /// gives `None` for every other object.
    #[inline]
    fn rank_of_chosen(&self, inner: N) -> Option<(N, usize)> {
        Some((self.rank_of_inner(inner)?, 1))
    }

    /// That of the object that `unrank` gives.
    fn inner_rank(&self, rank: N) -> N;

    /// How many ways `vary` has, or 0 if no two objects share a rank.
    fn ways_to_vary(&self) -> usize {
        0
    }

    /// Makes of a valid object one with the same rank.
    fn vary(&self, _object: &mut O, _way: usize) {}

    /// What it keeps of its numbering, for the crate that defines it to read.
    fn index(&self) -> &dyn Any;
}

/// Rankers that each rank one part of an object `O`.
pub trait Parts<O> {
    /// Shows each ranker in order, with its part of the object if one is given.
    fn visit(&self, object: Option<&mut O>, visitor: &mut impl PartVisitor);
}

pub trait PartVisitor {
    fn visit<R: Ranker>(&mut self, ranker: &R, part: Option<&mut R::Object>);
}

/// Has no value, and so stands for the wrapper or the parts that the ranker `F` does not have.
pub struct Absent<F>(Infallible, F);

impl<F: Family> Wrapper<F::Number, F::Member> for Absent<F> {
    fn inner(&self) -> &impl Ranker<Rank = F::Number, Object = F::Member> {
        &self.1
    }

    fn rank_of_inner(&self, _: F::Number) -> Option<F::Number> {
        match self.0 {}
    }

    fn inner_rank(&self, _: F::Number) -> F::Number {
        match self.0 {}
    }

    fn index(&self) -> &dyn Any {
        match self.0 {}
    }
}

impl<F: Family> Parts<F::Member> for Absent<F> {
    fn visit(&self, _: Option<&mut F::Member>, _: &mut impl PartVisitor) {
        match self.0 {}
    }
}
