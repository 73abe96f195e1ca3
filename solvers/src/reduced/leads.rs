//! Finding out how the symmetries move the blocks.
//!
//! Leads are taken in order. One that has no route yet is the least of its orbit, and the images of its block's first
//! object show that whole orbit. Each lead in it gets the coset that leads back. Where the symmetries are only claimed to
//! be a group, all this is tested on the way.

use super::Symmetry;
use super::blocks::Split;
use super::group::Group;
use super::inverses::Inverses;
use super::sets::{Numberer, Set, Sets};
use crate::base::error::Cause;
use crate::base::memory::{Allowance, filled, reserved, try_push};
use crate::base::number;
use crate::base::scatter::drawn;
use alloc::{vec, vec::Vec};
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Error, RankInt};

/// So many objects test that blocks stay together, with at most so many images for each block.
const WITNESSES: usize = 1 << 14;
const WITNESS_IMAGES: usize = 1 << 15;

pub(super) struct Leads<N> {
    pub(super) split: Split<N>,
    pub(super) routes: Vec<Route>,
    /// The least of each set of leads that the symmetries exchange, ascending. The coset of such a lead is its stabiliser.
    pub(super) least: Vec<u32>,
    pub(super) sets: Sets,
}

/// The way from a lead to its least value. It is laid out as a `u64` is, so that a list of those can take over the routes' memory.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(target_pointer_width = "64", repr(align(8)))]
pub(super) struct Route {
    /// An index into `least`.
    pub(super) goal: u32,
    /// The symmetries that lead there.
    pub(super) coset: Set,
}

const UNKNOWN: Route = Route { goal: u32::MAX, coset: u32::MAX };

/// Whether the symmetries are known to be a group that keeps blocks together, as tables are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Soundness {
    Certain,
    Claimed,
}

impl<N: RankInt> Leads<N> {
    pub(super) fn new(
        group: &Group<'_, N>,
        count: usize,
        inverses: Option<&Inverses>,
        soundness: Soundness,
    ) -> Result<Self, Error> {
        let no_room = Cause::OutOfMemory { entries: count.to_number() };
        let routes = filled(count, UNKNOWN).ok_or(no_room)?;
        // Mostly few leads have a symmetry of their own, and then the list need not grow.
        let least = reserved(count / group.len() + count / group.len() / 16).ok_or(no_room)?;
        let mut allowance = Allowance::default();

        let split = Split::new(&group.count, count);
        let mut numberer = Numberer::new(group.all);
        let mut leads = Self { split, routes, least, sets: Numberer::new(&[]).sets };

        for lead in 0..count {
            if leads.routes[lead] == UNKNOWN {
                let bytes_before = numberer.bytes();
                leads.add_least(lead, group, inverses, soundness, &mut numberer)?;
                allowance.take(numberer.bytes() - bytes_before).ok_or(no_room)?;
                try_push(&mut leads.least, lead as u32).ok_or(no_room)?;
            }
        }
        Ok(Self { sets: numberer.sets, ..leads })
    }

    /// For a lead that is least.
    #[inline]
    pub(super) fn stabiliser_of(&self, lead: u32) -> Set {
        self.routes[lead as usize].coset
    }

    /// How many different cosets the routes have.
    pub(super) fn cosets_in_use(&self) -> usize {
        let index_of = self.sets.indexer();
        let mut is_used = vec![false; self.sets.len()];
        for route in &self.routes {
            is_used[index_of(route.coset)] = true;
        }
        is_used.into_iter().filter(|&is_used| is_used).count()
    }

    /// Gives a route to each lead that the symmetries make of `least`.
    fn add_least(
        &mut self,
        least: usize,
        group: &Group<'_, N>,
        inverses: Option<&Inverses>,
        soundness: Soundness,
        numberer: &mut Numberer,
    ) -> Result<(), Error> {
        let goal = self.least.len() as u32;
        let start = self.split.start_of(least);
        let images = group.orbit(&start)?;
        let moved_to: Vec<usize> = images.iter().map(|rank| self.split.lead_of(rank)).collect();
        if soundness == Soundness::Claimed {
            self.require_together(group, least, &moved_to)?;
        }

        // The symmetries that lead to one lead are brought together.
        let stabiliser_len = moved_to.iter().filter(|&&lead| lead == least).count();
        let lead_under = |symmetry: &Symmetry| moved_to[usize::from(*symmetry)];
        let mut by_lead = group.all.to_vec();
        if stabiliser_len > 1 {
            by_lead.sort_by_key(lead_under);
        }

        let mut coset = Vec::new();
        for ways_there in by_lead.chunk_by(|a, b| lead_under(a) == lead_under(b)) {
            let symmetry = usize::from(ways_there[0]);
            let lead = moved_to[symmetry];
            if self.routes[lead] != UNKNOWN && self.routes[lead].goal != goal {
                return Err(Cause::BlocksMerge { symmetry, rank: start.to_number(), lead }.into());
            }

            let leads_back = |back: &Symmetry| {
                let image = group.image(&images[symmetry], *back);
                image.is_ok_and(|rank| self.split.lead_of(&rank) == least)
            };
            let is_found = inverses.is_some_and(|inverses| {
                invert(ways_there, inverses, soundness, leads_back, &mut coset)
            });
            if !is_found {
                coset.clear();
                coset.extend(group.all.iter().copied().filter(leads_back));
            }

            // In a group, every coset is as large as the stabiliser.
            let is_even = coset.len() == stabiliser_len && ways_there.len() == stabiliser_len;
            if !is_even || self.routes[lead] != UNKNOWN {
                return Err(group.fault_at(&start));
            }
            self.routes[lead] = Route { goal, coset: numberer.number(&coset) };
        }
        Ok(())
    }

    /// Tests that other objects of a block go where its first does: all of them in a small space.
    fn require_together(
        &self,
        group: &Group<'_, N>,
        lead: usize,
        moved_to: &[usize],
    ) -> Result<(), Error> {
        let others = self.split.block_len.minus(&1.into());
        let wanted = match self.routes.len() {
            1 => 0,
            _ if group.is_small() => usize::MAX,
            leads => (WITNESSES / leads).min(WITNESS_IMAGES / group.len()).max(2),
        };
        let witnesses = others.to_usize().map_or(wanted, |others| others.min(wanted));

        let last = self.split.start_of(lead).plus(&others);
        for witness in 0..witnesses {
            // Counted from the end, so that the last object is the first witness.
            let is_drawn = witness > 0 && witnesses == wanted;
            let from_end =
                if is_drawn { drawn(lead ^ witness << 20, &others) } else { number(witness) };
            let rank = last.minus(&from_end);

            let strays = |(image, &lead): (&N, &usize)| self.split.lead_of(image) != lead;
            if let Some(symmetry) = group.orbit(&rank)?.iter().zip(moved_to).position(strays) {
                return Err(Cause::BlockSplits { symmetry, rank: rank.to_number(), lead }.into());
            }
        }
        Ok(())
    }

    /// Why the object with this rank has no class.
    #[cold]
    pub(super) fn fault_at(&self, group: &Group<'_, N>, rank: &N) -> Error {
        let Route { goal, coset } = self.routes[self.split.lead_of(rank)];
        fault_on_route(
            group,
            &self.split,
            rank,
            self.sets.members(coset),
            self.least[goal as usize],
        )
    }
}

/// Puts the inverses of `ways_there` in `coset`, ascending. Says whether those that are in doubt do lead back.
#[inline]
fn invert(
    ways_there: &[Symmetry],
    inverses: &Inverses,
    soundness: Soundness,
    leads_back: impl Fn(&Symmetry) -> bool,
    coset: &mut Vec<Symmetry>,
) -> bool {
    coset.clear();
    coset.extend(ways_there.iter().map(|&symmetry| inverses.of[usize::from(symmetry)]));
    coset.sort_unstable();

    let doubted = match soundness {
        Soundness::Certain => 0,
        Soundness::Claimed if inverses.are_certain() => 1,
        Soundness::Claimed => coset.len(),
    };
    coset[..doubted].iter().all(leads_back)
}

/// Why the object with this rank has no class, given the symmetries that should take it to the lead `goal`.
#[cold]
pub(super) fn fault_on_route<N: RankInt>(
    group: &Group<'_, N>,
    split: &Split<N>,
    rank: &N,
    coset: &[Symmetry],
    goal: u32,
) -> Error {
    let lead = split.lead_of(rank);
    let fault = |&symmetry: &Symmetry| match group.image(rank, symmetry) {
        Err(error) => Some(error),
        Ok(image) if split.lead_of(&image) == goal as usize => None,
        Ok(_) => Some(
            Cause::BlockSplits { symmetry: symmetry.into(), rank: rank.to_number(), lead }.into(),
        ),
    };
    coset.iter().find_map(fault).unwrap_or_else(|| group.fault_at(rank))
}
