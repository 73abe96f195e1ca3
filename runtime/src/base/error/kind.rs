//! The kinds of errors.

/// Declares the enum, and a list that cannot miss a variant.
macro_rules! with_list {
    ($(#[$attribute:meta])* pub enum $name:ident { $($(#[$doc:meta])* $kind:ident,)* }) => {
        $(#[$attribute])*
        pub enum $name { $($(#[$doc])* $kind,)* }

        /// Has each `kind` at the index `kind as usize`, so that one process can tell it to another.
        #[cfg(feature = "std")]
        pub const KINDS: &[$name] = &[$($name::$kind),*];
    };
}

with_list! {
    /// The kinds of [`Error`](crate::Error) and of `StoreError`.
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
        /// A search, a move table or a game would lose the data in a `#[rank(skip)]` field.
        SkippedField,
        /// One process of a search on a cluster panicked.
        Panicked,
    }
}
