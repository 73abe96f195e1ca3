//! Moves that are given as *generators*: permutations of the cells, of which an object lists some.
//!
//! They are made on objects as a closure's are. Since they are known whole, they also have a digest, show whether they
//! are reversible, and in lex order make tables for `rows`.

mod reversal;
mod tables;

use super::moves::on_states::{OnStates, Shortcuts};
use super::rows::Rows;
use super::{Reversal, Search};
use crate::base::error::{Cause, Origin, WithOrigin};
use crate::base::limits::check_moves;
use crate::base::memory::reserved;
use crate::reduced::nesting::Nesting;
use alloc::{boxed::Box, vec::Vec};
use permrank_runtime::__solvers::{Arithmetic, CellList, ListKind, check_distinct, check_length};
use permrank_runtime::{Error, Item, Parity, Ranker, parity};
use tables::Planner;

/// Generators that have been checked.
struct Generators {
    list: CellList,
    count: usize,
    /// Where each cell goes, a generator after another.
    images: Vec<u32>,
    /// The number of plain ranks, if that fits.
    states: Option<usize>,
    planner: Planner,
}

impl Generators {
    #[inline]
    fn new(list: CellList, states: Option<usize>, given: &[&[usize]]) -> Result<Self, Error> {
        check_moves(given.len())?;
        for (index, generator) in given.iter().enumerate() {
            check_length(list.cells, generator.len())
                .and_then(|()| check_distinct(generator, list.cells))
                .map_err(|error| error.with_origin(Origin::MoveGenerator(index)))?;
            if list.has_one_parity && parity(generator)? == Parity::Odd {
                return Err(Cause::OddGenerator { index }.into());
            }
        }

        let mut images = room_for(given.len(), list.cells)?;
        images.extend(given.iter().copied().flatten().map(|&image| image as u32));
        Ok(Self { list, count: given.len(), images, states, planner: Planner::default() })
    }

    #[inline(always)]
    fn images_under(&self, index: usize) -> &[u32] {
        &self.images[index * self.list.cells..][..self.list.cells]
    }

    /// Gives a closure that makes a move on the cells of an object.
    fn mover<T: Item>(&self) -> Result<impl Fn(&mut [T], usize) + use<T>, Error> {
        // With an image for every byte, a look-up needs no test.
        let CellList { cells, kind, .. } = self.list;
        let stride = move || if size_of::<T>() == 1 { 256 } else { cells };
        let mut images = room_for(self.count, stride())?;
        for index in 0..self.count {
            let own = self.images_under(index).iter().map(|&image| T::from_index(image as usize));
            images.extend(own.chain(core::iter::repeat(T::ZERO)).take(stride()));
        }

        Ok(
            #[inline(always)]
            move |list: &mut [T], index: usize| {
                let images = &images[index * stride()..][..stride()];
                if kind == ListKind::Subset && cells <= 64 {
                    let mut set =
                        list.iter().fold(0u64, |set, it| set | 1 << images[it.index()].index());
                    for cell in list {
                        *cell = T::from_index(set.trailing_zeros() as usize);
                        set &= set - 1;
                    }
                    return;
                }

                list.iter_mut().for_each(|cell| *cell = images[cell.index()]);
                if kind == ListKind::Subset {
                    list.sort_unstable();
                }
            },
        )
    }
}

/// Reserves `each` items for each of `generators` generators.
fn room_for<T>(generators: usize, each: usize) -> Result<Vec<T>, Error> {
    let entries = generators as u128 * each as u128;
    let vector = generators.checked_mul(each).and_then(reserved);
    vector.ok_or_else(|| Cause::OutOfMemory { entries: entries.into() }.into())
}

impl Shortcuts for Generators {
    #[cfg(feature = "store")]
    #[inline]
    fn digest(&self) -> u64 {
        let images = self.images.iter().map(|&image| image.into());
        crate::base::scatter::fingerprint([self.count as u64].into_iter().chain(images))
    }

    #[inline]
    fn rows(&self, edges: usize) -> Option<Box<dyn Rows + '_>> {
        Some(Box::new(self.planner.plan(self, self.states?, edges)?.rows::<u64>(None)))
    }

    #[cfg(feature = "store")]
    fn plan_within(&self, bytes: usize, processes: usize) -> Option<super::rows::Plan> {
        tables::plan_within(self, self.states?, bytes, processes)
    }
}

impl<'a, R: Ranker> Search<'a, R> {
    /// A search whose moves permute the cells of a board. It is the fastest kind for permutations and arrangements in lex
    /// order.
    ///
    /// A *generator* lists where each cell goes, and an object lists the cell of each piece. So move m takes an object to
    /// `object.map(|cell| generators[m][cell])`. The generators show whether the moves are reversible.
    ///
    /// ```
    /// use permrank::{Perm, Search};
    ///
    /// // Flipping the top two, three or four of a stack of pancakes.
    /// let flips = [[1, 0, 2, 3], [2, 1, 0, 3], [3, 2, 1, 0]];
    /// let search = Search::on_generators(Perm::<4>::new(), &flips)?;
    /// assert_eq!(search.counts(&[[0, 1, 2, 3]])?, [1, 3, 6, 11, 3]);
    /// # Ok::<(), permrank::Error>(())
    /// ```
    ///
    /// It takes the rankers of permutations, of their parity classes, of arrangements, and of k-subsets as lists, which are
    /// sorted again after each move. Filters and classes may stand around those.
    ///
    /// In lex order, a large search makes tables from the generators. They take at most a bit for each state, or 32 MB if that is more.
    ///
    /// # Errors
    /// If the ranker is of another kind, or a generator is not a permutation of its cells or leaves its parity class.
    #[doc(alias = "cayley")]
    pub fn on_generators<T: Item>(
        ranker: R,
        generators: &[impl AsRef<[usize]>],
    ) -> Result<Self, Error>
    where
        R: Send + Sync + 'a,
        R::Object: Clone + AsMut<[T]>,
    {
        let Some(list) = ranker.plain_cell_list() else {
            let numbering = &ranker.wrapped_numbering(ranker.wrapper_depth());
            return Err(Cause::NoListOfCells { numbering }.into());
        };
        let given: Vec<&[usize]> = generators.iter().map(AsRef::as_ref).collect();
        let states = ranker.plain_count().and_then(|count| count.to_usize());
        let generators = Generators::new(list, states, &given)?;

        let reversal = reversal_of(&ranker, &generators);
        let mover = generators.mover::<T>()?;
        let make = move |object: &mut R::Object, index: usize| {
            mover(object.as_mut(), index);
            true
        };
        let shortcuts: Option<Box<dyn Shortcuts>> = Some(Box::new(generators));
        let moves = OnStates { ranker: ranker.clone(), count: given.len(), make, shortcuts };
        Ok(Self { reversal, ..Self::with(ranker, moves) })
    }
}

/// Says what the generators show about undoing the moves on the ranker's objects.
fn reversal_of<T: Item, R: Ranker<Object: AsMut<[T]>>>(
    ranker: &R,
    generators: &Generators,
) -> Reversal {
    let depth = ranker.wrapper_depth();
    // The states that cannot be reached may have moves that leave a filter.
    if ranker.has_filter_within(depth) {
        return Reversal::Unknown;
    }
    let lacking = generators.lacking_inverses();
    if lacking.is_empty() {
        return Reversal::Certain;
    }
    // Among classes, the way back may lead to another member.
    if depth > 0 || ranker.count() == 0.into() || ranker.count().bit_len() > 128 {
        return Reversal::Unknown;
    }

    let mut object = ranker.unrank(0.into());
    let start: Vec<u32> = object.as_mut().iter().map(|cell| cell.code()).collect();
    let Some(edge) = generators.one_way_edge(&lacking, start) else { return Reversal::Unknown };
    let [from, to] = edge.lists.map(|list| {
        for (cell, code) in object.as_mut().iter_mut().zip(list) {
            *cell = T::from_index(code as usize);
        }
        ranker.rank(&object).to_number()
    });
    let cause = Cause::NoWayBack { index: edge.index as u32, from, to };
    Reversal::Refuted(Box::new(cause.into()))
}
