use permrank::{Rank, Ranker, perm_table};

struct Cell;

//~ The second error lists the hidden items.
impl Rank for Cell {
    //~
    type Repr = u64;
    const COUNT: u64 = 1;
}

#[derive(Clone)]
struct Index;

impl Ranker for Index {
    //~ //~
    type Rank = u64;
    type Object = Cell;
}

perm_table!(n = 2);

#[derive(Rank)]
#[rank(with = Perm2)] //~
struct NotItsObject;

#[derive(Rank)]
#[rank(with = Perm2)]
struct Both(#[rank(perm)] [u8; 2]); //~

fn main() {}
