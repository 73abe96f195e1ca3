engine::permrank::perm_table!(n = 4, order = lex);

#[derive(engine::permrank::Rank)]
#[rank(crate = engine::permrank)]
struct Hand(#[rank(subset, n = 5)] [u8; 2], bool);

#[engine::permrank::permutation(crate = engine::permrank)]
struct Stack([u8; 3]);

#[engine::permrank::lookup(Perm4, crate = engine::permrank)]
const fn head(perm: &[u8; 4]) -> u8 {
    perm[0]
}

engine::ranked_enum!(Suit: Club Heart);

fn main() {
    use engine::permrank::Rank;
    assert_eq!(Perm4::rank(&[3, 2, 1, 0]), 23);
    assert_eq!(Hand::COUNT, 20);
    assert_eq!(Stack::COUNT, 6);
    assert_eq!(HEAD[23], 3);
    assert_eq!(Suit::Heart.rank(), 1);
}
