//! Generated types whose objects are very long arrays.

use super::change::{Change, Direction};
use super::family::Family;
use super::fixed::{Engine, engine, forward_to_engine};
use crate::base::error::Error;
use core::ops::{ControlFlow, Range};

engine! {
    /// `E` with a small cursor. An iterator holds two, and a debug build copies it many times.
    Long<E>
}

impl<E: Engine + Family> Family for Long<E> {
    type Number = E::Number;
    type Member = E::Member;
    #[cfg(feature = "alloc")]
    type Cursor = alloc::boxed::Box<E::Cursor>;
    #[cfg(not(feature = "alloc"))]
    type Cursor = super::cursor::ByRank<E::Number>;

    forward_to_engine!(E);
}

#[cfg(feature = "alloc")]
impl<E: Engine + Family> super::cursor::Cursor<Long<E>> for alloc::boxed::Box<E::Cursor> {
    fn at(_: &Long<E>, rank: &E::Number) -> Self {
        Self::new(E::Cursor::at(&E::ENGINE, rank))
    }

    fn shift(&mut self, _: &Long<E>, direction: Direction) -> Change {
        E::Cursor::shift(self, &E::ENGINE, direction)
    }

    fn object(&self, _: &Long<E>) -> E::Member {
        E::Cursor::object(self, &E::ENGINE)
    }
}
