//! From an object to its class, and from a class to its least member. This joins the numbering to the inner ranker and its filters.

use super::action::{self, Action, ByClosure, Ranks};
use super::by_lead::{ByLead, Image};
use super::group::Group;
use super::members::{Members, has};
use super::nesting::Nesting;
use super::numbering::{Method, Numbering, Unfiltered};
use super::walk::Walk;
use super::{Symmetry, all_of, digest, kept_classes};
use crate::base::error::{Origin, WithOrigin};
use crate::base::invariance::{self, Step};
use crate::base::number;
use crate::base::turning::Turns;
use alloc::vec::Vec;
use permrank_runtime::__solvers::{Arithmetic, Direction};
use permrank_runtime::{Error, Ranker};
use std::sync::OnceLock;

/// So many objects of a batch wait for memory together.
const IN_FLIGHT: usize = 16;

pub(super) struct Index<R: Ranker, F> {
    pub(super) ranker: R,
    /// Where there is none, the numbering has tables.
    image: Option<F>,
    /// The ranks that the numbering works on. Those are its *numbered* ranks.
    works_on: Ranks,
    pub(super) numbering: Numbering<R::Rank>,
    /// Which of the numbering's classes a filter keeps, where that has the classes of all objects.
    kept: Option<Members>,
    /// Of the classes.
    pub(super) count: R::Rank,
    digest: OnceLock<u64>,
}

/// If `ranker` has classes of its own, the members of each must have the same classes as their images.
fn require_classes_stay_whole<R: Ranker>(
    ranker: &R,
    symmetries: usize,
    image: &impl Fn(&R::Object, usize) -> R::Object,
) -> Result<(), Error> {
    let steps = |rank: u128, inner: Option<usize>, steps: &mut Vec<Step>| {
        let member = ranker.member_at(R::Rank::from_word(rank), inner)?;
        // An invalid image is for the tests of the group to report.
        let targets =
            (0..symmetries).map(|symmetry| ranker.rank_if_valid(&image(&member, symmetry)));
        for (index, target) in targets.enumerate() {
            steps.extend(target.map(|target| Step { target: target.to_word(), cost: 1, index }));
        }
        Ok(())
    };

    let count = ranker.count().to_usize().unwrap_or(usize::MAX);
    invariance::check_some(&steps, count, ranker.symmetry_count(), symmetries)
        .map_err(|error| error.with_origin(Origin::Nesting))
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Index<R, F> {
    pub(super) fn by_closure(
        ranker: R,
        lead_count: usize,
        symmetries: usize,
        image: F,
    ) -> Result<Self, Error>
    where
        R: Sync,
        F: Sync,
    {
        require_classes_stay_whole(&ranker, symmetries, &image)?;

        let all = all_of(symmetries);
        let own = ByClosure { ranker: &ranker, image: &image, works_on: Ranks::Own };
        let before = ByClosure { works_on: Ranks::Unfiltered, ..own };
        let group = Group { action: &own, all: &all, count: ranker.count() };
        let filtered_rank = |rank| ranker.filtered_rank(rank).unwrap_or_else(|| 0.into());
        let unfiltered = Unfiltered {
            action: &before,
            count: ranker.unfiltered_count(),
            kept: ranker.kept_words(),
            filtered_rank: &filtered_rank,
        };

        let numbering = Numbering::by_closure(&group, &own, unfiltered, lead_count)?;
        let works_on =
            if let Method::ByLead(_) = numbering.method { Ranks::Own } else { Ranks::Unfiltered };
        Ok(Self::new(ranker, Some(image), works_on, numbering))
    }

    /// `works_on` says which ranks the tables are of.
    pub(super) fn by_tables(
        ranker: R,
        numbering: Numbering<R::Rank>,
        works_on: Ranks,
    ) -> Result<Self, Error> {
        let index = Self::new(ranker, None, works_on, numbering);
        let (Ranks::Unfiltered, Some(objects)) = (works_on, index.ranker.kept_words()) else {
            return Ok(index);
        };

        let kept = kept_classes::find(&index.numbering, objects)?;
        let len = index.ranker.unfiltered_count().to_word() as usize;
        match kept_classes::first_stray(&index.numbering, &kept, objects, len) {
            Some(rank) => Err(index.parted_class(number(rank))),
            None => Ok(Self { count: number(kept.len), kept: Some(kept), ..index }),
        }
    }

    fn new(ranker: R, image: Option<F>, works_on: Ranks, numbering: Numbering<R::Rank>) -> Self {
        let count = numbering.blocks.count.clone();
        Self { ranker, image, works_on, numbering, kept: None, count, digest: OnceLock::new() }
    }

    /// For the unfiltered rank of an object, of whose class the filter keeps only a part.
    #[cold]
    fn parted_class(&self, rank: R::Rank) -> Error {
        let images_of = |rank: &R::Rank| {
            let mut images = Vec::new();
            _ = self.with_action(self.works_on, |action| {
                action.push_images(rank, &self.numbering.all, &mut images)
            });
            images
        };
        let is_kept = |rank: &R::Rank| self.ranker.filtered_rank(rank.clone()).is_some();

        let kept =
            images_of(&rank).into_iter().filter(is_kept).min().expect("a member that is kept");
        let mut images = images_of(&kept).into_iter().zip(&self.numbering.all);
        let (image, &symmetry) =
            images.find(|(image, _)| !is_kept(image)).expect("a member that is left out");

        let image = self.ranker.unfiltered_object_at(image);
        action::invalid(&self.ranker, &self.own_rank(kept), symmetry, &image)
    }

    /// Lends what the symmetries do to one kind of ranks. Tables serve only the kind that they are of.
    fn with_action<O>(&self, works_on: Ranks, f: impl FnOnce(&dyn Action<R::Rank>) -> O) -> O {
        match (&self.image, &self.numbering.tables) {
            (Some(image), _) => f(&ByClosure { ranker: &self.ranker, image, works_on }),
            (None, Some(tables)) => f(&tables.whole),
            (None, None) => unreachable!("symmetries are a closure or tables"),
        }
    }

    /// An object's numbered rank. An unfiltered rank may be one that a filter leaves out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inner_rank(&self, object: &R::Object) -> Option<R::Rank> {
        let rank = self.ranker.unfiltered_rank(object)?;
        if self.works_on == Ranks::Own { self.ranker.filtered_rank(rank) } else { Some(rank) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn inner_object(&self, rank: R::Rank) -> R::Object {
        let rank =
            if self.works_on == Ranks::Own { self.ranker.unfiltered_rank_at(rank) } else { rank };
        self.ranker.unfiltered_object_at(rank)
    }

    /// The rank of one of the numbering's classes, unless a filter leaves it out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_of_class(&self, class: R::Rank) -> Option<R::Rank> {
        // The ranker's type decides this.
        if self.ranker.kept_words().is_none() {
            return Some(class);
        }
        match &self.kept {
            Some(kept) => kept.number_of(class.to_word() as usize).map(number),
            None => (class < self.count).then_some(class),
        }
    }

    /// The reverse of `rank_of_class`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn class_with_rank(&self, rank: R::Rank) -> R::Rank {
        match self.ranker.kept_words().and(self.kept.as_ref()) {
            Some(kept) => number(kept.with_number(rank.to_word() as usize)),
            None => rank,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn rank(&self, object: &R::Object) -> Option<R::Rank> {
        let rank = self.inner_rank(object)?;
        self.rank_of_class(match &self.numbering.method {
            Method::Flat(flat) => R::Rank::from_word(flat.class_of(rank.to_word() as u64)?.into()),
            Method::OneBlock(flat) => return flat.number_at(rank.to_word() as usize).map(number),
            _ => self.class_and_symmetry(object, rank)?.0,
        })
    }

    /// The rank of the class, and the first symmetry that leads to its least member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn locate(&self, object: &R::Object) -> Option<(R::Rank, Symmetry)> {
        let (class, symmetry) = self.class_and_symmetry(object, self.inner_rank(object)?)?;
        Some((self.rank_of_class(class)?, symmetry))
    }

    /// `locate` in the numbering's own ranks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn class_and_symmetry(&self, object: &R::Object, rank: R::Rank) -> Option<(R::Rank, Symmetry)> {
        let Self { ranker, numbering, .. } = self;
        match (&numbering.method, &self.image) {
            (Method::Visited(visited), Some(image)) => {
                let rank = rank.to_word() as usize;
                let (class, symmetry) = visited.locate(
                    rank,
                    || ranker.kept_words().is_none_or(|kept| has(kept, rank)),
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    move |symmetry| {
                        Some(ranker.unfiltered_rank(&image(object, symmetry.into()))?.to_word()
                            as usize)
                    },
                )?;
                Some((number(class), symmetry))
            }
            (Method::ByLead(by_lead), Some(image)) => {
                let (image, symmetry) = self.least_image(by_lead, image, object, rank)?;
                Some((by_lead.class_of(&numbering.blocks, image)?, symmetry))
            }
            _ => numbering.locate_on_tables(rank),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn least_image(
        &self,
        by_lead: &ByLead<R::Rank>,
        image: &F,
        object: &R::Object,
        rank: R::Rank,
    ) -> Option<(Image<R::Rank>, Symmetry)> {
        let blocks = &self.numbering.blocks;
        by_lead.least_image(
            blocks,
            rank,
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |_, symmetry, goal| {
                blocks
                    .split
                    .place_in(goal, self.ranker.rank_if_valid(&image(object, symmetry.into()))?)
            },
        )
    }

    /// The class of the object with this rank in the inner ranker. `None` if the rank is out of range, or if the closure is
    /// found to be wrong.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn class_of_rank(&self, rank: R::Rank) -> Option<R::Rank> {
        let (Method::Flat(flat) | Method::OneBlock(flat)) = &self.numbering.method else {
            core::hint::cold_path();
            return self.class_by_images(rank);
        };

        // The flat tables test a rank that they take as it is.
        if (!R::Rank::FITS_U64 || self.ranker.kept_words().is_some()) && rank >= self.ranker.count()
        {
            return None;
        }

        let class = flat.class_of(self.numbered_rank(rank).to_word() as u64)?;
        self.rank_of_class(R::Rank::from_word(class.into()))
    }

    /// `class_of_rank`, where the numbering is not flat.
    #[inline(never)]
    fn class_by_images(&self, rank: R::Rank) -> Option<R::Rank> {
        if rank >= self.ranker.count() {
            return None;
        }
        let rank = self.numbered_rank(rank);
        let (class, _) = match self.image {
            Some(_) => self.class_and_symmetry(&self.inner_object(rank.clone()), rank)?,
            None => self.numbering.locate_on_tables(rank)?,
        };
        self.rank_of_class(class)
    }

    /// Gives the class whose least member has this rank in the inner ranker, if there is one, and the size of that class.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn class_of_least(&self, rank: R::Rank) -> Option<(R::Rank, usize)> {
        let class = self.numbering.class_of_least(self.numbered_rank(rank))?;
        Some((self.rank_of_class(class.clone())?, self.size_of_numbered(class, &mut Vec::new())))
    }

    /// The reverse of `own_rank`.
    #[inline(always)]
    fn numbered_rank(&self, rank: R::Rank) -> R::Rank {
        if self.works_on == Ranks::Own { rank } else { self.ranker.unfiltered_rank_at(rank) }
    }

    /// Stops before an object that has no class, and returns how many it has ranked.
    pub(super) fn rank_many(&self, objects: &[R::Object], ranks: &mut [R::Rank]) -> usize {
        let (Method::ByLead(by_lead), Some(image)) = (&self.numbering.method, &self.image) else {
            return 0;
        };

        let blocks = &self.numbering.blocks;
        let mut images = [const { None }; IN_FLIGHT];
        let mut done = 0;
        for (objects, ranks) in objects.chunks(IN_FLIGHT).zip(ranks.chunks_mut(IN_FLIGHT)) {
            for (object, least) in objects.iter().zip(&mut images) {
                let own = self.ranker.rank_if_valid(object);
                let Some((found, _)) =
                    own.and_then(|own| self.least_image(by_lead, image, object, own))
                else {
                    return done;
                };
                by_lead.prefetch(&found);
                *least = Some(found);
            }

            for (rank, least) in ranks.iter_mut().zip(&mut images) {
                let Some(class) = least.take().and_then(|image| by_lead.class_of(blocks, image))
                else {
                    return done;
                };
                *rank = class;
                done += 1;
            }
        }
        done
    }

    #[inline]
    pub(super) fn least_object(&self, class: R::Rank) -> R::Object {
        self.inner_object(self.numbering.least_member(self.class_with_rank(class)))
    }

    pub(super) fn walk_from(&self, class: R::Rank) -> Walk<R::Rank> {
        Walk::at(&self.numbering, self.class_with_rank(class))
    }

    /// Never past an end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn shift(&self, walk: &mut Walk<R::Rank>, direction: Direction) {
        let kept = self.ranker.kept_words().and(self.kept.as_ref());
        match (direction, kept) {
            (Direction::Forward, _) => walk.advance(&self.numbering, kept),
            (Direction::Backward, None) => *walk = self.walk_from(walk.class.minus(&1.into())),
            (Direction::Backward, Some(kept)) => {
                *walk = self.walk_from(number(kept.below(walk.class.to_word() as usize) - 1));
            }
        }
    }

    /// Its rank in the inner ranker.
    pub(super) fn least_rank(&self, class: R::Rank) -> R::Rank {
        self.own_rank(self.numbering.least_member(self.class_with_rank(class)))
    }

    /// How many of the inner ranker's objects come before a numbered rank.
    fn own_rank(&self, rank: R::Rank) -> R::Rank {
        match self.works_on {
            Ranks::Own => rank,
            Ranks::Unfiltered => self.ranker.kept_below(rank),
        }
    }

    /// For a valid object.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn image_of(&self, object: &R::Object, symmetry: usize) -> Option<R::Object> {
        if let Some(image) = &self.image {
            return Some(image(object, symmetry));
        }
        let rank = self.inner_rank(object)?.to_word() as u64;
        let image = self.numbering.tables.as_ref()?.whole.after(rank, symmetry)?;
        Some(self.inner_object(R::Rank::from_word(image.into())))
    }

    pub(super) fn size_of(&self, class: R::Rank, images: &mut Vec<R::Rank>) -> usize {
        self.size_of_numbered(self.class_with_rank(class), images)
    }

    /// Does what `size_of` does for one of the numbering's own classes.
    #[inline(always)]
    fn size_of_numbered(&self, class: R::Rank, images: &mut Vec<R::Rank>) -> usize {
        if self.numbering.is_full(&class) {
            return self.numbering.all.len();
        }
        self.with_action(self.works_on, |action| self.numbering.size_of(class, action, images))
    }

    /// How many classes from this one on are known to have a member for each symmetry.
    pub(super) fn full_classes_from(&self, class: &R::Rank) -> usize {
        let class = self.class_with_rank(class.clone());
        let full = self.numbering.full_classes_from(&class);
        let first = class.to_word() as usize;
        self.kept.as_ref().map_or(full, |kept| kept.below(first + full) - kept.below(first))
    }

    /// Why a valid object has no class: a fault of a closure that building did not meet.
    #[cold]
    pub(super) fn late_fault(&self, rank: &R::Rank) -> Error {
        self.with_action(Ranks::Own, |action| {
            let Numbering { all, blocks, method, .. } = &self.numbering;
            let group = Group { action, all, count: self.ranker.count() };
            match method {
                Method::ByLead(by_lead) => by_lead.fault_at(blocks, &group, rank),
                _ => group.fault_at(rank),
            }
        })
    }

    pub(super) fn digest(&self) -> u64 {
        *self.digest.get_or_init(|| {
            let own_rank = |rank| self.own_rank(rank);
            let class_at = |rank| self.class_of_rank(rank);
            digest::of_classes(&self.numbering, &self.ranker.count(), &own_rank, &class_at)
        })
    }
}
