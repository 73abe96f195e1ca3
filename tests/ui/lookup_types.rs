use permrank::{Rank, lookup, perm_table};

perm_table!(n = 4);

#[lookup(Perm4)]
const fn wrong_object(perm: &[u8; 5]) -> u8 {
    //~
    perm[0]
}

#[derive(Rank)]
struct Maybe(Option<bool>);

#[lookup(Maybe)] //~
const fn without_const_fns(maybe: &Maybe) -> bool {
    maybe.0.is_some()
}

fn main() {}
