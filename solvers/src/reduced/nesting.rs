//! What any ranker has of filters and classes, found by way of its `Makeup`.
//!
//! A ranker's type fixes its makeup, so in an optimised build these questions cost only the work that they end in.

use super::filtered::Kept;
use super::numbering::Numbering;
use super::walk::Walk;
use crate::base::turning::Turns;
use crate::base::{number, numbering_of};
use alloc::{string::String, vec::Vec};
use permrank_runtime::__solvers::{Arithmetic, CellList, Family, Makeup, Wrapper};
use permrank_runtime::{Error, Ranker};

#[inline(always)]
fn wrapper_of<R: Ranker>(ranker: &R) -> Option<&impl Wrapper<R::Rank, R::Object>> {
    match ranker.makeup() {
        Makeup::Wrapper(wrapper) => Some(wrapper),
        _ => None,
    }
}

/// If the ranker is a filter, what it keeps and the ranker inside it.
#[inline(always)]
fn filter_of<R: Ranker>(
    ranker: &R,
) -> Option<(&Kept, &impl Ranker<Rank = R::Rank, Object = R::Object>)> {
    let wrapper = wrapper_of(ranker)?;
    Some((wrapper.index().downcast_ref()?, wrapper.inner()))
}

/// Calls a method of `Nesting` on an inner ranker, by a pointer. The compiler would follow a direct call through ever
/// deeper types that no program has, which took it four seconds. In a user's program the call is direct all the same.
macro_rules! within {
    ($inner:expr, $method:ident($($argument:expr),*)) => {{
        let method: fn(_ $(, within!(@type $argument))*) -> _ = Nesting::$method;
        method($inner $(, $argument)*)
    }};
    (@type $argument:expr) => { _ };
}

pub(crate) trait Nesting: Ranker {
    /// The methods named `unfiltered_…` see through filters, to a numbering that is quicker and has gaps.
    fn unfiltered_count(&self) -> Self::Rank {
        match filter_of(self) {
            Some((_, inner)) => within!(inner, unfiltered_count()),
            None => self.count(),
        }
    }

    fn unfiltered_numbering(&self) -> String {
        match filter_of(self) {
            Some((_, inner)) => within!(inner, unfiltered_numbering()),
            None => numbering_of(self),
        }
    }

    /// It may be given an object that a filter leaves out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unfiltered_rank(&self, object: &Self::Object) -> Option<Self::Rank> {
        match filter_of(self) {
            Some((_, inner)) => within!(inner, unfiltered_rank(object)),
            None => self.rank_if_valid(object),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unfiltered_object_at(&self, unfiltered: Self::Rank) -> Self::Object {
        match filter_of(self) {
            Some((_, inner)) => within!(inner, unfiltered_object_at(unfiltered)),
            None => self.object_at(unfiltered),
        }
    }

    #[inline(always)]
    fn unfiltered_rank_at(&self, rank: Self::Rank) -> Self::Rank {
        match filter_of(self) {
            Some((kept, _)) => kept.unfiltered_rank_at(rank),
            None => rank,
        }
    }

    #[inline(always)]
    fn filtered_rank(&self, unfiltered: Self::Rank) -> Option<Self::Rank> {
        match filter_of(self) {
            Some((kept, _)) => kept.filtered_rank(unfiltered),
            None => Some(unfiltered),
        }
    }

    /// How many objects have a lower unfiltered rank.
    fn kept_below(&self, unfiltered: Self::Rank) -> Self::Rank {
        match filter_of(self) {
            Some((kept, _)) => kept.below(unfiltered),
            None => unfiltered,
        }
    }

    /// Under a filter, a bit for each unfiltered rank.
    #[inline(always)]
    fn kept_words(&self) -> Option<&[u64]> {
        filter_of(self).map(|(kept, _)| kept.words())
    }

    /// Whether the object has a rank, which may be quicker to tell than the rank is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_member(&self, object: &Self::Object) -> bool {
        match (filter_of(self), wrapper_of(self)) {
            (Some((kept, inner)), _) => within!(inner, unfiltered_rank(object))
                .is_some_and(|rank| kept.has(rank.to_word() as usize)),
            (None, Some(classes)) => within!(classes.inner(), is_member(object)),
            (None, None) => self.rank_if_valid(object).is_some(),
        }
    }

    /// Replaces `objects` by those with these ranks. Ascending ranks are the quickest.
    #[inline]
    fn fill_with_objects(&self, ranks: &[usize], objects: &mut Vec<Self::Object>) {
        objects.clear();
        if let Some(classes) = wrapper_of(self)
            && let Some(numbering) = classes.index().downcast_ref::<Numbering<Self::Rank>>()
            && classes.inner().kept_words().is_none()
            && let Some(&first) = ranks.first()
            && ranks.is_sorted()
        {
            let mut walk = Walk::at(numbering, number(first));
            for &rank in ranks {
                walk.skip(numbering, rank - walk.class.to_word() as usize);
                objects.push(classes.inner().object_at(walk.least.clone()));
            }
            return;
        }
        objects.extend(ranks.iter().map(|&rank| self.object_at(number(rank))));
    }

    /// The methods named `plain_…` see through all filters and classes, to ranks that tell the members of a class apart.
    /// This one gives `None` if there are no such ranks, since classes stand within a product.
    fn plain_count(&self) -> Option<Self::Rank> {
        match wrapper_of(self) {
            Some(wrapper) => within!(wrapper.inner(), plain_count()),
            None => (self.symmetry_count() == 0).then(|| self.count()),
        }
    }

    fn plain_cell_list(&self) -> Option<CellList> {
        match wrapper_of(self) {
            Some(wrapper) => within!(wrapper.inner(), plain_cell_list()),
            None => self.list_of_cells(),
        }
    }

    /// It may be given objects that a filter leaves out.
    #[inline]
    fn plain_ranks(&self, objects: &[Self::Object], ranks: &mut [Self::Rank]) -> Result<(), Error> {
        match wrapper_of(self) {
            Some(wrapper) => within!(wrapper.inner(), plain_ranks(objects, ranks)),
            None => self.rank_batch(objects, ranks),
        }
    }

    #[inline]
    fn plain_object_at(&self, plain: Self::Rank) -> Self::Object {
        match wrapper_of(self) {
            Some(wrapper) => within!(wrapper.inner(), plain_object_at(plain)),
            None => self.object_at(plain),
        }
    }

    #[inline]
    fn plain_objects(&self, ranks: &[Self::Rank], objects: &mut [Self::Object]) {
        match wrapper_of(self) {
            Some(wrapper) => within!(wrapper.inner(), plain_objects(ranks, objects)),
            None => self.unrank_batch(ranks, objects).expect("plain ranks"),
        }
    }

    /// Gives the rank that `unrank` turns into the object with this plain rank, if there is one, and the number of plain
    /// ranks that share it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_of_least(&self, plain: Self::Rank) -> Option<(Self::Rank, usize)> {
        let Some(wrapper) = wrapper_of(self) else { return Some((plain, 1)) };
        let (inner, inner_size) = within!(wrapper.inner(), rank_of_least(plain))?;
        let (rank, size) = wrapper.rank_of_chosen(inner)?;
        Some((rank, size * inner_size))
    }

    /// That of the outermost classes, if only filters stand around them.
    fn class_numbering(&self) -> Option<&Numbering<Self::Rank>> {
        let wrapper = wrapper_of(self)?;
        wrapper.index().downcast_ref().or_else(|| within!(wrapper.inner(), class_numbering()))
    }

    /// How many filters and classes stand around the innermost ranker. The next five methods look
    /// through `depth` of them.
    fn wrapper_depth(&self) -> usize {
        wrapper_of(self).map_or(0, |wrapper| 1 + within!(wrapper.inner(), wrapper_depth()))
    }

    fn has_filter_within(&self, depth: usize) -> bool {
        let Some(wrapper) = wrapper_of(self).filter(|_| depth > 0) else { return false };
        filter_of(self).is_some() || within!(wrapper.inner(), has_filter_within(depth - 1))
    }

    fn wrapped_numbering(&self, depth: usize) -> String {
        match wrapper_of(self) {
            Some(wrapper) if depth > 0 => within!(wrapper.inner(), wrapped_numbering(depth - 1)),
            _ => numbering_of(self),
        }
    }

    fn wrapped_rank(&self, depth: usize, object: &Self::Object) -> Option<Self::Rank> {
        match wrapper_of(self) {
            Some(wrapper) if depth > 0 => within!(wrapper.inner(), wrapped_rank(depth - 1, object)),
            _ => self.rank_if_valid(object),
        }
    }

    #[inline]
    fn wrapped_rank_at(&self, depth: usize, rank: Self::Rank) -> Self::Rank {
        match wrapper_of(self) {
            Some(wrapper) if depth > 0 => {
                within!(wrapper.inner(), wrapped_rank_at(depth - 1, wrapper.inner_rank(rank)))
            }
            _ => rank,
        }
    }

    #[inline]
    fn rank_of_wrapped(&self, depth: usize, wrapped: Self::Rank) -> Option<Self::Rank> {
        match wrapper_of(self) {
            Some(wrapper) if depth > 0 => wrapper
                .rank_of_inner(within!(wrapper.inner(), rank_of_wrapped(depth - 1, wrapped))?),
            _ => Some(wrapped),
        }
    }
}

impl<R: Ranker> Nesting for R {}
