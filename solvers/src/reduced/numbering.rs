//! The classes as ranks alone: all that does not depend on the type of the objects.

use super::action::Action;
use super::direct::Direct;
use super::group::Group;
use super::inverses::Inverses;
use super::leads::{Blocks, Leads};
use super::led::Led;
use super::members::{copied_words, full_words};
use super::visited::Visited;
use super::{Symmetry, table_group};
use crate::base::error::Cause;
use crate::base::number;
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::{Parts, count_of};
use alloc::string::String;
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::check_limit;
use permrank_runtime::{Error, RankInt};

pub(crate) struct Numbering<N> {
    /// The symmetries, in order.
    pub(crate) all: Vec<Symmetry>,
    pub(crate) count: N,
    pub(crate) method: Method<N>,
    pub(crate) tables: Option<Tables>,
}

pub(crate) enum Method<N> {
    Visited(Visited),
    Led(Led<N>),
}

/// Symmetries that were given as tables.
pub(crate) struct Tables {
    pub(crate) given: Vec<MoveTable>,
    /// What they are the parts of.
    pub(crate) numbering: String,
    pub(crate) generators: Vec<usize>,
    pub(super) whole: Parts,
    /// The parts after the lead.
    pub(crate) trailing: Parts,
}

/// The ranks that a scan of all objects works on.
pub(super) struct Unfiltered<'a, N> {
    pub(super) action: &'a (dyn Action<N> + Sync),
    pub(super) count: N,
    pub(super) kept: Option<&'a [u64]>,
    /// The object's rank in the group, for an error.
    pub(super) filtered_rank: &'a dyn Fn(N) -> N,
}

impl Tables {
    /// Checks them whole. They have no lead unless `may_lead`.
    #[inline]
    pub(super) fn new(
        given: Vec<MoveTable>,
        numbering: String,
        may_lead: bool,
    ) -> Result<Self, Error> {
        check_limit("the count of classes' objects on tables", count_of(&given), u64::MAX)?;
        let generators = table_group::check(&given)?;
        let leading = if may_lead { cheapest_lead(&given) } else { 0 };
        let (whole, trailing) = (Parts::new(&given), Parts::new(&given[leading..]));
        Ok(Self { given, numbering, generators, whole, trailing })
    }

    #[inline]
    pub(super) fn lead_count(&self) -> usize {
        self.whole.count.checked_div(self.trailing.count).map_or(1, |leads| leads as usize)
    }
}

/// How many tables make the lead that leaves the least to do. Each lead is work, and so is each
/// object of a block that a symmetry keeps in place.
#[inline]
fn cheapest_lead(tables: &[MoveTable]) -> usize {
    const OBJECTS_PER_LEAD: f64 = 8.0;
    let len = tables[0].moves;
    let (mut kept, mut best) = (vec![1.0; len], (count_of(tables) as f64, 0));
    for (last, table) in tables.iter().enumerate() {
        let leads = count_of(&tables[..=last]);
        if leads > u32::MAX.into() || leads as f64 * OBJECTS_PER_LEAD >= best.0 {
            break;
        }
        let mut own = vec![0usize; len];
        for rank in 0..table.count {
            (0..len).for_each(|it| own[it] += usize::from(table.entry(rank, it) == Some(rank)));
        }
        kept.iter_mut().zip(own).for_each(|(kept, own)| *kept *= own as f64);
        // The identity keeps every lead. A block with one more symmetry has as many copies as half of all.
        let folded = (kept.iter().sum::<f64>() - leads as f64) * 2.0 / len as f64;
        let work = leads as f64 * OBJECTS_PER_LEAD + folded * count_of(&tables[last + 1..]) as f64;
        if work < best.0 {
            best = (work, last + 1);
        }
    }
    best.1
}

impl<N: RankInt> Method<N> {
    /// `action` is that of `group`.
    pub(super) fn new(
        group: &Group<'_, N>,
        action: &(dyn Action<N> + Sync),
        unfiltered: Unfiltered<'_, N>,
        (lead_count, blocks): (usize, Blocks),
    ) -> Result<(Self, Direct), Error> {
        let probes = group.probes()?;
        // Tables of the ranks before a filter cannot serve a lead, whose blocks are of those after it.
        let is_before_filter = blocks == Blocks::Sound && unfiltered.kept.is_some();
        let visits_all = lead_count == 1 && group.len() > 1 || is_before_filter;
        let Unfiltered { count: ranks, kept, .. } = &unfiltered;
        let too_many = || Cause::TooManyToVisit { objects: ranks.to_number() };
        let standing = || {
            let ranks = ranks.to_usize()?;
            Some((ranks, kept.map_or_else(|| full_words(ranks), copied_words)?))
        };
        if blocks == Blocks::Claimed {
            group.check_products(&probes)?;
            group.check_orbits()?;
        }
        let inverses = Inverses::find(group, probes)?;
        if !visits_all {
            let leads = Leads::new(group, lead_count, inverses.as_ref(), blocks)?;
            return Ok((Self::Led(Led::new(group, action, leads)?), Direct::default()));
        }
        let (visited, direct) = Visited::new(
            unfiltered.action,
            group.all,
            inverses.as_ref(),
            standing().ok_or_else(too_many)?,
        )
        .map_err(|rank| group.fault_at(&(unfiltered.filtered_rank)(rank)))?;
        Ok((Self::Visited(visited), direct))
    }

    pub(super) fn count(&self) -> N {
        match self {
            Self::Visited(visited) => number(visited.least.len),
            Self::Led(led) => led.count.clone(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn least_member(&self, class: N) -> N {
        match self {
            Self::Visited(visited) => number(visited.least.with_number(class.to_word() as usize)),
            Self::Led(led) => led.least_member(class),
        }
    }
}

impl<N: RankInt> Numbering<N> {
    /// The class of a rank that the tables number, and the first symmetry that leads to its least member.
    #[inline]
    pub(super) fn locate_on(&self, tables: &Tables, rank: N) -> Option<(N, Symmetry)> {
        match &self.method {
            Method::Visited(visited) => {
                let rank = rank.to_word() as u64;
                let image = |it: Symmetry| Some(tables.whole.after(rank, it.into())? as usize);
                let (class, symmetry) = visited.locate(rank as usize, || true, image)?;
                Some((number(class), symmetry))
            }
            Method::Led(led) => {
                let image = led.least_image(rank, |place, symmetry, _| {
                    let image = tables.trailing.after(place.to_word() as u64, symmetry.into())?;
                    Some(N::from_word(image.into()))
                })?;
                Some((led.class_at(image.goal, image.place)?, image.symmetry))
            }
        }
    }

    /// All the symmetries, divided by those that keep the least member in place. `action` works on
    /// the method's ranks, and `images` is working space.
    pub(super) fn size_of(&self, class: N, action: &dyn Action<N>, images: &mut Vec<N>) -> usize {
        let least = self.method.least_member(class);
        let own = match &self.method {
            Method::Visited(_) => &self.all,
            Method::Led(led) => led.leads.toward_least(led.leads.lead_of(&least)),
        };
        images.clear();
        if own.len() > 1 {
            // Building has found them all valid.
            _ = action.push_images(&least, own, images);
        }
        self.all.len() / images.iter().filter(|&image| *image == least).count().max(1)
    }

    /// How many classes from this one on are known to have a member for each symmetry.
    pub(super) fn full_classes_from(&self, class: &N) -> usize {
        let Method::Led(led) = &self.method else { return 0 };
        let block = &led.blocks[led.block_of(class)];
        let left = || block.first_class.plus(&led.leads.block_len).minus(class);
        if led.fold_of(block).is_some() { 0 } else { left().to_usize().unwrap_or(usize::MAX) }
    }
}
