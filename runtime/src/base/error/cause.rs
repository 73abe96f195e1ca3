//! Each cause of an error, with its kind and its message.

use super::ErrorKind;
use super::form::{Form, Values};
use super::quoted::{Excerpt, Number};
use core::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(all(feature = "alloc", feature = "rand")), allow(dead_code))]
pub(crate) enum Cause {
    WrongLength { expected: usize, found: usize },
    BatchLength { inputs: usize, outputs: usize },
    WrongBitCount { expected: usize, found: u32 },
    ValueOutOfRange { value: Number, position: usize, bound: usize },
    BitOutOfRange { bit: u32, n: usize },
    PositionOutOfRange { position: usize, len: usize },
    BadPositions { start: usize, end: usize, len: usize },
    OutsideInterval { value: Number, start: Number, end: Number },
    Repeated { value: Number, first: usize, second: usize },
    EqualItems { first: usize, second: usize },
    TooManyCopies { value: usize, position: usize, allowed: usize },
    Occupied { value: usize, position: usize },
    CellInUse { cell: u32 },
    OtherRepeats { position: usize, found: usize, expected: usize },
    SkippedVariant { name: &'static str },
    NotInIndex { name: &'static str },
    IndexPastSize { name: &'static str, rank: u64, size: u64 },
    DoesNotComeBack { rank: Number, found: Option<Number> },
    TooFewCopies { value: usize, found: usize, least: usize },
    WrongTotal { found: Number, least: usize, most: usize },
    WrongBitRange { found: u32, least: usize, most: usize },
    PartOutOfRange { value: Number, position: usize, least: usize, most: usize },
    FixedPoint { position: usize },
    WrongBlockCount { found: usize, expected: usize },
    BrokenRule { value: usize, position: usize },
    EmptyWordRefused,
    TooManyStates { position: usize, states: usize, limit: usize },
    TooManyChoices { len: usize, limit: usize },
    WrongParity { found_odd: bool },
    WrongSum { found: usize, expected: usize, radix: usize },
    SumOutOfRange { sum: usize, radix: usize },
    RankOutOfRange { rank: Number, count: Number },
    RangePastEnd { end: Number, count: Number },
    BackwardRange { start: Number, end: Number },
    SampleTooLarge { wanted: usize, count: Number },
    CountTooLarge { count: Option<Number>, rank_type: &'static str, fitting_type: &'static str },
    ItemTooNarrow { largest: usize, item_type: &'static str },
    MaskTooNarrow { n: usize, bits: u32 },
    MaskOfRepeats,
    OverLimit { what: &'static str, size: Number, limit: u64 },
    OutOfMemory { entries: Number },
    NotInCustom { name: Excerpt },
    CustomPastCount { name: Excerpt, rank: u64, size: u64 },
    StepRepeats { level: usize, first: usize, second: usize },
    StepTooWide { level: usize, moved: usize },
    UnknownOrder { name: Excerpt, valid: &'static [&'static str] },
    NotANumber { text: Excerpt, position: usize },
    // One that a crate above this has declared.
    Foreign { form: &'static Form, values: Values<47> },
}

impl Cause {
    pub(super) fn kind(&self) -> ErrorKind {
        use Cause::*;
        match self {
            WrongLength { .. }
            | BatchLength { .. }
            | WrongBitCount { .. }
            | TooFewCopies { .. }
            | WrongBitRange { .. }
            | WrongBlockCount { .. } => ErrorKind::WrongLength,
            ValueOutOfRange { .. }
            | BitOutOfRange { .. }
            | PositionOutOfRange { .. }
            | BadPositions { .. }
            | OutsideInterval { .. }
            | PartOutOfRange { .. }
            | SumOutOfRange { .. } => ErrorKind::ValueOutOfRange,
            Repeated { .. }
            | EqualItems { .. }
            | TooManyCopies { .. }
            | Occupied { .. }
            | CellInUse { .. }
            | OtherRepeats { .. } => ErrorKind::RepeatedValue,
            SkippedVariant { .. }
            | NotInIndex { .. }
            | FixedPoint { .. }
            | BrokenRule { .. }
            | EmptyWordRefused
            | NotInCustom { .. } => ErrorKind::Excluded,
            IndexPastSize { .. } | DoesNotComeBack { .. } | CustomPastCount { .. } => {
                ErrorKind::Inconsistent
            }
            WrongTotal { .. } | WrongSum { .. } => ErrorKind::WrongSum,
            TooManyStates { .. }
            | TooManyChoices { .. }
            | OverLimit { .. }
            | OutOfMemory { .. } => ErrorKind::SizeLimit,
            WrongParity { .. } => ErrorKind::WrongParity,
            RankOutOfRange { .. }
            | RangePastEnd { .. }
            | BackwardRange { .. }
            | SampleTooLarge { .. } => ErrorKind::RankOutOfRange,
            CountTooLarge { .. } => ErrorKind::CountTooLarge,
            ItemTooNarrow { .. } | MaskTooNarrow { .. } | MaskOfRepeats => ErrorKind::ItemTooNarrow,
            StepRepeats { .. } | StepTooWide { .. } => ErrorKind::InvalidStep,
            UnknownOrder { .. } | NotANumber { .. } => ErrorKind::Parse,
            Foreign { form, .. } => form.kind.unwrap_or(ErrorKind::Inconsistent),
        }
    }
}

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
            WrongBitCount { expected, found } => write!(
                f,
                "wrong number of bits: the mask has {found} set, but must have {expected}"
            ),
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
            BadPositions { start, end, len } => {
                write!(f, "the positions {start}..{end} are not a range within 0..{len}")
            }
            OutsideInterval { value, start, end } => {
                write!(f, "value {value} is out of range {start}..={end}")
            }
            Repeated { value, first, second } => {
                write!(f, "value {value} is repeated, at position {first} and position {second}")
            }
            EqualItems { first, second } => {
                write!(
                    f,
                    "the items at position {first} and position {second} are equal; `MultisetPermutations::from_items` ranks items that repeat"
                )
            }
            TooManyCopies { value, position, allowed } => write!(
                f,
                "value {value} at position {position} is repeated too often: the multiset has {allowed} of it"
            ),
            Occupied { value, position } => {
                write!(f, "value {value} at position {position} is already in use")
            }
            CellInUse { cell } => write!(f, "cell {cell} is already in use"),
            OtherRepeats { position, found, expected } => write!(
                f,
                "the item at position {position} occurs {found} times, but the multiset has {expected} of it"
            ),
            SkippedVariant { name } => {
                write!(f, "the variant `{name}` has no rank, since it is marked `#[rank(skip)]`")
            }
            NotInIndex { name } => {
                write!(f, "the object is not one of those that the index {name:?} encodes")
            }
            IndexPastSize { name, rank, size } => write!(
                f,
                "the index {name:?} encodes the object as {rank}, which is not below its size {size}"
            ),
            DoesNotComeBack { rank, found: Some(found) } => {
                write!(f, "rank {rank} does not come back: its object has the rank {found}")
            }
            DoesNotComeBack { rank, found: None } => {
                write!(f, "rank {rank} does not come back: its object has no rank")
            }
            TooFewCopies { value, found, least } => {
                write!(f, "value {value} occurs {found} times, but must occur at least {least}")
            }
            WrongTotal { found, least, most } if least == most => {
                write!(f, "wrong total: the parts add up to {found}, but must add up to {most}")
            }
            WrongTotal { found, least, most } => write!(
                f,
                "wrong total: the parts add up to {found}, which is not in {least}..={most}"
            ),
            WrongBitRange { found, least, most } => write!(
                f,
                "wrong number of bits: the mask has {found} set, which is not in {least}..={most}"
            ),
            PartOutOfRange { value, position, least, most } => write!(
                f,
                "value {value} at position {position} is out of range: there it must be in {least}..={most}"
            ),
            FixedPoint { position } => write!(
                f,
                "value {position} is at position {position}, but a derangement leaves nothing in its place"
            ),
            WrongBlockCount { found, expected } => {
                write!(f, "the partition has {found} blocks, but must have {expected}")
            }
            BrokenRule { value, position } => write!(
                f,
                "value {value} at position {position} breaks the rule: no word that it accepts starts as this one does up to there"
            ),
            EmptyWordRefused => f.write_str("the rule does not accept the empty word"),
            TooManyStates { position, states, limit } => write!(
                f,
                "the rule has {states} states by position {position}, over the limit of {limit}"
            ),
            TooManyChoices { len, limit } => write!(
                f,
                "the choices of fewer than {len} of these items are over the limit of {limit} states"
            ),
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
            MaskTooNarrow { n, bits } => {
                write!(f, "a mask holds at most {bits} elements, but n is {n}")
            }
            MaskOfRepeats => f.write_str("a mask cannot repeat a value, as these combinations may"),
            OverLimit { what, size, limit } => {
                write!(f, "{what} is {size}, over the limit of {limit}")
            }
            OutOfMemory { entries } => {
                write!(f, "a table of {entries} entries does not fit in memory")
            }
            NotInCustom { name } => {
                write!(f, "the object is not one of those that the index {name} encodes")
            }
            CustomPastCount { name, rank, size } => write!(
                f,
                "the index {name} encodes the object as {rank}, which is not below its count {size}"
            ),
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
            Foreign { form, values } => form.write(values.bytes(), f),
        }
    }
}
