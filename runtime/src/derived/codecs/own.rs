//! Fields without an attribute.

use super::Codec;
use crate::derived::Rank;
use crate::derived::links::{Part, Question};
use crate::derived::lost_field::LostField;
use crate::derived::mode::{Mode, Unchecked};
use crate::families::subset::masks::mask_of;
use crate::ranker::area::Area;
use core::fmt::{self, Formatter};

/// A field without an attribute.
pub struct Own;

impl<T: Rank> Codec<T> for Own {
    const SIZE: u128 = T::__SIZE;
    const LOST_FIELD: LostField = T::__LOST_FIELD;

    const AREA: Option<Area> =
        if T::__SIZE <= 128 { Area::new(0, T::__SIZE as usize, 1, true) } else { None };
    const PARTS: &'static [Part] = T::__PARTS;

    #[inline(always)]
    fn ask(value: &T, path: &[u64], question: Question) -> Option<u128> {
        if !path.is_empty() {
            return value.__ask(path, question);
        }
        let Ok(cell) = value.__encode::<Unchecked>();
        (question == Question::Cells).then(|| mask_of(T::__SIZE as usize, &[cell as u8]))
    }

    const BATCHES: bool = T::__BATCHES;

    #[inline(always)]
    fn push_many<'a, M: Mode>(
        values: impl Iterator<Item = &'a T> + Clone,
        ranks: &mut [u64],
    ) -> bool
    where
        T: 'a,
    {
        T::__push_many::<M>(values, ranks)
    }

    fn describe(f: &mut Formatter<'_>) -> fmt::Result {
        T::__describe(f)
    }

    #[inline(always)]
    fn encode<M: Mode>(value: &T) -> Result<u128, M::Fault> {
        value.__encode::<M>()
    }

    #[inline(always)]
    fn decode(rank: u128) -> T {
        T::__decode(rank)
    }
}
