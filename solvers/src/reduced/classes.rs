//! Dense ranks for the classes of objects that symmetries exchange.

use super::action::Ranks;
use super::index::Index;
use super::nesting::Nesting;
use super::numbering::Numbering;
use super::walk::Walk;
use crate::base::error::{Cause, Origin, WithOrigin};
use crate::base::limits::MAX_SYMMETRIES;
use crate::base::{number, numbering_of};
use crate::tabulated::checks::require_alike_for_members;
use crate::tabulated::matching::{require_parts, with_fitting_moves};
use crate::tabulated::move_table::MoveTable;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;
use permrank_runtime::__solvers::{
    Absent, Arithmetic, Cursor, Direction, Family, Makeup, Parts, Wrapper, by_reference,
    check_limit, fail, fail_to_rank, rank_out_of_range,
};
use permrank_runtime::{Change, Error, Ranker};

type Image<R> = fn(&<R as Ranker>::Object, usize) -> <R as Ranker>::Object;

/// The objects of another ranker up to symmetry. Cloning is cheap.
///
/// Every member of a class has the class's rank. `unrank` gives the member that the inner ranker ranks
/// lowest, and classes are in the order of those members.
///
/// ```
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
/// Where `image` captures nothing, the type can be written `Classes<R>`. Otherwise write
/// `Classes<R, impl Fn(&T, usize) -> T>`, where `T` is the type of the objects. Needs the feature `std`.
#[doc(alias = "Orbits", alias = "Symmetry", alias = "Canonical")]
pub struct Classes<R: Ranker, F = Image<R>> {
    index: Arc<Index<R, F>>,
}

#[inline]
fn check_symmetries(symmetries: usize) -> Result<(), Error> {
    check_limit("the number of symmetries", symmetries as u128, MAX_SYMMETRIES as u64)?;
    if symmetries == 0 { Err(Cause::NoSymmetries.into()) } else { Ok(()) }
}

impl<R: Ranker> Classes<R> {
    /// The same ranks as [`new`](Self::new), from a table of the symmetries for each part of the ranker, in order.
    ///
    /// It checks the whole group, chooses a lead itself, and lets
    /// [`Search::on_tables`](crate::Search::on_tables) work a row at a time.
    ///
    /// ```
    /// use permrank::{Classes, MoveTable, Rank};
    ///
    /// // Two bytes, up to inverting all bits of both.
    /// let inverted = MoveTable::new(u8::ranker(), 2, |byte, symmetry| {
    ///     *byte ^= [0, 255][symmetry];
    ///     true
    /// })?;
    /// let classes = Classes::on_tables(<(u8, u8)>::ranker(), &[&inverted, &inverted])?;
    /// assert_eq!(classes.locate(&(255, 250)), (5, 1));
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the tables are not the ranker's parts or do not hold a group, one of them drives the next, the count is past
    /// `u64`, or the index does not fit in memory.
    pub fn on_tables(ranker: R, tables: &[&MoveTable]) -> Result<Self, Error> {
        if let Some(table) = tables.iter().position(|table| table.driving.is_some()) {
            return Err(Cause::DrivingSymmetries { table }.into());
        }
        let (tables, symmetries) = with_fitting_moves(tables)?;
        check_symmetries(symmetries)?;

        // Around a filter, the tables may be of its ranks or of those inside it.
        let mut numbering = numbering_of(&ranker);
        let mut works_on = Ranks::Own;
        if ranker.kept_words().is_some() && require_parts(&numbering, &tables).is_err() {
            numbering = ranker.unfiltered_numbering();
            works_on = Ranks::Unfiltered;
        }

        require_parts(&numbering, &tables)?;
        require_alike_for_members(&tables).map_err(|error| error.with_origin(Origin::Nesting))?;

        let index = Index::by_tables(ranker, Numbering::by_tables(tables, numbering)?, works_on)?;
        Ok(Self { index: Arc::new(index) })
    }
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Classes<R, F> {
    /// `image(object, s)` is what symmetry s makes of an object. The symmetries, numbered from 0, must be a group.
    ///
    /// It computes about one image for each object, on rayon's number of threads with that feature, and keeps
    /// under 1.3 bits for each. Meanwhile it learns which symmetries each stretch of ranks needs, so that ranking
    /// tries only those. Up to 2^20 objects it may keep 4 bytes for each, to rank without an image.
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
    /// In a chess ending, where the kings stand decides which way to turn the board. Call such first fields the
    /// *lead*, and pass the number of their values. A symmetry's effect on the lead must depend on the lead alone.
    /// The ranks that share a lead are a *block*. Only blocks that some symmetry keeps in place are visited.
    ///
    /// ```
    /// use permrank::{Classes, Perm};
    ///
    /// // The lead is the first item, which has 20 values.
    /// let mirrored = |row: &[u8; 20], s: usize| row.map(|item| if s == 1 { 19 - item } else { item });
    /// let classes = Classes::with_lead(Perm::<20>::new(), 20, 2, mirrored)?;
    /// assert_eq!(classes.count(), Perm::<20>::COUNT / 2);
    /// # Ok::<(), permrank::Error>(())
    /// ```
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
        check_symmetries(symmetries)?;
        if lead_count == 0 || objects.over(lead_count).times(lead_count) != objects {
            return Err(Cause::UnevenLead { lead_count, count: objects.to_number() }.into());
        }

        let lead_count = if objects == 0.into() { 0 } else { lead_count };
        check_limit("the lead's count", lead_count as u128, u32::MAX.into())?;
        let index = Index::by_closure(ranker, lead_count, symmetries, image)?;
        Ok(Self { index: Arc::new(index) })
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
        match self.class_and_symmetry(object) {
            Some(found) => found,
            None => fail_to_rank(self, object),
        }
    }

    /// The rank of the class of the object that has the rank `inner` in the inner ranker. It is `None` if `inner` is not
    /// below the inner ranker's count.
    ///
    /// This is for a loop that holds the ranks of the parts, as one on [`MoveTable`]s does. After
    /// [`on_tables`](Classes::on_tables) it makes no object. With a closure it may have to unrank `inner`.
    ///
    /// ```
    /// use permrank::{Classes, Rank};
    ///
    /// // Two bytes, in either order.
    /// let pairs = Classes::new(<[u8; 2]>::ranker(), 2, |pair, swap| [pair[swap], pair[1 - swap]])?;
    /// assert_eq!(pairs.rank_of_inner(7 * 256 + 3), Some(pairs.rank(&[3, 7])));
    /// assert_eq!(pairs.rank_of_inner(256 * 256), None);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// # Panics
    /// If the closure is found to be wrong on this object, where [`try_rank`](Self::try_rank) gives an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    #[track_caller]
    pub fn rank_of_inner(&self, inner: R::Rank) -> Option<R::Rank> {
        let class = self.index.class_of_rank(inner.clone());
        if class.is_none() && inner < self.index.ranker.count() {
            fail(self.index.late_fault(&inner));
        }
        class
    }

    /// The number of objects in the class with this rank.
    ///
    /// # Panics
    /// If `rank` is not below the count.
    #[must_use]
    #[track_caller]
    pub fn size_of(&self, rank: R::Rank) -> usize {
        if rank >= self.count() {
            fail(rank_out_of_range(rank, self.count()));
        }
        self.index.size_of(rank, &mut Vec::new())
    }

    /// [`size_of`](Self::size_of) for every class, in order of rank.
    pub fn sizes(&self) -> impl Iterator<Item = usize> + Clone {
        let symmetries = self.index.numbering.all.len();
        let mut images = Vec::new();

        // Most classes have a member for each symmetry, and come in long runs that need no image.
        let mut after_run = R::Rank::from(0);
        let mut left_in_run = 0;
        core::iter::from_fn(move || {
            if left_in_run == 0 {
                if after_run == self.index.count {
                    return None;
                }
                let class = after_run.clone();
                left_in_run = self.index.full_classes_from(&class);
                after_run = class.plus(&number(left_in_run.max(1)));
                if left_in_run == 0 {
                    return Some(self.index.size_of(class, &mut images));
                }
            }
            left_in_run -= 1;
            Some(symmetries)
        })
    }

    permrank_runtime::__ranker_items!([&self,], [self], R::Object, R::Rank);
}

/// Classes, under any number of filters.
#[diagnostic::on_unimplemented(message = "`{Self}` does not rank classes")]
pub trait OfClasses: Ranker {
    fn class_and_symmetry(&self, object: &Self::Object) -> Option<(Self::Rank, usize)>;
    fn class_size(&self, rank: Self::Rank) -> usize;
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> OfClasses for Classes<R, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn class_and_symmetry(&self, object: &R::Object) -> Option<(R::Rank, usize)> {
        self.index.locate(object).map(|(class, symmetry)| (class, symmetry.into()))
    }

    fn class_size(&self, rank: R::Rank) -> usize {
        self.size_of(rank)
    }
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Family for Classes<R, F> {
    type Number = R::Rank;
    type Member = R::Object;
    type Cursor = AtClass<R::Rank>;

    #[inline]
    fn member_count(&self) -> R::Rank {
        self.index.count.clone()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_if_valid(&self, object: &R::Object) -> Option<R::Rank> {
        self.index.rank(object)
    }

    fn check(&self, object: &R::Object) -> Result<(), Error> {
        let rank = self.index.ranker.try_rank(object)?;
        self.index.locate(object).map(drop).ok_or_else(|| self.index.late_fault(&rank))
    }

    #[inline]
    fn object_at(&self, rank: R::Rank) -> R::Object {
        self.index.least_object(rank)
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("classes(")?;
        self.index.ranker.write_numbering(f)?;
        write!(f, ", digest = {:016x})", self.index.digest())
    }

    #[inline]
    fn rank_many_valid(&self, objects: &[R::Object], ranks: &mut [R::Rank]) -> usize {
        self.index.rank_many(objects, ranks)
    }

    #[inline]
    fn rank_many(&self, objects: &[R::Object], ranks: &mut [R::Rank]) -> usize {
        self.rank_many_valid(objects, ranks)
    }

    fn heap_bytes_per_member(&self) -> usize {
        self.index.ranker.heap_bytes_per_member()
    }

    const HAS_MAKEUP: bool = true;

    #[inline(always)]
    fn makeup(&self) -> Makeup<'_, impl Wrapper<R::Rank, R::Object>, impl Parts<R::Object>> {
        Makeup::<_, Absent<Self>>::Wrapper(self)
    }
}

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Wrapper<R::Rank, R::Object>
    for Classes<R, F>
{
    #[inline(always)]
    fn inner(&self) -> &impl Ranker<Rank = R::Rank, Object = R::Object> {
        &self.index.ranker
    }

    #[inline]
    fn rank_of_inner(&self, inner: R::Rank) -> Option<R::Rank> {
        self.index.class_of_rank(inner)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_of_chosen(&self, inner: R::Rank) -> Option<(R::Rank, usize)> {
        self.index.class_of_least(inner)
    }

    fn inner_rank(&self, class: R::Rank) -> R::Rank {
        self.index.least_rank(class)
    }

    fn ways_to_vary(&self) -> usize {
        self.index.numbering.all.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn vary(&self, object: &mut R::Object, symmetry: usize) {
        if let Some(image) = self.index.image_of(object, symmetry) {
            *object = image;
        }
    }

    #[inline(always)]
    fn index(&self) -> &dyn Any {
        &self.index.numbering
    }
}

#[derive(Clone)]
pub struct AtClass<N>(Walk<N>);

impl<R: Ranker, F: Fn(&R::Object, usize) -> R::Object> Cursor<Classes<R, F>> for AtClass<R::Rank> {
    #[inline]
    fn at(classes: &Classes<R, F>, rank: &R::Rank) -> Self {
        Self(classes.index.walk_from(rank.clone()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, classes: &Classes<R, F>, direction: Direction) -> Change {
        classes.index.shift(&mut self.0, direction);
        Change::Other
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object(&self, classes: &Classes<R, F>) -> R::Object {
        classes.index.inner_object(self.0.least.clone())
    }
}

by_reference!([R: Ranker, F: Fn(&R::Object, usize) -> R::Object] Classes<R, F>);

impl<R: OfClasses> OfClasses for &R
where
    Self: Ranker<Object = R::Object, Rank = R::Rank>,
{
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn class_and_symmetry(&self, object: &R::Object) -> Option<(R::Rank, usize)> {
        R::class_and_symmetry(self, object)
    }

    fn class_size(&self, rank: R::Rank) -> usize {
        R::class_size(self, rank)
    }
}

impl<R: Ranker, F> Clone for Classes<R, F> {
    fn clone(&self) -> Self {
        Self { index: self.index.clone() }
    }
}

impl<R: Ranker, F> fmt::Debug for Classes<R, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Index { ranker, numbering, count, .. } = &*self.index;
        f.debug_struct("Classes")
            .field("count", count)
            .field("of", &ranker.count())
            .field("symmetries", &numbering.all.len())
            .finish_non_exhaustive()
    }
}
