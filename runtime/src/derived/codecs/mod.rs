//! One codec for each field attribute: how that field becomes a digit of its type's rank.

mod board;
mod colours;
mod disjoint;
mod each;
mod element;
mod mapped;
mod own;
mod radix;
mod radix_table;
mod range;
mod same_parity;
mod shifted;
mod skip;
mod with;

pub use board::{Board, Flat};
pub use colours::Colours;
pub use disjoint::Avoids;
pub use each::Each;
pub use element::Element;
pub use mapped::{Elements, Mapped};
pub use own::Own;
pub use radix::{DigitSpec, Digits};
pub use range::{Ends, Interval};
pub use same_parity::{decode_tied, decode_tied_by_trial, encode_tied, parity_from, parity_of};
pub use shifted::Shifted;
pub use skip::Skip;
pub use with::With;

use super::batch::push_each;
use super::links::{Part, Question};
use super::lost_field::LostField;
use super::mode::Mode;
use crate::ranker::area::Area;
use core::fmt::{self, Formatter};

#[diagnostic::on_unimplemented(
    message = "this `#[rank(...)]` attribute does not apply to a field of type `{T}`"
)]
pub trait Codec<T> {
    const SIZE: u128;
    /// The derive checks this, so that the error points at the field.
    const ELEMENTS_FIT: bool = true;
    /// One within the field's type, or within that of its elements.
    const LOST_FIELD: LostField = None;
    fn encode<M: Mode>(value: &T) -> Result<u128, M::Fault>;
    fn decode(rank: u128) -> T;
    /// See `base::description`.
    fn describe(f: &mut Formatter<'_>) -> fmt::Result;

    /// Where the field holds a fixed number of distinct cells.
    const AREA: Option<Area> = None;
    /// The fields of the field.
    const PARTS: &'static [Part] = &[];

    /// The answer for what `path` names within the value. It is nonsense if that is not valid.
    #[inline(always)]
    fn ask(_value: &T, _path: &[u64], _question: Question) -> Option<u128> {
        None
    }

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
