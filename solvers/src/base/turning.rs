//! The other members of an object's class, in any ranker. Classes may stand anywhere within it, and several at once.

use super::error::{Cause, Origin, WithOrigin};
use super::limits::MAX_SYMMETRIES;
use super::scatter::mixed;
use permrank_runtime::__solvers::{Arithmetic, Makeup, PartVisitor, Parts, Wrapper, accelerated};
use permrank_runtime::{Error, Ranker};

pub(crate) trait Turns: Ranker {
    /// In how many ways all the classes within it can turn an object at once, or 0 if it has no classes. If there are more
    /// ways than one group may have, it gives one more than that limit, and the ways are a sample.
    fn symmetry_count(&self) -> usize {
        let mut turning = Turning::by(0);
        turning.visit(self, None);
        if turning.has_classes { turning.ways.min(MAX_SYMMETRIES + 1) } else { 0 }
    }

    /// Replaces each object by its image under one of the ways that `symmetry_count` counts.
    fn turn_all(&self, objects: &mut [Self::Object], symmetry: usize) {
        Turning::by(symmetry).turn_all(self, objects);
    }

    /// Gives the object with this rank, or its image under a symmetry. An image that has another rank is an error.
    fn member_at(&self, rank: Self::Rank, symmetry: Option<usize>) -> Result<Self::Object, Error> {
        let mut object = self.object_at(rank.clone());
        if const { Self::HAS_MAKEUP }
            && let Some(symmetry) = symmetry
        {
            self.turn_all(core::slice::from_mut(&mut object), symmetry);
            self.require_member(&object, &rank, symmetry)?;
        }
        Ok(object)
    }

    /// Refuses an image of a member of `class` that is not in that class.
    fn require_member(
        &self,
        image: &Self::Object,
        class: &Self::Rank,
        symmetry: usize,
    ) -> Result<(), Error> {
        let origin = Origin::Member { symmetry: symmetry as u32, class: class.to_word() };
        let found = self.try_rank(image).map_err(|error| error.with_origin(origin))?;
        if found == *class {
            return Ok(());
        }
        Err(Cause::ImageLeavesClass { symmetry, rank: class.to_number(), found: found.to_number() }
            .into())
    }
}

impl<R: Ranker> Turns for R {}

/// Goes through all the classes within a ranker. Each takes its symmetry from the next digit of one number.
#[derive(Clone)]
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

    /// Does what `visit` does to each object, but chooses each wrapper's symmetry only once.
    fn turn_all<R: Ranker>(mut self, ranker: &R, objects: &mut [R::Object]) {
        match ranker.makeup() {
            Makeup::Whole => {}
            Makeup::Product(parts) => {
                if ranker.symmetry_count() > 0 {
                    for object in objects {
                        parts.visit(Some(object), &mut self.clone());
                    }
                }
            }
            Makeup::Wrapper(wrapper) => {
                if let symmetries @ 1.. = wrapper.ways_to_vary() {
                    let symmetry = self.next_among(symmetries);
                    accelerated(
                        #[inline(always)]
                        || {
                            for object in &mut *objects {
                                wrapper.vary(object, symmetry);
                            }
                        },
                    );
                }
                let turn_all: fn(Self, _, _) = Self::turn_all;
                turn_all(self, wrapper.inner(), objects);
            }
        }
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
