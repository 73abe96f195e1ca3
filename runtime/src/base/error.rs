//! The one error type, and the messages that name each cause.

use core::fmt;

/// Why an object, a rank or a size was refused.
///
/// The message names the cause with its numbers. Match on [`Error::kind`] to react to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    cause: Cause,
    index: Option<usize>,
    field: Option<&'static str>,
    outer_field: Option<&'static str>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A slice has too many or too few items.
    WrongLength,
    /// A value is not one of those the ranker covers.
    ValueOutOfRange,
    /// A value occurs more often than it may.
    RepeatedValue,
    /// A permutation is odd where it must be even, or the reverse.
    WrongParity,
    /// Digits do not have the required sum.
    WrongSum,
    /// A rank is not below the count, or a range of ranks is backwards.
    RankOutOfRange,
    /// The number of objects does not fit the rank type.
    CountTooLarge,
    /// The values do not fit the element type.
    ItemTooNarrow,
    /// A size is over one of the documented limits, or over the available memory.
    SizeLimit,
    /// A step does not list every permutation, or cannot be ranked.
    InvalidStep,
    /// Text is not an order's name or a list of numbers.
    Parse,
}

/// A number in a message. Errors do not allocate, so a very large one keeps only its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    Exact { negative: bool, low: u64, high: u64 },
    Bits(u64),
}

impl From<u128> for Number {
    fn from(value: u128) -> Self {
        Self::Exact { negative: false, low: value as u64, high: (value >> 64) as u64 }
    }
}

impl From<i128> for Number {
    fn from(value: i128) -> Self {
        let magnitude = value.unsigned_abs();
        Self::Exact { negative: value < 0, low: magnitude as u64, high: (magnitude >> 64) as u64 }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exact { negative, low, high } => {
                let sign = if negative { "-" } else { "" };
                write!(f, "{sign}{}", u128::from(high) << 64 | u128::from(low))
            }
            Self::Bits(bits) => write!(f, "(a number of {bits} bits)"),
        }
    }
}

/// The start of a piece of text, kept for a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt {
    bytes: [u8; 24],
    len: u8,
    cut: bool,
}

impl From<&str> for Excerpt {
    fn from(text: &str) -> Self {
        let mut bytes = [0; 24];
        let len = text.floor_char_boundary(bytes.len());
        bytes[..len].copy_from_slice(&text.as_bytes()[..len]);
        Self { bytes, len: len as u8, cut: len < text.len() }
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = str::from_utf8(&self.bytes[..self.len.into()]).map_err(|_| fmt::Error)?;
        write!(f, "`{text}{}`", if self.cut { "..." } else { "" })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(not(all(feature = "alloc", feature = "rand")), allow(dead_code))]
pub(crate) enum Cause {
    WrongLength { expected: usize, found: usize },
    BatchLength { inputs: usize, outputs: usize },
    ValueOutOfRange { value: Number, position: usize, bound: usize },
    BitOutOfRange { bit: u32, n: usize },
    PositionOutOfRange { position: usize, len: usize },
    OutsideInterval { value: Number, start: Number, end: Number },
    Repeated { value: usize, first: usize, second: usize },
    EqualItems { first: usize, second: usize },
    TooManyCopies { value: usize, position: usize, allowed: usize },
    Occupied { value: usize, position: usize },
    WrongParity { found_odd: bool },
    WrongSum { found: usize, expected: usize, radix: usize },
    SumOutOfRange { sum: usize, radix: usize },
    RankOutOfRange { rank: Number, count: Number },
    RangePastEnd { end: Number, count: Number },
    BackwardRange { start: Number, end: Number },
    SampleTooLarge { wanted: usize, count: Number },
    CountTooLarge { count: Option<Number>, rank_type: &'static str, fitting_type: &'static str },
    ItemTooNarrow { largest: usize, item_type: &'static str },
    MaskTooNarrow { n: usize },
    OverLimit { what: &'static str, size: Number, limit: u64 },
    OutOfMemory { entries: Number },
    StepRepeats { level: usize, first: usize, second: usize },
    StepTooWide { level: usize, moved: usize },
    UnknownOrder { name: Excerpt, valid: &'static [&'static str] },
    NotANumber { text: Excerpt, position: usize },
}

impl Error {
    /// The kind of fault.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        use Cause::*;
        match self.cause {
            WrongLength { .. } | BatchLength { .. } => ErrorKind::WrongLength,
            ValueOutOfRange { .. }
            | BitOutOfRange { .. }
            | PositionOutOfRange { .. }
            | SumOutOfRange { .. }
            | OutsideInterval { .. } => ErrorKind::ValueOutOfRange,
            Repeated { .. } | EqualItems { .. } | TooManyCopies { .. } | Occupied { .. } => {
                ErrorKind::RepeatedValue
            }
            WrongParity { .. } => ErrorKind::WrongParity,
            WrongSum { .. } => ErrorKind::WrongSum,
            RankOutOfRange { .. }
            | RangePastEnd { .. }
            | BackwardRange { .. }
            | SampleTooLarge { .. } => ErrorKind::RankOutOfRange,
            CountTooLarge { .. } => ErrorKind::CountTooLarge,
            ItemTooNarrow { .. } | MaskTooNarrow { .. } => ErrorKind::ItemTooNarrow,
            OverLimit { .. } | OutOfMemory { .. } => ErrorKind::SizeLimit,
            StepRepeats { .. } | StepTooWide { .. } => ErrorKind::InvalidStep,
            UnknownOrder { .. } | NotANumber { .. } => ErrorKind::Parse,
        }
    }

    /// For a batch, the index of its first bad entry.
    #[must_use]
    pub fn index(&self) -> Option<usize> {
        self.index
    }

    /// For a derived type, the innermost field at fault, as `Type.field`.
    #[must_use]
    pub fn field(&self) -> Option<&'static str> {
        self.field
    }

    pub(crate) fn at_index(self, index: usize) -> Self {
        Self { index: Some(index), ..self }
    }

    pub(crate) fn in_field(self, name: &'static str) -> Self {
        match self.field {
            None => Self { field: Some(name), ..self },
            Some(_) => Self { outer_field: Some(name), ..self },
        }
    }
}

impl From<Cause> for Error {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self { cause, index: None, field: None, outer_field: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(index) = self.index {
            write!(f, "batch index {index}: ")?;
        }
        for name in [self.outer_field, self.field].into_iter().flatten() {
            write!(f, "field `{name}`: ")?;
        }
        self.cause.fmt(f)
    }
}

impl core::error::Error for Error {}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Cause::*;
        match self {
            WrongLength { expected, found } => {
                write!(f, "wrong length: expected {expected} items, found {found}")
            }
            BatchLength { inputs, outputs } => {
                write!(f, "wrong length: the batch has {inputs} inputs but {outputs} outputs")
            }
            ValueOutOfRange { value, position, bound } => write!(
                f,
                "value {value} at position {position} is out of range: values start at 0 and must be below {bound}"
            ),
            BitOutOfRange { bit, n } => write!(
                f,
                "bit {bit} of the mask is out of range: elements start at 0 and must be below {n}"
            ),
            PositionOutOfRange { position, len } => write!(
                f,
                "position {position} is out of range: positions start at 0 and must be below {len}"
            ),
            OutsideInterval { value, start, end } => {
                write!(f, "value {value} is out of range {start}..={end}")
            }
            Repeated { value, first, second } => {
                write!(f, "value {value} is repeated, at position {first} and position {second}")
            }
            EqualItems { first, second } => {
                write!(f, "the items at position {first} and position {second} are equal")
            }
            TooManyCopies { value, position, allowed } => write!(
                f,
                "value {value} at position {position} is repeated too often: the multiset has {allowed} of it"
            ),
            Occupied { value, position } => {
                write!(f, "value {value} at position {position} is already in use")
            }
            WrongParity { found_odd: true } => {
                f.write_str("wrong parity: the permutation is odd but must be even")
            }
            WrongParity { found_odd: false } => {
                f.write_str("wrong parity: the permutation is even but must be odd")
            }
            WrongSum { found, expected, radix } => write!(
                f,
                "wrong sum: the digits sum to {found} modulo {radix} but must sum to {expected}"
            ),
            SumOutOfRange { sum, radix } => {
                write!(f, "sum {sum} is out of range: it must be below the radix {radix}")
            }
            RankOutOfRange { rank, count } => write!(
                f,
                "rank {rank} is out of range: ranks start at 0 and must be below the count {count}"
            ),
            RangePastEnd { end, count } => {
                write!(f, "rank {end}, the end of the range, is out of range: the count is {count}")
            }
            BackwardRange { start, end } => {
                write!(f, "the range of ranks starts at {start} but ends at {end}")
            }
            SampleTooLarge { wanted, count } => {
                write!(f, "cannot draw {wanted} distinct objects: the count is {count}")
            }
            CountTooLarge { count, rank_type, fitting_type } => {
                match count {
                    Some(count) => write!(f, "the count {count}")?,
                    None => f.write_str("the count, 2^128 or more,")?,
                }
                write!(f, " is too large for the rank type {rank_type}: use {fitting_type}")
            }
            ItemTooNarrow { largest, item_type } => write!(
                f,
                "values go up to {largest}, which does not fit the element type {item_type}"
            ),
            MaskTooNarrow { n } => write!(f, "a mask holds at most 128 elements, but n is {n}"),
            OverLimit { what, size, limit } => {
                write!(f, "{what} is {size}, over the limit of {limit}")
            }
            OutOfMemory { entries } => {
                write!(f, "a table of {entries} entries does not fit in memory")
            }
            StepRepeats { level, first, second } => write!(
                f,
                "the step misses permutations at level {level}: blocks {first} and {second} of that level list the same ones"
            ),
            StepTooWide { level, moved } => write!(
                f,
                "the step cannot be ranked at level {level}: levels 2 to {level} move {moved} positions, and may move only {level}"
            ),
            UnknownOrder { name, valid } => {
                write!(f, "unknown order {name}; the orders are ")?;
                valid.iter().enumerate().try_for_each(|(i, order)| {
                    write!(f, "{}{order}", if i == 0 { "" } else { ", " })
                })
            }
            NotANumber { text, position } => {
                write!(f, "{text} at position {position} is not a whole number")
            }
        }
    }
}

/// Panics with the cause, as indexing does.
#[cold]
#[inline(never)]
#[track_caller]
pub(crate) fn fail(error: impl Into<Error>) -> ! {
    panic!("{}", error.into())
}

/// The value, or a panic with the cause.
#[inline(always)]
#[track_caller]
pub fn or_fail<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => fail(error),
    }
}

#[inline]
pub(crate) fn check_length(expected: usize, found: usize) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Cause::WrongLength { expected, found }.into()) }
}

#[inline]
pub(crate) fn check_batch(inputs: usize, outputs: usize) -> Result<(), Error> {
    if inputs == outputs { Ok(()) } else { Err(Cause::BatchLength { inputs, outputs }.into()) }
}
