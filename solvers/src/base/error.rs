//! Each cause of the solvers' errors, and each origin that they give to a bad object, with its message.
//!
//! An `Error` belongs to the runtime. It takes these as a `Form`, which is a message with blanks, and their values.
#![cfg_attr(not(feature = "store"), allow(dead_code))]

#[cfg(feature = "std")]
use super::memory_limit::{self, Limit};
use permrank_runtime::__solvers::{Form, Number, Value};
use permrank_runtime::{Error, ErrorKind};

/// The form of a message in which each of these fields stands in braces, and their values.
macro_rules! filled {
    ($kind:expr, $text:literal, $($field:ident)*) => {{
        const FORM: &Form = &Form { kind: $kind, text: $text, names: &[$(stringify!($field)),*] };
        // Never run. It has the compiler check that the text and the fields have the same names.
        #[cfg(test)]
        let _ = || alloc::format!($text, $($field = 0),*);
        (FORM, [$(Value::from($field)),*])
    }};
}

/// Declares the causes, grouped by their kind.
macro_rules! causes {
    ($($kind:ident { $($name:ident $({ $($field:ident: $type:ty),* })? => $text:literal,)* })*) => {
        #[derive(Clone, Copy)]
        pub(crate) enum Cause<'a> {
            $($($name $({ $($field: $type),* })?,)*)*
        }

        impl From<Cause<'_>> for Error {
            #[cold]
            fn from(cause: Cause<'_>) -> Self {
                match cause {$($(
                    Cause::$name $({ $($field),* })? => {
                        let (form, values) = filled!(Some(ErrorKind::$kind), $text, $($($field)*)?);
                        let error = form.as_cause(&values);
                        if const { matches!(ErrorKind::$kind, ErrorKind::SizeLimit) } && $text.contains("memory") {
                            return with_memory_limit(error);
                        }
                        error
                    }
                )*)*}
            }
        }
    };
}

/// Adds to an error for lack of memory that the user has set the limit, if that is so.
#[cold]
fn with_memory_limit(error: Error) -> Error {
    #[cfg(feature = "std")]
    match memory_limit::from_environment() {
        Some(Limit::Bytes(bytes)) => {
            let (form, values) =
                filled!(None, "with PERMRANK_MEMORY_LIMIT at {bytes} bytes, ", bytes);
            return form.as_origin(&values, error);
        }
        Some(Limit::Unreadable(text)) => {
            let text = text.as_str();
            let (form, values) = filled!(
                None,
                "PERMRANK_MEMORY_LIMIT is `{text}`, which is not a size such as `8G` or `500MB`, so ",
                text
            );
            return form.as_origin(&values, error);
        }
        None => {}
    }
    error
}

causes! {
    WrongLength {
        ArraysOfOtherLength { moves: usize, len: usize } =>
            "the table has {moves} moves, so its arrays cannot have the length {len}",
    }
    CountTooLarge {
        ArraysTooNarrow { count: usize, rank_type: &'static str, bits: usize } =>
            "the count {count} is too large for {rank_type}, whose greatest value marks a move that does not apply: use u{bits}",
    }
    ValueOutOfRange {
        BitOutOfRange { bit: u32, n: usize } =>
            "bit {bit} of the mask is out of range: elements start at 0 and must be below {n}",
        CellOutOfRange { cell: Number, cells: usize } =>
            "cell {cell} is out of range: cells start at 0 and must be below {cells}",
        NoSuch { what: &'static str, index: usize, len: usize } =>
            "{what} {index} is out of range: they start at 0 and must be below {len}",
    }
    ItemTooNarrow {
        ItemTooNarrow { largest: usize, item_type: &'static str } =>
            "values go up to {largest}, which does not fit the element type {item_type}",
        MaskTooNarrow { n: usize, bits: u32 } =>
            "a mask holds at most {bits} elements, but n is {n}",
    }
    SizeLimit {
        TooWideToSearch =>
            "a search needs a count below 2^128 - 1",
        OutOfMemory { entries: Number } =>
            "a table of {entries} entries does not fit in memory",
        SearchTooLarge { states: Number, bits: usize } =>
            "a search of {states} states, at {bits} bits each, does not fit in memory; if the moves have no costs, `Search::on_disk` needs far less",
        CannotWiden { states: Number, bits: usize, distance: u32 } =>
            "the table must widen for the distance {distance}, but {states} states at {bits} bits each do not fit in memory; if the moves have no costs, `Search::on_disk` needs far less",
        SearchOutgrowsMemory { depth: u64, reached: usize } =>
            "the search has reached depth {depth}, and with {reached} states it outgrows the memory; if the moves have no costs, `Search::on_disk` counts the levels in less",
        BudgetTooSmall { least: Number, bytes: usize } =>
            "the search needs a budget of at least {least} bytes, but has {bytes}",
        BudgetNotFree =>
            "the search's budget does not fit in memory",
        ShareTooLarge { bytes: Number, processes: usize } =>
            "the search takes {bytes} bytes in a process, which with {processes} on its machine do not fit in memory; use more machines, or join it with `Search::on_disk`",
        WaitingOutgrowsMemory { distance: u64 } =>
            "the states that wait to be searched at distance {distance} do not fit in memory",
        TooManyDistances { len: u64 } =>
            "a count for each of {len} distances does not fit in memory",
        TooManySteps { index: usize } =>
            "the moves of one state do not fit in memory, from move {index} on",
        PathTooLong { len: u64 } =>
            "a path of {len} moves does not fit in memory",
        GameTooLarge { positions: Number, bits: usize } =>
            "a game of {positions} positions, at {bits} bits each, does not fit in memory",
        FilterTooLarge { objects: Number } =>
            "a filter of {objects} objects, at 1.3 bits each, does not fit in memory",
        GroupTooLarge { limit: usize } =>
            "the generators make more symmetries than the limit of {limit}",
        TooManyMembers { limit: usize } =>
            "the ranker's classes have more than {limit} symmetries together, which is too many to test: make a move table for each part, or call `unchecked()` on the search or the game",
        MoveTableTooLarge { ranks: Number, moves: usize } =>
            "a table of {moves} moves for {ranks} ranks does not fit in memory",
        TooManyToVisit { objects: Number } =>
            "an index of {objects} objects, at 1.3 bits each, does not fit in memory; `Classes::with_lead` visits only the blocks that have a symmetry of their own",
        TooManyInBlocks { objects: Number } =>
            "an index of {objects} objects, at 1.3 bits each, does not fit in memory; a lead with more values leaves fewer in the blocks that have a symmetry of their own",
    }
    Inconsistent {
        MovesVary { rank: Number } =>
            "a move near the state of rank {rank} gave another result when it was made again",
        NoUnmove { from: usize, to: usize } =>
            "an un-move is missing: a move takes the position of rank {from} to that of rank {to}, and no un-move leads back",
        NoSuchMove { from: usize, to: usize } =>
            "an un-move undoes no move: it takes the position of rank {to} to that of rank {from}, and no move leads back",
        NoExit { from: usize } =>
            "an exit is missing: a move from the position of rank {from} leaves the index, and `exits` gives no position with the same verdict",
        NoSuchExit { from: usize } =>
            "an exit is no move: `exits` gives a position that no move reaches from the position of rank {from}",
        WrongVerdict { rank: usize } =>
            "the verdict of the position of rank {rank} does not follow from its moves: the rules have given another result when they were asked again",
        OtherRules { rank: usize } =>
            "the table was made with other rules: the verdict of the position of rank {rank} does not follow from its moves, or is not the one that is known",
        OtherStarts =>
            "the table was made with other moves or starts: its states at distance 0 are not these starts",
        OtherMoves { rank: usize } =>
            "the table was made with other moves or starts: its distances do not fit the moves at the state of rank {rank}",
        OtherLevel { distance: u64 } =>
            "the table was made with other moves or starts: it has more states at distance {distance} than the moves reach",
    }
    InvalidMove {
        CostsInShards =>
            "moves with costs cannot be searched in shards, which take one level after another: use `Search::new`, or search in memory",
        DrivenPastLimit { index: usize, rank: usize, driven: usize } =>
            "move {index} on the state of rank {rank} drives move {driven}, but driven moves must be below 65536",
        OddGenerator { index: usize } =>
            "generator {index} is an odd permutation, so it leads out of the ranker's parity class",
    }
    InvalidSymmetry {
        DrivingOnClasses =>
            "a driving table cannot be made on classes, since their members may drive different moves: make it on the ranker inside the classes",
        DrivingBesideClasses { table: usize } =>
            "table {table} was made on classes whose members number their moves differently, so it cannot stand beside a driving table: make it on the ranker inside the classes",
        DrivingSymmetries { table: usize } =>
            "table {table} is a driving table, which cannot hold symmetries: make one table for its part and the next together",
        ProjectionPartsClass { symmetry: usize, rank: usize } =>
            "the projection must be the same for a whole class, but symmetry {symmetry} changes it in the class of rank {rank}",
        ImageLeavesClass { symmetry: usize, rank: Number, found: Number } =>
            "the symmetries are not a group: symmetry {symmetry} takes a member of the class of rank {rank} into the class of rank {found}",
        BreaksMove { symmetry: usize, index: usize, rank: Number } =>
            "symmetry {symmetry} does not turn moves into moves: in the class of rank {rank}, move {index} of one member leads where no move of its image does",
        PartsTellMovesApart { table: usize, symmetry: usize, index: usize, rank: usize } =>
            "symmetry {symmetry} does not turn moves into moves: in the class of rank {rank} of table {table} it turns move {index} into another, which the other tables do not treat alike",
        PathOnClassTable { table: usize, index: usize } =>
            "table {table} was made on classes, and move {index} takes the members of one class to different classes, so the table cannot name the moves of a path: make it on the ranker inside the classes, or use `Search::new`",
        TableBreaksMove { table: usize, symmetry: usize, index: usize, state: Number } =>
            "symmetry {symmetry} does not turn moves into moves: by table {table} of the symmetries, no move does to the image of the state of rank {state} what move {index} does to that state",
        TableHasNoImage { table: usize, symmetry: usize, rank: usize } =>
            "the symmetries are not a group: in table {table}, symmetry {symmetry} does not apply to rank {rank}",
        TableHasNoIdentity { table: usize, rank: usize } =>
            "the symmetries are not a group: none is the identity, as each symmetry moves rank {rank} of table {table} or a rank tried before it",
        TableHasNoInverse { table: usize, symmetry: usize, rank: usize } =>
            "the symmetries are not a group: in table {table}, symmetry {symmetry} takes rank {rank} where it takes another",
        TableNotClosed { table: usize, first: usize, second: usize, rank: usize } =>
            "the symmetries are not a group: none does what symmetry {first} and then symmetry {second} do, as rank {rank} of table {table} shows",
        NoSymmetries =>
            "there are no symmetries, but a group has at least the identity",
        NoIdentity { symmetries: usize, rank: Number } =>
            "the symmetries are not a group: none of the {symmetries} is the identity, as symmetry 0 and all others move the object of rank {rank} or one tried before it",
        NotClosed { first: usize, second: usize, rank: Number } =>
            "the symmetries are not a group: none does what symmetry {first} and then symmetry {second} do, as the object of rank {rank} shows",
        NoInverse { symmetry: usize, rank: Number } =>
            "the symmetries are not a group: symmetry {symmetry} moves the object of rank {rank}, and none takes it back",
        UnevenImages { symmetry: usize, rank: Number } =>
            "the symmetries are not a group: those that keep the object of rank {rank} in place are not as many as move it like symmetry {symmetry}; is one listed twice?",
        ClassesOverlap { symmetry: usize, rank: Number } =>
            "the symmetries are not a group: the images of the object of rank {rank}, as under symmetry {symmetry}, are also those of an object outside its class",
        InvalidImage { symmetry: usize, rank: Number } =>
            "symmetry {symmetry} takes the object of rank {rank} to one that is not valid",
    }
    NotReversible {
        NoWayBack { index: u32, from: Number, to: Number } =>
            "the moves are not reversible: move {index} takes the state of rank {from} to that of rank {to}, and no move leads back",
        TableNoWayBack { table: usize, index: usize, rank: usize, state: Number } =>
            "the moves are not reversible: no move undoes move {index} on the state of rank {state}, whose rank in table {table} is {rank}",
    }
    Stopped {
        Stopped { distance: usize } =>
            "the search was stopped while it looked for the states at distance {distance}",
        CheckStopped =>
            "the work was stopped while a table was checked against the moves",
    }
    SkippedField {
        SkippedData =>
            "it is marked `#[rank(skip)]` and holds data, which is lost each time that a state is unranked. Rank the field, or take it out of the type and compute it where it is needed. If nothing reads it, call `unchecked()` on the search or the game, or make the move table by `MoveTable::on_ranks`",
    }
    Excluded {
        FilteredOut { rank: Number } =>
            "the filter leaves out this object, of rank {rank} before it",
    }
    WrongNumbering {
        NoTables =>
            "there are no tables, but each part of the ranker needs one",
        UnequalMoves { table: usize, found: usize, expected: usize } =>
            "table {table} has {found} moves, but table 0 has {expected}",
        NoDrivenMove { table: usize, index: usize, rank: usize, driven: usize, moves: usize } =>
            "in table {table}, move {index} on rank {rank} drives move {driven}, but the next table has only {moves} moves",
        NothingDriven { table: usize } =>
            "table {table} is a driving table, but no table follows it",
        NoListOfCells { numbering: &'a str } =>
            "generators move permutations, arrangements and k-subsets as lists, but the ranker numbers `{numbering}`",
        OtherPart { table: u16, found: &'a str, expected: &'a str } =>
            "the tables are not the ranker's parts, in order: table {table} numbers `{found}`, but the next part is `{expected}`",
        TableTooMany { table: usize } =>
            "the tables are not the ranker's parts, in order: table {table} goes past the last part",
        NoTableFor { last: usize, part: &'a str } =>
            "the tables are not the ranker's parts, in order: after table {last} the part `{part}` has none",
    }
    InvalidLead {
        UnevenLead { lead_count: usize, count: Number } =>
            "the lead does not divide the count: {count} ranks do not fall into {lead_count} equal blocks",
        BlockSplits { symmetry: usize, rank: Number, lead: usize } =>
            "the lead's blocks are not kept together: symmetry {symmetry} parts the object of rank {rank} from others of block {lead}",
        BlocksMerge { symmetry: usize, rank: Number, lead: usize } =>
            "the lead's blocks are not kept together: symmetry {symmetry} takes the object of rank {rank} into block {lead}, which belongs with other blocks",
    }
}

/// Where a bad object came from.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    Start(usize),
    /// A generator of symmetries.
    Generator(usize),
    MoveGenerator(usize),
    /// From the state of this rank.
    Projection(usize),
    /// Classes around classes, whose outer symmetries were tested as moves.
    Nesting,
    /// A move in a game, from the position of this rank.
    Play(usize),
    Move {
        index: usize,
        from: u128,
    },
    Image {
        symmetry: u16,
        from: u64,
    },
    /// An image of the least member of the class with this rank.
    Member {
        symmetry: u32,
        class: u128,
    },
}

pub(crate) trait WithOrigin {
    fn with_origin(self, origin: Origin) -> Self;
}

impl WithOrigin for Error {
    #[cold]
    fn with_origin(self, origin: Origin) -> Self {
        const MOVE: Option<ErrorKind> = Some(ErrorKind::InvalidMove);
        const SYMMETRY: Option<ErrorKind> = Some(ErrorKind::InvalidSymmetry);
        macro_rules! origin {
            ($($form:tt)*) => {{
                let (form, values) = filled!($($form)*);
                form.as_origin(&values, self)
            }};
        }

        match origin {
            // `Error::index` gives the value that is named `entry`.
            Origin::Start(entry) => origin!(None, "start {entry}: ", entry),
            Origin::Generator(index) => origin!(SYMMETRY, "generator {index}: ", index),
            Origin::MoveGenerator(index) => origin!(MOVE, "generator {index}: ", index),
            Origin::Projection(from) => {
                origin!(None, "the projection of the state of rank {from} is not valid: ", from)
            }
            Origin::Nesting => origin!(
                None,
                "the outer symmetries must keep each inner class together, and so are tested as moves on those classes: ",
            ),
            Origin::Play(from) => origin!(
                MOVE,
                "a move from the position of rank {from} leads to one that is neither in the index nor known: ",
                from
            ),
            Origin::Move { index, from } => origin!(
                MOVE,
                "move {index} on the state of rank {from} makes an invalid state: ",
                index from
            ),
            Origin::Image { symmetry, from } => origin!(
                SYMMETRY,
                "symmetry {symmetry} takes the object of rank {from} to one that is not valid: ",
                symmetry from
            ),
            Origin::Member { symmetry, class } => origin!(
                SYMMETRY,
                "symmetry {symmetry} takes a member of the class of rank {class} to an object that has no class: ",
                symmetry class
            ),
        }
    }
}
