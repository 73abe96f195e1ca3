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
    assert_eq!(Perm4::rank(&[3, 2, 1, 0]), 23);
    assert_eq!(Subset5::COUNT, 10);
    assert_eq!(Multiset3::COUNT, 3);
    assert_eq!(Piece::COUNT, 49);
    assert_eq!(Stack::IDENTITY.rank(), 0);
    assert_eq!(HEAD[23], 3);
    assert_eq!(Perm40::N, 40);
}
