//! The error for a type that lacks `const_rank` and `const_unrank`.
//!
//! Generated code imports `Lacking` before it calls them. A type's own functions come before a trait's,
//! so only a type without them reaches `Lacking`, whose bound then fails. The compiler shows the message
//! of the innermost bound that fails. So the derive says why a type lacks them by implementing
//! `HasConstFns` under a bound of its own, which has that message and never holds.

use super::sizes::no_value;

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `const_rank` and `const_unrank`",
    label = "they are needed here"
)]
pub trait HasConstFns<Never> {}

pub trait Lacking {
    fn const_rank<T: ?Sized>(_: &T) -> u128
    where
        Self: HasConstFns<()>,
    {
        no_value()
    }

    fn const_unrank<T>(_: u128) -> T
    where
        Self: HasConstFns<()>,
    {
        no_value()
    }
}

impl<T: ?Sized> Lacking for T {}
