//! The elements of array fields.

use crate::base::item::Conversions;
use crate::derived::Rank;
use crate::derived::lost_field::LostField;
use crate::derived::mode::{Mode, Unchecked};
use core::fmt::{self, Formatter};

/// What an array of values can hold: unsigned integers, or a type that stands for its ranks.
pub trait Element: Sized {
    /// The number of values, unless this is an integer.
    const LABELS: Option<u128>;
    const LARGEST: u128;
    const LOST_FIELD: LostField = None;
    fn to_index<M: Mode>(&self) -> Result<usize, M::Fault>;
    fn from_index(index: usize) -> Self;

    /// `Rank::__as_bytes`.
    #[inline(always)]
    fn bytes_of<const K: usize>(_elements: &[Self; K]) -> Option<&[u8; K]> {
        None
    }

    /// Ends a description with what the values stand for, unless they are integers.
    fn describe_labels(_: &mut Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}

impl<T: Rank> Element for T {
    const LABELS: Option<u128> = if T::__IS_INDEX { None } else { Some(T::__SIZE) };
    const LARGEST: u128 = T::__SIZE.saturating_sub(1);
    const LOST_FIELD: LostField = T::__LOST_FIELD;

    #[inline(always)]
    fn to_index<M: Mode>(&self) -> Result<usize, M::Fault> {
        Ok(self.__encode::<M>()?.index())
    }

    #[inline(always)]
    fn from_index(index: usize) -> Self {
        T::__decode(index as u128)
    }

    #[inline(always)]
    fn bytes_of<const K: usize>(elements: &[T; K]) -> Option<&[u8; K]> {
        T::__as_bytes(elements)?.first_chunk()
    }

    fn describe_labels(f: &mut Formatter<'_>) -> fmt::Result {
        if T::__IS_INDEX { Ok(()) } else { f.write_str(" of ").and_then(|()| T::__describe(f)) }
    }
}

macro_rules! wide_elements {
    ($($integer:ident)*) => {$(
        impl Element for $integer {
            const LABELS: Option<u128> = None;
            const LARGEST: u128 = $integer::MAX as u128;

            #[inline(always)]
            fn to_index<M: Mode>(&self) -> Result<usize, M::Fault> {
                Ok(self.index())
            }

            #[inline(always)]
            fn from_index(index: usize) -> Self {
                index as $integer
            }
        }
    )*};
}
wide_elements!(u64 u128 usize);

/// Whether `E` has exactly the values `0..n`, or is an integer that holds them.
pub(super) const fn stands_for<E: Element>(n: u128) -> bool {
    match E::LABELS {
        Some(labels) => labels == n,
        None => n <= E::LARGEST.saturating_add(1),
    }
}

#[inline(always)]
pub(super) fn indices<M: Mode, E: Element, const K: usize>(
    elements: &[E; K],
) -> Result<[usize; K], M::Fault> {
    let mut indices = [0; K];
    for (index, element) in indices.iter_mut().zip(elements) {
        *index = element.to_index::<M>()?;
    }
    Ok(indices)
}

#[inline(always)]
pub(super) fn unchecked_indices<E: Element, const K: usize>(elements: &[E; K]) -> [usize; K] {
    let Ok(indices) = indices::<Unchecked, E, K>(elements);
    indices
}
