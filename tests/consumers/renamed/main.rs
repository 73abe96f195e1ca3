pr::perm_table!(n = 4, order = lex);

#[derive(pr::Rank)]
#[rank(crate = pr)]
struct Hand(#[rank(subset, n = 5)] [u8; 2], bool);

#[pr::permutation(crate = pr)]
struct Stack([u8; 3]);

#[pr::lookup(Perm4, crate = pr)]
const fn head(perm: &[u8; 4]) -> u8 {
    perm[0]
}

fn main() {
    use pr::Rank;
    assert_eq!(Perm4::rank(&[3, 2, 1, 0]), 23);
    assert_eq!(Hand::COUNT, 20);
    assert_eq!(Stack::COUNT, 6);
    assert_eq!(HEAD[23], 3);
}
