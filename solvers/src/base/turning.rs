//! The other members of an object's class, in any ranker. Classes may stand anywhere within it, and several at once.

use super::limits::MAX_SYMMETRIES;
use super::scatter::mixed;
use permrank_runtime::__solvers::{Makeup, PartVisitor, Parts, Wrapper};
use permrank_runtime::Ranker;

pub(crate) trait Turns: Ranker {
    /// In how many ways all the classes within it can turn an object at once, or 0 if it has no classes. Past the most
    /// symmetries that one group may have, the ways are a sample.
    fn symmetry_count(&self) -> usize {
        let mut turning = Turning::by(0);
        turning.visit(self, None);
        if turning.has_classes { turning.ways.min(MAX_SYMMETRIES) } else { 0 }
    }

    /// The object with this rank, or its image under one of the ways that `symmetry_count` counts.
    fn turned_object_at(&self, rank: Self::Rank, symmetry: Option<usize>) -> Self::Object {
        let mut object = self.object_at(rank);
        if let Some(symmetry) = symmetry {
            Turning::by(symmetry).visit(self, Some(&mut object));
        }
        object
    }
}

impl<R: Ranker> Turns for R {}

/// Goes through all the classes within a ranker. Each takes its symmetry from the next digit of one number.
struct Turning {
    digits: usize,
    /// The product of the radices so far.
    ways: usize,
    has_classes: bool,
    /// Stands in for the digits past the limit.
    random: u64,
}

impl Turning {
    #[inline]
    fn by(symmetry: usize) -> Self {
        Self { digits: symmetry, ways: 1, has_classes: false, random: symmetry as u64 }
    }

    #[inline]
    fn next_among(&mut self, symmetries: usize) -> usize {
        let digits = self.digits / self.ways;
        self.ways = self.ways.saturating_mul(symmetries);
        self.has_classes = true;
        self.random = mixed(self.random.wrapping_add(1));
        (if self.ways <= MAX_SYMMETRIES { digits } else { self.random as usize }) % symmetries
    }
}

impl PartVisitor for Turning {
    fn visit<R: Ranker>(&mut self, ranker: &R, mut object: Option<&mut R::Object>) {
        match ranker.makeup() {
            Makeup::Whole => {}
            Makeup::Product(parts) => parts.visit(object, self),
            Makeup::Wrapper(wrapper) => {
                if let symmetries @ 1.. = wrapper.ways_to_vary() {
                    let symmetry = self.next_among(symmetries);
                    if let Some(object) = &mut object {
                        wrapper.vary(object, symmetry);
                    }
                }
                // By a pointer, or the compiler would follow the call through ever deeper types that no program has.
                let visit: fn(&mut Self, _, _) = Self::visit;
                visit(self, wrapper.inner(), object);
            }
        }
    }
}
