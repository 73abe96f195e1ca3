//! How the symmetries move the blocks. A block's number is its objects' lead.

use super::group::{Group, Symmetry};
use super::require_room;
use crate::base::error::{Cause, Error};
use crate::base::int::RankInt;
use crate::base::scatter::scattered;
use crate::ranker::Ranker;
use alloc::{vec, vec::Vec};
use std::collections::HashMap;

/// So many objects, or three for each block, test that blocks stay together.
const WITNESSES: usize = 1 << 14;

pub(super) struct Leads<N> {
    pub(super) block_len: N,
    pub(super) routes: Vec<Route>,
    /// The least of each set of leads that the symmetries exchange, ascending.
    pub(super) least: Vec<u32>,
    /// Sets of symmetries, each ascending.
    sets: Vec<Vec<Symmetry>>,
}

/// The way from a lead to its least value.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Route {
    /// An index into `least`.
    pub(super) goal: u32,
    set: u32,
}

const UNKNOWN: Route = Route { goal: u32::MAX, set: u32::MAX };

impl<N: RankInt> Leads<N> {
    /// The symmetries that take this lead to its least value.
    #[inline(always)]
    pub(super) fn toward_least(&self, lead: usize) -> &[Symmetry] {
        &self.sets[self.routes[lead].set as usize]
    }

    #[inline(always)]
    pub(super) fn lead_of(&self, rank: &N) -> usize {
        rank.clone().take_multiples(&self.block_len)
    }

    #[inline(always)]
    pub(super) fn start_of(&self, lead: usize) -> N {
        self.block_len.times(lead)
    }

    /// For a ranker that has objects. The `inverses` spare a search of all symmetries for each lead.
    pub(super) fn new<R: Ranker<Rank = N>>(
        group: &Group<R, impl Fn(&R::Object, usize) -> R::Object>,
        count: usize,
        inverses: Option<&[Symmetry]>,
    ) -> Result<Self, Error> {
        require_room::<Route>(count)?;
        let block_len = group.ranker.count().over(count.max(1));
        let mut leads =
            Self { block_len, routes: vec![UNKNOWN; count], least: Vec::new(), sets: Vec::new() };
        let mut set_numbers: HashMap<Vec<Symmetry>, u32> = HashMap::new();
        for least in 0..count {
            if leads.routes[least] != UNKNOWN {
                continue;
            }
            let (goal, start) = (leads.least.len() as u32, leads.start_of(least));
            let (images, moved_to) = leads.images_of_block(group, least)?;
            let own = moved_to.iter().filter(|&&lead| lead == least).count();
            let mut reached = 0;
            leads.least.push(least as u32);
            for (symmetry, &lead) in moved_to.iter().enumerate() {
                if leads.routes[lead].goal == goal {
                    continue;
                }
                let image = group.ranker.object_at(images[symmetry].clone());
                let leads_back = |&back: &Symmetry| {
                    group
                        .rank_of_image(&image, back)
                        .is_some_and(|rank| leads.lead_of(&rank) == least)
                };
                let set: Vec<Symmetry> = match inverses {
                    Some(inverses) if own == 1 => {
                        [inverses[symmetry]].into_iter().filter(leads_back).collect()
                    }
                    _ => group.all().filter(leads_back).collect(),
                };
                if leads.routes[lead] != UNKNOWN {
                    return Err(
                        Cause::BlocksMerge { symmetry, rank: start.to_number(), lead }.into()
                    );
                } else if set.len() != own || own == 0 {
                    return Err(group.fault_at(&start));
                }
                let set = *set_numbers.entry(set).or_insert_with_key(|set| {
                    leads.sets.push(set.clone());
                    leads.sets.len() as u32 - 1
                });
                (leads.routes[lead], reached) = (Route { goal, set }, reached + 1);
            }
            if reached * own != group.len {
                return Err(group.fault_at(&start));
            }
        }
        leads.least.shrink_to_fit();
        Ok(leads)
    }

    /// The images of a block's first object and their leads, which some of its other objects must confirm.
    fn images_of_block<R: Ranker<Rank = N>>(
        &self,
        group: &Group<R, impl Fn(&R::Object, usize) -> R::Object>,
        lead: usize,
    ) -> Result<(Vec<N>, Vec<usize>), Error> {
        let start = self.start_of(lead);
        let images = group.orbit(&start)?;
        let moved_to: Vec<usize> = images.iter().map(|rank| self.lead_of(rank)).collect();
        let wanted =
            if self.routes.len() == 1 { 0 } else { (WITNESSES / self.routes.len()).max(2) };
        let witnesses = self.block_len.to_usize().map_or(wanted, |len| len.min(wanted));
        for witness in 0..witnesses {
            // Counted from the end, so that the last object is the first witness.
            let rank = self
                .start_of(lead + 1)
                .minus(&scattered(witness, witnesses, &self.block_len))
                .minus(&1.into());
            let strays = |(image, &lead): (&N, &usize)| self.lead_of(image) != lead;
            if let Some(symmetry) = group.orbit(&rank)?.iter().zip(&moved_to).position(strays) {
                return Err(Cause::BlockSplits { symmetry, rank: rank.to_number(), lead }.into());
            }
        }
        Ok((images, moved_to))
    }
}
