//! From an object to its class by way of its images, and from a class to its least member.

use super::digest;
use super::direct::{self, Direct, Filling};
use super::group::{Group, Symmetry};
use super::leads::Leads;
use super::least::Scan;
use super::members::Members;
use crate::base::error::{Cause, Error};
use crate::base::int::{Arithmetic, number};
use crate::ranker::Ranker;
use alloc::vec::Vec;
use std::sync::OnceLock;

/// So many objects of a batch wait for memory together.
const IN_FLIGHT: usize = 16;

pub(super) struct Index<R: Ranker, F> {
    pub(super) group: Group<R, F>,
    leads: Leads<R::Rank>,
    /// One for each least lead.
    blocks: Vec<Block<R::Rank>>,
    /// The least members, in the blocks that have a symmetry of their own.
    least: Members,
    pub(super) count: R::Rank,
    digest: OnceLock<u64>,
}

struct Block<N> {
    first_class: N,
    /// Where it starts in `least`, and the members before that. Without one, each object is a class.
    table: Option<(usize, usize)>,
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Index<R, F> {
    pub(super) fn new(group: Group<R, F>, lead_count: usize) -> Result<(Self, Direct), Error>
    where
        R: Sync,
        F: Sync,
    {
        let probes = group.probes()?;
        group.check(&probes)?;
        // Inverses cost the square of the symmetries, and spare their number for each lead.
        let inverses = if group.len <= lead_count.max(direct::MOST_SYMMETRIES) {
            group.inverses(&probes)?
        } else {
            None
        };
        let leads = Leads::new(&group, lead_count, inverses.as_deref())?;

        super::require_room::<Block<R::Rank>>(leads.least.len())?;

        let has_own_symmetry = |lead: &usize| leads.toward_least(*lead).len() > 1;
        let least_leads = || leads.least.iter().map(|&lead| lead as usize);
        let scanned: Vec<usize> = least_leads().filter(has_own_symmetry).collect();
        let mut direct = if lead_count == 1 && group.len > 1 {
            Filling::new(&group.ranker, inverses.is_some())
        } else {
            Filling::default()
        };
        let scan = Scan { group: &group, leads: &leads, blocks: &scanned };
        let least = scan.run(|images| direct.add(&group.ranker, images, inverses.as_deref()))?;

        let (mut count, mut end) = (R::Rank::from(0), 0);
        let block = |lead: usize| {
            let (table, classes) = if has_own_symmetry(&lead) {
                let (start, before) = (end, least.below(end));
                end += leads.block_len.to_word() as usize;
                (Some((start, before)), number(least.below(end) - before))
            } else {
                (None, leads.block_len.clone())
            };
            let after = count.plus(&classes);
            Block { first_class: core::mem::replace(&mut count, after), table }
        };
        let blocks = least_leads().map(block).collect();
        Ok((Self { group, leads, blocks, least, count, digest: OnceLock::new() }, direct.finish()))
    }

    /// The class, and the first symmetry that leads to its least member.
    #[inline(never)]
    pub(super) fn locate(&self, object: &R::Object) -> Option<(R::Rank, usize)> {
        let (goal, place, symmetry) = self.least_image(object)?;
        Some((self.class_at(goal, place)?, symmetry.into()))
    }

    /// Stops before an object that has no class, and returns how many it has ranked.
    pub(super) fn rank_many(&self, objects: &[R::Object], ranks: &mut [R::Rank]) -> usize {
        let (mut goals, mut done) = ([0; IN_FLIGHT], 0);
        for (objects, ranks) in objects.chunks(IN_FLIGHT).zip(ranks.chunks_mut(IN_FLIGHT)) {
            for ((object, rank), slot) in objects.iter().zip(&mut *ranks).zip(&mut goals) {
                let Some((goal, place, _)) = self.least_image(object) else { return done };
                if let Some((first, _)) = self.blocks[goal].table {
                    self.least.prefetch(first + place.to_word() as usize);
                }
                (*slot, *rank) = (goal, place);
            }
            for (rank, &goal) in ranks.iter_mut().zip(&goals) {
                let Some(class) = self.class_at(goal, rank.clone()) else { return done };
                (*rank, done) = (class, done + 1);
            }
        }
        done
    }

    /// Its block among `blocks`, its place there, and the first symmetry that gives it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn least_image(&self, object: &R::Object) -> Option<(usize, R::Rank, Symmetry)> {
        let Self { group, leads, .. } = self;
        let lead = leads.lead_of(&group.ranker.rank_if_valid(object)?);
        let mut best = (group.ranker.count(), 0);
        for &symmetry in leads.toward_least(lead) {
            let image = group.rank_of_image(object, symmetry)?;
            best = core::hint::select_unpredictable(image < best.0, (image, symmetry), best);
        }
        let goal = leads.routes[lead].goal as usize;
        let start = leads.start_of(leads.least[goal] as usize);
        let place = (best.0 >= start).then(|| best.0.minus(&start));
        Some((goal, place.filter(|place| *place < leads.block_len)?, best.1))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn class_at(&self, goal: usize, place: R::Rank) -> Option<R::Rank> {
        let Block { first_class, table } = &self.blocks[goal];
        Some(first_class.plus(&match *table {
            Some((first, before)) => {
                number(self.least.number_of(first + place.to_word() as usize)? - before)
            }
            None => place,
        }))
    }

    /// All the symmetries, divided by those that keep the least member in place.
    pub(super) fn size_of(&self, class: R::Rank) -> usize {
        let (Self { group, leads, .. }, least) = (self, self.least_member(class));
        let own = leads.toward_least(leads.lead_of(&least));
        if own.len() == 1 {
            return group.len;
        }
        let object = group.ranker.object_at(least.clone());
        let keeps = |&&symmetry: &&Symmetry| {
            group.rank_of_image(&object, symmetry).as_ref() == Some(&least)
        };
        group.len / own.iter().filter(keeps).count().max(1)
    }

    /// Why a valid object has no class: a fault that building did not meet.
    #[cold]
    pub(super) fn late_fault(&self, object: &R::Object, rank: &R::Rank) -> Error {
        let (Self { group, leads, .. }, lead) = (self, self.leads.lead_of(rank));
        let least = leads.least[leads.routes[lead].goal as usize] as usize;
        let fault = |&own: &Symmetry| {
            let (symmetry, rank) = (own.into(), rank.to_number());
            match group.rank_of_image(object, own) {
                None => Some(Cause::InvalidImage { symmetry, rank }),
                Some(image) => (leads.lead_of(&image) != least).then_some(Cause::BlockSplits {
                    symmetry,
                    rank,
                    lead,
                }),
            }
        };
        leads
            .toward_least(lead)
            .iter()
            .find_map(fault)
            .map_or_else(|| group.fault_at(rank), Error::from)
    }

    /// Its rank in the inner ranker.
    pub(super) fn least_member(&self, class: R::Rank) -> R::Rank {
        let goal = self.blocks.partition_point(|block| block.first_class <= class) - 1;
        let class = class.minus(&self.blocks[goal].first_class);
        let place = match self.blocks[goal].table {
            Some((first, before)) => {
                number(self.least.with_number(before + class.to_word() as usize) - first)
            }
            None => class,
        };
        self.leads.start_of(self.leads.least[goal] as usize).plus(&place)
    }

    pub(super) fn digest(&self) -> u64 {
        *self.digest.get_or_init(|| self.compute_digest())
    }

    fn compute_digest(&self) -> u64 {
        let (Self { group, leads, .. }, len) = (self, self.leads.block_len.to_word() as usize);
        let stretches = self.blocks.iter().zip(&leads.least).flat_map(|(block, &lead)| {
            let ranks = leads.start_of(lead as usize)..leads.start_of(lead as usize + 1);
            let parts = block.table.map(|(first, _)| {
                digest::stretches(&self.least, first..first + len, ranks.start.clone())
            });
            parts.into_iter().flatten().chain(block.table.is_none().then_some(ranks))
        });
        digest::of_classes(stretches, &group.ranker.count(), |rank| {
            Some(self.locate(&group.ranker.object_at(rank))?.0)
        })
    }
}
