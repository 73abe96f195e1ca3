//! The inherent methods of the run-time rankers, so that users import no trait.

/// What every run-time ranker has, given its `try_rank`, `rank_of_valid`, `try_unrank_into` and
/// `step_items`. `$target` is what it writes objects of `T` into.
macro_rules! shared_methods {
    ($target:ty) => {
        /// The number of objects.
        #[must_use]
        pub fn count(&self) -> R {
            $crate::ranker::Ranker::count(self)
        }

        /// The rank of `object`.
        ///
        /// # Panics
        /// If it is not one of this ranker's objects.
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        #[track_caller]
        pub fn rank<T: Item>(&self, object: &[T]) -> R {
            match self.rank_of_valid(object) {
                Some(rank) => rank,
                None => self.fail_to_rank(object),
            }
        }

        #[cold]
        #[inline(never)]
        #[track_caller]
        fn fail_to_rank<T: Item>(&self, object: &[T]) -> ! {
            $crate::base::error::fail(
                self.try_rank(object).expect_err("an object without a rank has a fault"),
            )
        }

        /// The rank of a valid `object`. For any other the result is unspecified.
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[must_use]
        pub fn rank_unchecked<T: Item>(&self, object: &[T]) -> R {
            self.rank_of_valid(object).unwrap_or_else(|| 0.into())
        }

        /// The object with this rank.
        ///
        /// # Panics
        /// If `rank` is not below the count.
        #[inline]
        #[must_use]
        #[track_caller]
        pub fn unrank(&self, rank: R) -> Vec<usize> {
            $crate::ranker::Ranker::unrank(self, rank)
        }

        /// The object with this rank.
        ///
        /// # Errors
        /// If `rank` is not below the count.
        #[inline]
        pub fn try_unrank(&self, rank: R) -> Result<Vec<usize>, Error> {
            $crate::ranker::Ranker::try_unrank(self, rank)
        }

        /// Writes the object with this rank into `object`. If the count fits `u128` it allocates
        /// nothing of its own.
        ///
        /// # Panics
        /// Where [`try_unrank_into`](Self::try_unrank_into) gives an error.
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[track_caller]
        pub fn unrank_into<T: Item>(&self, rank: R, object: &mut $target) {
            $crate::base::error::or_fail(self.try_unrank_into(rank, object));
        }

        /// Ranks each object into the same index of `ranks`.
        ///
        /// # Errors
        /// If the lengths differ, or with the index of the first bad object.
        pub fn rank_batch<T: Item>(
            &self,
            objects: &[impl AsRef<[T]>],
            ranks: &mut [R],
        ) -> Result<(), Error> {
            $crate::base::error::check_batch(objects.len(), ranks.len())?;
            for (index, (object, rank)) in objects.iter().zip(ranks).enumerate() {
                *rank = self.try_rank(object.as_ref()).map_err(|error| error.at_index(index))?;
            }
            Ok(())
        }

        /// [`rank_unchecked`](Self::rank_unchecked) for each object.
        ///
        /// # Panics
        /// If the lengths differ.
        #[track_caller]
        pub fn rank_batch_unchecked<T: Item>(&self, objects: &[impl AsRef<[T]>], ranks: &mut [R]) {
            $crate::base::error::or_fail($crate::base::error::check_batch(
                objects.len(),
                ranks.len(),
            ));
            for (object, rank) in objects.iter().zip(ranks) {
                *rank = self.rank_unchecked(object.as_ref());
            }
        }

        /// [`try_unrank_into`](Self::try_unrank_into) for each rank and the object at its index.
        ///
        /// # Errors
        /// If the lengths differ, or with the index of the first entry that fails.
        pub fn unrank_batch<T: Item>(
            &self,
            ranks: &[R],
            objects: &mut [impl AsMut<$target>],
        ) -> Result<(), Error> {
            $crate::base::error::check_batch(ranks.len(), objects.len())?;
            for (index, (rank, object)) in ranks.iter().zip(objects).enumerate() {
                self.try_unrank_into(rank.clone(), object.as_mut())
                    .map_err(|error| error.at_index(index))?;
            }
            Ok(())
        }

        /// Steps to the next object. The last one becomes the first, and the result is `false`.
        ///
        /// # Panics
        /// If `object` is not valid, or `T` cannot hold every value.
        #[track_caller]
        pub fn successor<T: Item>(&self, object: &mut $target) -> bool {
            self.successor_change(object).is_some()
        }

        /// Like [`successor`](Self::successor), and says what changed. `None` means it wrapped round.
        ///
        /// # Panics
        /// If `object` is not valid, or `T` cannot hold every value.
        #[track_caller]
        pub fn successor_change<T: Item>(&self, object: &mut $target) -> Option<Change> {
            self.step_items(object, Direction::Forward)
        }

        /// Steps to the previous object. The first one becomes the last, and the result is `false`.
        ///
        /// # Panics
        /// If `object` is not valid, or `T` cannot hold every value.
        #[track_caller]
        pub fn predecessor<T: Item>(&self, object: &mut $target) -> bool {
            self.step_items(object, Direction::Backward).is_some()
        }
    };
}
pub(crate) use shared_methods;

/// Makes a `SliceFamily` a `Ranker`, with all its methods.
macro_rules! slice_ranker {
    ($name:ident) => {
        impl<R: RankInt> $name<R> {
            /// The rank of `object`.
            ///
            /// # Errors
            /// If it is not one of this ranker's objects.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn try_rank<T: Item>(&self, object: &[T]) -> Result<R, Error> {
                crate::ranker::slices::try_rank(self, object)
            }

            /// Writes the object with this rank into `object`.
            ///
            /// # Errors
            /// If `rank` is not below the count, the length is wrong, or `T` cannot hold every value.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn try_unrank_into<T: Item>(&self, rank: R, object: &mut [T]) -> Result<(), Error> {
                crate::ranker::slices::try_unrank_into(self, rank, object)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn rank_of_valid<T: Item>(&self, object: &[T]) -> Option<R> {
                crate::ranker::slices::rank_if_valid(self, object)
            }

            #[track_caller]
            fn step_items<T: Item>(&self, object: &mut [T], direction: Direction) -> Option<Change> {
                crate::ranker::slices::step(self, object, direction)
            }

            crate::ranker::slice_items::shared_methods!([T]);
            $crate::__listing_items!([&self,], [self], Vec<usize>, R, [usize]);
        }

        impl<R: RankInt> $crate::ranker::family::Family for $name<R> {
            type Number = R;
            type Member = Vec<usize>;
            type Cursor = $crate::ranker::cursor::InPlace<Self>;

            #[inline]
            fn member_count(&self) -> R {
                self.total().clone()
            }

            #[inline]
            fn rank_if_valid(&self, object: &Vec<usize>) -> Option<R> {
                crate::ranker::slices::rank_if_valid(self, object)
            }

            fn heap_bytes_per_member(&self) -> usize {
                (self.object_len() + 4) * size_of::<usize>()
            }

            fn write_numbering(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                self.describe(f)
            }

            fn list_of_cells(&self) -> Option<$crate::ranker::cell_list::CellList> {
                self.cell_list()
            }

            /// Into the vectors that are there, which spares their allocation.
            fn unrank_many(&self, ranks: &[R], objects: &mut [Vec<usize>]) -> usize {
                let valid = ranks.iter().take_while(|&rank| rank < self.total());
                let unrank = |(rank, object): (&R, &mut Vec<usize>)| {
                    object.resize(self.object_len(), 0);
                    self.decode(rank.clone(), object);
                };
                valid.zip(objects).map(unrank).count()
            }

            fn check(&self, object: &Vec<usize>) -> Result<(), Error> {
                crate::ranker::slices::check(self, object)
            }

            #[inline]
            fn object_at(&self, rank: R) -> Vec<usize> {
                let mut object = alloc::vec![0; self.object_len()];
                self.decode(rank, &mut object);
                object
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn list<B>(
                &self,
                ranks: core::ops::Range<R>,
                mut f: impl FnMut(&Vec<usize>) -> core::ops::ControlFlow<B>,
            ) -> core::ops::ControlFlow<B> {
                crate::ranker::slices::list(
                    self,
                    ranks,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |object, _| f(object),
                )
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn list_changes(&self, ranks: core::ops::Range<R>, f: impl FnMut(&Vec<usize>, Option<Change>)) {
                self.list_with_changes(ranks, f);
            }
        }

        impl<R: RankInt> $crate::ranker::cursor::Steps for $name<R> {
            type State = <Self as SliceFamily>::State;

            fn accepts(&self, object: &Vec<usize>) -> bool {
                crate::ranker::slices::check(self, object).is_ok()
            }

            fn start(&self, object: &mut Vec<usize>) -> Self::State {
                self.state(object)
            }

            #[inline]
            fn advance(&self, state: &mut Self::State, object: &mut Vec<usize>, direction: Direction) -> Option<Change> {
                SliceFamily::advance(self, state, object, direction)
            }
        }
    };
}
pub(crate) use slice_ranker;
