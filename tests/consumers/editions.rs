#![deny(warnings)]

#[macro_use]
extern crate permrank;

use permrank::Rank;

perm_table!(n = 4, order = lex);
perm_table!(n = 40, k = 30);
subset_table!(n = 5, k = 2);
multiset_table!(counts = [2, 1]);

#[derive(Rank)]
struct Flags(bool, bool);

#[derive(Rank)]
enum Piece {
    None,
    Ring(#[rank(perm)] [u8; 3], #[rank(radix = 2, sum = 0)] [u8; 2], Flags),
}

#[permutation]
struct Stack([u8; 3]);

#[lookup(Perm4)]
const fn head(perm: &[u8; 4]) -> u8 {
    perm[0]
}

fn main() {
    assert_eq!((Perm4::rank(&[3, 2, 1, 0]), Subset5::COUNT, Multiset3::COUNT), (23, 10, 3));
    assert_eq!((Piece::COUNT, Stack::IDENTITY.rank(), HEAD[23], Perm40::N), (49, 0, 3, 40));
}
