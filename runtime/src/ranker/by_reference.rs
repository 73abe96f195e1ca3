//! References as rankers.
//!
//! One implementation for every `&R` would overlap with that for every `CustomRanker`, since a user may implement
//! that for a reference. And on a `&&Permutations`, it would hide the inherent methods, which take any slice.

use super::change::{Change, Direction};
use super::cursor::Cursor;
use super::family::Family;

/// The cursor of what a reference points to.
#[derive(Clone)]
pub struct Lent<C>(C);

impl<'r, F: Family> Cursor<&'r F> for Lent<F::Cursor>
where
    &'r F: Family<Number = F::Number, Member = F::Member>,
{
    #[inline]
    fn at(family: &&'r F, rank: &F::Number) -> Self {
        Self(Cursor::at(*family, rank))
    }

    #[inline]
    fn shift(&mut self, family: &&'r F, direction: Direction) -> Change {
        self.0.shift(*family, direction)
    }

    #[inline]
    fn object(&self, family: &&'r F) -> F::Member {
        self.0.object(*family)
    }
}

/// Makes a reference to a ranker a ranker.
#[doc(hidden)]
#[macro_export]
macro_rules! __by_reference {
    ([$($parameters:tt)*] $ranker:ty) => {
        const _: () = {
            use $crate::__solvers::{Family, Lent, Makeup, Parts, Wrapper};

            #[diagnostic::do_not_recommend]
            impl<$($parameters)*> Family for &$ranker {
                type Number = <$ranker as Family>::Number;
                type Member = <$ranker as Family>::Member;
                type Cursor = Lent<<$ranker as Family>::Cursor>;

                const HAS_MAKEUP: bool = <$ranker as Family>::HAS_MAKEUP;

                $crate::__by_reference! {
                    @forward
                    fn member_count(&self) -> Self::Number;
                    fn rank_if_valid(&self, object: &Self::Member) -> Option<Self::Number>;
                    fn check(&self, object: &Self::Member) -> Result<(), $crate::Error>;
                    fn object_at(&self, rank: Self::Number) -> Self::Member;
                    fn write_numbering(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result;
                    fn heap_bytes_per_member(&self) -> usize;
                    fn rank_many(&self, objects: &[Self::Member], ranks: &mut [Self::Number]) -> usize;
                    fn rank_many_valid(&self, objects: &[Self::Member], ranks: &mut [Self::Number]) -> usize;
                    fn makeup(&self) -> Makeup<'_, impl Wrapper<Self::Number, Self::Member>, impl Parts<Self::Member>>;
                }
            }
        };
    };
    (@forward $(fn $name:ident(&self $(, $argument:ident: $type:ty)*) -> $output:ty;)*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name(&self $(, $argument: $type)*) -> $output {
            Family::$name(*self $(, $argument)*)
        }
    )*};
}
