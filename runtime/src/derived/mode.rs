//! One derived body serves `rank_unchecked`, `rank` and the error, by a type parameter.

use crate::base::error::{Cause, Error};
use core::convert::Infallible;

pub trait Mode {
    type Fault;
    const CHECKS: bool = true;

    /// Fails unless `valid`. Only then may `check` run, and it gives the error.
    fn require(valid: bool, check: impl FnOnce() -> Result<(), Error>) -> Result<(), Self::Fault>;

    /// Changes the error, if this mode has one.
    #[inline(always)]
    fn reworded(
        result: Result<u128, Self::Fault>,
        _reword: impl FnOnce(Error) -> Error,
    ) -> Result<u128, Self::Fault> {
        result
    }

    #[inline(always)]
    fn in_field(
        result: Result<u128, Self::Fault>,
        name: &'static str,
    ) -> Result<u128, Self::Fault> {
        Self::reworded(result, |error| error.in_field(name))
    }
}

pub enum Unchecked {}
pub(crate) enum Checked {}
pub(crate) enum Explained {}

impl Mode for Unchecked {
    type Fault = Infallible;
    const CHECKS: bool = false;

    #[inline(always)]
    fn require(_: bool, _: impl FnOnce() -> Result<(), Error>) -> Result<(), Infallible> {
        Ok(())
    }
}

impl Mode for Checked {
    type Fault = ();

    #[inline(always)]
    fn require(valid: bool, _: impl FnOnce() -> Result<(), Error>) -> Result<(), ()> {
        if valid { Ok(()) } else { Err(()) }
    }
}

impl Mode for Explained {
    type Fault = Error;

    fn require(valid: bool, check: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
        if valid { Ok(()) } else { check() }
    }

    fn reworded(
        result: Result<u128, Error>,
        reword: impl FnOnce(Error) -> Error,
    ) -> Result<u128, Error> {
        result.map_err(reword)
    }
}

/// What a variant with `#[rank(skip)]` ranks as.
#[inline(always)]
pub fn skipped_variant<M: Mode>(name: &'static str) -> Result<u128, M::Fault> {
    M::require(false, || Err(Cause::SkippedVariant { name }.into())).map(|()| 0)
}
