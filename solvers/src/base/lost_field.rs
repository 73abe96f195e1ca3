//! Refusing a type whose skipped fields hold data. The solvers keep only ranks, so moves would see such a field at its default.

use super::error::Cause;
use permrank_runtime::__solvers::{Makeup, PartVisitor, Parts, Wrapper, in_field};
use permrank_runtime::{Error, Ranker};

/// Refuses a ranker whose objects have such a field, in any part and at any depth.
pub(crate) fn require_no_lost_field(ranker: &impl Ranker) -> Result<(), Error> {
    let mut first = FirstLost(None);
    first.visit(ranker, None);
    first.0.map_or(Ok(()), |name| Err(in_field(Cause::SkippedData.into(), name)))
}

struct FirstLost(Option<&'static str>);

impl PartVisitor for FirstLost {
    fn visit<R: Ranker>(&mut self, ranker: &R, _: Option<&mut R::Object>) {
        match ranker.makeup() {
            Makeup::Whole => self.0 = self.0.or(R::LOST_FIELD),
            Makeup::Product(parts) => parts.visit(None, self),
            Makeup::Wrapper(wrapper) => {
                // By a pointer, or the compiler would follow the call through ever deeper types that no program has.
                let visit: fn(&mut Self, _, _) = Self::visit;
                visit(self, wrapper.inner(), None);
            }
        }
    }
}
