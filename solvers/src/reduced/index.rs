//! From an object to its class by way of its images, and from a class to its least member.

use super::Symmetry;
use super::action::{Action, ByClosure, Level, ThroughFilter};
use super::digest;
use super::direct::Direct;
use super::group::Group;
use super::leads::Blocks;
use super::led::{Image, Led};
use super::members::has;
use super::nesting::Nesting;
use super::numbering::{Method, Numbering, Tables, Unfiltered};
use crate::base::error::{Origin, WithOrigin};
use crate::base::invariance::{self, Step};
use crate::base::number;
use crate::base::turning::Turns;
use alloc::vec::Vec;
use permrank_runtime::__solvers::Arithmetic;
use permrank_runtime::{Error, Ranker};
use std::sync::OnceLock;

/// So many objects of a batch wait for memory together.
const IN_FLIGHT: usize = 16;

pub(super) struct Index<R: Ranker, F> {
    pub(super) ranker: R,
    /// Where there is none, the numbering has tables.
    image: Option<F>,
    /// The ranks that the numbering works on.
    level: Level,
    pub(super) numbering: Numbering<R::Rank>,
    digest: OnceLock<u64>,
}

#[inline]
fn all_of(symmetries: usize) -> Vec<Symmetry> {
    (0..symmetries).map(|symmetry| symmetry as Symmetry).collect()
}

/// If `ranker` has classes of its own, the members of each must have the same classes as their images.
fn require_classes_stay_whole<R: Ranker>(
    ranker: &R,
    symmetries: usize,
    image: &impl Fn(&R::Object, usize) -> R::Object,
) -> Result<(), Error> {
    let steps = |rank: u128, inner: Option<usize>, steps: &mut Vec<Step>| {
        let member = ranker.turned_object_at(R::Rank::from_word(rank), inner);
        // An invalid image is for the tests of the group to report.
        let targets = (0..symmetries).map(|it| ranker.rank_if_valid(&image(&member, it)));
        for (index, target) in targets.enumerate() {
            steps.extend(target.map(|target| Step { target: target.to_word(), cost: 1, index }));
        }
        Ok(())
    };
    let count = ranker.count().to_usize().unwrap_or(usize::MAX);
    invariance::check_some(
        &steps,
        count,
        (ranker.symmetry_count(), symmetries),
        &mut |_, _, _, _| (),
    )
    .map_err(|error| error.with_origin(Origin::Nesting))
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Index<R, F> {
    pub(super) fn by_closure(
        ranker: R,
        lead_count: usize,
        symmetries: usize,
        image: F,
    ) -> Result<(Self, Direct), Error>
    where
        R: Sync,
        F: Sync,
    {
        require_classes_stay_whole(&ranker, symmetries, &image)?;
        let all = all_of(symmetries);
        let [own, before] = [Level::Own, Level::Unfiltered].map(|level| ByClosure {
            ranker: &ranker,
            image: &image,
            level,
        });
        let group = Group { action: &own, all: &all, count: ranker.count() };
        let filtered_rank = |rank| ranker.filtered_rank(rank).unwrap_or_else(|| 0.into());
        let unfiltered = Unfiltered {
            action: &before,
            count: ranker.unfiltered_count(),
            kept: ranker.kept_words(),
            filtered_rank: &filtered_rank,
        };
        let (method, direct) =
            Method::new(&group, &own, unfiltered, (lead_count, Blocks::Claimed))?;
        let level = if let Method::Led(_) = method { Level::Own } else { Level::Unfiltered };
        let numbering = Numbering { all, count: method.count(), method, tables: None };
        Ok((Self { ranker, image: Some(image), level, numbering, digest: OnceLock::new() }, direct))
    }

    /// `level` says which ranks the tables number.
    pub(super) fn by_tables(
        ranker: R,
        tables: Tables,
        level: Level,
    ) -> Result<(Self, Direct), Error> {
        let (all, parts) = (all_of(tables.given[0].moves), &tables.whole);
        let through_filter = ThroughFilter { ranker: &ranker, parts };
        let is_filtered = level == Level::Unfiltered;
        let action: &dyn Action<R::Rank> = if is_filtered { &through_filter } else { parts };
        let group = Group { action, all: &all, count: ranker.count() };
        let filtered_rank = |rank: R::Rank| {
            if is_filtered { ranker.filtered_rank(rank).unwrap_or_else(|| 0.into()) } else { rank }
        };
        let unfiltered = Unfiltered {
            action: parts,
            count: R::Rank::from_word(parts.count.into()),
            kept: ranker.kept_words().filter(|_| is_filtered),
            filtered_rank: &filtered_rank,
        };
        let lead_count = if group.count == 0.into() { 0 } else { tables.lead_count() };
        let (method, direct) = Method::new(&group, parts, unfiltered, (lead_count, Blocks::Sound))?;
        let numbering = Numbering { all, count: method.count(), method, tables: Some(tables) };
        Ok((Self { ranker, image: None, level, numbering, digest: OnceLock::new() }, direct))
    }

    /// Lends what the symmetries do to the ranks of one level.
    fn with_action<O>(&self, level: Level, f: impl FnOnce(&dyn Action<R::Rank>) -> O) -> O {
        let ranker = &self.ranker;
        match (&self.image, &self.numbering.tables) {
            (Some(image), _) => f(&ByClosure { ranker, image, level }),
            (None, Some(tables)) if level == self.level => f(&tables.whole),
            (None, Some(tables)) => f(&ThroughFilter { ranker, parts: &tables.whole }),
            (None, None) => unreachable!("symmetries are a closure or tables"),
        }
    }

    /// The rank that the numbering works on. At the unfiltered level it may be one that a filter leaves out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn inner_rank(&self, object: &R::Object) -> Option<R::Rank> {
        let rank = self.ranker.unfiltered_rank(object)?;
        if self.level == Level::Own { self.ranker.filtered_rank(rank) } else { Some(rank) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inner_object(&self, rank: R::Rank) -> R::Object {
        let rank =
            if self.level == Level::Own { self.ranker.unfiltered_rank_at(rank) } else { rank };
        self.ranker.unfiltered_object_at(rank)
    }

    /// The class, and the first symmetry that leads to its least member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn locate(&self, object: &R::Object) -> Option<(R::Rank, Symmetry)> {
        let Self { ranker, numbering, .. } = self;
        let rank = ranker.unfiltered_rank(object)?;
        match (&numbering.method, &self.image) {
            (Method::Visited(visited), Some(image)) => {
                let rank = rank.to_word() as usize;
                let (class, symmetry) = visited.locate(
                    rank,
                    || ranker.kept_words().is_none_or(|kept| has(kept, rank)),
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    move |it| {
                        Some(ranker.unfiltered_rank(&image(object, it.into()))?.to_word() as usize)
                    },
                )?;
                Some((number(class), symmetry))
            }
            (Method::Led(led), Some(image)) => {
                let image = self.least_image(led, image, object, ranker.filtered_rank(rank)?)?;
                Some((led.class_at(image.goal, image.place)?, image.symmetry))
            }
            (_, None) => {
                let rank =
                    if self.level == Level::Own { ranker.filtered_rank(rank)? } else { rank };
                numbering.locate_on(numbering.tables.as_ref()?, rank)
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn least_image(
        &self,
        led: &Led<R::Rank>,
        image: &F,
        object: &R::Object,
        rank: R::Rank,
    ) -> Option<Image<R::Rank>> {
        led.least_image(
            rank,
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |_, it, block| {
                led.place_in(block, self.ranker.rank_if_valid(&image(object, it.into()))?)
            },
        )
    }

    /// The class of the object with this rank in the inner ranker.
    pub(super) fn class_of_rank(&self, rank: R::Rank) -> Option<R::Rank> {
        let located = match &self.numbering.tables {
            Some(tables) if self.level == Level::Own => self.numbering.locate_on(tables, rank),
            Some(tables) => self.numbering.locate_on(tables, self.ranker.unfiltered_rank_at(rank)),
            None => self.locate(&self.ranker.object_at(rank)),
        };
        located.map(|(class, _)| class)
    }

    /// Stops before an object that has no class, and returns how many it has ranked.
    pub(super) fn rank_many(&self, objects: &[R::Object], ranks: &mut [R::Rank]) -> usize {
        let (Method::Led(led), Some(image)) = (&self.numbering.method, &self.image) else {
            return 0;
        };
        let (mut goals, mut done) = ([0; IN_FLIGHT], 0);
        for (objects, ranks) in objects.chunks(IN_FLIGHT).zip(ranks.chunks_mut(IN_FLIGHT)) {
            for ((object, rank), goal) in objects.iter().zip(&mut *ranks).zip(&mut goals) {
                let own = self.ranker.rank_if_valid(object);
                let Some(least) = own.and_then(|own| self.least_image(led, image, object, own))
                else {
                    return done;
                };
                led.prefetch(&least);
                *goal = least.goal;
                *rank = least.place;
            }
            for (rank, &goal) in ranks.iter_mut().zip(&goals) {
                let Some(class) = led.class_at(goal, rank.clone()) else { return done };
                *rank = class;
                done += 1;
            }
        }
        done
    }

    #[inline]
    pub(super) fn least_object(&self, class: R::Rank) -> R::Object {
        self.inner_object(self.numbering.method.least_member(class))
    }

    /// Its rank in the inner ranker.
    pub(super) fn least_rank(&self, class: R::Rank) -> R::Rank {
        self.own_rank(self.numbering.method.least_member(class))
    }

    /// For the rank of an object at the numbering's level.
    fn own_rank(&self, rank: R::Rank) -> R::Rank {
        match self.level {
            Level::Own => rank,
            Level::Unfiltered => self.ranker.filtered_rank(rank).unwrap_or_else(|| 0.into()),
        }
    }

    /// For a valid object.
    pub(super) fn image_of(&self, object: &R::Object, symmetry: usize) -> Option<R::Object> {
        if let Some(image) = &self.image {
            return Some(image(object, symmetry));
        }
        let rank = self.inner_rank(object)?.to_word() as u64;
        let image = self.numbering.tables.as_ref()?.whole.after(rank, symmetry)?;
        Some(self.inner_object(R::Rank::from_word(image.into())))
    }

    pub(super) fn size_of(&self, class: R::Rank, images: &mut Vec<R::Rank>) -> usize {
        self.with_action(self.level, |action| self.numbering.size_of(class, action, images))
    }

    /// Why a valid object has no class: a fault that building did not meet.
    #[cold]
    pub(super) fn late_fault(&self, rank: &R::Rank) -> Error {
        self.with_action(Level::Own, |action| {
            let group = Group { action, all: &self.numbering.all, count: self.ranker.count() };
            match &self.numbering.method {
                Method::Visited(_) => group.fault_at(rank),
                Method::Led(led) => led.leads.fault_at(&group, rank),
            }
        })
    }

    pub(super) fn digest(&self) -> u64 {
        *self.digest.get_or_init(|| {
            let own_rank = |rank| self.own_rank(rank);
            let class_at = |rank| self.class_of_rank(rank);
            digest::of_classes(&self.numbering.method, &self.ranker.count(), &own_rank, &class_at)
        })
    }
}
