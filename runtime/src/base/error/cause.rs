//! Each cause of an error, and its message.

use super::quoted::{Excerpt, Number};
use core::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(not(all(feature = "store", feature = "rand")), allow(dead_code))]
pub(crate) enum Cause {
    WrongLength { expected: usize, found: usize },
    WrongBitCount { expected: usize, found: u32 },
    BatchLength { inputs: usize, outputs: usize },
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
    SearchTooLarge { states: Number, bits: usize },
    CannotWiden { states: Number, bits: usize, distance: u32 },
    SearchOutgrowsMemory { depth: u64, reached: usize },
    WaitingOutgrowsMemory { distance: u64 },
    TooManyDistances { len: u64 },
    TooManySteps { index: usize },
    PathTooLong { len: u64 },
    TooWideToSearch,
    MovesVary { rank: Number },
    ProjectionPartsClass { symmetry: usize, rank: usize },
    GameTooLarge { positions: Number, bits: usize },
    NoUnmove { from: usize, to: usize },
    NoSuchMove { from: usize, to: usize },
    NotInCustom { name: Excerpt },
    CustomPastCount { name: Excerpt, rank: u64, size: u64 },
    OtherStarts,
    OtherMoves { rank: usize },
    OtherLevel { distance: u64 },
    NoWayBack { index: u32, from: Number, to: Number },
    Stopped { distance: usize },
    FilteredOut { rank: Number },
    FilterTooLarge { objects: Number },
    TooManyToVisit { objects: Number, has_lead: bool },
    NoSuch { what: &'static str, index: usize, len: usize },
    CellOutOfRange { cell: Number, cells: usize },
    GroupTooLarge { limit: usize },
    BreaksMove { symmetry: usize, index: usize, rank: Number },
    PartsTellMovesApart { table: usize, symmetry: usize, index: usize, rank: usize },
    PathOnClassTable { table: usize, index: usize },
    MoveTableTooLarge { ranks: Number, moves: usize },
    NoTables,
    UnequalMoves { table: usize, found: usize, expected: usize },
    OtherPart { table: u16, found: Excerpt, expected: Excerpt },
    TableTooMany { table: usize },
    NoTableFor { tables: usize, part: Excerpt },
    TableNoWayBack { table: usize, index: usize, rank: usize, state: Number },
    TableBreaksMove { table: usize, symmetry: usize, index: usize, state: Number },
    TableHasNoImage { table: usize, symmetry: usize, rank: usize },
    TableHasNoIdentity { table: usize, rank: usize },
    TableHasNoInverse { table: usize, symmetry: usize, rank: usize },
    TableNotClosed { table: usize, first: usize, second: usize, rank: usize },
    NoSymmetries,
    NoIdentity { symmetries: usize, rank: Number },
    NotClosed { first: usize, second: usize, rank: Number },
    NoInverse { symmetry: usize, rank: Number },
    UnevenImages { symmetry: usize, rank: Number },
    ClassesOverlap { symmetry: usize, rank: Number },
    InvalidImage { symmetry: usize, rank: Number },
    UnevenLead { lead_count: usize, count: Number },
    BlockSplits { symmetry: usize, rank: Number, lead: usize },
    BlocksMerge { symmetry: usize, rank: Number, lead: usize },
    StepRepeats { level: usize, first: usize, second: usize },
    StepTooWide { level: usize, moved: usize },
    UnknownOrder { name: Excerpt, valid: &'static [&'static str] },
    NotANumber { text: Excerpt, position: usize },
}

const NO_PARTS: &str = "the tables are not the ranker's parts, in order";
const OTHER_SEARCH: &str = "the table was made with other moves or starts";
const NO_GROUP: &str = "the symmetries are not a group";

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Cause::*;
        match self {
            WrongLength { expected, found } => {
                write!(f, "wrong length: expected {expected} items, found {found}")
            }
            WrongBitCount { expected, found } => write!(
                f,
                "wrong number of bits: the mask has {found} set, but must have {expected}"
            ),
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
            SearchTooLarge { states, bits } => write!(
                f,
                "a search of {states} states, at {bits} bits each, does not fit in memory"
            ),
            CannotWiden { states, bits, distance } => write!(
                f,
                "the table must widen for the distance {distance}, but {states} states at {bits} bits each do not fit in memory"
            ),
            SearchOutgrowsMemory { depth, reached } => write!(
                f,
                "the search has reached depth {depth}, and with {reached} states it outgrows the memory"
            ),
            WaitingOutgrowsMemory { distance } => write!(
                f,
                "the states that wait to be searched at distance {distance} do not fit in memory"
            ),
            TooManyDistances { len } => {
                write!(f, "a count for each of {len} distances does not fit in memory")
            }
            TooManySteps { index } => {
                write!(f, "the moves of one state do not fit in memory, from move {index} on")
            }
            PathTooLong { len } => write!(f, "a path of {len} moves does not fit in memory"),
            TooWideToSearch => f.write_str("a search needs a count below 2^128 - 1"),
            MovesVary { rank } => write!(
                f,
                "a move near the state of rank {rank} gave another result when it was made again"
            ),
            ProjectionPartsClass { symmetry, rank } => write!(
                f,
                "the projection must be the same for a whole class, but symmetry {symmetry} changes it in the class of rank {rank}"
            ),
            GameTooLarge { positions, bits } => write!(
                f,
                "a game of {positions} positions, at {bits} bits each, does not fit in memory"
            ),
            NoUnmove { from, to } => write!(
                f,
                "an un-move is missing: a move takes the position of rank {from} to that of rank {to}, and no un-move leads back"
            ),
            NoSuchMove { from, to } => write!(
                f,
                "an un-move undoes no move: it takes the position of rank {to} to that of rank {from}, and no move leads back"
            ),
            NotInCustom { name } => {
                write!(f, "the object is not one of those that the index {name} encodes")
            }
            CustomPastCount { name, rank, size } => write!(
                f,
                "the index {name} encodes the object as {rank}, which is not below its count {size}"
            ),
            OtherStarts => {
                write!(f, "{OTHER_SEARCH}: its states at distance 0 are not these starts")
            }
            OtherMoves { rank } => {
                write!(
                    f,
                    "{OTHER_SEARCH}: its distances do not fit the moves at the state of rank {rank}"
                )
            }
            OtherLevel { distance } => {
                write!(
                    f,
                    "{OTHER_SEARCH}: it has more states at distance {distance} than the moves reach"
                )
            }
            NoWayBack { index, from, to } => write!(
                f,
                "the moves are not reversible: move {index} takes the state of rank {from} to that of rank {to}, and no move leads back"
            ),
            Stopped { distance } => write!(
                f,
                "the search was stopped while it looked for the states at distance {distance}"
            ),
            FilteredOut { rank } => {
                write!(f, "the filter leaves out this object, of rank {rank} before it")
            }
            FilterTooLarge { objects } => {
                write!(f, "a filter of {objects} objects, at 1.3 bits each, does not fit in memory")
            }
            TooManyToVisit { objects, has_lead } => write!(
                f,
                "an index of {objects} objects, at 1.3 bits each, does not fit in memory; {}",
                match has_lead {
                    false =>
                        "`Classes::with_lead` visits only the blocks that have a symmetry of their own",
                    true =>
                        "a lead with more values leaves fewer in the blocks that have a symmetry of their own",
                }
            ),
            NoSuch { what, index, len } => {
                write!(f, "{what} {index} is out of range: they start at 0 and must be below {len}")
            }
            CellOutOfRange { cell, cells } => {
                write!(f, "cell {cell} is out of range: cells start at 0 and must be below {cells}")
            }
            GroupTooLarge { limit } => {
                write!(f, "the generators make more symmetries than the limit of {limit}")
            }
            BreaksMove { symmetry, index, rank } => write!(
                f,
                "symmetry {symmetry} does not turn moves into moves: in the class of rank {rank}, move {index} of one member leads where no move of its image does"
            ),
            PartsTellMovesApart { table, symmetry, index, rank } => write!(
                f,
                "symmetry {symmetry} does not turn moves into moves: in the class of rank {rank} of table {table} it turns move {index} into another, which the other tables do not treat alike"
            ),
            PathOnClassTable { table, index } => write!(
                f,
                "table {table} was made on classes, and move {index} takes the members of one class to different classes, so the table cannot name the moves of a path: make it on the ranker inside the classes, or use `Search::new`"
            ),
            MoveTableTooLarge { ranks, moves } => {
                write!(f, "a table of {moves} moves for {ranks} ranks does not fit in memory")
            }
            NoTables => f.write_str("there are no tables, but each part of the ranker needs one"),
            UnequalMoves { table, found, expected } => {
                write!(f, "table {table} has {found} moves, but table 0 has {expected}")
            }
            OtherPart { table, found, expected } => write!(
                f,
                "{NO_PARTS}: table {table} numbers {found}, but the next part is {expected}"
            ),
            TableTooMany { table } => {
                write!(f, "{NO_PARTS}: table {table} goes past the last part")
            }
            NoTableFor { tables, part } => {
                write!(f, "{NO_PARTS}: after table {} the part {part} has none", tables - 1)
            }
            TableNoWayBack { table, index, rank, state } => write!(
                f,
                "the moves are not reversible: no move undoes move {index} on the state of rank {state}, whose rank in table {table} is {rank}"
            ),
            TableBreaksMove { table, symmetry, index, state } => write!(
                f,
                "symmetry {symmetry} does not turn moves into moves: by table {table} of the symmetries, no move does to the image of the state of rank {state} what move {index} does to that state"
            ),
            TableHasNoImage { table, symmetry, rank } => write!(
                f,
                "{NO_GROUP}: in table {table}, symmetry {symmetry} does not apply to rank {rank}"
            ),
            TableHasNoIdentity { table, rank } => write!(
                f,
                "{NO_GROUP}: none is the identity, as each symmetry moves rank {rank} of table {table} or a rank tried before it"
            ),
            TableHasNoInverse { table, symmetry, rank } => write!(
                f,
                "{NO_GROUP}: in table {table}, symmetry {symmetry} takes rank {rank} where it takes another"
            ),
            TableNotClosed { table, first, second, rank } => write!(
                f,
                "{NO_GROUP}: none does what symmetry {first} and then symmetry {second} do, as rank {rank} of table {table} shows"
            ),
            NoSymmetries => {
                f.write_str("there are no symmetries, but a group has at least the identity")
            }
            NoIdentity { symmetries, rank } => write!(
                f,
                "{NO_GROUP}: none of the {symmetries} is the identity, as symmetry 0 and all others move the object of rank {rank} or one tried before it"
            ),
            NotClosed { first, second, rank } => write!(
                f,
                "{NO_GROUP}: none does what symmetry {first} and then symmetry {second} do, as the object of rank {rank} shows"
            ),
            NoInverse { symmetry, rank } => write!(
                f,
                "{NO_GROUP}: symmetry {symmetry} moves the object of rank {rank}, and none takes it back"
            ),
            UnevenImages { symmetry, rank } => write!(
                f,
                "{NO_GROUP}: those that keep the object of rank {rank} in place are not as many as move it like symmetry {symmetry}; is one listed twice?"
            ),
            ClassesOverlap { symmetry, rank } => write!(
                f,
                "{NO_GROUP}: the images of the object of rank {rank}, as under symmetry {symmetry}, are also those of an object outside its class"
            ),
            InvalidImage { symmetry, rank } => write!(
                f,
                "symmetry {symmetry} takes the object of rank {rank} to one that is not valid"
            ),
            UnevenLead { lead_count, count } => write!(
                f,
                "the lead does not divide the count: {count} ranks do not fall into {lead_count} equal blocks"
            ),
            BlockSplits { symmetry, rank, lead } => write!(
                f,
                "the lead's blocks are not kept together: symmetry {symmetry} parts the object of rank {rank} from others of block {lead}"
            ),
            BlocksMerge { symmetry, rank, lead } => write!(
                f,
                "the lead's blocks are not kept together: symmetry {symmetry} takes the object of rank {rank} into block {lead}, which belongs with other blocks"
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
        }
    }
}
