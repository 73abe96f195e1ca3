//! A rule for words, as a macro's type keeps it.

use crate::base::error::Error;
use crate::base::item::Item;
use core::fmt;

/// What the tables cannot say.
pub trait Rule: Copy {
    fn describe(self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
    /// For a word of the right length.
    fn check<T: Item>(self, word: &[T]) -> Result<(), Error>;
}
