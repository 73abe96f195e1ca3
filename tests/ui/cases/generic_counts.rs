use permrank::{Comb, Perm, Rank};

#[derive(Rank)]
struct Puzzle<const N: usize>(#[rank(perm)] [u8; N]);

const PERMS: u64 = Perm::<21>::COUNT; //~
const COMBS: u64 = Comb::<3, 4>::COUNT; //~
const PUZZLES: u64 = Puzzle::<21>::COUNT; //~
const LEN: usize = <[u32; 3]>::COUNT_USIZE; //~

fn main() {}
