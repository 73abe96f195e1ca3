use permrank::{Rank, multiset_table, perm_table, subset_table};

const TURN: [usize; 3] = [1, 2, 0];
const N: usize = 3;

perm_table!(struct Repeated, n = 3, generators = [[1, 2, 0], [1, 1, 0]]); //~
perm_table!(struct FromOne, n = 3, generators = [[2, 3, 1]]); //~
perm_table!(struct Short, n = 3, generators = [[1, 2, 0], [1, 0]]); //~
perm_table!(struct Negative, n = 3, generators = [[1, -2, 0]]); //~
perm_table!(struct Odd, n = 3, parity = even, generators = [[1, 2, 0], [1, 0, 2]]); //~
perm_table!(struct Flat, n = 3, generators = [1, 2, 0]); //~
perm_table!(struct Empty, n = 3, generators = []); //~
perm_table!(struct Named, n = 3, generators = [TURN]); //~
perm_table!(struct ConstantSize, n = N, generators = [[1, 2, 0]]); //~
perm_table!(struct Big, n = 3, repr = BigUint, generators = [[1, 2, 0]]); //~
perm_table!(struct Tight, n = 3, max_table_bytes = 5, generators = [[1, 2, 0]]); //~
perm_table!(struct Large, n = 10, generators = [[1, 2, 3, 4, 5, 6, 7, 8, 9, 0]]); //~
perm_table!(struct Vast, n = 11, generators = [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0]]); //~
subset_table!(struct Long, n = 2, k = 2000, repeat = true, generators = [[1, 0]]); //~
subset_table!(struct AnySize, n = 3, generators = [[1, 2, 0]]); //~
subset_table!(struct Sizes, n = 3, k = 1..=2, mask = true, generators = [[1, 2, 0]]); //~
multiset_table!(counts = [2, 1], generators = [[1, 2, 0]]); //~

#[derive(Rank)]
struct Field(#[rank(perm, generators = [[1, 2, 0]])] [u8; 3]); //~

fn main() {
    let _ = Repeated::after(0, 0);
}
