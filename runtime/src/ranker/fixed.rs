//! The code behind the generated types.
//!
//! A macro emits a type, its tables, and a spec: a trait implementation that is all constants. An
//! engine here is generic over the spec, so each type gets code unrolled for its size.

use super::area::Area;
use crate::base::entries;
use crate::base::error::Error;
use crate::ranker::change::{Change, Direction};
use crate::ranker::cursor::Cursor;
use crate::ranker::family::Family;
use core::ops::{ControlFlow, Range};

/// A generated type. It is a `Ranker` by way of its engine.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a ranker",
    note = "`perm_table!` and its siblings define rankers, and `CustomRanker` makes one of an index of your own"
)]
pub trait Fixed: Copy + Default + 'static {
    type Engine: Engine + Family;
    const ENGINE: Self::Engine = <Self::Engine as Engine>::ENGINE;
}

/// A generated ranker whose count is a constant.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a ranker with a constant count",
    label = "its count is known only at run time, or it is no ranker",
    note = "`with` takes a type from `perm_table!` or its siblings whose count fits `u128`, or a `CustomRanker`",
    note = "to join rankers that are made at run time, use `permrank::Product::new`"
)]
pub trait Counted: Fixed {
    const SIZE: u128;
    /// Where objects are a fixed number of distinct cells.
    const AREA: Option<Area> = None;
}

/// Keeps rows of 16 bytes within one cache line.
#[repr(C, align(64))]
pub struct Aligned<T: ?Sized>(pub T);

/// Views bytes as `ROWS` rows of `WIDTH`.
pub const fn rows<const WIDTH: usize, const ROWS: usize>(
    bytes: &'static [u8],
) -> &'static [[u8; WIDTH]; ROWS] {
    if WIDTH == 0 {
        return &const { [[0; WIDTH]; ROWS] };
    }
    bytes.as_chunks().0.first_chunk().expect("the macro emits whole tables")
}

/// A type without data, whose parameters say everything.
pub trait Engine: Sized {
    const ENGINE: Self;
}

/// Declares an [`Engine`].
macro_rules! engine {
    ($(#[$doc:meta])* $name:ident<$($param:ident),* $(; $(const $size:ident),*)?>) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<$($param),* $($(, const $size: usize)*)?>(core::marker::PhantomData<fn() -> ($($param,)*)>);

        impl<$($param),* $($(, const $size: usize)*)?> $crate::ranker::fixed::Engine for $name<$($param),* $($(, $size)*)?> {
            const ENGINE: Self = Self(core::marker::PhantomData);
        }
    };
}
pub(crate) use engine;

/// Every method of `Family`, as that of `$owner::ENGINE`.
macro_rules! forward_to_engine {
    ($owner:ty) => {
        forward_to_engine! {
            $owner:
            fn write_numbering(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result;
            fn copy_for_kernel(&self, object: &Self::Member) -> Self::Member;
            fn cells_of_member(&self, object: &Self::Member) -> u128;
            fn is_odd_member(&self, object: &Self::Member) -> Option<bool>;
            fn list_of_cells(&self) -> Option<$crate::ranker::cell_list::CellList>;
            fn member_count(&self) -> Self::Number;
            fn rank_trusting(&self, object: &Self::Member) -> Self::Number;
            fn rank_many_valid(&self, objects: &[Self::Member], ranks: &mut [Self::Number]) -> usize;
            fn rank_if_valid(&self, object: &Self::Member) -> Option<Self::Number>;
            fn check(&self, object: &Self::Member) -> Result<(), Error>;
            fn object_at(&self, rank: Self::Number) -> Self::Member;
            fn rank_many(&self, objects: &[Self::Member], ranks: &mut [Self::Number]) -> usize;
            fn unrank_many(&self, ranks: &[Self::Number], objects: &mut [Self::Member]) -> usize;
            fn step(&self, object: &mut Self::Member, direction: Direction) -> Option<Change>;
            fn list<B>(&self, ranks: Range<Self::Number>, f: impl FnMut(&Self::Member) -> ControlFlow<B>) -> ControlFlow<B>;
            fn list_owned<B>(&self, ranks: Range<Self::Number>, f: impl FnMut(Self::Member) -> ControlFlow<B>) -> ControlFlow<B>;
            fn list_changes(&self, ranks: Range<Self::Number>, f: impl FnMut(&Self::Member, Option<Change>));
        }
    };
    ($owner:ty: $(fn $name:ident $(<$generic:ident>)? (&self $(, $arg:ident: $type:ty)*) $(-> $output:ty)?;)*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name $(<$generic>)? (&self $(, $arg: $type)*) $(-> $output)? {
            <$owner>::ENGINE.$name($($arg),*)
        }
    )*};
}
pub(super) use forward_to_engine;

#[diagnostic::do_not_recommend]
impl<F: Fixed> Family for F {
    type Number = <F::Engine as Family>::Number;
    type Member = <F::Engine as Family>::Member;
    type Cursor = Forwarded<<F::Engine as Family>::Cursor>;

    const HAS_BATCH_KERNEL: bool = F::Engine::HAS_BATCH_KERNEL;

    forward_to_engine!(F);
}

/// The cursor of a type's engine.
#[derive(Clone)]
pub struct Forwarded<C>(C);

impl<F: Fixed> Cursor<F> for Forwarded<<F::Engine as Family>::Cursor> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(_: &F, rank: &<F::Engine as Family>::Number) -> Self {
        Self(Cursor::at(&F::ENGINE, rank))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, _: &F, direction: Direction) -> Change {
        self.0.shift(&F::ENGINE, direction)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn object(&self, _: &F) -> <F::Engine as Family>::Member {
        self.0.object(&F::ENGINE)
    }
}

#[inline]
#[track_caller]
pub const fn require_rank(rank: u128, count: u128) {
    assert!(rank < count, "the rank is out of range: it must be below the count");
}

/// Reads a macro's move table, which has an entry of `WIDTH` bytes for each of `COUNT` ranks and `MOVES` generators.
#[inline(always)]
#[track_caller]
pub const fn rank_after<const COUNT: usize, const MOVES: usize, const WIDTH: usize>(
    table: &[u8],
    rank: u128,
    index: usize,
) -> u128 {
    require_rank(rank, COUNT as u128);
    assert!(index < MOVES, "the move is out of range: it must be below the number of generators");
    entries::read(table, WIDTH, rank as usize * MOVES + index)
}
