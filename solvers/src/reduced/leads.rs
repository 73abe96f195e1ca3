//! How the symmetries move the blocks. A block's number is its objects' lead.

use super::Symmetry;
use super::group::Group;
use super::inverses::Inverses;
use super::sets::{Numberer, Set, Sets};
use crate::base::error::Cause;
use crate::base::memory::filled;
use crate::base::number;
use crate::base::reciprocal::Reciprocal;
use crate::base::scatter::drawn;
use alloc::vec::Vec;
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Error, RankInt};

/// So many objects test that blocks stay together, with at most so many images for each block.
const WITNESSES: usize = 1 << 14;
const WITNESS_IMAGES: usize = 1 << 15;

pub(crate) struct Leads<N> {
    pub(crate) block_len: N,
    /// Where the count fits `u64`.
    by_block_len: Option<Reciprocal>,
    pub(crate) routes: Vec<Route>,
    /// The least of each set of leads that the symmetries exchange, ascending.
    pub(crate) least: Vec<u32>,
    pub(crate) sets: Sets,
}

/// The way from a lead to its least value.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Route {
    /// An index into `least`.
    pub(crate) goal: u32,
    /// The symmetries that lead there.
    pub(crate) set: Set,
}

const UNKNOWN: Route = Route { goal: u32::MAX, set: u32::MAX };

/// Whether blocks are known to stay together, as they do under tables.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Blocks {
    Sound,
    Claimed,
}

impl<N: RankInt> Leads<N> {
    /// The symmetries that take this lead to its least value.
    #[inline(always)]
    pub(super) fn toward_least(&self, lead: usize) -> &[Symmetry] {
        self.sets.members(self.routes[lead].set)
    }

    /// The lead, and the place in its block.
    #[inline(always)]
    pub(super) fn split(&self, mut rank: N) -> (usize, N) {
        match self.by_block_len {
            Some(divisor) => {
                let (lead, place) = divisor.div_rem(rank.to_word() as u64);
                (lead as usize, N::from_word(place.into()))
            }
            None => (rank.take_multiples(&self.block_len), rank),
        }
    }

    #[inline(always)]
    pub(super) fn lead_of(&self, rank: &N) -> usize {
        self.split(rank.clone()).0
    }

    #[inline(always)]
    pub(super) fn start_of(&self, lead: usize) -> N {
        self.block_len.times(lead)
    }

    pub(super) fn new(
        group: &Group<'_, N>,
        count: usize,
        inverses: Option<&Inverses>,
        blocks: Blocks,
    ) -> Result<Self, Error> {
        let routes = filled(count, UNKNOWN)
            .ok_or_else(|| Cause::OutOfMemory { entries: count.to_number() })?;
        let block_len = group.count.over(count.max(1));
        let by_block_len = (group.count.bit_len() <= 64)
            .then(|| Reciprocal::new(block_len.to_word() as u64, group.count.to_word()));
        let mut numberer = Numberer::new(group.all);
        let sets = Numberer::new(&[]).sets;
        let mut leads = Self { block_len, by_block_len, routes, least: Vec::new(), sets };
        for lead in 0..count {
            if leads.routes[lead] == UNKNOWN {
                leads.add_least(lead, group, inverses, blocks, &mut numberer)?;
            }
        }
        leads.least.shrink_to_fit();
        Ok(Self { sets: numberer.sets, ..leads })
    }

    /// Gives a route to each lead that the symmetries make of `least`.
    fn add_least(
        &mut self,
        least: usize,
        group: &Group<'_, N>,
        inverses: Option<&Inverses>,
        blocks: Blocks,
        numberer: &mut Numberer,
    ) -> Result<(), Error> {
        let (goal, start) = (self.least.len() as u32, self.start_of(least));
        let images = group.orbit(&start)?;
        let moved_to: Vec<usize> = images.iter().map(|rank| self.lead_of(rank)).collect();
        if blocks == Blocks::Claimed {
            self.require_together(group, least, &moved_to)?;
        }
        self.least.push(least as u32);
        let own = moved_to.iter().filter(|&&lead| lead == least).count();
        let lead_under = |symmetry: &Symmetry| moved_to[usize::from(*symmetry)];
        let mut by_lead = group.all.to_vec();
        if own > 1 {
            by_lead.sort_by_key(lead_under);
        }
        let mut set = Vec::new();
        for there in by_lead.chunk_by(|a, b| lead_under(a) == lead_under(b)) {
            let (symmetry, lead) = (usize::from(there[0]), lead_under(&there[0]));
            if self.routes[lead] != UNKNOWN && self.routes[lead].goal != goal {
                return Err(Cause::BlocksMerge { symmetry, rank: start.to_number(), lead }.into());
            }
            let leads_back = |back: &Symmetry| {
                group.image(&images[symmetry], *back).is_ok_and(|rank| self.lead_of(&rank) == least)
            };
            set.clear();
            if let Some(inverses) = inverses {
                set.extend(there.iter().map(|&symmetry| inverses.of[usize::from(symmetry)]));
                set.sort_unstable();
                let doubted = if inverses.are_certain() {
                    usize::from(blocks == Blocks::Claimed)
                } else {
                    set.len()
                };
                if !set[..doubted].iter().all(leads_back) {
                    set.clear();
                }
            }
            if set.is_empty() {
                set.extend(group.all.iter().copied().filter(leads_back));
            }
            if set.len() != own || there.len() != own || self.routes[lead] != UNKNOWN {
                return Err(group.fault_at(&start));
            }
            self.routes[lead] = Route { goal, set: numberer.number(&set) };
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
        let others = self.block_len.minus(&1.into());
        let wanted = match self.routes.len() {
            1 => 0,
            _ if group.is_small() => usize::MAX,
            leads => (WITNESSES / leads).min(WITNESS_IMAGES / group.len()).max(2),
        };
        let witnesses = others.to_usize().map_or(wanted, |others| others.min(wanted));
        let last = self.start_of(lead).plus(&others);
        for witness in 0..witnesses {
            // Counted from the end, so that the last object is the first witness.
            let is_drawn = witness > 0 && witnesses == wanted;
            let rank = last.minus(&if is_drawn {
                drawn(lead ^ witness << 20, &others)
            } else {
                number(witness)
            });
            let strays = |(image, &lead): (&N, &usize)| self.lead_of(image) != lead;
            if let Some(symmetry) = group.orbit(&rank)?.iter().zip(moved_to).position(strays) {
                return Err(Cause::BlockSplits { symmetry, rank: rank.to_number(), lead }.into());
            }
        }
        Ok(())
    }

    /// Why the object with this rank has no class.
    #[cold]
    pub(super) fn fault_at(&self, group: &Group<'_, N>, rank: &N) -> Error {
        let lead = self.lead_of(rank);
        let least = self.least[self.routes[lead].goal as usize] as usize;
        let fault = |&symmetry: &Symmetry| match group.image(rank, symmetry) {
            Err(error) => Some(error),
            Ok(image) if self.lead_of(&image) == least => None,
            Ok(_) => Some(
                Cause::BlockSplits { symmetry: symmetry.into(), rank: rank.to_number(), lead }
                    .into(),
            ),
        };
        self.toward_least(lead).iter().find_map(fault).unwrap_or_else(|| group.fault_at(rank))
    }
}
