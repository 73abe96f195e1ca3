//! The error for a type that lacks `const_rank` and `const_unrank`.
//!
//! Generated code imports `Lacking` before it calls them. A type's own functions come before a trait's,
//! so only a type without them reaches `Lacking`, whose bound then fails. The compiler shows the message
//! of the innermost bound that fails. So the derive says why a type lacks them by implementing
//! `HasConstFns` under one of the bounds below, which never hold. It cannot write a message of its own,
//! since `#[diagnostic]` is not found under `no_implicit_prelude`.

use super::sizes::no_value;

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `const_rank` and `const_unrank`",
    label = "they are needed here"
)]
pub trait HasConstFns<Never> {}

#[diagnostic::on_unimplemented(
    message = "`{Type}` has no `const_rank` and `const_unrank`: add `#[rank(const_fn)]` to it",
    label = "they are needed here"
)]
pub trait NeedsOption<Type> {}

/// `Field` is a type with the field's name.
#[diagnostic::on_unimplemented(
    message = "`{Type}` has no `const_rank` and `const_unrank`, and cannot have them for its field `{Field}`",
    label = "they are needed here",
    note = "with `#[rank(const_fn)]` on the type, the error lists the fields that can have them"
)]
pub trait UnsupportedField<Type, Field> {}

#[diagnostic::on_unimplemented(
    message = "`{Type}` has no `const_rank` and `const_unrank`, since it is generic or has `with` on the type",
    label = "they are needed here"
)]
pub trait UnsupportedType<Type> {}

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
