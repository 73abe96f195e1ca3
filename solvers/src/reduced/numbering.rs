//! The classes as ranks alone: all that does not depend on the type of the objects.

use super::action::Action;
use super::blocks::{Block, Blocks, Split};
use super::by_lead::ByLead;
use super::flat::Flat;
use super::group::Group;
use super::inverses::Inverses;
use super::leads::{Leads, Route, Soundness};
use super::members::{copied_words, full_words};
use super::sets::{Numberer, Set};
use super::visited::Visited;
use super::{Symmetry, flat_tables, table_group};
use crate::base::error::Cause;
use crate::base::memory::has_room_for;
use crate::base::number;
use crate::tabulated::move_table::MoveTable;
use crate::tabulated::parts::{Parts, count_of, tables_before};
use alloc::string::String;
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::check_limit;
use permrank_runtime::{Error, RankInt};

pub(crate) struct Numbering<N> {
    /// The symmetries, in order.
    pub(crate) all: Vec<Symmetry>,
    pub(crate) blocks: Blocks<N>,
    pub(super) method: Method<N>,
    pub(crate) tables: Option<Tables>,
}

/// The ways from an inner rank to its class, the fastest first. A tag of its own is quicker to test than a niche.
#[repr(u8)]
pub(super) enum Method<N> {
    Flat(Flat),
    /// Flat, with a single block. Ranking then needs no lead.
    OneBlock(Flat),
    ByLead(ByLead<N>),
    /// For a space that is one block, too large to be flat.
    Visited(Visited),
}

/// Symmetries that were given as tables.
pub(crate) struct Tables {
    pub(crate) given: Vec<MoveTable>,
    /// What they are the parts of.
    pub(crate) numbering: String,
    pub(crate) generators: Vec<usize>,
    pub(super) whole: Parts,
    /// The parts after the lead.
    pub(super) trailing: Parts,
}

impl<N> Numbering<N> {
    /// Whether it finds a class by looking tables up, and so computes no image.
    #[inline]
    pub(crate) fn is_flat(&self) -> bool {
        matches!(self.method, Method::Flat(_) | Method::OneBlock(_))
    }
}

/// The ranks that a scan of all objects works on: those before any filter.
pub(super) struct Unfiltered<'a, N> {
    pub(super) action: &'a (dyn Action<N> + Sync),
    pub(super) count: N,
    pub(super) kept: Option<&'a [u64]>,
    /// The object's rank in the group, for an error.
    pub(super) filtered_rank: &'a dyn Fn(N) -> N,
}

/// Where tables cannot be flat: how many make the lead that leaves the least to do. Each lead is work, and so is each
/// object of a block that a symmetry keeps in place.
#[inline]
fn cheapest_lead(tables: &[MoveTable]) -> usize {
    const OBJECTS_PER_LEAD: f64 = 8.0;
    let symmetries = tables[0].moves;

    // For each symmetry, how many leads it keeps in place.
    let mut kept_leads = vec![1.0; symmetries];
    let mut least_work = count_of(tables) as f64;
    let mut cheapest = 0;
    for (last, table) in tables.iter().enumerate() {
        let leads = count_of(&tables[..=last]);
        if leads > u32::MAX.into() || leads as f64 * OBJECTS_PER_LEAD >= least_work {
            break;
        }

        let mut kept_ranks = vec![0usize; symmetries];
        for rank in 0..table.count {
            for (symmetry, kept) in kept_ranks.iter_mut().enumerate() {
                *kept += usize::from(table.entry(rank, symmetry) == Some(rank));
            }
        }
        for (leads, ranks) in kept_leads.iter_mut().zip(kept_ranks) {
            *leads *= ranks as f64;
        }

        // The identity keeps every lead. Most other stabilisers have two symmetries, so their orbits have half as
        // many blocks as there are symmetries.
        let symmetric = (kept_leads.iter().sum::<f64>() - leads as f64) * 2.0 / symmetries as f64;
        // Blocks with one stabiliser share a visit, and there are about as many stabilisers as symmetries.
        let visited = symmetric.min(symmetries as f64) * count_of(&tables[last + 1..]) as f64;
        let work = leads as f64 * OBJECTS_PER_LEAD + visited;
        if work < least_work {
            least_work = work;
            cheapest = last + 1;
        }
    }
    cheapest
}

impl<N: RankInt> Numbering<N> {
    /// `action` is that of `group`.
    pub(super) fn by_closure(
        group: &Group<'_, N>,
        action: &(dyn Action<N> + Sync),
        unfiltered: Unfiltered<'_, N>,
        lead_count: usize,
    ) -> Result<Self, Error> {
        let probes = group.probes()?;
        group.check_products(&probes)?;
        group.check_orbits()?;

        let inverses = Inverses::find(group, probes)?;
        let (method, blocks) = by_images(
            group,
            action,
            unfiltered,
            lead_count,
            inverses.as_ref(),
            Soundness::Claimed,
        )?;
        Ok(Self { all: group.all.into(), blocks, method, tables: None })
    }

    /// Checks the tables whole. They are the parts of `numbering`.
    pub(super) fn by_tables(given: Vec<MoveTable>, numbering: String) -> Result<Self, Error> {
        check_limit("the count of classes' objects on tables", count_of(&given), u64::MAX)?;
        let table_group::Checked { generators, base } = table_group::check(&given)?;
        let all = super::all_of(given[0].moves);
        let whole = Parts::new(&given);
        let group = Group { action: &whole, all: &all, count: N::from_word(whole.count.into()) };

        let mut inverses = None;
        let mut flat = None;
        if whole.count > 0 {
            let probes = [0].into_iter().chain(base).map(|it| group.probe(N::from_word(it.into())));
            inverses = Inverses::find(&group, probes.collect::<Result<_, _>>()?)?;
        }
        let lead_count = || {
            if whole.count == 0 { 0 } else { count_of(&given[..cheapest_lead(&given)]) as usize }
        };
        if let Some(inverses) = &inverses {
            let by_images = || ByLead::<N>::fewest_bytes(lead_count(), all.len());
            flat = flat_tables::index(&group, &given, inverses, &by_images);
        }

        let (method, blocks) = match flat {
            Some((flat, blocks)) => (Method::Flat(flat), blocks),
            None => {
                let lead_count = lead_count();
                let count = group.count.clone();
                let ranks =
                    Unfiltered { action: &whole, count, kept: None, filtered_rank: &|it| it };
                by_images(&group, &whole, ranks, lead_count, inverses.as_ref(), Soundness::Certain)?
            }
        };

        let leading = tables_before(&given, blocks.split.block_len.to_word());
        let trailing = Parts::new(&given[leading.unwrap_or(0)..]);
        let tables = Some(Tables { given, numbering, generators, whole, trailing });
        Ok(Self { all, blocks, method, tables })
    }

    /// The class of a rank that the tables number, and the first symmetry that leads to its least member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn locate_on_tables(&self, rank: N) -> Option<(N, Symmetry)> {
        if let Method::Flat(flat) | Method::OneBlock(flat) = &self.method {
            let (class, symmetry) = flat.locate(rank.to_word() as u64)?;
            return Some((N::from_word(class.into()), symmetry));
        }
        self.locate_by_images(rank)
    }

    /// `locate_on_tables`, where they are not flat.
    #[inline(never)]
    fn locate_by_images(&self, rank: N) -> Option<(N, Symmetry)> {
        let tables = self.tables.as_ref()?;
        match &self.method {
            Method::Flat(_) | Method::OneBlock(_) => None,
            Method::ByLead(by_lead) => {
                let place_under = |place: &N, symmetry: Symmetry, _| {
                    let image = tables.trailing.after(place.to_word() as u64, symmetry.into())?;
                    Some(N::from_word(image.into()))
                };
                let (image, symmetry) = by_lead.least_image(&self.blocks, rank, place_under)?;
                Some((by_lead.class_of(&self.blocks, image)?, symmetry))
            }
            Method::Visited(visited) => {
                let rank = rank.to_word() as u64;
                let image = |it: Symmetry| Some(tables.whole.after(rank, it.into())? as usize);
                let (class, symmetry) = visited.locate(rank as usize, || true, image)?;
                Some((number(class), symmetry))
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn least_member(&self, class: N) -> N {
        let block = self.blocks.with_class(&class);
        let within = class.minus(&block.first_class);
        let place = if block.is_symmetric() {
            number(self.least_place(block, within.to_word() as usize))
        } else {
            within
        };
        self.blocks.split.start_of(block.lead as usize).plus(&place)
    }

    /// The reverse of `least_member`. It gives `None` for the rank of another member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn class_of_least(&self, rank: N) -> Option<N> {
        match &self.method {
            Method::Flat(flat) | Method::OneBlock(flat) => {
                let class = N::from_word(flat.class_of(rank.to_word() as u64)?.into());
                (class < self.blocks.count && self.least_member(class.clone()) == rank)
                    .then_some(class)
            }
            Method::ByLead(by_lead) => by_lead.class_of_least(&self.blocks, rank),
            Method::Visited(visited) => {
                visited.least.number_of(rank.to_word() as usize).map(number)
            }
        }
    }

    /// The place of the least member of a symmetric block's class with this number.
    #[inline]
    fn least_place(&self, block: &Block<N>, number: usize) -> usize {
        match &self.method {
            Method::Flat(flat) | Method::OneBlock(flat) => {
                flat.least_places(block)[number] as usize
            }
            Method::ByLead(by_lead) => by_lead.least_place(block, number),
            Method::Visited(visited) => visited.least.with_number(number),
        }
    }

    /// Whether `route` serves.
    pub(crate) fn has_routes(&self) -> bool {
        !matches!(self.method, Method::Visited(_))
    }

    /// The first class and the stabiliser of a lead's least block, and a symmetry that leads there.
    #[inline]
    pub(crate) fn route(&self, lead: usize) -> (N, Set, Symmetry) {
        match &self.method {
            Method::Flat(flat) | Method::OneBlock(flat) => {
                let (first_class, stabiliser, symmetry) = flat.route(lead);
                (N::from_word(first_class.into()), stabiliser, symmetry)
            }
            Method::ByLead(by_lead) => {
                let (block, coset) = by_lead.route(&self.blocks, lead);
                (block.first_class.clone(), block.stabiliser, self.blocks.sets.members(coset)[0])
            }
            Method::Visited(_) => unreachable!("it has no leads"),
        }
    }

    /// Whether the class is known, without an image, to have a member for each symmetry.
    #[inline(always)]
    pub(super) fn is_full(&self, class: &N) -> bool {
        match &self.method {
            Method::Visited(visited) => visited.is_full(class.to_word() as usize),
            _ => !self.blocks.with_class(class).is_symmetric(),
        }
    }

    /// All the symmetries, divided by those that keep the least member in place. `action` works on
    /// the method's ranks, and `images` is working space.
    pub(super) fn size_of(&self, class: N, action: &dyn Action<N>, images: &mut Vec<N>) -> usize {
        let stabiliser = self.blocks.stabiliser_of(self.blocks.with_class(&class));
        let least = self.least_member(class);
        images.clear();
        // Building has found them all valid.
        _ = action.push_images(&least, stabiliser, images);
        self.all.len() / images.iter().filter(|&image| *image == least).count().max(1)
    }

    /// How many classes from this one on are known to have a member for each symmetry.
    pub(super) fn full_classes_from(&self, class: &N) -> usize {
        let block = self.blocks.with_class(class);
        if block.is_symmetric() {
            return 0;
        }
        let left = block.first_class.plus(&self.blocks.split.block_len).minus(class);
        left.to_usize().unwrap_or(usize::MAX)
    }
}

/// The method that computes images, while it builds at least. `action` is that of `group`.
fn by_images<N: RankInt>(
    group: &Group<'_, N>,
    action: &(dyn Action<N> + Sync),
    unfiltered: Unfiltered<'_, N>,
    lead_count: usize,
    inverses: Option<&Inverses>,
    soundness: Soundness,
) -> Result<(Method<N>, Blocks<N>), Error> {
    if lead_count != 1 || group.len() == 1 {
        // Finding the routes takes long if the leads are many.
        let routes = lead_count as u128 * size_of::<Route>() as u128;
        if !has_room_for(routes + ByLead::<N>::fewest_bytes(lead_count, group.len())) {
            return Err(Cause::OutOfMemory { entries: (lead_count as u128).into() }.into());
        }
        let leads = Leads::new(group, lead_count, inverses, soundness)?;
        let (by_lead, blocks) = ByLead::new(group, action, leads, soundness)?;
        return Ok((Method::ByLead(by_lead), blocks));
    }

    let Unfiltered { action, count, kept, filtered_rank } = unfiltered;
    let too_many = || Cause::TooManyToVisit { objects: count.to_number() };
    let ranks = count.to_usize().ok_or_else(too_many)?;
    let objects = kept.map_or_else(|| full_words(ranks), copied_words).ok_or_else(too_many)?;
    let (visited, small) = Visited::new(action, group.all, inverses, ranks, objects)
        .map_err(|rank| group.fault_at(&filtered_rank(rank)))?;

    let mut numberer = Numberer::new(group.all);
    let stabiliser = numberer.number(group.all);
    let contents = |_| (stabiliser, number(visited.least.len));
    let blocks = Blocks::new(Split::new(&count, 1), numberer.sets, vec![0], contents)?;
    let flat = small.map(|tables| Method::OneBlock(Flat::of_one_block(tables, stabiliser)));
    Ok((flat.unwrap_or(Method::Visited(visited)), blocks))
}
