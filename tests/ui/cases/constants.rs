use permrank::{Rank, multiset_table, perm_table, permutation, subset_table};

const N: usize = 21;
const BELOW: i32 = -1;

perm_table!(n = N); //~
perm_table!(struct Narrow, n = N, repr = u64); //~
perm_table!(struct Vast, n = 2 * N); //~
perm_table!(struct Negative, n = BELOW); //~
perm_table!(struct Endless, n = 1 / 0); //~
perm_table!(struct Crowded, n = N, k = N + 1); //~
perm_table!(struct Listed, n = N, k = 1, strategy = full); //~
perm_table!(struct Twice, n = N, pattern = [1, N - 20]); //~
subset_table!(struct Short, n = N, k = 2, mask = true, item = u16); //~
multiset_table!(struct Many, counts = [N; 4]); //~

#[permutation]
struct Long([u8; 2 * N]); //~

#[derive(Rank)]
struct Sum(#[rank(radix = 3, sum = N)] [u8; 4]); //~

#[derive(Rank)]
struct Formula<const M: usize>(#[rank(perm, n = M + 1)] [u8; M]); //~

#[derive(Rank)]
struct Rows<const M: usize>(#[rank(radix = 3)] [[u8; M]; M]); //~

fn main() {}
