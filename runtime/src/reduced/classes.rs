//! Dense ranks for the classes of objects that symmetries exchange.

use super::digest;
use super::direct::{self, Direct};
use super::group::{Group, Symmetry};
use super::leads::{BYTES_PER_LEAD, Leads};
use super::least::Scan;
use super::members::Members;
use crate::base::error::{Cause, Error, fail};
use crate::base::int::{Arithmetic, number};
use crate::base::limits::{MAX_SYMMETRIES, check_limit};
use crate::base::memory::has_room_for;
use crate::base::shared::Shared;
use crate::ranker::Ranker;
use crate::ranker::cursor::ByRank;
use crate::ranker::family::{Family, fail_to_rank};
use alloc::vec::Vec;
use core::fmt;
use std::sync::OnceLock;

type Image<R> = fn(&<R as Ranker>::Object, usize) -> <R as Ranker>::Object;

/// The objects of another ranker up to symmetry. Cloning is cheap.
///
/// Every member of a class has the class's rank. `unrank` gives the member that the inner ranker ranks
/// lowest, and classes are in the order of those members.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::{Classes, Perm};
///
/// // Four guests at a round table, which may be turned.
/// let seatings = Classes::new(Perm::<4>::new(), 4, |seats, turn| std::array::from_fn(|i| seats[(i + turn) % 4]))?;
/// assert_eq!(seatings.count(), 6);
/// assert_eq!(seatings.locate(&[3, 2, 0, 1]), (1, 2));
/// assert_eq!((seatings.unrank(1), seatings.size_of(1)), ([0, 1, 3, 2], 4));
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// Where `image` captures nothing, the type can be written `Classes<R>`. Needs the feature `std`.
pub struct Classes<R: Ranker, F = Image<R>>(Shared<Index<R, F>>);

struct Index<R: Ranker, F> {
    group: Group<R, F>,
    leads: Leads<R::Rank>,
    /// One for each least lead.
    blocks: Vec<Block<R::Rank>>,
    /// The least members, in the blocks that have a symmetry of their own.
    least: Members,
    direct: Direct,
    count: R::Rank,
    digest: OnceLock<u64>,
}

struct Block<N> {
    first_class: N,
    /// Where it starts in `least`, and the members before that. Without one, each object is a class.
    table: Option<(usize, usize)>,
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Classes<R, F> {
    /// `image(object, s)` is what symmetry s makes of an object. The symmetries, numbered from 0, must be a group.
    ///
    /// It computes about one image for each object, on rayon's number of threads with that feature, and keeps
    /// under 1.3 bits for each. Up to 2^20 objects it may keep 3 bytes for each, to rank with one look-up.
    ///
    /// # Errors
    /// If that does not fit in memory, an image is not valid, or the symmetries are found not to be a group.
    pub fn new(ranker: R, symmetries: usize, image: F) -> Result<Self, Error>
    where
        R: Sync,
        F: Sync,
    {
        Self::with_lead(ranker, 1, symmetries, image)
    }

    /// The same ranks as [`new`](Self::new), for spaces too large to visit.
    ///
    /// The ranks must fall into `lead_count` equal blocks that the symmetries map to one another, as the values of
    /// a derived type's first field do. Only blocks with a symmetry of their own are visited, and ranking tries
    /// only the symmetries that take an object's block to the lowest that it can reach.
    ///
    /// # Errors
    /// Where `new` gives one, if `lead_count` does not divide the count, or if a block is found to come apart.
    pub fn with_lead(
        ranker: R,
        lead_count: usize,
        symmetries: usize,
        image: F,
    ) -> Result<Self, Error>
    where
        R: Sync,
        F: Sync,
    {
        let objects = ranker.count();
        check_limit("the number of symmetries", symmetries as u128, MAX_SYMMETRIES as u64)?;
        if symmetries == 0 {
            return Err(Cause::NoSymmetries.into());
        } else if lead_count == 0 || objects.over(lead_count).times(lead_count) != objects {
            return Err(Cause::UnevenLead { lead_count, count: objects.to_number() }.into());
        }
        let lead_count = if objects == 0.into() { 0 } else { lead_count };
        check_limit("the lead's count", lead_count as u128, u32::MAX.into())?;
        if !has_room_for(lead_count as u128 * BYTES_PER_LEAD as u128) {
            return Err(Cause::OutOfMemory { entries: lead_count.to_number() }.into());
        }
        Ok(Self(Shared::new(Index::new(Group { ranker, len: symmetries, image }, lead_count)?)))
    }

    /// The number of classes.
    #[must_use]
    pub fn count(&self) -> R::Rank {
        self.member_count()
    }

    /// The rank of an object's class, and the first symmetry that takes the object to `unrank` of that rank.
    ///
    /// # Panics
    /// Where [`try_rank`](Self::try_rank) gives an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    #[track_caller]
    pub fn locate(&self, object: &R::Object) -> (R::Rank, usize) {
        let Index { direct, group, .. } = &*self.0;
        let found = if direct.has_symmetries() {
            let index = group.ranker.unfiltered_rank(object).map(|rank| rank.to_word() as usize);
            index.and_then(|index| {
                Some((number(direct.class_of(index)?), direct.symmetry_of(index)))
            })
        } else {
            self.0.by_images(object)
        };
        match found {
            Some(found) => found,
            None => fail_to_rank(self, object),
        }
    }

    /// The number of objects in the class with this rank.
    ///
    /// # Panics
    /// If `rank` is not below the count.
    #[must_use]
    #[track_caller]
    pub fn size_of(&self, rank: R::Rank) -> usize {
        if rank >= self.0.count {
            fail(crate::base::int::rank_out_of_range(rank, self.count()));
        }
        let (Index { group, leads, .. }, least) = (&*self.0, self.0.least_member(rank));
        let (own, object) =
            (leads.toward_least(leads.lead_of(&least)), group.ranker.object_at(least.clone()));
        let keeps = |&&symmetry: &&Symmetry| {
            own.len() == 1 || group.rank_of_image(&object, symmetry).as_ref() == Some(&least)
        };
        group.len / own.iter().filter(keeps).count().max(1)
    }

    crate::__ranker_items!([&self,], [self], R::Object, R::Rank);
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Index<R, F> {
    fn new(group: Group<R, F>, lead_count: usize) -> Result<Self, Error>
    where
        R: Sync,
        F: Sync,
    {
        let probes = group.probes();
        group.check(&probes)?;
        // Inverses cost the square of the symmetries, and spare their number for each lead.
        let inverses = if group.len <= lead_count.max(direct::MOST_SYMMETRIES) {
            group.inverses(&probes)?
        } else {
            None
        };
        let leads = Leads::new(&group, lead_count, inverses.as_deref())?;

        let has_own_symmetry = |lead: &usize| leads.toward_least(*lead).len() > 1;
        let least_leads = || leads.least.iter().map(|&lead| lead as usize);
        let scanned: Vec<usize> = least_leads().filter(has_own_symmetry).collect();
        let mut direct = if lead_count == 1 && group.len > 1 {
            Direct::new(&group.ranker, inverses.is_some())
        } else {
            Direct::default()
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
        Ok(Self { group, leads, blocks, least, direct, count, digest: OnceLock::new() })
    }

    /// The class, and the first symmetry that leads to its least member.
    #[inline]
    fn by_images(&self, object: &R::Object) -> Option<(R::Rank, usize)> {
        let Self { group, leads, .. } = self;
        let rank = group.ranker.rank_if_valid(object)?;
        let lead = leads.lead_of(&rank);
        let (&first, others) = leads.toward_least(lead).split_first()?;
        let mut best = (group.rank_of_image(object, first)?, first);
        for &symmetry in others {
            let image = group.rank_of_image(object, symmetry)?;
            best = core::hint::select_unpredictable(image < best.0, (image, symmetry), best);
        }
        let goal = leads.routes[lead].goal as usize;
        let (Block { first_class, table }, start) =
            (&self.blocks[goal], leads.start_of(leads.least[goal] as usize));
        let place = (best.0 >= start)
            .then(|| best.0.minus(&start))
            .filter(|place| *place < leads.block_len)?;
        let class = match *table {
            Some((first, before)) => {
                number(self.least.number_of(first + place.to_word() as usize)? - before)
            }
            None => place,
        };
        Some((first_class.plus(&class), best.1.into()))
    }

    /// Why a valid object has no class: a fault that building did not meet.
    #[cold]
    fn late_fault(&self, object: &R::Object, rank: &R::Rank) -> Error {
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
    fn least_member(&self, class: R::Rank) -> R::Rank {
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

    fn digest(&self) -> u64 {
        let (Self { group, leads, .. }, len) = (self, self.leads.block_len.to_word() as usize);
        let stretches = self.blocks.iter().zip(&leads.least).flat_map(|(block, &lead)| {
            let ranks = leads.start_of(lead as usize)..leads.start_of(lead as usize + 1);
            let parts = block.table.map(|(first, _)| {
                digest::stretches(&self.least, first..first + len, ranks.start.clone())
            });
            parts.into_iter().flatten().chain(block.table.is_none().then_some(ranks))
        });
        digest::of_classes(stretches, &group.ranker.count(), |rank| {
            Some(self.by_images(&group.ranker.object_at(rank))?.0)
        })
    }
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Family for Classes<R, F> {
    type Number = R::Rank;
    type Member = R::Object;
    type Cursor = ByRank<R::Rank>;

    #[inline]
    fn member_count(&self) -> R::Rank {
        self.0.count.clone()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_if_valid(&self, object: &R::Object) -> Option<R::Rank> {
        let Index { direct, group, .. } = &*self.0;
        if direct.is_in_use() {
            direct.class_of(group.ranker.unfiltered_rank(object)?.to_word() as usize).map(number)
        } else {
            Some(self.0.by_images(object)?.0)
        }
    }

    fn check(&self, object: &R::Object) -> Result<(), Error> {
        let rank = self.0.group.ranker.try_rank(object)?;
        self.0.by_images(object).map(drop).ok_or_else(|| self.0.late_fault(object, &rank))
    }

    #[inline]
    fn object_at(&self, rank: R::Rank) -> R::Object {
        self.0.group.ranker.object_at(self.0.least_member(rank))
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("classes(")?;
        self.0.group.ranker.write_numbering(f)?;
        write!(f, ", digest = {:016x})", self.0.digest.get_or_init(|| self.0.digest()))
    }

    fn heap_bytes_per_member(&self) -> usize {
        self.0.group.ranker.heap_bytes_per_member()
    }
}

impl<R: Ranker, F> Clone for Classes<R, F> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<R: Ranker, F> fmt::Debug for Classes<R, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Index { count, group, .. } = &*self.0;
        f.debug_struct("Classes")
            .field("count", count)
            .field("of", &group.ranker.count())
            .field("symmetries", &group.len)
            .finish_non_exhaustive()
    }
}
