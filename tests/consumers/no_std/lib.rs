//! A static library links only if nothing in it needs `std` or an allocator.
#![no_std]

use permrank::{
    Comb, Perm, Rank, RankMap, lookup, multiset_table, perm_table, permutation, subset_table,
};

perm_table!(n = 8, order = lex, generators = [[1, 2, 3, 4, 5, 6, 7, 0]]);
perm_table!(n = 12, order = heap);
subset_table!(n = 52, k = 5);
multiset_table!(counts = [4, 4, 4]);

permrank::composition_table!(parts = 4, total = 4, max = 2);

#[permutation]
pub struct Stack([u8; 4]);

#[derive(Rank)]
pub struct State(Stack, #[rank(radix = 3, sum = 0)] [u8; 8]);

#[lookup(Stack)]
const fn top(stack: &Stack) -> u8 {
    stack.as_array()[0]
}

static POINTS: RankMap<Option<bool>, u64, [u64; 3]> = RankMap::from_array([1, 2, 3]);

const SIDE: usize = 2;

#[derive(Rank)]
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

pub fn round_trips(rank: u64) -> [u64; 12] {
    [
        Composition4::rank(&Composition4::unrank(rank)),
        Men::<5>::unrank(rank).rank(),
        Perm::<9>::rank(&Perm::<9>::unrank(rank)),
        Comb::<9, 3>::rank(&Comb::<9, 3>::unrank(rank)),
        Perm8::rank(&Perm8::unrank(rank)),
        Perm12::range(rank..).map(|perm| Perm12::rank(&perm)).sum(),
        Subset52::rank(&Subset52::unrank(rank)),
        Multiset12::rank(&Multiset12::unrank(rank)),
        State::unrank(rank).rank(),
        TOP[rank as usize].into(),
        Perm8::after(rank, 0),
        POINTS.map(|_, points| points + rank).into_iter().map(|(_, points)| points).sum(),
    ]
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
