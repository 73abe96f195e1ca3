//! An index that a user has written, of a size known only at run time.

use super::cursor::ByRank;
use super::family::Family;
use crate::base::error::{Cause, Error};
use crate::base::shared::Shared;
use alloc::string::String;
use core::fmt;
use core::marker::PhantomData;

/// An index of your own, from two closures. It is [`CustomRanker`](crate::CustomRanker) for a count that is known
/// only at run time. Cloning is cheap.
///
/// ```
/// # use permrank_runtime as permrank;
/// use permrank::Custom;
///
/// let rows = 4;
/// let encode = move |&(row, column): &(u64, u64)| (row < rows && column <= row).then(|| row * (row + 1) / 2 + column);
/// let decode = |rank: u64| {
///     let row = ((8 * rank + 1).isqrt() - 1) / 2;
///     (row, rank - row * (row + 1) / 2)
/// };
/// let cells = Custom::new("triangle 1", rows * (rows + 1) / 2, encode, decode);
/// permrank::verify(&cells)?;
/// assert_eq!(cells.iter().last(), Some((3, 3)));
/// # Ok::<(), permrank::Error>(())
/// ```
///
/// Where the closures capture nothing, the type can be written `Custom<T>`. Needs the feature `alloc`.
pub struct Custom<T, E = fn(&T) -> Option<u64>, D = fn(u64) -> T> {
    count: u64,
    shared: Shared<(String, E, D)>,
    object: PhantomData<fn() -> T>,
}

impl<T, E: Fn(&T) -> Option<u64>, D: Fn(u64) -> T> Custom<T, E, D> {
    /// `encode` gives an object's rank, below `count`, or `None` for what is not one of the objects. `decode` is the way
    /// back. `name` describes the index in stored tables, so change it whenever you change the ranks.
    ///
    /// [`verify`](crate::verify) checks that the closures agree. If they do not, ranks are wrong or calls panic.
    pub fn new(name: impl AsRef<str>, count: u64, encode: E, decode: D) -> Self {
        Self {
            count,
            shared: Shared::new((name.as_ref().into(), encode, decode)),
            object: PhantomData,
        }
    }

    /// The number of objects.
    #[must_use]
    pub fn count(&self) -> u64 {
        self.count
    }

    crate::__ranker_items!([&self,], [self], T, u64);
}

impl<T, E: Fn(&T) -> Option<u64>, D: Fn(u64) -> T> Family for Custom<T, E, D> {
    type Number = u64;
    type Member = T;
    type Cursor = ByRank<u64>;

    #[inline(always)]
    fn member_count(&self) -> u64 {
        self.count
    }

    #[inline(always)]
    fn rank_if_valid(&self, object: &T) -> Option<u64> {
        self.shared.1(object).filter(|&rank| rank < self.count)
    }

    fn check(&self, object: &T) -> Result<(), Error> {
        let name = self.shared.0[..].into();
        let size = self.count;
        match self.shared.1(object) {
            Some(rank) if rank < size => Ok(()),
            Some(rank) => Err(Cause::CustomPastCount { name, rank, size }.into()),
            None => Err(Cause::NotInCustom { name }.into()),
        }
    }

    #[inline(always)]
    fn object_at(&self, rank: u64) -> T {
        self.shared.2(rank)
    }

    fn write_numbering(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::base::description::custom(f, &self.shared.0, self.count)
    }
}

crate::__by_reference!([T, E: Fn(&T) -> Option<u64>, D: Fn(u64) -> T] Custom<T, E, D>);

impl<T, E, D> Clone for Custom<T, E, D> {
    fn clone(&self) -> Self {
        Self { count: self.count, shared: self.shared.clone(), object: PhantomData }
    }
}

impl<T, E, D> fmt::Debug for Custom<T, E, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Custom")
            .field("name", &self.shared.0)
            .field("count", &self.count)
            .finish_non_exhaustive()
    }
}
