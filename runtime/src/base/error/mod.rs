//! The one error type.

mod cause;
mod quoted;

pub(crate) use cause::Cause;
pub use quoted::Number;

use core::fmt;

/// Why an object, a rank or a size was refused.
///
/// The message names the cause with its numbers. Match on [`Error::kind`] to react to it.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    cause: Cause,
    origin: Option<Origin>,
    field: Option<&'static str>,
    outer: Option<Outer>,
}

/// What lies around the innermost field.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outer {
    Field(&'static str),
    /// Of a product, with the part of that part.
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    Part(u32, Option<u16>),
}

/// Where a bad object came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(crate) enum Origin {
    Batch(usize),
    Start(usize),
    Generator(usize),
    Projection(usize),
    /// Classes around classes, whose outer symmetries were tested as moves.
    Nesting,
    /// A move in a game, from the position of this rank.
    Play(usize),
    Move {
        index: u32,
        from: [u64; 2],
    },
    Image {
        symmetry: u16,
        from: u64,
    },
}

#[cfg(feature = "std")]
impl Origin {
    pub(crate) fn of_move(index: usize, from: u128) -> Self {
        // Two words, since a `u128` would raise the alignment of every error.
        Self::Move { index: index as u32, from: [from as u64, (from >> 64) as u64] }
    }
}

/// The kinds of [`Error`] and of `StoreError`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An object has too many or too few items, bits or blocks, or too few of one value.
    WrongLength,
    /// A value is not one of those the ranker covers.
    ValueOutOfRange,
    /// A value occurs more often than it may.
    RepeatedValue,
    /// A permutation is odd where it must be even, or the reverse.
    WrongParity,
    /// Digits do not have the required sum, or parts the required total.
    WrongSum,
    /// A rule leaves the object out: that of `Filtered`, `Words` or derangements, a `CustomRanker`, or `#[rank(skip)]` on its variant.
    Excluded,
    /// Functions of yours contradict each other, as `encode` and `decode` may, or contradict a stored table.
    Inconsistent,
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
    /// A move of a search or a game made a state that is not valid.
    InvalidMove,
    /// A search was said to be reversible, but a move has no way back.
    NotReversible,
    /// A search or a game was stopped by its callback.
    Stopped,
    /// Symmetries are not a group or do not turn moves into moves, or an image or a generator is not valid.
    InvalidSymmetry,
    /// A lead does not divide the count, or its blocks are not kept together.
    InvalidLead,
    /// There is no file at the path.
    NotFound,
    /// A file could not be read or written for another reason.
    Io,
    /// A file ends too early.
    Truncated,
    /// A file's contents are not those that were saved.
    Damaged,
    /// A file is not this kind of table, or is of a later format.
    ForeignFile,
    /// A file holds values of another type.
    WrongValueType,
    /// A file is indexed by another numbering, or move tables do not fit their ranker or each other.
    WrongNumbering,
    /// Bytes are not laid out so that they can be viewed as values in place.
    Misaligned,
}

impl Error {
    /// The kind of fault.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        use Cause::*;
        match self.cause {
            _ if matches!(self.origin, Some(Origin::Move { .. } | Origin::Play(_))) => {
                ErrorKind::InvalidMove
            }
            _ if matches!(self.origin, Some(Origin::Image { .. } | Origin::Generator(_))) => {
                ErrorKind::InvalidSymmetry
            }
            NoTables
            | UnequalMoves { .. }
            | OtherPart { .. }
            | TableTooMany { .. }
            | NoTableFor { .. } => ErrorKind::WrongNumbering,
            FilterTooLarge { .. } | GroupTooLarge { .. } | MoveTableTooLarge { .. } => {
                ErrorKind::SizeLimit
            }
            CannotWiden { .. }
            | GameTooLarge { .. }
            | SearchOutgrowsMemory { .. }
            | WaitingOutgrowsMemory { .. }
            | TooManyDistances { .. }
            | TooManySteps { .. }
            | PathTooLong { .. }
            | TooWideToSearch => ErrorKind::SizeLimit,
            MovesVary { .. }
            | NoUnmove { .. }
            | NoSuchMove { .. }
            | CustomPastCount { .. }
            | OtherStarts
            | OtherMoves { .. }
            | OtherLevel { .. } => ErrorKind::Inconsistent,
            NoSuch { .. } | CellOutOfRange { .. } => ErrorKind::ValueOutOfRange,
            NoSymmetries
            | BreaksMove { .. }
            | PartsTellMovesApart { .. }
            | PathOnClassTable { .. }
            | ProjectionPartsClass { .. }
            | TableBreaksMove { .. }
            | TableHasNoImage { .. }
            | TableHasNoIdentity { .. }
            | TableHasNoInverse { .. }
            | TableNotClosed { .. }
            | NoIdentity { .. }
            | NotClosed { .. }
            | NoInverse { .. }
            | UnevenImages { .. }
            | ClassesOverlap { .. }
            | InvalidImage { .. } => ErrorKind::InvalidSymmetry,
            UnevenLead { .. } | BlockSplits { .. } | BlocksMerge { .. } => ErrorKind::InvalidLead,
            NoWayBack { .. } | TableNoWayBack { .. } => ErrorKind::NotReversible,
            Stopped { .. } => ErrorKind::Stopped,
            WrongLength { .. } | WrongBitCount { .. } | BatchLength { .. } => {
                ErrorKind::WrongLength
            }
            ValueOutOfRange { .. }
            | BitOutOfRange { .. }
            | PositionOutOfRange { .. }
            | BadPositions { .. }
            | SumOutOfRange { .. }
            | OutsideInterval { .. } => ErrorKind::ValueOutOfRange,
            Repeated { .. }
            | EqualItems { .. }
            | TooManyCopies { .. }
            | Occupied { .. }
            | CellInUse { .. }
            | OtherRepeats { .. } => ErrorKind::RepeatedValue,
            FilteredOut { .. } | SkippedVariant { .. } | NotInIndex { .. } | NotInCustom { .. } => {
                ErrorKind::Excluded
            }
            IndexPastSize { .. } | DoesNotComeBack { .. } => ErrorKind::Inconsistent,
            TooFewCopies { .. } | WrongBitRange { .. } | WrongBlockCount { .. } => {
                ErrorKind::WrongLength
            }
            WrongTotal { .. } => ErrorKind::WrongSum,
            PartOutOfRange { .. } => ErrorKind::ValueOutOfRange,
            FixedPoint { .. } | BrokenRule { .. } | EmptyWordRefused => ErrorKind::Excluded,
            TooManyStates { .. } | TooManyChoices { .. } | TooManyToVisit { .. } => {
                ErrorKind::SizeLimit
            }
            WrongParity { .. } => ErrorKind::WrongParity,
            WrongSum { .. } => ErrorKind::WrongSum,
            RankOutOfRange { .. }
            | RangePastEnd { .. }
            | BackwardRange { .. }
            | SampleTooLarge { .. } => ErrorKind::RankOutOfRange,
            CountTooLarge { .. } => ErrorKind::CountTooLarge,
            ItemTooNarrow { .. } | MaskTooNarrow { .. } | MaskOfRepeats => ErrorKind::ItemTooNarrow,
            OverLimit { .. } | OutOfMemory { .. } | SearchTooLarge { .. } => ErrorKind::SizeLimit,
            StepRepeats { .. } | StepTooWide { .. } => ErrorKind::InvalidStep,
            UnknownOrder { .. } | NotANumber { .. } => ErrorKind::Parse,
        }
    }

    /// For a batch, or the starts of a search, the index of the first bad entry.
    #[must_use]
    pub fn index(&self) -> Option<usize> {
        if let Some(Origin::Batch(index) | Origin::Start(index)) = self.origin {
            Some(index)
        } else {
            None
        }
    }

    /// For a derived type, the innermost field at fault, as `Type.field`.
    #[must_use]
    pub fn field(&self) -> Option<&'static str> {
        self.field
    }

    pub(crate) fn at_index(self, index: usize) -> Self {
        self.with_origin(Origin::Batch(index))
    }

    pub(crate) fn with_origin(self, origin: Origin) -> Self {
        Self { origin: Some(origin), ..self }
    }

    /// For values that were ranked by their indices: gives a repeated one as the user wrote it.
    pub(crate) fn with_repeated(mut self, value_at: impl FnOnce(usize) -> Number) -> Self {
        if let Cause::Repeated { value, first, .. } = &mut self.cause {
            *value = value_at(*first);
        }
        self
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn in_part(self, index: usize) -> Self {
        let within = if let Some(Outer::Part(within, _)) = self.outer {
            within.try_into().ok()
        } else {
            None
        };
        Self { outer: Some(Outer::Part(index as u32, within)), ..self }
    }

    pub(crate) fn in_field(self, name: &'static str) -> Self {
        match self.field {
            None => Self { field: Some(name), ..self },
            Some(_) => Self { outer: Some(Outer::Field(name)), ..self },
        }
    }
}

impl From<Cause> for Error {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self { cause, origin: None, field: None, outer: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.origin {
            None => {}
            Some(Origin::Batch(index)) => write!(f, "batch index {index}: ")?,
            Some(Origin::Start(index)) => write!(f, "start {index}: ")?,
            Some(Origin::Image { symmetry, from }) => write!(
                f,
                "symmetry {symmetry} takes the object of rank {from} to one that is not valid: "
            )?,
            Some(Origin::Projection(from)) => {
                write!(f, "the projection of the state of rank {from} is not valid: ")?
            }
            Some(Origin::Play(from)) => write!(
                f,
                "a move from the position of rank {from} leads to one that is neither in the index nor known: "
            )?,
            Some(Origin::Nesting) => f.write_str(
                "the outer symmetries must keep each inner class together, and so are tested as moves on those classes: "
            )?,
            Some(Origin::Generator(index)) => write!(f, "generator {index}: ")?,
            Some(Origin::Move { index, from: [low, high] }) => {
                let from = u128::from(high) << 64 | u128::from(low);
                write!(f, "move {index} on the state of rank {from} makes an invalid state: ")?
            }
        }
        match self.outer {
            None => {}
            Some(Outer::Field(name)) => write!(f, "field `{name}`: ")?,
            Some(Outer::Part(index, None)) => write!(f, "part {index}: ")?,
            Some(Outer::Part(index, Some(within))) => write!(f, "part {index}.{within}: ")?,
        }
        self.field.into_iter().try_for_each(|name| write!(f, "field `{name}`: "))?;
        self.cause.fmt(f)
    }
}

/// With the message as it reads, since `main` and `unwrap` print this form.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

// From 128 bytes on, Clippy warns in users' crates about each function that returns it.
const _: () = assert!(size_of::<Error>() < 128);

impl core::error::Error for Error {}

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
