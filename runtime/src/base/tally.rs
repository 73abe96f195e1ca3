//! Tables of counts, in whichever rank type is asked for.

use super::error::Error;
use super::int::{RankInt, check_count};
use super::limits::{MAX_TALLY_BITS, check_limit};
use alloc::vec::Vec;

/// Why a table could not be filled.
pub(crate) enum Halt {
    Overflow,
    Refused(Error),
}

/// A table under construction, which refuses to grow past the limit.
pub(crate) struct Tally<R> {
    pub(crate) entries: Vec<R>,
    bits: u128,
}

impl<R: RankInt> Tally<R> {
    pub(crate) fn zeros(len: usize) -> Self {
        Self { entries: alloc::vec![0.into(); len], bits: 0 }
    }

    /// `None` is an overflow.
    pub(crate) fn set(&mut self, index: usize, count: Option<R>) -> Result<(), Halt> {
        self.entries[index] = count.ok_or(Halt::Overflow)?;
        self.bits += u128::from(self.entries[index].bit_len());
        check_limit("the number of bits in the table of counts", self.bits, MAX_TALLY_BITS)
            .map_err(Halt::Refused)
    }
}

/// A definition that fills a table of counts.
pub(crate) trait Tallies {
    /// The table, and the number of objects. Nothing may overflow unless that number does.
    fn tally<R: RankInt>(&self) -> Result<(Tally<R>, R), Halt>;

    /// The same, or an error that names a type that would do.
    fn tally_as<R: RankInt>(&self) -> Result<(Vec<R>, R), Error> {
        match self.tally::<R>() {
            Ok((tally, count)) => Ok((tally.entries, count)),
            Err(Halt::Refused(error)) => Err(error),
            Err(Halt::Overflow) => {
                let count = self.tally::<u128>().ok().map(|tally| tally.1);
                Err(check_count::<R>(count).expect_err("a count that overflows does not fit"))
            }
        }
    }
}
