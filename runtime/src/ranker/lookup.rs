//! The sizes behind `#[lookup]`.

/// The const evaluator takes a minute or more for this many entries; 9! is within it.
const MAX_ENTRIES: u128 = 400_000;

/// A table is built as many constants, since the evaluator's step limit applies to each alone: this
/// many pieces, each cut again by one of `LOOKUP_CUTS`.
pub const LOOKUP_PIECES: usize = 512;
pub const LOOKUP_CUTS: [usize; 3] = [1, 8, 64];
const MOST_ENTRIES_PER_CONSTANT: usize = 16;

/// The fewest cuts that serve, since each constant costs time too.
pub const fn lookup_cuts(len: usize) -> usize {
    let mut choice = 0;
    while len > LOOKUP_PIECES * LOOKUP_CUTS[choice] * MOST_ENTRIES_PER_CONSTANT {
        choice += 1;
    }
    LOOKUP_CUTS[choice]
}

/// The table's length. One that `check_lookup` refuses is kept short, so that the error is quick.
pub const fn lookup_len(count: u128) -> usize {
    if count <= MAX_ENTRIES { count as usize } else { 1 }
}

#[track_caller]
pub const fn check_lookup(count: u128) {
    assert!(count > 0, "#[lookup] needs a type that has at least one value");
    assert!(
        count <= MAX_ENTRIES,
        "#[lookup] embeds at most 400,000 entries: save a larger `Table` from a build script, and embed it with `include_table!`"
    );
}

pub const fn join_pieces<V: Copy, const PIECE: usize, const LEN: usize>(
    pieces: &[[V; PIECE]],
) -> [V; LEN] {
    *pieces.as_flattened().first_chunk().expect("the pieces cover the table")
}
