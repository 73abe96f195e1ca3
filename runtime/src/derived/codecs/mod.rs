//! One codec for each field attribute: how that field becomes a digit of its type's rank.

mod disjoint;
mod each;
mod element;
mod mask;
mod own;
mod radix;
mod range;
mod same_parity;
mod skip;
mod with;

pub use disjoint::{cells_of, decode_apart, encode_apart};
pub use each::Each;
pub use element::Element;
pub use mask::MaskOfK;
pub use own::Own;
pub use radix::Digits;
pub use range::Interval;
pub use same_parity::{decode_tied, encode_tied, parity_of};
pub use skip::Skip;
pub use with::{Labelled, With};

use super::mode::Mode;

#[diagnostic::on_unimplemented(
    message = "this `#[rank(...)]` attribute does not apply to a field of type `{T}`"
)]
pub trait Codec<T> {
    const SIZE: u128;
    /// The derive checks this, so that the error points at the field.
    const ELEMENTS_FIT: bool = true;
    fn encode<M: Mode>(value: &T) -> Result<u128, M::Fault>;
    fn decode(rank: u128) -> T;
}
