//! One codec for each field attribute: how that field becomes a digit of its type's rank.

mod disjoint;
mod each;
mod element;
mod own;
mod radix;
mod radix_table;
mod range;
mod same_parity;
mod skip;
mod with;

pub use disjoint::{cells_of, decode_apart, encode_apart};
pub use each::Each;
pub use element::Element;
pub use own::Own;
pub use radix::Digits;
pub use range::Interval;
pub use same_parity::{decode_tied, encode_tied, parity_of};
pub use skip::Skip;
pub use with::{Labelled, With};

use super::batch::push_each;
use super::mode::Mode;
use core::fmt::{self, Formatter};

#[diagnostic::on_unimplemented(
    message = "this `#[rank(...)]` attribute does not apply to a field of type `{T}`"
)]
pub trait Codec<T> {
    const SIZE: u128;
    /// The derive checks this, so that the error points at the field.
    const ELEMENTS_FIT: bool = true;
    fn encode<M: Mode>(value: &T) -> Result<u128, M::Fault>;
    fn decode(rank: u128) -> T;
    /// See `base::description`.
    fn describe(f: &mut Formatter<'_>) -> fmt::Result;

    /// Whether `push_many` is faster than `encode` for each.
    const BATCHES: bool = false;

    /// Appends the digit of each value to the rank at its index, and says whether all
    /// were valid. There are at most `batch::PIECE`.
    #[inline(always)]
    fn push_many<'a, M: Mode>(
        values: impl Iterator<Item = &'a T> + Clone,
        ranks: &mut [u64],
    ) -> bool
    where
        T: 'a,
    {
        push_each::<M>(values.map(Self::encode::<M>), ranks, Self::SIZE)
    }
}
