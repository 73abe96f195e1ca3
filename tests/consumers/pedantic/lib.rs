//! Clean under `cargo clippy`.
#![forbid(
    missing_docs,
    unsafe_code,
    unused_qualifications,
    unexpected_cfgs,
    long_running_const_eval
)]
#![deny(warnings, missing_debug_implementations, missing_copy_implementations, unreachable_pub)]
#![deny(rust_2018_idioms, trivial_casts, trivial_numeric_casts, unused_results)]
#![deny(clippy::pedantic, clippy::nursery)]

use permrank::{Rank, lookup, multiset_table, perm_table, permutation, subset_table};

perm_table!(n = 0);
perm_table!(n = 1);
perm_table!(n = 4, order = lex);
perm_table!(n = 16, m = 16, strategy = korf_schultze, repr = usize);
perm_table!(n = 9, pattern = [1, 2], item = u64);
perm_table!(n = 21, order = heap);
perm_table!(n = 52);
subset_table!(n = 52, k = 5);
subset_table!(n = 3, k = 2, generators = [[1, 2, 0]]);
subset_table!(n = 100, order = gray);
multiset_table!(counts = [4, 4, 4]);

mod unused {
    permrank::perm_table!(n = 5, order = lex, generators = [[1, 2, 3, 4, 0]]);
}

/// Without values.
#[derive(Rank, Clone, Copy, Debug)]
pub enum Never {}

/// With one value.
#[derive(Rank, Clone, Copy, Debug)]
pub struct Unit;

/// With variants of every form.
#[derive(Rank, Clone, Copy, Debug)]
pub enum Move {
    /// Unit.
    Pass,
    /// Tuple.
    Play(bool, #[rank(range = 1..=6)] u8),
    /// Without a rank.
    #[rank(skip)]
    Note(f32),
    /// Empty.
    Impossible(Never, Unit),
}

/// With fields of every kind.
#[derive(Rank, Clone, Copy, Debug)]
pub struct State<T> {
    #[rank(perm)]
    corners: [u8; 8],
    #[rank(perm, same_parity_as = corners)]
    edges: [usize; 4],
    #[rank(subset, n = 9)]
    white: [u8; 2],
    #[rank(subset, n = 9, disjoint_from = white)]
    black: [u8; 2],
    #[rank(subset, n = 9, k = 2)]
    mask: u16,
    last: T,
}

/// With const functions.
#[derive(Rank, Clone, Copy, Debug)]
pub struct Twists(#[rank(radix = 3, sum = 0)] [u8; 4], #[rank(range = -1..2)] i8, bool, u8);

/// With const functions through options and arrays.
#[derive(Rank, Clone, Copy, Debug)]
#[rank(const_fn)]
pub struct Rack(
    [Option<Unit>; 2],
    Option<core::num::NonZeroU8>,
    [i8; 1],
    [Unit; 2],
    #[rank(range = 1..=1)] u8,
);

/// A newtype.
#[permutation]
pub struct Stack([u8; 4]);

/// The first item.
#[lookup(Perm4)]
#[must_use]
pub const fn head(perm: &[u8; 4]) -> u8 {
    perm[0]
}

const SIDE: usize = 2;
perm_table!(pub struct Tiles, n = SIDE * SIDE, pattern = [SIDE]);
subset_table!(pub struct Pairs, n = 5, k = SIDE);
multiset_table!(pub struct Rows, counts = [SIDE; SIDE]);

/// Of any length.
#[permutation]
pub struct AnyStack<const N: usize>([u8; N]);

/// Generic over its size.
#[derive(Rank, Clone, Copy, Debug)]
pub struct Men<const N: usize> {
    #[rank(perm, range = 1..=N)]
    tiles: [u8; N],
    #[rank(range = 0..N + 4)]
    king: u8,
    #[rank(subset, n = N + 4, k = 2, disjoint_from = king)]
    pawns: u64,
    #[rank(radix = SIDE)]
    marks: [[u8; SIDE]; SIDE],
}

permrank::composition_table!(parts = 6, total = 0..=15);
permrank::composition_table!(parts = 4, total = 4, max = 2);
multiset_table!(counts = [0..=9, 0..=5, 0..=4], len = 9);
subset_table!(n = 40, k = 1..=3, mask = true);
